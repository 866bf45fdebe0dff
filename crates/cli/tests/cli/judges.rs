//! Transcripts, interruptions, people and noise.

use std::collections::HashSet;
use std::process::Command;
use std::sync::LazyLock;

use serde_json::{Value, json};

use crate::{cmpopt, file, solve};

const OFFERS: &str = "name,price,speed\nslow,1,1\nfast,9,7\nfair,3,5\npoor,8,2\n";

/// A judge with made-up weights that logs each question, and signals its solver before the
/// answer with number `stop`.
const SABOTEUR: &str = r#"
log=$1 stop=$2 signal=$3 solver=$4 count=0
while read -r question; do
    count=$((count + 1))
    if [ "$count" = "$stop" ]; then kill "-$signal" "$solver"; read -r question; exit; fi
    echo "$question" >> "$log"
    echo "$question"
done | "$5" -S examples/judges/sum.py 17 $(seq 1 81 | awk '{ print $1 * $1 % 23 + 1 }')
"#;

/// The interpreter itself. A version manager's stand-in for it takes far longer to start.
static PYTHON: LazyLock<String> = LazyLock::new(|| {
    let asked = Command::new("python3").args(["-c", "import sys; print(sys.executable)"]).output();
    String::from_utf8(asked.unwrap().stdout).unwrap()
});

fn sabotaged(
    command: &str,
    script: &str,
    transcript: &str,
    stop: u64,
    signal: &str,
) -> crate::Outcome {
    let judge = format!("sh {script} {transcript}.log {stop} {signal} $PPID '{}'", PYTHON.trim());
    cmpopt(
        command,
        &["--json", "--checks", "0", "--transcript", transcript, "--oracle-cmd", &judge],
        "",
    )
}

#[test]
fn killed_runs_resume_to_the_same_answer_without_asking_again() {
    let script = file(SABOTEUR);
    let folder = tempfile::tempdir().unwrap();
    let script = script.path().to_str().unwrap();
    let path = |name: &str| folder.path().join(name).display().to_string();
    std::fs::write(
        path("table"),
        (0..40).fold("x,y\n".to_owned(), |text, row| {
            text + &format!("{},{}\n", row * 7 % 40, row * row % 41)
        }),
    )
    .unwrap();
    std::fs::write(path("matrix"), "1 0 0 1 1 0 1 2 1\n0 1 0 1 0 1 1 1 3\n0 0 1 0 1 1 1 5 2\n")
        .unwrap();
    let commands = [
        "mincut --vertices 9 --weighted --method subsets".to_owned(),
        "mincut --vertices 30".into(),
        "mst --generate grid:rows=5,columns=5".into(),
        "path --generate grid:rows=5,columns=5 --from 0 --to 24".into(),
        "matching --generate bipartite:left=4,right=5 --max-size".into(),
        "assign --size 5".into(),
        "subset-sum --size 8".into(),
        "sumset --sizes 5,5".into(),
        format!("basis {} --sort", path("matrix")),
        format!("choose {} --columns x,y --method sieve", path("table")),
    ];
    let lines = |name: String| {
        std::fs::read_to_string(name)
            .unwrap_or_default()
            .lines()
            .map(str::to_owned)
            .collect::<Vec<_>>()
    };
    let mut rng = fastrand::Rng::with_seed(1);
    for (nth, command) in commands.iter().enumerate() {
        let whole = sabotaged(command, script, &path(&nth.to_string()), 0, "0").json();
        let distinct = lines(path(&format!("{nth}.log"))).len() as u64;
        for attempt in 0..10 {
            let transcript = path(&format!("{nth}-{attempt}"));
            assert_eq!(
                sabotaged(command, script, &transcript, rng.u64(1..=distinct), "KILL").status,
                137,
                "{command}"
            );
            let stored: HashSet<String> = lines(transcript.clone())
                .iter()
                .skip(1)
                .filter_map(|line| serde_json::from_str::<Value>(line).ok())
                .map(|line| format!("{}{}", line["a"], line["b"]))
                .collect();
            std::fs::write(format!("{transcript}.log"), "").unwrap();
            let resumed = sabotaged(command, script, &transcript, 0, "0").json();
            assert!(
                resumed["solution"] == whole["solution"]
                    && resumed["comparisons"] == whole["comparisons"],
                "{command}"
            );
            assert_eq!(
                (stored.len() + lines(format!("{transcript}.log")).len()) as u64,
                distinct,
                "{command}"
            );
        }
    }
}

#[test]
fn every_way_of_stopping_leaves_a_solution_and_a_usable_transcript() {
    let script = file(SABOTEUR);
    let transcript = tempfile::tempdir().unwrap();
    let script = script.path().to_str().unwrap();
    let path = transcript.path().join("t").display().to_string();
    let run = |flags: &[&str]| {
        cmpopt("assign --size 6 --json --transcript", &[&[&path[..]], flags].concat(), "")
    };
    for (outcome, status, message) in [
        (sabotaged("assign --size 6 --budget 5", script, &path, 0, "0"), 4, "budget"),
        (sabotaged("assign --size 6", script, &path, 4, "INT"), 130, "interrupted"),
        (run(&["--oracle-cmd", "read -r question; exit 9"]), 3, "exit status: 9"),
        (run(&["--oracle-cmd", "cat > /dev/null", "--oracle-timeout", "0.2"]), 3, "no answer"),
    ] {
        outcome.fails(status, message);
        assert_eq!(outcome.json()["solution"].as_array().unwrap().len(), 6);
    }
    assert!(
        sabotaged("assign --size 6", script, &path, 0, "0").json()["replayed"].as_u64() >= Some(8)
    );
    cmpopt("assign --size 7 --oracle-cmd cat --transcript", &[&path], "")
        .fails(2, "another instance");
}

#[test]
fn a_full_disk_is_an_error_and_the_torn_line_is_dropped() {
    let folder = tempfile::tempdir().unwrap();
    let command = "mincut --generate hypercube:dimension=5 --transcript";
    let path = folder.path().join("t").display().to_string();
    let limited = format!(
        "trap '' XFSZ; ulimit -f 2; exec '{}' {command} {path}",
        env!("CARGO_BIN_EXE_cmpopt")
    );
    let output = Command::new("sh").args(["-c", &limited]).output().unwrap();
    assert!(
        output.status.code() == Some(2)
            && String::from_utf8_lossy(&output.stderr).contains("cannot write")
    );
    let resumed = cmpopt(command, &[&path, "--json"], "");
    assert!(resumed.json()["value"] == 5 && resumed.stderr.contains("partly written"));
}

#[test]
fn stored_fingerprints_stay_as_they_are() {
    let transcript = file("");
    let mut all = String::new();
    for (command, input) in [
        ("mincut -", "a b\nb c\n"),
        ("mst -", "a b 1\n"),
        ("choose - --weights price=1", OFFERS),
        ("ksum - --k 1", "1 0"),
        ("assign -", "1 2\n3 4\n"),
    ] {
        std::fs::write(&transcript, "").unwrap();
        solve(&format!("{command} --transcript {}", transcript.path().display()), input);
        all += &std::fs::read_to_string(&transcript).unwrap()[54..62];
    }
    assert_eq!(all, "8dce4b1843f1d6931e9d520beda223b35b551cde");
}

#[test]
fn a_transcript_outlives_a_reordering_of_flags_but_not_a_change_of_noise() {
    let transcript = file("");
    let run = |flags: &str| {
        cmpopt(
            &format!("choose - --transcript {} {flags}", transcript.path().display()),
            &[],
            OFFERS,
        )
    };
    assert_eq!(run("--weights price=1,speed=-1").status, 0);
    assert_eq!(run("--weights speed=-1,price=1").status, 0);
    run("--weights price=1,speed=-1 --noise 0.3").fails(2, "another instance");
    run(&format!("--weights price=1,speed=-1 --certificate {}", transcript.path().display()))
        .fails(2, "the transcript");
}

#[test]
fn the_example_judge_of_cuts_answers_marginal_questions() {
    let edges = file("0 1 5\n1 2 5\n2 0 5\n3 4 5\n4 5 5\n5 3 5\n0 3 2\n1 4 2\n2 5 2\n");
    let judge = format!("python3 -S examples/judges/cut.py {}", edges.path().display());
    let outcome = cmpopt(
        "mincut --vertices 6 --weighted --method marginals --json --oracle-cmd",
        &[&judge],
        "",
    );
    assert!([json!([0, 1, 2]), json!([3, 4, 5])].contains(&outcome.json()["solution"]));
}

#[test]
fn a_person_can_answer_undo_and_quit() {
    let table = file(OFFERS);
    let transcript = file("");
    let command = format!(
        "choose {} --columns price,speed --ask --method guided --json --transcript {}",
        table.path().display(),
        transcript.path().display()
    );
    let first = cmpopt(&command, &[], "l\nu\nr\nq\n");
    first.fails(4, "4 of 4 still in the running");
    assert_eq!(first.stderr.matches("Question 1.").count(), 2);
    let rest = cmpopt(&command, &[], &"r\n".repeat(9));
    assert!(
        rest.stderr.starts_with("Question 2.") && rest.stderr.contains("* price: "),
        "{}",
        rest.stderr
    );
    assert!(rest.json()["replayed"] == 1 && rest.json()["value"].is_null());
}

#[test]
fn votes_overrule_one_wrong_answer_in_ten() {
    let cases = [
        ("mincut --generate planted:n=100,p=0.4,cut=5,seed=1", json!(5)),
        ("choose examples/cars.csv --weights price=1,mpg=-300,seats=-900", json!(2700)),
    ];
    for (command, value) in cases {
        let runs = (0..100).map(|seed| {
            cmpopt(&format!("{command} --noise 0.1 --error-rate 0.1 --json --seed {seed}"), &[], "")
                .json()
        });
        let is_right = |run: &Value| {
            run["value"] == value && run["raw_answers"].as_u64() > run["comparisons"].as_u64()
        };
        assert!(runs.filter(is_right).count() >= 99, "{command}");
    }
}

#[test]
fn a_shell_script_is_a_judge_and_shells_get_completions() {
    assert_eq!(
        cmpopt("basis - --json --oracle-cmd", &["sh examples/judges/lowest.sh"], "1 2 3\n").json()
            ["solution"],
        json!([0])
    );
    assert!(cmpopt("completions bash", &[], "").stdout.contains("--oracle-cmd"));
}
