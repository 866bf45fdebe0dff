//! Batches, jobs and views.

use std::collections::HashSet;
use std::fs;

use serde_json::Value;

use crate::{cmpopt, file, solve};

const FOREST: &str = "mst --generate grid:rows=6,columns=6 --json";

/// Judges sums in any view, and logs each question that it answers. On its third question the copy
/// that first makes the folder `LOG.lock` runs the shell command in its second argument.
const JUDGE: &str = r#"
import json, os, sys
log, mishap = sys.argv[1:]
for count, line in enumerate(sys.stdin):
    if count == 2 and mishap and not os.system(f"mkdir {log}.lock 2>/dev/null"):
        os.system(mishap)
        sys.exit(1)
    question = json.loads(line)
    a, b = (sum(e * e % 23 for e in question.get(k, question.get("only_" + k))) for k in "ab")
    with open(log, "a") as out:
        out.write(line)
    print("<" if a < b else ">" if a > b else "=", flush=True)
"#;

struct Bench {
    script: tempfile::NamedTempFile,
    folder: tempfile::TempDir,
}

impl Bench {
    fn new() -> Self {
        Self { script: file(JUDGE), folder: tempfile::tempdir().unwrap() }
    }

    fn path(&self, name: &str) -> String {
        self.folder.path().join(name).display().to_string()
    }

    fn run(&self, flags: &str, log: &str, mishap: &str) -> crate::Outcome {
        let judge =
            format!("python3 -S {} {} \"{mishap}\"", self.script.path().display(), self.path(log));
        cmpopt(&format!("{FOREST} {flags}"), &["--oracle-cmd", &judge], "")
    }

    fn questions(&self, name: &str) -> HashSet<String> {
        let text = fs::read_to_string(self.path(name)).unwrap();
        let lines = text.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
        lines
            .filter(|line| line["a"].is_array())
            .map(|line| format!("{}{}", line["a"], line["b"]))
            .collect()
    }
}

#[test]
fn jobs_and_views_give_the_same_result() {
    let bench = Bench::new();
    let [plain, shared] = ["--batch 4", "--oracle-jobs 4 --oracle-view difference"]
        .map(|flags| bench.run(flags, "log", "").json());
    for key in ["solution", "comparisons", "rounds"] {
        assert_eq!(plain[key], shared[key]);
    }
    assert!(3 * plain["rounds"].as_u64().unwrap() < plain["comparisons"].as_u64().unwrap());

    let judge = "python3 examples/judges/cut.py examples/graph.txt";
    let cut = |flags: &str| {
        cmpopt(&format!("mincut --vertices 10 --json {flags}"), &["--oracle-cmd", judge], "")
    };
    assert_eq!(cut("--oracle-view bits").json()["solution"], cut("").json()["solution"]);
    cut("--oracle-view difference").fails(2, "sums over elements");
    bench.run("--oracle-view bits", "log", "").fails(2, "cuts");
    assert_eq!(
        solve("mincut examples/graph.txt --batch 8", "")["value"],
        solve("mincut examples/graph.txt", "")["value"]
    );
}

#[test]
fn a_job_that_dies_or_hangs_loses_no_answer_and_leaves_no_process() {
    let bench = Bench::new();
    let whole = bench.run("--oracle-jobs 3", "whole", "").json();
    let hang = format!("echo \\$\\$ > {}; exec sleep 60", bench.path("pid"));
    for (name, mishap, status) in
        [("dies", "true", 3), ("hangs", &hang, 3), ("killed", "kill -KILL $PPID", 137)]
    {
        let flags =
            format!("--oracle-jobs 3 --transcript {}", bench.path(&format!("{name}.jsonl")));
        let timeout = if name == "hangs" { "--oracle-timeout 3" } else { "" };
        let outcome = bench.run(&format!("{flags} {timeout}"), name, mishap);
        assert_eq!(outcome.status, status, "{name}: {}", outcome.stderr);
        let stored = bench.questions(&format!("{name}.jsonl"));
        assert!(status == 137 || stored == bench.questions(name), "{name}");

        let log = format!("{name}-again");
        let resumed = bench.run(&flags, &log, "").json();
        assert_eq!(
            (&resumed["solution"], &resumed["rounds"]),
            (&whole["solution"], &whole["rounds"])
        );
        assert!(stored.is_disjoint(&bench.questions(&log)), "{name}");
    }
    assert!(!crate::is_running(&fs::read_to_string(bench.path("pid")).unwrap()));
}
