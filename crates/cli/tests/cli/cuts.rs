use serde_json::json;

use crate::{cmpopt, file, solve};

#[test]
#[ignore = "needs the public data in ../shared"]
fn the_shared_graphs_give_their_stated_results() {
    for (input, value, vertices) in [
        ("data/graphs/facebook_combined.txt.gz --core 50", 31, 616),
        ("inputs/tabs.graph", 1, 6),
        ("inputs/blank-line-vertex.graph", 0, 5),
        ("inputs/isolated.col", 0, 5),
        ("inputs/names.csv", 2, 4),
    ] {
        let found = solve(&format!("mincut ../shared/{input}"), "");
        assert!(found["value"] == value && found["vertices"] == vertices, "{input}: {found}");
    }
    for (name, message) in [
        ("one-way.graph", "line 4: vertex 3 lists vertex 4, which does not list it back"),
        ("truncated.mtx", "6 entries promised, 3 found"),
        ("huge-header.col", "limit of 50000000"),
    ] {
        cmpopt(&format!("mincut ../shared/inputs/{name}"), &[], "").fails(2, message);
    }
}

#[test]
fn an_outside_judge_is_asked_what_the_simulated_one_is() {
    let spec = "planted:n=40,p=0.6,cut=3";
    let edges = file(&cmpopt("generate --format edgelist", &[spec], "").stdout);
    let judge = format!("python3 examples/judges/cut.py {}", edges.path().display());
    for command in ["mincut", "mincut --method reconstruct", "reconstruct"] {
        let outside =
            cmpopt(command, &["--vertices=40", "--json", "--oracle-cmd", &judge], "").json();
        let simulated = solve(&format!("{command} --generate {spec}"), "");
        assert_eq!(outside["solution"], simulated["solution"]);
        assert_eq!(outside["comparisons"], simulated["comparisons"]);
        assert!(outside["value"].is_null());
    }
}

#[test]
fn a_broken_judge_gives_status_3() {
    for (judge, message) in
        [("true", "stopped"), ("no-such-judge", "127"), ("echo hello; cat", "hello")]
    {
        cmpopt("mincut --vertices 50 --oracle-cmd", &[judge], "").fails(3, message);
    }
    cmpopt("mincut --vertices 50", &[], "").fails(2, "--oracle-cmd");
}

#[test]
fn a_spent_budget_prints_the_best_cut_so_far() {
    let outcome = cmpopt("mincut --generate hypercube:dimension=5 --budget 40 --json", &[], "");
    outcome.fails(4, "budget of 40");
    let found = outcome.json();
    assert!(found["value"] == 5 && found["comparisons"] == 40 && found["guarantee"] == "none");
}

#[test]
fn a_triangle_cannot_be_recovered() {
    let found = solve("reconstruct -", "a b\nb c\nc a\n");
    assert!(found["solution"].is_null() && found["reason"].as_str().unwrap().contains("K3"));
    assert_eq!(solve("reconstruct -", "a b\nb c\n")["labels"], json!([["a", "b"], ["b", "c"]]));
}

#[test]
fn names_stay_text_and_dropped_edges_are_reported() {
    let outcome = cmpopt("mincut -", &[], "\x1b[2J,b\nb,c\nc,d\nd,b\nb,b\nb,d\n");
    assert!(outcome.stdout.contains("\\u{1b}[2J") && !outcome.stdout.contains('\x1b'));
    assert_eq!(outcome.stderr, "cmpopt: 1 loop dropped; 1 repeated edge merged\n");
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn the_shared_weighted_graphs_give_their_stated_results() {
    for method in ["marginals", "subsets", "cone"] {
        let found = solve(
            &format!("mincut ../shared/inputs/decimals.txt --weighted --method {method}"),
            "",
        );
        assert!(
            found["value"] == 0.3 && found["labels"] == json!(["a"]) && found["oracle"].is_string()
        );
    }
    for method in ["marginals", "subsets", "cone", "classes --bound 9"] {
        assert_eq!(
            solve(
                &format!("mincut ../shared/inputs/heavy-bridge.txt --weighted --method {method}"),
                ""
            )["value"],
            9
        );
    }
    cmpopt(
        "mincut ../shared/inputs/heavy-bridge.txt --weighted --method classes --bound 8",
        &[],
        "",
    )
    .fails(2, "up to 8");
    cmpopt("mincut ../shared/data/graphs/494_bus.mtx --weighted", &[], "").fails(2, "--abs");
    cmpopt("mincut ../shared/data/graphs/lesmis.graph --weighted --method cone", &[], "")
        .fails(2, "limit of 18");
}

#[test]
fn samples_and_sparsifiers_can_be_read_back() {
    let graph = "--generate planted:n=300,p=0.9,cut=7";
    assert_eq!(solve(&format!("sample {graph} --edges 50"), "")["value"], 50);
    let sparse = cmpopt(&format!("sparsify {graph} --epsilon 0.9"), &[], "").stdout;
    assert_eq!(solve("mincut - --weighted --method subsets", &sparse)["value"], 7);
    assert_eq!(solve("maxcut -", "a b\nb c\nc d\nd a\na c\n")["value"], 4);
    assert_eq!(solve("densest -", "a b\nb c\nc d\nd a\na c\nd e\ne f\n")["value"], 1.25);
}

#[test]
fn weighted_cuts_by_each_method() {
    // In floating point 0.1 + 0.7 is below 0.8, and the pair of those edges would win.
    let tenths = "a b 0.79999999999999999\nb c 0.1\nb d 0.7\nc d 5\n";
    for method in ["marginals", "subsets", "cone"] {
        let found = solve(&format!("mincut - --weighted --method {method}"), tenths);
        assert!(found["labels"] == json!(["a"]) && found["oracle"].is_string(), "{found}");
    }
    let bridged = "a b 4\nb c 4\nc a 4\nc d 7\nd e 4\ne f 4\nf d 4\n";
    for method in ["marginals", "subsets", "cone", "classes --bound 7"] {
        assert_eq!(solve(&format!("mincut - --weighted --method {method}"), bridged)["value"], 7);
    }
    cmpopt("mincut - --weighted --method classes --bound 6", &[], bridged).fails(2, "up to 6");
    cmpopt("mincut - --weighted", &[], "a b -2\nb c 3\n").fails(2, "--abs");
    assert_eq!(solve("mincut - --weighted --abs", "a b -2\nb c 3\n")["value"], 2);
    cmpopt("mincut --generate gnp:n=19,p=1 --weighted --method cone", &[], "")
        .fails(2, "limit of 18");
    cmpopt("mincut - --method cone", &[], "a b\n").fails(2, "needs --weighted");
    cmpopt("mincut - --weighted --method flow", &[], bridged).fails(2, "for unweighted graphs");
}

#[test]
fn a_core_is_cut_and_faulty_files_give_status_2() {
    let tailed = "a b\nb c\nc a\nc d\n";
    assert_eq!(solve("mincut -", tailed)["value"], 1);
    let core = solve("mincut - --core 2", tailed);
    assert!(core["value"] == 2 && core["vertices"] == 3);
    let lonely = solve("mincut - --format metis", "3 1\n3\n\n1\n");
    assert!(lonely["value"] == 0 && lonely["labels"] == json!(["2"]));
    cmpopt("mincut - --format metis", &[], "3 1\n2\n\n\n").fails(2, "does not list it back");
    cmpopt("mincut -", &[], "p edge 99999999999 1\ne 1 2\n").fails(2, "limit of 50000000");
}
