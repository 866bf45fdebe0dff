//! No process outlives the run that started it.

use std::os::unix::fs::PermissionsExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use crate::{BINARY, cmpopt, file, run};

/// Waits up to ten seconds for `value` to be there.
fn eventually<T>(mut value: impl FnMut() -> Option<T>) -> Option<T> {
    (0..500).find_map(|_| {
        value().or_else(|| {
            std::thread::sleep(Duration::from_millis(20));
            None
        })
    })
}

/// The first line of Linux's account of a process, which needs no further program.
fn account(pid: &str) -> Option<String> {
    std::fs::read_to_string(format!("/proc/{}/stat", pid.trim())).ok()
}

fn ends(pid: &str) -> bool {
    eventually(|| account(pid).is_none_or(|line| line.contains(") Z ")).then_some(())).is_some()
}

#[test]
fn a_judge_that_times_out_takes_its_children_with_it() {
    let note = file("");
    let judge = format!("trap '' TERM; sleep 600 & echo $! > {}; wait", note.path().display());
    cmpopt("mincut --vertices 9 --oracle-timeout 1 --oracle-cmd", &[&judge], "")
        .fails(3, "no answer");
    assert!(ends(&std::fs::read_to_string(note.path()).unwrap()));
}

#[test]
fn a_judge_ends_even_if_its_run_is_killed() {
    let note = file("");
    let judge = format!(
        "exec 2>&-; sleep 600 & echo $! > {}; read -r q; kill -KILL $PPID; wait",
        note.path().display()
    );
    assert_eq!(cmpopt("mincut --vertices 9 --oracle-cmd", &[&judge], "").status, 137);
    assert!(ends(&std::fs::read_to_string(note.path()).unwrap()));
}

/// Runs its arguments on a terminal of their own, where it types the first at each prompt.
const TYPIST: &str = r#"
import os, pty, signal, sys
signal.alarm(60)
pid, terminal = pty.fork()
if pid == 0:
    # Tests that were started in the background inherit an ignored Ctrl-C.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    os.execvp(sys.argv[2], sys.argv[2:])
try:
    while chunk := os.read(terminal, 4096):
        sys.stdout.buffer.write(chunk)
        os.write(terminal, sys.argv[1].encode() * chunk.count(b"which?"))
except OSError:
    pass
sys.exit(os.waitstatus_to_exitcode(os.waitpid(pid, 0)[1]))
"#;

#[test]
fn a_judge_can_use_the_terminal_and_gives_it_back() {
    let judge = "while read -r q; do stty echo < /dev/tty; echo 'which?' > /dev/tty; read -r a < /dev/tty; echo \"$a\"; done";
    let typed = |keys: &str, then: &str| {
        let script = format!("{BINARY} assign --size 4 --oracle-cmd \"$0\" {then}");
        run(Command::new("python3").args(["-c", TYPIST, keys, "sh", "-c", &script, judge]), "")
    };
    let answered = typed("=\n", "&& echo 'which?' && read -r last && echo \"then $last\"");
    assert!(answered.status == 0 && answered.stdout.contains("then ="), "{}", answered.stdout);
    assert_eq!(typed("\x03", "").status, 130);
    let shared = typed("=\n", "--oracle-jobs 2");
    assert!(
        shared.status == 3 && shared.stdout.contains("needs the terminal"),
        "{}",
        shared.stdout
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_worker_ends_when_its_study_is_killed_or_stopped() {
    for (signal, limit) in [("TERM", 600), ("KILL", 600), ("STOP", 2)] {
        let profile = file(&format!(
            "version = 1\ntitle = \"t\"\ntime_limit = {limit}\n[[series]]\nproblem = \"weighted-mincut\"\nmethods = [\"cone\"]\n\
             generator = \"gnp:n={{n}},p=0.8,weights=1000\"\nsizes = [18]\nseeds = [0]\n"
        ));
        let folder = tempfile::tempdir().unwrap();
        let mut study = Command::new(BINARY);
        study
            .arg("study")
            .arg(profile.path())
            .arg("--out")
            .arg(folder.path())
            .args(["--threads", "1"]);
        let mut study = study.stderr(Stdio::null()).spawn().unwrap();
        let id = study.id().to_string();
        let is_child =
            |pid: &String| account(pid).is_some_and(|line| line.split(' ').nth(3) == Some(&id));
        let processes = || {
            std::fs::read_dir("/proc")
                .unwrap()
                .filter_map(|entry| entry.ok()?.file_name().into_string().ok())
        };
        let worker = eventually(|| processes().find(is_child)).expect("a worker starts");
        std::thread::sleep(Duration::from_millis(300));
        run(Command::new("sh").args(["-c", &format!("kill -{signal} {id}")]), "");
        let has_ended = ends(&worker);
        study.kill().and_then(|()| study.wait()).unwrap();
        assert!(has_ended, "{signal}");
    }
}

#[test]
fn the_slurm_script_shards_any_array_and_a_rerun_alike() {
    let folder = tempfile::tempdir().unwrap();
    let stand_in = folder.path().join("cmpopt");
    std::fs::write(&stand_in, "#!/bin/sh\necho \"$8\"\n").unwrap();
    std::fs::set_permissions(&stand_in, PermissionsExt::from_mode(0o755)).unwrap();
    let task = |out: &str, numbers: [u32; 4]| {
        let mut script = Command::new("sh");
        script
            .arg(crate::root().join("scripts/study.sbatch"))
            .arg("profile")
            .arg(folder.path().join(out));
        script
            .env("PATH", format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap()));
        for (name, number) in ["ID", "MIN", "MAX", "COUNT"].into_iter().zip(numbers) {
            script.env(format!("SLURM_ARRAY_TASK_{name}"), number.to_string());
        }
        run(&mut script, "")
    };
    assert_eq!(task("a", [0, 0, 7, 8]).stdout, "1/8\n");
    assert_eq!(task("a", [3, 3, 3, 1]).stdout, "4/8\n");
    assert_eq!(task("b", [16, 1, 16, 16]).stdout, "16/16\n");
    task("a", [8, 8, 8, 1]).fails(2, "not among");
    task("c", [1, 1, 5, 3]).fails(2, "no gaps");
}
