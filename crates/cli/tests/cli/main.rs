//! The binary, run as users run it.
#![cfg(unix)]

mod balance;
mod batches;
mod broken_judges;
mod choose;
mod criteria;
mod cuts;
mod defaults;
mod endings;
mod fallible;
mod field;
mod inputs;
mod judges;
mod outputs;
mod released;
mod solvers;
mod studies;
mod sums;
mod weighted;

use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;

struct Outcome {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Outcome {
    fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("no JSON: {}", self.stderr))
    }

    #[track_caller]
    fn fails(&self, status: i32, message: &str) {
        assert!(
            self.status == status && self.stderr.contains(message),
            "{}: {}",
            self.status,
            self.stderr
        );
    }
}

const BINARY: &str = env!("CARGO_BIN_EXE_cmpopt");

/// The repository's root.
fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Runs the binary from the repository's root with the words of `line`, then `more` as they are.
fn cmpopt(line: &str, more: &[&str], input: &str) -> Outcome {
    let outcome = run(
        Command::new(BINARY).args(line.split_whitespace()).args(more).current_dir(root()),
        input,
    );
    if let Some(name) = saved_answers(&outcome.stderr) {
        std::fs::remove_file(root().join(name)).unwrap();
    }
    outcome
}

/// The file that a person who did not finish is told to go on from.
fn saved_answers(stderr: &str) -> Option<&str> {
    stderr.split_once("the same command with --transcript ")?.1.lines().next()
}

/// Runs the binary from `folder` with the words of `line`.
fn cmpopt_in(folder: &Path, line: &str) -> Outcome {
    run(Command::new(BINARY).args(line.split_whitespace()).current_dir(folder), "")
}

fn run(command: &mut Command, input: &str) -> Outcome {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A run that fails early does not read its input.
    let _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [stdout, stderr] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Outcome {
        status: output.status.code().or(output.status.signal().map(|signal| 128 + signal)).unwrap(),
        stdout,
        stderr,
    }
}

/// Runs a command that must succeed, with `--json --check`.
fn solve(line: &str, input: &str) -> Value {
    let outcome = cmpopt(line, &["--json", "--check"], input);
    assert_eq!(outcome.status, 0, "{line}: {}", outcome.stderr);
    outcome.json()
}

/// A temporary file holding `text`.
fn file(text: &str) -> tempfile::NamedTempFile {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(text.as_bytes()).unwrap();
    file
}

/// A temporary folder with `files`, each a name and its text.
fn folder(files: &[(&str, &str)]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    folder
}

/// Copies all that is in `from` into `to`.
fn copy_folder(from: &Path, to: &Path) {
    assert!(Command::new("cp").arg("-R").arg(from.join(".")).arg(to).status().unwrap().success());
}

/// An orphan that nobody has reaped is dead all the same.
fn is_running(pid: &str) -> bool {
    let state = std::fs::read_to_string(format!("/proc/{}/stat", pid.trim())).unwrap_or_default();
    let signalled = Command::new("sh").args(["-c", &format!("kill -0 {pid}")]).output().unwrap();
    signalled.status.success() && !state.contains(") Z")
}
