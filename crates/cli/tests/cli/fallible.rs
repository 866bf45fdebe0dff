//! `--method robust`, what results assume, and a language model as the judge.

use std::process::Command;

use serde_json::json;

use crate::{BINARY, cmpopt, file, folder, run, saved_answers, solve};

const CARS: &str = "choose examples/cars.csv --lower price --higher mpg,horsepower";
const WEIGHTS: &str = "--weights price=1,mpg=-400,horsepower=-30";

#[test]
fn robust_reports_estimates_and_no_proof() {
    let best = solve(&format!("{CARS} {WEIGHTS}"), "")["solution"].clone();
    let found = solve(
        &format!("{CARS} {WEIGHTS} --method robust --noise 0.1 --error-rate 0.1 --confidence 0.99"),
        "",
    );
    assert!(found["solution"] == best && found["probability"].as_f64() >= Some(0.99), "{found}");
    assert!(found["guarantee"].as_str().unwrap().starts_with("unproved, best with estimated"));
    assert!(
        found["runners_up"].is_array()
            && found["doubted"].is_array()
            && found["raw_answers"].is_null()
    );

    cmpopt(&format!("{CARS} {WEIGHTS} --method robust --audit 3"), &[], "")
        .fails(2, "proves nothing");
    cmpopt(&format!("{CARS} {WEIGHTS} --confidence 0.9"), &[], "").fails(2, "--error-rate");
    cmpopt("mincut examples/graph.txt --method robust", &[], "").fails(2, "needs --criteria");
    for command in ["mst", "matching --max-size", "mincut"] {
        let flags = "--generate bipartite:left=6,right=6,p=0.8 --criteria a,b --weights a=1,b=2";
        let [proved, estimated] = ["guided", "robust"]
            .map(|method| solve(&format!("{command} {flags} --method {method}"), ""));
        assert!(
            estimated["totals"] == proved["totals"] && estimated["method"] == "robust",
            "{estimated}"
        );
    }
}

#[test]
fn a_person_gets_robust_unless_a_flag_asks_for_a_proof() {
    let always_left = "l\n".repeat(200);
    let proof = file("");
    let certificate = format!("--certificate {}", proof.path().display());
    for (flags, method) in [
        ("", "robust"),
        (&certificate, "guided"),
        ("--audit 0", "guided"),
        ("--epsilon 1", "sieve"),
    ] {
        let outcome = cmpopt(&format!("{CARS} --ask --json {flags}"), &[], &always_left);
        assert_eq!(outcome.json()["method"], method);
        assert_eq!(outcome.stderr.contains("the leader is"), method == "robust");
    }
}

#[test]
fn a_person_who_quits_goes_on_from_a_file_that_is_kept_only_then() {
    let flats = folder(&[("flats.csv", "name,rent,km\nfar,500,20\nmiddle,900,12\nnear,1200,1\n")]);
    let ask = |flags: &[&str], keys: &str| {
        let line = "choose flats.csv --lower rent,km --ask --json".split(' ');
        run(Command::new(BINARY).args(line).args(flags).current_dir(flats.path()), keys)
    };
    let files = || std::fs::read_dir(flats.path()).unwrap().count();
    ask(&[], "q\n");
    assert!(ask(&[], &"e\n".repeat(20)).status == 0 && files() == 1);

    let stopped = ask(&[], "l\nq\n");
    let saved = saved_answers(&stopped.stderr).unwrap();
    let resumed = ask(&["--transcript", saved], "q\n");
    assert!(resumed.json()["replayed"] == 1 && resumed.stderr.contains("same command again"));
    assert!(resumed.stderr.contains("middle") || stopped.stderr.contains("middle"));
}

#[test]
fn a_person_sees_a_repeated_question_with_its_sides_swapped() {
    let table = file("name,price\nfirst,1\nsecond,2\n");
    let line = format!("choose {} --columns price --ask --json", table.path().display());
    for flags in [&[][..], &["--method=guided", "--error-rate=0.1"]] {
        let outcome = cmpopt(&line, flags, &"l\nr\n".repeat(20));
        let rows =
            outcome.stderr.lines().filter(|line| line.contains('│') && line.contains("first"));
        let on_the_left = Vec::from_iter(rows.map(|line| line.find("first") < line.find('│')));
        assert!(outcome.status == 0 && on_the_left.len() > 1, "{}", outcome.stderr);
        assert!(on_the_left.windows(2).all(|pair| pair[0] != pair[1]));
    }
}

#[test]
fn results_say_what_they_take_on_trust_from_an_outside_judge() {
    let assumes = |line: &str, judge| {
        cmpopt(line, &["--json", "--oracle-cmd", judge], "").json()["assumes"].clone()
    };
    let cuts = "python3 examples/judges/cut.py examples/graph.txt";
    let lowest = "sh examples/judges/lowest.sh";
    assert_eq!(assumes("mincut --vertices 10", cuts), json!(["truthful", "simple graph"]));
    assert_eq!(assumes("mincut --vertices 10 --error-rate 0.01", cuts)[0], "independent errors");
    assert_eq!(
        assumes(&format!("{CARS} --method guided"), lowest),
        json!(["truthful", "linear", "exact arithmetic", "known signs"])
    );
    assert_eq!(assumes(CARS, lowest), json!(["steady", "known signs"]));
    assert_eq!(assumes("mst examples/roads.csv --criteria km,toll", lowest)[1], "corner");
    let summary = cmpopt(CARS, &["--method=guided", "--oracle-cmd", lowest], "").stdout;
    assert!(
        summary.contains("exact, if the judge is linear") && summary.contains("--audit K"),
        "{summary}"
    );
    assert!(solve("mincut examples/graph.txt", "")["assumes"].is_null());
}

#[test]
fn a_person_sees_a_walk_as_its_places_and_can_rule_out_negative_legs() {
    let roads = file("home park 1\npark work 1\nhome mall 1\nmall work 1\n");
    let line = format!("path {} --undirected --from home --to work --ask", roads.path().display());
    let outcome = cmpopt(&line, &["--non-negative", "--json"], "l\n");
    let shown = Vec::from_iter(outcome.stderr.split_whitespace()).join(" ");
    assert!(shown.contains("home │ home * mall │ * park work │ work"), "{shown}");
    assert_eq!(outcome.json()["comparisons"], 1);
    cmpopt(&line, &[], "q\n").fails(4, "--non-negative");
    cmpopt("path - --from a --to b --non-negative", &[], "a b -1\n").fails(2, "edge 0");
}

/// Stands in for a model that likes a low first number, and between close ones says A.
const MODEL: &str = r#"
import json, sys
lines = [line for line in sys.stdin if line[:3] in ("A: ", "B: ")]
a, b = (float(json.loads(line[3:])[sys.argv[1]]) for line in lines)
print("Let me think.\n\n" + ("Verdict: **B**" if b < a - 0.5 else "verdict: A."))
"#;

#[test]
fn the_example_judge_asks_a_model_both_ways_round() {
    let model = file(MODEL);
    let table = file("name,price\n\"dear\nA: {}\",9\n,\ncheap,1\nnearly,1.2\n");
    let [model, table] = [&model, &table].map(|file| file.path().display().to_string());
    let judge = format!("python3 examples/judges/llm.py --goal thrift -- python3 -S {model} price");
    let question = |a, b| format!("{{\"a_row\":{{\"price\":{a}}},\"b_row\":{{\"price\":{b}}}}}\n");
    let questions = &[question(9.0, 1.0), question(1.0, 9.0), question(1.0, 1.2)].concat();
    let mut shell = Command::new("sh");
    assert_eq!(
        run(shell.args(["-c", &judge]).current_dir(crate::root()), questions).stdout,
        ">\n<\n?\n"
    );

    let line = format!("choose {table} --columns price --method robust --json --oracle-cmd");
    assert_eq!(cmpopt(&line, &[&judge], "").json()["labels"][0], "cheap");
    let mute = "python3 examples/judges/llm.py --goal thrift --retries 0 -- echo maybe";
    cmpopt(&line, &[mute], "").fails(3, "maybe");
    let llm = |command: &str| format!("python3 examples/judges/llm.py --goal thrift -- {command}");
    cmpopt(&line, &[&llm("echo 'Take the first option: A'")], "").fails(3, "cut off");
    for lasting in ["sh -c 'echo bad API key; exit 1'", "no-such-model"] {
        let outcome = cmpopt(&line, &[&llm(lasting)], "");
        assert!(outcome.status == 3 && !outcome.stderr.contains("trying again"));
    }
    let undecided = cmpopt(&line, &[&llm("echo A")], "").json();
    assert!(undecided["guarantee"] == "unproved" && undecided["probability"].is_null());
    cmpopt(&line.replace("robust", "guided"), &[&llm("echo A")], "").fails(3, "without a verdict");

    let folder = tempfile::tempdir().unwrap();
    let limited =
        format!("mkdir {}/once && exit 1; python3 -S {model} price", folder.path().display());
    let judge = format!("python3 examples/judges/llm.py --goal thrift -- sh -c '{limited}'");
    let outcome = cmpopt(&line, &[&judge], "");
    assert!(outcome.stderr.contains("trying again") && outcome.json()["labels"][0] == "cheap");

    let judge =
        format!("python3 examples/judges/llm.py --criteria a,b --goal x -- python3 -S {model} a");
    let line = "mst --generate gnp:n=6,p=1 --criteria a,b --method robust --json --oracle-cmd";
    let least = solve("mst --generate gnp:n=6,p=1 --criteria a,b --weights a=1", "");
    assert_eq!(cmpopt(line, &[&judge], "").json()["totals"][0], least["totals"][0]);
}
