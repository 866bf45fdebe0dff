//! Ends the processes that a solver has started outside its own process group, as `timeout` and daemons do.
//!
//! They are known by a variable that they inherit. Only Linux shows the variables of other processes.

use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicU64, Ordering};

/// Waits for its input to end, as it does however this process dies. It then kills all that have the variable `$1`,
/// and looks again for any that those had just started.
const WATCHER: &str = r#"trap '' HUP INT QUIT TERM; read -r _
for _ in 1 2 3; do
    strays=$(grep -lszxF "$1=1" /proc/[0-9]*/environ | cut -d/ -f3)
    [ -n "$strays" ] || exit
    kill -s KILL $strays
done"#;

static SOLVERS: AtomicU64 = AtomicU64::new(0);

/// Dropping it ends all that was started by the commands which it has marked.
pub(super) struct Strays {
    variable: String,
    watcher: Option<Child>,
}

impl Strays {
    pub fn new() -> Self {
        // The time tells apart containers that have the same process numbers.
        let time = std::time::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
        let number = SOLVERS.fetch_add(1, Ordering::Relaxed);
        let variable = format!("CMPOPT_SOLVER_{}_{number}_{time}", std::process::id());
        let mut watcher = Command::new("sh");
        watcher.args(["-c", WATCHER, "sh", &variable]);
        watcher.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
        Self {
            watcher: cfg!(target_os = "linux").then(|| watcher.spawn().ok()).flatten(),
            variable,
        }
    }

    pub fn mark(&self, command: &mut Command) {
        command.env(&self.variable, "1");
    }
}

impl Drop for Strays {
    fn drop(&mut self) {
        // Waiting closes its input, and fails only if it has gone.
        let _ = self.watcher.as_mut().map(Child::wait);
    }
}
