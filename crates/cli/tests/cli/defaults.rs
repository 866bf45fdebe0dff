//! With no flags, a command solves the problem that its input poses, or refuses.

use std::fs;

use cmpopt::cuts::weighted::CutCertificate;
use serde_json::json;

use crate::{cmpopt, cmpopt_in, file, folder, solve};

/// Its least cut weighs 2 and has two edges. One edge of weight 100 is a cut too.
const WEIGHTED: &str = "source,target,weight\na,b,100\nb,c,1\nb,d,1\nc,d,100\n";
const CUT_JUDGE: &str = "python3 -S examples/judges/cut.py";

#[test]
fn weights_and_declared_parallel_edges_count_in_a_minimum_cut() {
    assert_eq!(solve("mincut -", WEIGHTED)["value"], 2);
    assert_eq!(solve("mincut - --unweighted", WEIGHTED)["value"], 1);
    cmpopt("mincut - --method flow", &[], WEIGHTED).fails(2, "--unweighted");
    let two_columns = "from,to,mw,km\na,b,100,1\nb,c,1,1\nb,d,1,1\nc,d,100,1\n";
    assert_eq!(solve("mincut - --weight mw", two_columns)["value"], 2);
    cmpopt("mincut -", &[], two_columns).fails(2, "--unweighted");

    let equal = solve("mincut -", "a b 2.5\nb c 2.5\nc a 2.5\n");
    assert_eq!((&equal["method"], &equal["value"]), (&json!("flow"), &json!(5)));
    let doubled = "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]";
    assert_eq!(solve("mincut -", doubled)["value"], 2);
    assert_eq!(solve("mincut - --format metis", "2 2 100\n2 2\n1 1\n")["value"], 2);
    assert_eq!(solve("mincut -", "a b\nb a\na b\n")["value"], 1);
}

#[test]
fn a_problem_that_cannot_use_weights_refuses_them() {
    for problem in ["maxcut", "densest", "sparsify"] {
        cmpopt(problem, &["-"], WEIGHTED).fails(2, "--unweighted");
        assert!(solve(&format!("{problem} - --unweighted"), WEIGHTED)["solution"].is_array());
    }
    assert_eq!(solve("reconstruct -", WEIGHTED)["value"], 4);
    assert_eq!(solve("maxcut -", "a b 3\nb c 3\nc d 3\n")["value"], 9);
}

#[test]
fn a_cut_of_another_kind_is_refused_with_the_cause() {
    let ring = "p sp 4 4\na 1 2 1\na 2 3 1\na 3 4 1\na 4 1 1\n";
    let streets = "from,to,km,oneway\na,b,1,yes\nb,c,1,no\nc,a,1,no\n";
    for problem in ["mincut", "maxcut", "densest", "sparsify"] {
        cmpopt(problem, &["-"], ring).fails(2, "--undirected");
    }
    cmpopt("mincut -", &[], streets).fails(2, "from \"a\" to \"b\" is one-way");
    cmpopt("mincut - --criteria km --weights km=1", &[], streets).fails(2, "--undirected");
    assert_eq!(solve("mincut - --undirected", ring)["value"], 2);
    assert_eq!(solve("mincut -", "p sp 2 2\na 1 2 5\na 2 1 5\n")["value"], 5);
    cmpopt("mincut -", &[], "p sp 2 2\na 1 2 5\na 2 1 7\n").fails(2, "5 one way and 7 the other");
    cmpopt("mincut - --undirected", &[], "p max 2 1\nn 1 s\nn 2 t\na 1 2 5\n").fails(2, "sink");

    let infinite = "from,to,weight\na,b,inf\nb,c,5\nc,d,5\nd,b,5\n";
    cmpopt("mincut -", &[], infinite).fails(2, "is infinite");
    cmpopt("mincut - --criteria weight --weights weight=1", &[], infinite).fails(2, "is infinite");
    assert_eq!(solve("mincut - --unweighted", infinite)["value"], 1);
}

#[test]
fn an_outside_judge_of_weighted_cuts_is_asked_plain_comparisons() {
    let graph = file("0 1 100\n1 2 1\n1 3 1\n2 3 100\n");
    let path = graph.path().to_str().unwrap();
    // It ignores keys that it does not know, as the protocol tells it to.
    let plain = format!("sed -u 's/_minus/_unknown/g' | {CUT_JUDGE} {path}");
    let found = cmpopt("mincut --json --check", &[path, "--oracle-cmd", &plain], "").json();
    assert_eq!((&found["method"], &found["guarantee"]), (&json!("balance"), &json!("exact")));
    assert!(found["solution"] == json!([0, 1]) || found["solution"] == json!([2, 3]));
    let blind = cmpopt("mincut --json --weighted --vertices 4 --oracle-cmd", &[&plain], "").json();
    assert_eq!((&blind["method"], &blind["solution"]), (&json!("balance"), &found["solution"]));
}

#[test]
fn a_generated_matching_uses_no_vertex_twice() {
    let found = solve("matching --max-size --generate grid:rows=3,columns=4", "");
    let ends = found["labels"].as_array().unwrap().iter().flat_map(|edge| edge.as_array().unwrap());
    let ends = std::collections::HashSet::<String>::from_iter(ends.map(ToString::to_string));
    assert_eq!((found["solution"].as_array().unwrap().len(), ends.len()), (6, 12));
    cmpopt("matching --generate gnp:n=20,p=0.5", &[], "").fails(2, "not bipartite");
    assert_eq!(
        solve("matching --generate bipartite:left=30,right=40,p=0.5 --max-size", "")["solution"]
            .as_array()
            .unwrap()
            .len(),
        30
    );
}

#[test]
fn tiny_numbers_stay_apart() {
    let table = "gene,p\nA,1e-50\nB,1e-80\nC,0.5\nD,3e-320\nE,2e-320\n";
    for method in ["guided", "sieve"] {
        let found = solve(&format!("choose - --lower p --weights p=1 --method {method}"), table);
        assert_eq!((&found["solution"], &found["guarantee"]), (&json!([4]), &json!("exact")));
    }
    let folder = folder(&[("genes.csv", table)]);
    assert_eq!(
        cmpopt_in(folder.path(), "choose genes.csv --weights p=1 --certificate proof.json").status,
        0
    );
    assert_eq!(
        cmpopt_in(folder.path(), "verify proof.json genes.csv --json").json()["labels"],
        json!(["E"])
    );
    let roads = "from,to,risk\na,b,1e-50\na,b,1e-80\na,b,0.5\n";
    assert_eq!(
        solve("path - --from a --to b --criteria risk --weights risk=1", roads)["solution"],
        json!([1])
    );
}

/// The keys of the rows that `choose` sends to a judge.
fn sent_columns(table: &str, flags: &str) -> Vec<String> {
    let heard = file("");
    let judge = format!("tee {} | sh examples/judges/lowest.sh", heard.path().display());
    let outcome =
        cmpopt(&format!("choose - --columns price,size {flags} --oracle-cmd"), &[&judge], table);
    assert_eq!(outcome.status, 0, "{}", outcome.stderr);
    let heard = fs::read_to_string(heard.path()).unwrap();
    let first: serde_json::Value = serde_json::from_str(heard.lines().next().unwrap()).unwrap();
    first["a_row"].as_object().unwrap().keys().cloned().collect()
}

#[test]
fn a_judge_sees_only_the_chosen_columns_and_the_name() {
    let table = "ssn,name,notes,price,size\n078-05-1120,Kim,ill,1,5\n219-09-9999,Kim,in debt,2,7\n457-55-5462,Lee,new,4,8\n";
    assert_eq!(sent_columns(table, ""), ["name", "price", "size"]);
    assert_eq!(sent_columns(table, "--send notes"), ["name", "notes", "price", "size"]);
    let nameless = table.replace("name", "team");
    assert_eq!(sent_columns(&nameless, ""), ["price", "size"]);
    assert_eq!(sent_columns(&nameless, "--label team"), ["team", "price", "size"]);
    assert_eq!(sent_columns("car,price,size\nAlto,1,5\nBora,2,7\n", ""), ["car", "price", "size"]);
}

#[test]
fn notices_reach_json_and_a_study() {
    let looped = "a b\nb c\nc d\nd a\na a\n";
    assert_eq!(solve("mincut -", looped)["notices"], json!(["1 loop dropped"]));
    assert_eq!(solve("mincut -", "a b\n")["notices"], json!([]));

    let profile = "[[series]]\nproblem = 'mincut'\nfiles = ['looped.txt']\n\
                   [[series]]\nproblem = 'weighted-mincut'\nmethods = ['balance']\n\
                   generator = 'wheel:n={n},weights=9'\nsizes = [5, 8]\n";
    let folder = folder(&[("looped.txt", looped), ("p.toml", profile)]);
    let summary = cmpopt_in(folder.path(), "study p.toml --out out --json").json();
    assert_eq!(summary["notices"], json!(["looped.txt: 1 loop dropped"]));
    let [table, report] = ["out/results.csv", "out/report.html"]
        .map(|name| fs::read_to_string(folder.path().join(name)).unwrap());
    assert!(table.contains("1 loop dropped") && report.contains("1 loop dropped"));
    assert!(report.contains("no proved bound") && !report.contains("s bound, n + m"));
}

#[test]
fn a_study_drops_no_weights_unless_told_to() {
    let profile = "problem = 'mincut'\nfiles = ['weighted.csv']\n";
    let told = format!("{profile}unweighted = true\n");
    let folder = folder(&[("weighted.csv", WEIGHTED), ("p.toml", profile), ("told.toml", &told)]);
    assert_eq!(cmpopt_in(folder.path(), "study p.toml --out out").status, 5);
    assert!(
        fs::read_to_string(folder.path().join("out/results.csv"))
            .unwrap()
            .contains("unweighted = true")
    );
    assert_eq!(cmpopt_in(folder.path(), "study told.toml --out out").status, 0);
}

#[test]
fn a_certificate_that_names_a_huge_generator_is_refused() {
    let folder = folder(&[]);
    assert_eq!(
        cmpopt_in(
            folder.path(),
            "mincut --generate grid:rows=2,columns=2 --weighted --certificate cut.json"
        )
        .status,
        0
    );
    let path = folder.path().join("cut.json");
    let mut certificate = CutCertificate::from_json(&fs::read_to_string(&path).unwrap()).unwrap();
    certificate.graph.insert("generate".into(), "gnp:n=30000,p=1".into());
    fs::write(&path, certificate.to_json()).unwrap();
    let outcome = cmpopt_in(folder.path(), "verify cut.json");
    let is_named = ["not enough memory", "it is about 4 vertices"]
        .iter()
        .any(|cause| outcome.stderr.contains(cause));
    assert!(outcome.status == 2 && is_named, "{}", outcome.stderr);
}
