//! `mincut --weighted --method balance`, and its certificate.

use serde_json::json;

use crate::{cmpopt, file, solve};

const BALANCE: &str = "--weighted --method balance";

/// A torus of 25 vertices, numbered in order of first appearance, with and without its weights.
fn torus() -> [String; 2] {
    let right = (0..25).map(|it| [it, (it + 1) % 25]);
    let edges = Vec::from_iter(right.chain((0..25).map(|it| [it, (it + 5) % 25])));
    let weighted = edges.iter().map(|[u, v]| format!("{u} {v} {}\n", 40 + (7 * u + v * v) % 23));
    [weighted.collect(), edges.iter().map(|[u, v]| format!("{u} {v}\n")).collect()]
}

#[test]
fn an_outside_judge_needs_only_the_edges_and_so_does_the_certificate() {
    let [weighted, bare] = torus();
    let least = solve("mincut - --weighted", &weighted);
    let [secret, certificate] = [file(&weighted), file("")];
    let judge = format!("python3 examples/judges/cut.py {}", secret.path().display());
    let certificate = certificate.path().display();
    let line = format!("mincut - {BALANCE} --json --check --batch 16 --certificate {certificate}");
    let found = cmpopt(&line, &["--oracle-cmd", &judge], &bare).json();
    assert_eq!((&found["guarantee"], &found["ratio"]), (&json!("exact"), &json!(1.0)));
    assert_eq!((&found["solution"], &found["value"]), (&least["solution"], &json!(null)));
    assert!(found["assumes"].as_array().unwrap().contains(&json!("listed edges")));

    let verdict = cmpopt(&format!("verify {certificate} - --json"), &[], &bare).json();
    assert_eq!((&verdict["valid"], &verdict["labels"]), (&json!(true), &found["labels"]));
    cmpopt(&format!("verify {certificate} -"), &[], &(bare + "3 25\n")).fails(2, "25 vertices");
    cmpopt(&format!("verify {certificate}"), &[], "").fails(2, "give the file");
}

#[test]
fn with_hidden_edges_neither_the_run_nor_the_certificate_needs_a_graph() {
    let [weighted, _] = torus();
    let least = solve("mincut - --weighted", &weighted);
    let [secret, certificate] = [file(&weighted), file("")];
    let judge = format!("python3 examples/judges/cut.py {}", secret.path().display());
    let certificate = certificate.path().display();
    let line =
        format!("mincut --vertices 25 --weighted --json --check --certificate {certificate}");
    let found = cmpopt(&line, &["--batch", "16", "--oracle-cmd", &judge], "").json();
    assert_eq!((&found["ratio"], &found["solution"]), (&json!(1.0), &least["solution"]));
    assert!(!found["assumes"].as_array().unwrap().contains(&json!("listed edges")));
    let verdict = cmpopt(&format!("verify {certificate} --json"), &[], "").json();
    assert_eq!((&verdict["ratio"], &verdict["solution"]), (&json!(1.0), &least["solution"]));

    let named = "a b 5\nb c 5\nc a 5\nc d 1\n";
    assert_eq!(
        solve(&format!("mincut - --hide-edges --certificate {certificate}"), named)["value"],
        1
    );
    let verdict = cmpopt(&format!("verify {certificate} --json"), &[], "").json();
    assert_eq!(verdict["labels"], json!(["d"]));
    cmpopt(&format!("verify {certificate} -"), &[], named).fails(2, "nothing about any file");
    let implied = cmpopt("mincut --vertices 25 --hide-edges --json --oracle-cmd", &[&judge], "");
    assert_eq!(implied.json()["method"], "balance");
}

#[test]
fn a_budget_leaves_a_proved_ratio_and_a_transcript_goes_on_from_it() {
    let line =
        format!("mincut --generate planted:n=200,degree=12,cut=3,weights=100 {BALANCE} --seed 3");
    stop_and_resume(&line);
    stop_and_resume(&format!("{line} --hide-edges"));
}

fn stop_and_resume(line: &str) {
    let whole = solve(line, "");
    let budget = whole["comparisons"].as_u64().unwrap() - 1;
    let folder = tempfile::tempdir().unwrap();
    let [transcript, certificate] = ["answers", "proof"].map(|name| folder.path().join(name));
    let line = format!("{line} --transcript {}", transcript.display());
    let short = format!("{line} --json --budget {budget} --certificate {}", certificate.display());
    let stopped: serde_json::Value = serde_json::from_str(&cmpopt(&short, &[], "").stdout).unwrap();
    let [value, least] = [&stopped, &whole].map(|run| run["value"].as_f64().unwrap());
    assert!(value <= stopped["ratio"].as_f64().unwrap() * least, "{stopped}");
    let verdict = cmpopt(&format!("verify {} --json", certificate.display()), &[], "").json();
    assert_eq!(
        (&verdict["ratio"], &verdict["guarantee"]),
        (&stopped["ratio"], &stopped["guarantee"])
    );

    let resumed = solve(&line, "");
    assert_eq!((&resumed["solution"], &resumed["ratio"]), (&whole["solution"], &json!(1.0)));
    assert!(resumed["replayed"].as_u64().unwrap() >= budget);
}

#[test]
fn nothing_is_claimed_of_noisy_answers_or_of_more_than_a_core() {
    let tailed = "a b 5\nb c 5\nc a 5\nc d 1\n";
    assert_eq!(solve(&format!("mincut - {BALANCE} --noise 0.3"), tailed)["ratio"], json!(null));
    let certificate = file("");
    let certificate = certificate.path().display();
    solve(&format!("mincut - {BALANCE} --core 2 --certificate {certificate}"), tailed);
    let verdict = cmpopt(&format!("verify {certificate} - --json"), &[], tailed).json();
    assert_eq!(verdict["graph"]["core"], "2");
}

#[test]
fn what_it_cannot_do_is_refused() {
    cmpopt("mincut - --method marginals --hide-edges", &[], "a b 1\n").fails(2, "--method balance");
    cmpopt("mincut - --method cone --certificate proof", &[], "a b 1\n")
        .fails(2, "--method balance");
    cmpopt(&format!("mincut - {BALANCE}"), &[], "a b -1\n").fails(2, "--abs");
}
