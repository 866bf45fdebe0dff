use std::collections::HashMap;
use std::fs;
use std::path::Path;

use cmpopt_study::Profile;

use crate::cmpopt;

/// The rows of `results.csv`, by the names of their columns.
pub fn rows(folder: &Path) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(folder.join("results.csv"))
        .unwrap()
        .deserialize()
        .map(Result::unwrap)
        .collect()
}

/// The columns up to the comparisons, which do not depend on the machine.
fn counts(folder: &Path) -> Vec<Vec<String>> {
    let mut table = csv::Reader::from_path(folder.join("results.csv")).unwrap();
    table.records().map(|row| row.unwrap().iter().take(11).map(str::to_owned).collect()).collect()
}

#[test]
fn the_smoke_study_passes_whole_in_shards_and_after_an_interruption() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name| folder.path().join(name);
    let study = |out, flags: &str| {
        cmpopt(
            &format!("study profiles/smoke.toml --json --out {} {flags}", path(out).display()),
            &[],
            "",
        )
    };
    let whole = study("whole", "").json();
    assert_eq!(
        whole["ok"],
        whole["cells"],
        "{}",
        fs::read_to_string(path("whole/results.csv")).unwrap()
    );
    let report = fs::read_to_string(path("whole/report.html")).unwrap();
    assert!(
        ["<svg", "exponent", "information bound"].iter().all(|part| report.contains(part))
            && !report.contains("<script")
    );
    assert!(report.contains("<h2>mincut on planted (n = 64 to 256, p = 0.5, cut = 4 to 16)</h2>"));
    assert!(!report.contains("{n"));

    assert_eq!((study("a", "--shard 1/2").status, study("b", "--shard 2/2").status), (0, 0));
    study("a", "--merge").fails(5, "have no result");
    assert_eq!(study("a", &format!("--merge {}", path("b").display())).status, 0);
    assert_eq!(counts(&path("a")), counts(&path("whole")));

    let journal = fs::read_to_string(path("whole/cells-1-of-1.jsonl")).unwrap();
    fs::write(path("whole/cells-1-of-1.jsonl"), &journal[..journal.len() - 20]).unwrap();
    assert_eq!(study("whole", "").stderr.lines().count(), 1);
    assert_eq!(counts(&path("a")), counts(&path("whole")));
}

#[test]
fn bad_cells_lose_no_other_and_names_stay_text() {
    let folder = tempfile::tempdir().unwrap();
    let profile = r#"
        problem = "mincut"
        [[series]]
        files = ["=1+1<b>.txt", "missing.txt"]
        [[series]]
        generator = "planted:n=1e6,degree=32,cut=5"
        time_limit = 0.05
    "#;
    fs::write(folder.path().join("p.toml"), profile).unwrap();
    fs::write(folder.path().join("=1+1<b>.txt"), "a b\nb c\nc d\nd a\n").unwrap();
    cmpopt(&format!("study {0}/p.toml --out {0}", folder.path().display()), &[], "")
        .fails(5, "2 of 3");
    let rows = counts(folder.path());
    assert_eq!(
        [&rows[0][4], &rows[0][8], &rows[1][8], &rows[2][8]],
        ["'=1+1<b>.txt", "ok", "failed", "timeout"]
    );
    assert!(
        fs::read_to_string(folder.path().join("report.html"))
            .unwrap()
            .contains("=1+1&lt;b&gt;.txt")
    );
}

/// A journal of format version 1, for the graph of the test below.
const JOURNAL: &str = concat!(
    r#"{"format_version":1,"cell":{"problem":"mincut","method":"flow","instance":"g.txt","#,
    r#""is_file":true,"sha256":"76eade5e5d3e46af6da4d1638533d695be8d23dfd1093cdd10bfea3d6002dab5","#,
    r#""header":null,"core":null,"k":null,"seed":0},"status":"ok","measurement":{"size":4,"comparisons":77,"#,
    r#""solver_seconds":0.5,"oracle_seconds":0.25,"peak_bytes":4096,"paper_bound":32.0,"#,
    r#""information_bound":1.9},"detail":"","version":"0.2.0","cpu_features":"x86_64 portable"}"#,
    "\n"
);

#[test]
fn stored_records_serve_until_their_file_changes_and_strangers_files_are_spared() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name, text: &str| fs::write(folder.path().join(name), text).unwrap();
    let study = || cmpopt(&format!("study {0}/p.toml --out {0}", folder.path().display()), &[], "");
    write("p.toml", "problem = \"mincut\"\nfiles = [\"g.txt\"]");
    write("g.txt", "a b\nb c\nc d\n");
    write("cells-1-of-1.jsonl", JOURNAL);
    assert_eq!((study().stderr.as_str(), &counts(folder.path())[0][10][..]), ("", "77"));

    write("g.txt", "a b\nb c\nc d\nd e\n");
    study().fails(0, "kept but not reported: 1");
    assert_eq!(counts(folder.path())[0][9], "5");

    write("g.txt", "x,y\na,b\nb,c\n");
    study().fails(5, "have no result");
    write("p.toml", "problem = \"mincut\"\nfiles = [\"g.txt\"]\nheader = false");
    assert_eq!(study().status, 0);

    write("results.csv", "mine\n");
    study().fails(2, "--force");
}

const PROFILE: &str = "problem = \"mincut\"\nmethods = [\"flow\"]\ngenerator = \"gnp:n={n*2},p=0.5\"\nsizes = [8]\nseeds = [0]\n";

#[test]
fn a_mistake_in_a_profile_names_its_key_and_line() {
    for (right, wrong, message) in [
        ("mincut", "mincat", "line 1: `problem`"),
        ("flow", "slow", "line 2: `methods` has \"slow\""),
        ("p=", "q=", "line 3: `generator`"),
        ("n*2", "m", "line 3: `generator`"),
        ("[8]", "\"8\"", "line 4: `sizes`"),
        ("seeds", "seed", "line 5: `seed`"),
        ("\"flow\"", "\"flow\", \"flow\"", "line 2: `methods` has the same entry twice"),
        ("seeds = [0]", "epsilon = 0.5", "line 5: `epsilon` does not apply to mincut"),
        ("[0]", "[]", "line 5: `seeds` is empty"),
        ("seeds = [0]", "sweep = { p = [1] }", "line 5: `sweep` needs `{p}` in the generator"),
        ("seeds = [0]", "sweep = { batch = [0] }", "line 5: `sweep` has \"0\""),
        ("seeds = [0]", "sweep = { batch = [1], core = [1] }", "takes one parameter"),
        ("seeds = [0]", "constants = 'small'", "line 5: `constants` must be practical or proven"),
        ("seeds = [0]", "solvers = { flow = 'true' }", "line 5: `solvers` has \"flow\""),
    ] {
        cmpopt("study - --out unused", &[], &PROFILE.replace(right, wrong)).fails(2, message);
    }
}

#[test]
fn shipped_profiles_open_and_mutated_ones_never_panic() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../../profiles")).unwrap()
    {
        assert!(Profile::open(&entry.unwrap().path()).unwrap().cells().count() > 0);
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..5000 {
        let mut text: Vec<char> = PROFILE.chars().collect();
        for _ in 0..rng.u8(1..4) {
            text[rng.usize(..PROFILE.len())] =
                rng.choice("{}[]=\"*/n0.,\né".chars().collect::<Vec<_>>()).unwrap();
        }
        let outcome = Profile::parse(&String::from_iter(text), Path::new("p"));
        assert!(outcome.err().is_none_or(|error| error.to_string().starts_with("p: line ")));
    }
}

#[test]
fn a_baseline_marks_what_changed_and_is_left_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    let profile = |seeds| {
        format!(
            "problem = 'mst'\ngenerator = 'grid:rows={{n}},columns=9'\nsizes = [9]\nseeds = {seeds}"
        )
    };
    let study = |seeds, out, baseline: Option<&str>| {
        fs::write(path("p.toml"), profile(seeds)).unwrap();
        let [profile, out] = ["p.toml", out].map(|name| path(name).display().to_string());
        let flag = baseline.map(|name| format!("--baseline {}", path(name).display()));
        cmpopt(&format!("study {profile} --json --out {out} {}", flag.unwrap_or_default()), &[], "")
    };
    assert!(study("[0, 1]", "old", None).json().get("baseline").is_none());

    // The first cell once asked twice as much, and the second timed out.
    let journal = path("old/cells-1-of-1.jsonl");
    let lines = fs::read_to_string(&journal).unwrap();
    let mut records: Vec<serde_json::Value> =
        lines.lines().map(|line| line.parse().unwrap()).collect();
    let measured = &mut records[0]["measurement"];
    measured["comparisons"] = (2 * measured["comparisons"].as_u64().unwrap()).into();
    measured["solver_seconds"] = 1000.into();
    records[1]["status"] = "timeout".into();
    let edited = format!("{}\n{}\n", records[0], records[1]);
    fs::write(&journal, &edited).unwrap();

    let changes = &study("[0, 1, 2]", "new", Some("old")).json()["baseline"];
    assert_eq!(["cells", "better", "worse"].map(|key| &changes[key]), [2, 2, 0]);
    assert_eq!(["comparisons", "rounds"].map(|key| &changes[key]), [0.5, 1.0]);
    for file in ["new/results.csv", "new/report.html"] {
        let text = fs::read_to_string(path(file)).unwrap();
        assert!(
            ["comparisons -50%", "time -100%", "now ok"].iter().all(|mark| text.contains(mark))
        );
    }
    assert_eq!(fs::read_to_string(&journal).unwrap(), edited);

    study("[0]", "old", Some("old")).fails(2, "must not be the output folder");
    study("[7]", "new", Some("old")).fails(2, "no cell of this profile");
    study("[0]", "new", Some("absent")).fails(2, "absent");
}

#[test]
fn a_profile_settles_how_its_files_are_read() {
    let profile = "problem = 'mst'\nfiles = ['g.csv']\n[[series]]\n[[series]]\nreading = ['--weight', 'km']\n";
    let folder =
        crate::folder(&[("p.toml", profile), ("g.csv", "u,v,km,min\na,b,1,2\nb,c,3,4\nc,d,5,6\n")]);
    let found = crate::cmpopt_in(folder.path(), "study p.toml --out out --json").json();
    assert!(found["cells"] == 2 && found["ok"] == 1, "{found}");
}

#[test]
fn a_sweep_is_the_x_axis_and_files_get_no_exponent() {
    let profile = r#"
        problem = "mincut"
        [[series]]
        methods = ["reconstruct"]
        generator = "regular:n={n},degree={d}"
        sizes = ["2^8"]
        sweep = { d = [4, 8, 16] }
        [[series]]
        generator = "grid:rows=9,columns=9"
        sweep = { batch = [1, 8] }
        [[series]]
        files = ["4", "8", "16"]
    "#;
    let folder = crate::folder(&[("p.toml", profile)]);
    for n in [4, 8, 16] {
        let cycle = String::from_iter((0..n).map(|v| format!("v{v} v{}\n", (v + 1) % n)));
        fs::write(folder.path().join(n.to_string()), cycle).unwrap();
    }
    assert_eq!(crate::cmpopt_in(folder.path(), "study p.toml --out . --json").json()["ok"], 8);
    let read = |name: &str| fs::read_to_string(folder.path().join(name)).unwrap();
    let degrees = read("figures/1-mincut-comparisons.svg");
    assert!(degrees.contains(">d</text>") && degrees.contains("for d = 4–16"), "{degrees}");
    assert!(read("figures/2-mincut-rounds.svg").contains(">batch</text>"));
    assert!(read("report.html").contains("keep the generator's own numbering"));
    assert!(!read("figures/3-mincut-comparisons.svg").contains("exponent"));

    for row in rows(folder.path()) {
        let phases: HashMap<String, u64> = serde_json::from_str(&row["phases"]).unwrap();
        assert_eq!(phases.values().sum::<u64>().to_string(), row["comparisons"]);
        assert_eq!(row["rounds"] != row["comparisons"], row["batch"] == "8");
        assert!(
            row["cpu_seconds"].parse::<f64>().is_ok()
                && row["solution_size"].parse::<u32>().is_ok()
        );
    }
}

#[test]
fn phases_add_up_even_where_a_budget_stops_the_run() {
    for (line, phase) in [
        ("mincut --generate planted:n=300,degree=8,cut=2,halves=regular", "paths"),
        ("mincut --generate planted:n=300,degree=8,cut=2 --budget 400 --batch 8", "least degree"),
        ("mincut --generate planted:n=20000,degree=16,cut=2,halves=regular", "regions"),
        ("mincut --generate gnp:n=900,p=0.9 --method sparsifier", "sampling"),
        ("mincut --generate gnp:n=50,p=0.5 --weighted --method balance --check", "calibration"),
        ("assign tests/released/inputs/costs.csv", "stages"),
    ] {
        let found = cmpopt(line, &["--json"], "").json();
        let phases = found["phases"].as_object().unwrap();
        assert_eq!(
            phases.values().map(|count| count.as_u64().unwrap()).sum::<u64>(),
            found["comparisons"]
        );
        assert!(phases.contains_key(phase) && !phases.contains_key(""), "{line}: {phases:?}");
    }
}
