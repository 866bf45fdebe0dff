//! Programs as solvers, under the command and in studies.

use std::fs;

use crate::studies::rows;
use crate::{cmpopt, cmpopt_in, folder};

/// Tries every solution of a tiny instance, all against the first in one batch and then one by one.
const BRUTE_FORCE: &str = r#"
import itertools, json
task = json.loads(input())
problem, edges = task["problem"], task.get("edges", [])
def subsets(n):
    return [list(s) for k in range(n + 1) for s in itertools.combinations(range(n), k)]
def spans(tree):
    reached = {0}
    for _ in tree:
        reached |= {v for e in tree if reached & set(edges[e]) for v in edges[e]}
    return len(reached) == task["vertices"] == len(tree) + 1
def paths(at, seen):
    if at == task["target"]:
        return [[]]
    steps = [(e, v) for e, ends in enumerate(edges) for u, v in (ends, ends[::-1]) if u == at and v not in seen]
    return [[e, *rest] for e, v in steps for rest in paths(v, seen | {v})]
if "mincut" in problem:
    every = [side[::-1] for side in subsets(task["vertices"])[1:-1]]
elif problem == "mst":
    every = list(filter(spans, subsets(len(edges))))
elif problem == "matching":
    every = [m for m in subsets(len(edges)) if all(len({edges[e][end] for e in m}) == len(m) for end in (0, 1))]
    every = [m for m in every if not task["largest"] or len(m) == len(every[-1])]
elif problem == "assign":
    n = task["rows"]
    every = [[r * n + c for r, c in enumerate(p)] for p in itertools.permutations(range(n))]
    every = [cells for cells in every if not set(cells) & set(task["forbidden"])]
else:
    every = paths(task["source"], {task["source"]})
best = every[0]
print(json.dumps([{"a": s, "b": best, "phase": "<sift>"} for s in every]), flush=True)
for rival in [s for s in every if input() == "<"]:
    print(json.dumps({"a": rival, "b": best}), flush=True)
    best = rival if input() == "<" else best
print(json.dumps({"solution": best}))
"#;

#[test]
fn a_program_solves_each_of_the_problems_and_is_checked() {
    let folder = folder(&[("all.py", BRUTE_FORCE), ("costs.txt", "5 inf 1\n2 7 3\n4 -1 9\n")]);
    let solver = format!("python3 {}/all.py", folder.path().display());
    for line in [
        "mincut --generate ring:cliques=3,size=3",
        "mincut --generate wheel:n=6,weights=9 --weighted",
        "mst --generate grid:rows=2,columns=3",
        "mst --generate grid:rows=2,columns=3 --maximize",
        "matching --generate bipartite:left=3,right=3 --max-size",
        "path --generate grid:rows=3,columns=3,shuffle=yes --from 0 --to 8",
        &format!("assign {}/costs.txt", folder.path().display()),
    ] {
        let outcome = cmpopt(line, &["--json", "--batch", "1000", "--solver-cmd", &solver], "");
        let found = outcome.json();
        assert_eq!(outcome.status, 0, "{line}: {}", outcome.stderr);
        assert_eq!([&found["method"], &found["guarantee"]], ["outside", "exact"]);
        assert_eq!(found["value"], crate::solve(line, "")["value"], "{line}");
        let later = found["phases"]["other"].as_u64().unwrap_or(0);
        assert_eq!(found["phases"]["<sift>"].as_u64().unwrap() + later, found["comparisons"]);
        assert_eq!(found["rounds"], later + 1);
    }
}

#[test]
fn a_solver_is_told_what_a_built_in_one_knows_and_no_more() {
    let solver = r#"head -n 1 >&2; echo '{"solution":[1]}'"#;
    let outcome = cmpopt("mincut --generate torus:rows=8,columns=8", &["--solver-cmd", solver], "");
    assert_eq!(outcome.stderr, "{\"problem\":\"mincut\",\"vertices\":64,\"seed\":0}\n");
    // With an outside judge nothing shows that the cut is the best.
    let flags = ["--json", "--solver-cmd", solver, "--oracle-cmd", "cat"];
    assert_eq!(cmpopt("mincut --vertices 9", &flags, "").json()["guarantee"], "unproved");
}

#[test]
fn each_fault_of_a_solver_is_named() {
    let cut = "mincut --generate ring:cliques=3,size=4 --budget 1000";
    for (line, solver, status, message) in [
        (cut, "exit 7", 3, "stopped before it gave a solution (exit status: 7)"),
        ("mincut --generate wheel:n=9 --solver-timeout 0.1", "sleep 60", 3, "was silent"),
        (cut, "echo hello", 3, "printed \"hello\""),
        (cut, r#"echo '{"a":[1]}'"#, 3, "no question and no solution"),
        (cut, r#"echo '{"a":[1],"b":[-1]}'"#, 3, "no question and no solution"),
        (cut, r#"echo '{"a":[1],"b":[2],"b_minus":[3]}'"#, 3, "not their differences"),
        (cut, r#"echo '{"a":[1],"b":[]}'"#, 3, "`b` of question 1: one side of a cut is empty"),
        (cut, r#"echo '{"a":[1,1],"b":[2]}'"#, 3, "1 is listed twice"),
        (cut, r#"echo '{"solution":[12]}'"#, 3, "gave an infeasible solution: no vertex 12"),
        (cut, r#"echo '{"solution":[1]}'"#, 3, "not the best"),
        (cut, r#"yes '{"a":[1],"b":[2]}'"#, 4, "budget"),
        (
            "matching --generate bipartite:left=2,right=2 --max-size",
            r#"echo '{"solution":[]}'"#,
            3,
            "larger",
        ),
        ("path tests/released/inputs/cycle.gr --from 1 --to 4", "true", 2, "negative cycle"),
        ("mincut --generate wheel:n=9 --method flow", "true", 2, "cannot be used with"),
    ] {
        cmpopt(line, &["--solver-cmd", solver], "").fails(status, message);
    }
    for line in [
        "mst --generate wheel:n=5",
        "matching --generate bipartite:left=2,right=2",
        "path --generate wheel:n=5 --from 0 --to 2",
        "assign tests/released/inputs/costs.csv",
    ] {
        for wrong in ["[4000000000]", "[0,1,2,4000000000]", "[0,0]"] {
            let solver = format!(r#"echo '{{"solution":{wrong}}}'"#);
            cmpopt(line, &["--solver-cmd", &solver], "").fails(3, "infeasible");
        }
    }
}

#[test]
fn a_broken_solver_fails_its_own_cell_and_leaves_nothing_running() {
    let profile = r#"
        problem = "mincut"
        generator = "ring:cliques=3,size=3"
        [[series]]
        [series.solvers]
        good = "python3 all.py"
        throws = "python3 -c 'raise KeyError(42)'"
        wrong = '''echo '{"solution":[0,1,2,3]}' '''
        [[series]]
        time_limit = 2
        methods = ["stalls"]
        solvers.stalls = "(trap '' TERM; exec timeout 600 sleep 600) & echo $! > child; wait"
    "#;
    let folder = folder(&[("p.toml", profile), ("all.py", BRUTE_FORCE)]);
    cmpopt(&format!("study {0}/p.toml --out {0}", folder.path().display()), &[], "")
        .fails(5, "3 of 5");
    let rows = rows(folder.path());
    let endings =
        Vec::from_iter(rows.iter().map(|row| format!("{} {}", row["method"], row["status"])));
    assert_eq!(endings, ["flow ok", "good ok", "throws failed", "wrong wrong", "stalls timeout"]);
    assert!(rows[2]["detail"].contains("KeyError: 42"));
    assert_eq!(["edges", "value", "numbering"].map(|key| &rows[1][key]), ["12", "2", "random"]);
    let child = fs::read_to_string(folder.path().join("child")).unwrap();
    assert!(!crate::is_running(&child));
    let table = fs::read_to_string(folder.path().join("results.tex")).unwrap();
    assert_eq!(table.matches("0/1").count(), 3);
}

#[test]
fn a_changed_solver_is_run_again_and_meets_its_baseline() {
    let profile =
        "problem = 'mst'\ngenerator = 'grid:rows=2,columns=3'\n[solvers]\nmine = 'python3 all.py'";
    let folder = folder(&[("p.toml", profile), ("all.py", BRUTE_FORCE)]);
    let study = |flags: &str| cmpopt_in(folder.path(), &format!("study p.toml --json {flags}"));
    assert_eq!(study("--out old").json()["ok"], 2);
    assert_eq!(study("--out old").stderr, "");
    let slower = BRUTE_FORCE.replace("best = every[0]", "every *= 2; best = every[0]");
    fs::write(folder.path().join("all.py"), slower).unwrap();
    assert_eq!(study("--out new --baseline old").json()["baseline"]["cells"], 2);
    assert!(rows(&folder.path().join("new"))[1]["changes"].contains("comparisons +"));
    study("--out old").fails(0, "cell 2 of 2");
    assert_eq!(study("--out old --solver-cmd false").json()["failed"], 1);
}

#[test]
fn the_example_finds_a_planted_cut() {
    let flags = ["--json", "--solver-cmd", "python3 examples/solvers/local_search.py"];
    let found = cmpopt("mincut --generate planted:n=128,p=0.5,cut=11", &flags, "").json();
    assert!(found["value"] == 11 && found["guarantee"] == "exact", "{found}");
}

#[test]
fn names_from_a_profile_stay_text_in_every_output() {
    let profile = r#"
        problem = "mincut"
        generator = "ring:cliques=3,size=3"
        [[series]]
        title = '<i>\input{x}%'
        solvers = { "=<b>&../_\u001b\u03b5" = "python3 all.py" }
    "#;
    let folder = folder(&[("p.toml", profile), ("all.py", BRUTE_FORCE)]);
    assert_eq!(cmpopt_in(folder.path(), "study p.toml --out out").status, 0);
    let read = |name: &str| fs::read_to_string(folder.path().join("out").join(name)).unwrap();
    assert!(rows(&folder.path().join("out"))[1]["method"].starts_with("'=<b>"));
    for name in ["report.html", "figures/1-mincut-comparisons.svg", "figures/1-mincut-phases-2.svg"]
    {
        let text = read(name);
        assert!(text.contains("=&lt;b&gt;&amp;../_"));
        assert!(["<b>", "<i>", "<sift>", "\u{1b}"].iter().all(|markup| !text.contains(markup)));
    }
    let latex = read("results.tex");
    assert!(
        [r"\textbackslash{}input\{x\}\%", r"\&../\_", "[U+03B5]"]
            .iter()
            .all(|text| latex.contains(text))
    );
}
