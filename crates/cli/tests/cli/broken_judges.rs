//! A broken judge ends a run with exit status 3, and never with an exact result.

use serde_json::json;

use crate::{Outcome, cmpopt, file};

const CUT: &str = "python3 -S examples/judges/cut.py examples/graph.txt";
const ALWAYS_LESS: &str = "while read -r _; do echo '<'; done";

fn mincut(judge: &str, flags: &[&str]) -> Outcome {
    cmpopt("mincut --vertices 10 --json --oracle-cmd", &[&[judge], flags].concat(), "")
}

#[test]
fn a_sound_judge_is_asked_a_handful_of_checks() {
    let heard = file("");
    let found = mincut(&format!("tee {} | {CUT}", heard.path().display()), &[]).json();
    assert_eq!((&found["guarantee"], &found["checks"]), (&json!("exact"), &json!(4)));
    let lines = std::fs::read_to_string(heard.path()).unwrap().lines().count() as u64;
    assert_eq!(lines, found["comparisons"].as_u64().unwrap() + 4);
    assert_eq!(mincut(CUT, &["--checks", "0"]).json()["checks"], 0);
    assert_eq!(mincut(CUT, &["--error-rate", "0.01"]).json()["checks"], 0);
}

#[test]
fn a_line_printed_twice_is_an_error() {
    let asked = mincut(CUT, &[]).json()["comparisons"].as_u64().unwrap();
    for line in [1, asked / 2, asked] {
        let outcome = mincut(&format!("{CUT} | sed -u {line}p"), &["--checks", "0"]);
        assert_eq!((outcome.status, &outcome.json()["guarantee"]), (3, &json!("none")), "{line}");
    }
    mincut(&format!("{CUT}; echo done"), &[]).fails(3, "\"done\" when no question was open");
}

#[test]
fn a_judge_that_favours_one_side_is_caught() {
    for problem in [
        "mst examples/graph.txt",
        "assign --size 3",
        "path examples/roads.csv --from Harbour --to Airport --non-negative",
        "choose examples/cars.csv --columns price,mpg --method guided",
        "mst examples/roads.csv --criteria km,toll --method guided",
    ] {
        let outcome = cmpopt(problem, &["--json", "--oracle-cmd", ALWAYS_LESS], "");
        assert_eq!(
            (outcome.status, &outcome.json()["guarantee"]),
            (3, &json!("none")),
            "{problem}"
        );
    }
}

#[test]
fn a_judge_that_ignores_what_is_subtracted_is_caught() {
    let plain = format!("sed -u 's/_minus/_unknown/g' | {CUT}");
    assert_eq!(mincut(&plain, &["--weighted", "--method", "marginals"]).status, 3);
    assert_eq!(mincut(CUT, &["--weighted", "--method", "marginals"]).status, 0);
}

#[test]
fn another_judge_cannot_go_on_from_a_transcript() {
    let transcript = file("");
    let run = |weights: &str, flags: &str| {
        let judge = format!("python3 -S examples/judges/sum.py 0 {weights}");
        let path = transcript.path().to_str().unwrap();
        cmpopt(
            &format!("assign --size 3 --json {flags}"),
            &["--transcript", path, "--oracle-cmd", &judge],
            "",
        )
    };
    let [own, other] = ["3 1 4 15 9 2 6 50 35", "50 35 6 2 9 15 4 1 3"];
    let first = run(own, "").json();
    let stored = std::fs::read(transcript.path()).unwrap();
    run(other, "").fails(3, "another judge's");
    assert_eq!(std::fs::read(transcript.path()).unwrap(), stored);
    assert_eq!(run(own, "").json()["solution"], first["solution"]);
    let replayed = run("not a judge at all", "--budget 0").json();
    assert_eq!((&replayed["solution"], &replayed["checks"]), (&first["solution"], &json!(0)));
}

#[test]
fn the_answers_of_a_judge_that_failed_its_check_prove_nothing_later() {
    let transcript = file("");
    let line = format!("assign --size 3 --json --transcript {}", transcript.path().display());
    cmpopt(&line, &["--oracle-cmd", ALWAYS_LESS], "").fails(3, "changed its answer");
    let replayed = cmpopt(&line, &["--budget", "0", "--oracle-cmd", ALWAYS_LESS], "");
    replayed.fails(3, "failed a check");
    assert_eq!(replayed.json()["guarantee"], "none");
}
