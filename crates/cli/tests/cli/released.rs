//! Scripts written against a release keep working, and the files that it stored keep opening.

use std::fs;
use std::path::{Path, PathBuf};

use cmpopt::oracle::Transcript;
use serde_json::Value;
use tempfile::TempDir;

use crate::studies::rows;
use crate::{Outcome, cmpopt, cmpopt_in, copy_folder, root};

/// Keys whose values a later release may change.
const COSTS: [&str; 9] = [
    "seconds",
    "comparisons",
    "rounds",
    "raw_answers",
    "replayed",
    "answers",
    "audit",
    "optimizer_calls",
    "rays",
];
/// How the keys start that hold what `robust` makes of its answers.
const ESTIMATES: [&str; 4] = ["guarantee", "probability", "runners_up", "doubted"];
/// Keys that hold one of several right results.
const ARBITRARY: [&str; 3] = ["u", "v", "kernel"];

fn fixtures() -> PathBuf {
    root().join("tests/released")
}

/// The folder of each release.
fn releases() -> Vec<PathBuf> {
    let entries = fs::read_dir(fixtures()).unwrap().map(|entry| entry.unwrap().path());
    let folders: Vec<PathBuf> = entries.filter(|path| path.join("flags.json").exists()).collect();
    assert!(!folders.is_empty());
    folders
}

/// A scratch folder with the inputs, and with all that `release` stored.
fn workplace(release: Option<&Path>) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    copy_folder(&fixtures().join("inputs"), folder.path());
    if let Some(release) = release {
        copy_folder(release, folder.path());
    }
    folder
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn parse(text: &str) -> Value {
    serde_json::from_str(text).unwrap()
}

/// The arguments of each command in `commands.txt`, by its name.
fn commands() -> Vec<(String, String)> {
    let text = read(&fixtures().join("commands.txt"));
    let lines = text.lines().filter(|line| !line.starts_with('#'));
    let named = |line: &str| {
        let (name, arguments) = line.split_once(' ').unwrap();
        let transcript = if name.ends_with(".jsonl") { "--transcript" } else { "" };
        let file = if name.ends_with(".jsonl") { name } else { "" };
        (name.to_owned(), format!("{arguments} --json {transcript} {file}"))
    };
    lines.map(named).collect()
}

/// Fails unless `present` has every key of `released`, at every depth, with the same type.
#[track_caller]
fn assert_has_shape(present: &Value, released: &Value, place: &str) {
    assert_eq!(std::mem::discriminant(present), std::mem::discriminant(released), "{place}");
    match (present, released) {
        (Value::Object(present), Value::Object(released)) => {
            for (key, value) in released {
                let kept = present.get(key).unwrap_or_else(|| panic!("{place} has lost `{key}`"));
                assert_has_shape(kept, value, &format!("{place}.{key}"));
            }
        }
        (Value::Array(present), Value::Array(released)) => {
            for (kept, value) in present.iter().zip(released) {
                assert_has_shape(kept, value, place);
            }
        }
        _ => {}
    }
}

#[track_caller]
fn assert_same_result(outcome: &Outcome, released: &Value, name: &str) {
    assert_eq!(released["status"], outcome.status, "{name}: {}", outcome.stderr);
    let present = outcome.json();
    assert_has_shape(&present, &released["output"], name);
    let is_cut = present["problem"] == "mincut" || present["problem"] == "maxcut";
    for (key, value) in released["output"].as_object().unwrap() {
        let is_side = is_cut && (key == "solution" || key == "labels");
        let is_estimate =
            present["method"] == "robust" && ESTIMATES.iter().any(|own| key.starts_with(own));
        let may_differ =
            is_side || is_estimate || COSTS.contains(&&**key) || ARBITRARY.contains(&&**key);
        assert!(may_differ || present[key] == *value, "{name}: `{key}` is {}", present[key]);
    }
}

#[test]
fn every_released_flag_and_value_is_still_offered() {
    for release in releases() {
        for (command, flags) in parse(&read(&release.join("flags.json"))).as_object().unwrap() {
            let help = cmpopt("help", &[command], "").stdout;
            let lines = || help.lines().map(str::trim_start);
            for (flag, values) in flags.as_object().unwrap() {
                let declares = |line: &str| {
                    line.starts_with('-') && line.split(' ').take(2).any(|word| word == flag)
                };
                assert!(lines().any(declares), "{command} has lost {flag}");
                for value in values.as_array().unwrap() {
                    let entry = format!("- {}:", value.as_str().unwrap());
                    let is_listed = lines().any(|line| line.starts_with(&entry));
                    assert!(is_listed, "{command} {flag} has lost {value}");
                }
            }
        }
    }
}

#[test]
fn released_commands_print_their_keys_and_go_on_from_their_transcripts() {
    for release in releases() {
        let results = parse(&read(&release.join("results.json")));
        let folder = workplace(Some(&release));
        // These come first, since the commands write their certificates anew.
        let checks = [
            ("verify".into(), "verify proof.json table.csv --json".into()),
            ("verify-criteria".into(), "verify tree.json roads.csv --json".into()),
            ("verify-cut".into(), "verify cut.json graph.txt --json".into()),
            ("verify-voted".into(), "verify voted.json table.csv --json".into()),
        ];
        let commands = [&checks[..], &commands()].concat();
        for (name, arguments) in commands.iter().filter(|(name, _)| !results[name].is_null()) {
            assert_same_result(&cmpopt_in(folder.path(), arguments), &results[name], name);
            if name.ends_with(".jsonl") {
                assert!(read(&folder.path().join(name)).starts_with(&read(&release.join(name))));
            }
        }
    }
}

#[test]
fn released_transcripts_open_whole() {
    for release in releases() {
        let folder = workplace(Some(&release));
        let entries = [folder.path(), &folder.path().join("python")].map(fs::read_dir);
        let paths = entries.into_iter().flat_map(Result::unwrap).map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|end| end == "jsonl")) {
            let text = read(&path);
            let header = parse(text.lines().next().unwrap());
            let transcript = Transcript::open(&path, header["instance"].as_str().unwrap()).unwrap();
            assert_eq!(transcript.answers(), text.lines().count() - 1, "{}", path.display());
        }
    }
}

#[test]
fn a_released_study_is_reported_as_it_was_with_no_cell_run_again() {
    for release in releases() {
        let folder = workplace(Some(&release));
        let outcome = cmpopt_in(folder.path(), "study profile.toml --out study --json");
        assert_same_result(
            &outcome,
            &parse(&read(&release.join("results.json")))["study"],
            "study",
        );
        assert_eq!(outcome.stderr, "");
        let present = rows(&folder.path().join("study"));
        for (at, row) in rows(&release.join("study")).iter().enumerate() {
            for (column, value) in row {
                assert_eq!(present[at].get(column), Some(value), "column {column}");
            }
        }
    }
}

#[test]
fn files_written_today_have_every_released_field() {
    let folder = workplace(None);
    for (_, arguments) in commands().iter().filter(|(name, _)| name.ends_with(".jsonl")) {
        assert_eq!(cmpopt_in(folder.path(), arguments).status, 0);
    }
    assert_eq!(cmpopt_in(folder.path(), "study profile.toml --out study").status, 0);
    for release in releases() {
        let transcripts = ["mincut.jsonl", "mincut-marginals.jsonl", "path-criteria.jsonl"];
        // The certificate of a cut has a new version, and the old one is verified above.
        let others = ["proof.json", "tree.json", "voted.json", "study/cells-1-of-1.jsonl"];
        for name in transcripts.into_iter().chain(others).filter(|it| release.join(it).exists()) {
            let present = read(&folder.path().join(name));
            for (line, released) in present.lines().zip(read(&release.join(name)).lines()) {
                assert_has_shape(&parse(line), &parse(released), name);
            }
        }
        // A cell names its instance, so a generator must give what it gave.
        for (present, released) in
            rows(&folder.path().join("study")).iter().zip(rows(&release.join("study")))
        {
            let is_matching = ["matching", "intersect"].contains(&released["problem"].as_str());
            if is_matching && released["instance"].starts_with("gnp") {
                // That graph is not bipartite, so today's profile has another.
                continue;
            }
            for column in
                ["problem", "method", "instance", "size", "paper_bound", "information_bound"]
            {
                assert_eq!(present[column], released[column], "{column} of {released:?}");
            }
        }
    }
}
