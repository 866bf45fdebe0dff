//! The manual's commands, run as they are printed.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::{BINARY, copy_folder, root, run};

/// The lines of a page's shell blocks that start with `cmpopt`.
fn commands(page: &str) -> Vec<String> {
    let text = fs::read_to_string(root().join(page)).unwrap();
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split("```").next().unwrap());
    let lines = blocks.flat_map(str::lines).filter(|line| line.starts_with("cmpopt "));
    lines.map(str::to_owned).collect()
}

#[test]
fn every_command_in_the_readme_and_its_manual_succeeds() {
    let folder = tempfile::tempdir().unwrap();
    for shipped in ["examples", "profiles"] {
        fs::create_dir(folder.path().join(shipped)).unwrap();
        copy_folder(&root().join(shipped), &folder.path().join(shipped));
    }
    let binaries = Path::new(BINARY).parent().unwrap().display();
    let path = format!("{binaries}:{}", std::env::var("PATH").unwrap());
    for page in [
        "README.md",
        "docs/command-line.md",
        "docs/judges.md",
        "docs/criteria.md",
        "docs/formats.md",
    ] {
        let lines = commands(page);
        assert!(page != "README.md" || lines.len() >= 4);
        for line in lines {
            let mut shell = Command::new("sh");
            shell.args(["-c", &line]).current_dir(folder.path()).env("PATH", &path);
            // A person who always prefers the left is consistent, as no implied question is asked.
            let outcome = run(&mut shell, &"l\n".repeat(200));
            assert!(
                outcome.status == 0 && !outcome.stdout.is_empty(),
                "{line}: {}",
                outcome.stderr
            );
        }
    }
}
