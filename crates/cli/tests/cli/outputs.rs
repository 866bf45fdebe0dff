//! An output replaces nothing but an earlier output of its own kind.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::Path;
use std::process::Command;

use serde_json::json;

use crate::{BINARY, cmpopt_in, folder};

const INPUTS: [(&str, &str); 3] = [
    ("table.csv", "name,price\na,2\nb,1\n"),
    ("roads.csv", "from,to,km\na,b,1\nb,c,1\nc,d,1\nd,a,1\n"),
    ("notes.txt", "My notes on arXiv 2511.15142, with format_version, in them\n"),
];
/// Each ends in the flag that names its output.
const WRITERS: [&str; 4] = [
    "choose table.csv --weights price=1 --certificate",
    "mst roads.csv --criteria km --weights km=1 --certificate",
    "mincut roads.csv --weighted --certificate",
    "sparsify roads.csv --output",
];

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn another_file_is_kept_unless_it_is_forced() {
    for (position, writer) in WRITERS.iter().enumerate() {
        let folder = folder(&INPUTS);
        let run = |line: String| cmpopt_in(folder.path(), &line);
        run(format!("{writer} notes.txt --transcript asked.jsonl")).fails(2, "--force");
        assert_eq!(read(folder.path(), "notes.txt"), INPUTS[2].1);
        assert!(!folder.path().join("asked.jsonl").exists());

        assert_eq!(run(format!("{writer} out")).status, 0);
        assert_eq!(run(format!("{writer} out")).status, 0);
        run(format!("{} out", WRITERS[(position + 1) % 4])).fails(2, "--force");
        assert_eq!(run(format!("{writer} notes.txt --force")).status, 0);
        assert_eq!(read(folder.path(), "notes.txt"), read(folder.path(), "out"));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 4);
    }
}

#[test]
fn a_link_is_followed_and_a_mode_is_kept() {
    let folder = folder(&INPUTS);
    let [link, target] = ["link", "target"].map(|name| folder.path().join(name));
    symlink("target", &link).unwrap();
    let write = || assert_eq!(cmpopt_in(folder.path(), &format!("{} link", WRITERS[0])).status, 0);
    write();
    fs::set_permissions(&target, Permissions::from_mode(0o600)).unwrap();
    write();
    assert!(link.is_symlink() && read(folder.path(), "target").contains("cmpopt-certificate"));
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o600);
}

#[test]
fn the_input_on_standard_input_is_never_replaced() {
    let folder = folder(&INPUTS);
    assert_eq!(cmpopt_in(folder.path(), "sparsify roads.csv --output sparse.txt").status, 0);
    let mut command = Command::new(BINARY);
    command.args("sparsify - --output sparse.txt --force".split(' ')).current_dir(folder.path());
    let output =
        command.stdin(File::open(folder.path().join("sparse.txt")).unwrap()).output().unwrap();
    assert!(String::from_utf8(output.stderr).unwrap().contains("it is the input itself"));
}

#[test]
fn a_killed_run_leaves_no_draft() {
    let folder = folder(&INPUTS);
    let mut command = Command::new(BINARY);
    command.args("choose table.csv --columns price --certificate out --oracle-cmd".split(' '));
    let output =
        command.arg("read -r _; kill -KILL $PPID").current_dir(folder.path()).output().unwrap();
    assert!(output.status.code().is_none());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), INPUTS.len());
}

#[test]
fn a_study_keeps_a_report_that_only_cites_the_paper() {
    let profile = "problem = 'mst'\ngenerator = 'grid:rows=2,columns=2'\n";
    for name in ["report.html", "results.csv"] {
        let folder = folder(&[("p.toml", profile), (name, INPUTS[2].1)]);
        cmpopt_in(folder.path(), "study p.toml --out .").fails(2, "--force");
        assert_eq!(read(folder.path(), name), INPUTS[2].1);
        assert_eq!(cmpopt_in(folder.path(), "study p.toml --out . --force").status, 0);
    }
}

#[test]
fn a_written_sparsifier_keeps_every_vertex() {
    let graph = "from,to\n\"#1\",b\nb,c\nc,d\nd,\"#1\"\nlone,lone\n";
    let folder = folder(&[("graph.csv", graph)]);
    for name in ["out.txt", "out.MTX", "out.graph", "out.col"] {
        for _ in 0..2 {
            assert_eq!(
                cmpopt_in(folder.path(), &format!("sparsify graph.csv --output {name}")).status,
                0
            );
        }
        let back = cmpopt_in(folder.path(), &format!("mincut {name} --json")).json();
        assert_eq!(
            [&back["vertices"], &back["edges"], &back["value"]],
            [&json!(5), &json!(4), &json!(0)],
            "{name}"
        );
    }
}
