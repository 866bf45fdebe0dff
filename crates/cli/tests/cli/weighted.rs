use serde_json::json;

use crate::{cmpopt, file, solve};

const ROADS: &str = "from,to,km\na,b,4\nb,c,-1\na,c,3.5\nc,d,2\n";

#[test]
fn trees_matchings_and_paths() {
    for (command, solution, value) in [
        ("mst -", json!([1, 2, 3]), json!(4.5)),
        ("mst - --maximize", json!([0, 2, 3]), json!(9.5)),
        ("mst - --abs", json!([1, 2, 3]), json!(6.5)),
        ("matching --two-sided -", json!([1]), json!(-1)),
        ("matching --two-sided - --max-size", json!([0, 1, 3]), json!(5)),
        ("path - --from a --to d", json!([0, 1, 3]), json!(5)),
        ("path - --from d --to a", json!(null), json!(null)),
    ] {
        let found = solve(command, ROADS);
        assert_eq!((&found["solution"], &found["value"]), (&solution, &value), "{command}");
    }
    assert_eq!(
        solve("path - --from a --to d --undirected", ROADS)["negative_cycle"],
        json!([1, 1])
    );
    cmpopt("path - --from a --to z", &[], ROADS).fails(2, "no vertex \"z\"");
    cmpopt("mst -", &[], "a b\nb c\n").fails(2, "weights");
}

#[test]
fn matrices() {
    let weights = file("5 1 3 -2");
    let other = file("1 1 0 0\n0 0 1 1\n");
    let weights = weights.path().display();
    let other = other.path().display();
    let matrix = "1 0 1 2\n0 1 1 2\n";
    assert_eq!(solve(&format!("basis - --weights {weights}"), matrix)["solution"], json!([1, 3]));
    let sorted = solve(&format!("basis - --weights {weights} --method subspace --sort"), matrix);
    assert_eq!(sorted["classes"], json!([[1, 3], [0, 3], [1, 2], [0, 1], [0, 2]]));
    let summary = cmpopt(&format!("basis - --weights {weights} --sort"), &[], matrix).stdout;
    assert!(summary.contains("  2, 4\n") && summary.contains("  (2, 4), (1, 4)"), "{summary}");
    assert_eq!(
        solve(&format!("intersect - {other} --weights {weights} --each-size"), matrix)["by_size"],
        json!([[], [3], [1, 3]])
    );
    for method in ["insertion", "ellipsoid"] {
        assert_eq!(
            solve(&format!("assign - --method {method}"), "4 1 3\n2 0 5\n3 2 2\n")["solution"],
            json!([1, 3, 8])
        );
    }
    cmpopt("assign - --method ellipsoid", &[], matrix).fails(2, "needs a square matrix");
}

#[test]
fn an_outside_judge_needs_only_the_structure() {
    let judge = ["--json", "--oracle-cmd", "python3 examples/judges/sum.py 0 4 1 2 7"];
    assert_eq!(
        cmpopt("mst -", &judge, "a b\nb c\na c\nc d\n").json()["solution"],
        json!([1, 2, 3])
    );
    assert_eq!(cmpopt("assign --size 2", &judge, "").json()["solution"], json!([1, 2]));
}

#[test]
fn only_a_negative_cycle_on_the_way_counts() {
    let arcs = "s a 1\na t 1\na b 1\nb c -3\nc b 1\n";
    assert_eq!(solve("path - --from s --to t", arcs)["value"], 2);
    assert_eq!(solve("path - --from s --to c", arcs)["negative_cycle_value"], -2);
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn the_shared_negative_cycles_give_their_stated_results() {
    let on_route = solve("path ../shared/inputs/negative-cycle.gr --from 1 --to 4", "");
    assert_eq!(on_route["negative_cycle"], json!([1, 2]));
    assert_eq!(solve("path ../shared/inputs/cycle-off-route.gr --from 1 --to 3", "")["value"], 2);
}
