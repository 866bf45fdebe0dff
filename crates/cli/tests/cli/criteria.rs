//! `--criteria`, and `optimize`.

use serde_json::{Value, json};

use crate::{cmpopt, file, solve};

const ROUTE: &str = "path examples/roads.csv --from Harbour --to Airport";
const TEAM: [&str; 2] = ["--optimizer-cmd", "python3 examples/optimizers/team.py"];
const EDGES: &str =
    "u,v,a,b,sum\nx,y,1,9,29\ny,z,2.5,4,17\nx,z,8,1,19\nz,w,3,3,15\ny,w,9,0.5,19.5\nw,x,0,7,21\n";

#[test]
fn each_family_agrees_with_its_solver_for_free_weights_and_verifies() {
    let edges = file(EDGES);
    let proof = file("");
    let [edges, proof] = [&edges, &proof].map(|file| file.path().to_str().unwrap());
    for command in [
        "path --from x --to w",
        "path --from w --to z --undirected",
        "mst",
        "matching --max-size --two-sided",
        "mincut --weighted",
    ] {
        let free = solve(&format!("{command} {edges} --weight sum"), "");
        let flags = format!("--criteria a,b --weights b=3,a=2 --certificate {proof}");
        let found = solve(&format!("{command} {edges} {flags}"), "");
        assert_eq!(
            (&found["value"], &found["guarantee"]),
            (&free["value"], &json!("exact")),
            "{command}"
        );
        let checked = cmpopt(&format!("verify {proof} {edges} --json"), &[], "").json();
        assert_eq!((&checked["labels"], &checked["totals"]), (&found["labels"], &found["totals"]));
        cmpopt(
            &format!("verify {proof} -"),
            &[],
            &EDGES.replace(",3,3,", ",3,0,").replace(",8,1,", ",0,0,").replace(",0,7,", ",0,0,"),
        )
        .fails(2, "rejected");
    }
    let cells = "worker,task,cost,skill\nAda,sew,4,1\nAda,cut,5,9\nBo,sew,5,2\nBo,cut,3,1\n";
    let found =
        solve("assign - --criteria cost,skill --higher skill --weights cost=1,skill=-1", cells);
    assert_eq!(found["labels"], json!([["Ada", "cut"], ["Bo", "sew"]]));
}

#[test]
fn a_cut_does_not_depend_on_criteria_that_weigh_nothing() {
    let roads = "from,to,km,toll\nA,B,2,2\nB,A,2,3\nB,C,3,1\nC,B,3,1\n";
    for (criteria, value) in [("km", 2), ("km,toll", 4)] {
        let found = solve(&format!("mincut - --criteria {criteria} --weights km=1"), roads);
        assert_eq!((&found["labels"], &found["value"]), (&json!(["A"]), &json!(value)));
    }
}

#[test]
fn a_person_sees_totals_and_places_and_can_stop_early() {
    let line = format!("{ROUTE} --criteria km,minutes,toll --ask --method guided --json");
    let outcome = cmpopt(&line, &[], "l\nr\nu\nl\nq\n");
    outcome.fails(4, "Which route do you prefer?");
    let has_twice = |word: &str| outcome.stderr.lines().any(|line| line.matches(word).count() == 2);
    assert!(has_twice("minutes: ") && has_twice("Harbour") && has_twice("Airport"));
    let result = outcome.json();
    assert!(result["gap"].as_f64().unwrap() > 0.0 && result["route"][0] == "Harbour");
}

#[test]
fn an_outside_judge_gets_totals_and_a_transcript_goes_on() {
    let judge = "python3 -uc 'import json, sys
for line in sys.stdin:
    q = json.loads(line)
    gap = sum(w * (a - b) for w, a, b in zip([1, 7, 5], q[\"a_totals\"], q[\"b_totals\"]))
    print(\"<\" if gap < 0 else \">\" if gap > 0 else \"=\")'";
    let transcript = file("");
    let line = format!(
        "optimize --criteria cost,weeks,risk --method guided --json --budget 4 --transcript {}",
        transcript.path().display()
    );
    let run = || cmpopt(&line, &[TEAM[0], TEAM[1], "--oracle-cmd", judge], "");
    run().fails(4, "budget");
    let resumed: Value =
        std::iter::repeat_with(run).take(5).find(|run| run.status == 0).unwrap().json();
    let simulated = cmpopt(
        "optimize --criteria cost,weeks,risk --json --weights cost=1,weeks=7,risk=5",
        &TEAM,
        "",
    )
    .json();
    assert_eq!(
        (&resumed["totals"], &resumed["comparisons"]),
        (&simulated["totals"], &simulated["comparisons"])
    );
}

#[test]
fn epsilon_saves_questions_and_the_limit_on_rays_shows() {
    let line = "mst --generate gnp:n=60,p=0.5 --criteria a,b,c --weights a=1,b=2,c=3";
    let [exact, near, sampled] =
        ["", "--epsilon 0.01", "--max-rays 2"].map(|flags| solve(&format!("{line} {flags}"), ""));
    assert!(near["comparisons"].as_u64() < exact["comparisons"].as_u64());
    assert!(near["guarantee"].as_str().unwrap().starts_with("within relative error"));
    assert_eq!(sampled["guarantee"], "unproved, with no rival at 300 sampled weights");
    let range = &exact["trade_offs"][0];
    assert!((range["low"].as_f64()..=range["high"].as_f64()).contains(&Some(2.0)), "{range}");
}

#[test]
fn bad_flags_and_ill_posed_signs_are_refused() {
    for (flags, cause) in [
        ("--criteria km,fuel --weights km=1", "fuel"),
        ("--criteria km,km --weights km=1", "twice"),
        ("--criteria km,toll", "give --weights"),
        ("--criteria km --weights km=-1", "--higher or --either"),
        ("--criteria km --either toll --ask", "not among"),
        ("--criteria km,toll --higher km --ask", "raises \"km\""),
        ("--criteria km --maximize --ask", "--higher in place"),
        ("--criteria km --ask --epsilon nan", "epsilon"),
        ("--epsilon 0.1", "--criteria"),
    ] {
        cmpopt(&format!("{ROUTE} {flags}"), &[], "").fails(2, cause);
    }
    cmpopt("mst - --criteria a,b --ask", &[], &EDGES.replace("2.5", "")).fails(2, "line 3");
}

#[test]
fn a_faulty_optimiser_ends_the_run_with_its_cause() {
    let replying = |reply: &str| format!("while read -r line; do echo '{reply}'; done");
    let line = "optimize --criteria a,b --weights a=1 --optimizer-timeout 0.3";
    for (program, cause) in [
        ("true".into(), "the optimiser stopped"),
        ("cat >/dev/null; :".into(), "the optimiser gave no answer"),
        (replying("hello"), "is not JSON"),
        (replying(r#"{"solution":[-1],"totals":[1,2]}"#), "whole numbers"),
        (replying(r#"{"solution":[1],"totals":[1]}"#), "1 totals for 2 criteria"),
        (replying(r#"{"solution":[1],"totals":[1,1e300]}"#), "past the limits"),
        (r#"n=0; while read -r line; do n=$((n+1)); echo "{\"solution\":[],\"totals\":[$n,$n]}"; done"#.into(), "contradicts itself"),
    ] {
        cmpopt(line, &["--optimizer-cmd", &program], "").fails(3, cause);
    }
    let empty = cmpopt(line, &["--json", "--optimizer-cmd", &replying(r#"{"solution":null}"#)], "");
    assert_eq!((empty.status, &empty.json()["solution"]), (0, &Value::Null));
}
