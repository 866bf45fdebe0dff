//! A child's process group, so that all that it starts can be ended with it.
//!
//! The system stops such a group when it reads the terminal. It is then lent the terminal, as a job is by
//! a shell, and goes on.

use std::fs::File;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};

use nix::sys::signal::{SigSet, SigmaskHow, Signal::SIGTTOU};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};
use rustix::process::{getpgid, getpgrp, kill_process_group, waitid};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetpgrp, tcsetattr, tcsetpgrp};

/// Waits for its input to end, as it does however this process dies, and then kills its own group.
const SENTINEL: &str =
    "trap '' HUP INT QUIT TERM TSTP TTIN TTOU; read -r _; sleep 1; kill -s KILL 0";

/// Whether some group has the terminal, of which a process has one.
static IS_LENT: AtomicBool = AtomicBool::new(false);

/// Dropping it kills what is left of the group, and takes the terminal back.
#[derive(Debug)]
pub(crate) struct Group {
    leader: Pid,
    sentinel: Option<Child>,
    loan: Option<Loan>,
}

impl Group {
    /// The group of `child`, if it has one of its own.
    pub fn led_by(child: &Child) -> Option<Self> {
        let leader = Pid::from_child(child);
        (getpgid(Some(leader)) == Ok(leader)).then(|| {
            let mut sentinel = Command::new("sh");
            sentinel.args(["-c", SENTINEL]).process_group(leader.as_raw_nonzero().get());
            sentinel.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
            Self { leader, sentinel: sentinel.spawn().ok(), loan: None }
        })
    }

    /// Lets the group go on with the terminal, if it has been stopped. False if another group has that.
    pub fn attend(&mut self) -> bool {
        let options = WaitIdOptions::STOPPED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        if waitid(WaitId::Pid(self.leader), options).is_ok_and(|stop| stop.is_some()) {
            self.loan = self.loan.take().or_else(|| Loan::to(self.leader));
            if self.loan.is_some() {
                self.signal(Signal::CONT);
            } else if IS_LENT.load(Ordering::SeqCst) {
                return false;
            }
        }
        true
    }

    /// Whether the leader ended by a Ctrl-C that, with the terminal lent, reached nobody else.
    pub fn was_interrupted(&self, status: ExitStatus) -> bool {
        let interrupt = Signal::INT.as_raw();
        self.loan.is_some()
            && (status.signal() == Some(interrupt) || status.code() == Some(128 + interrupt))
    }

    pub fn ask_to_end(&self) {
        self.signal(Signal::TERM);
    }

    fn signal(&self, signal: Signal) {
        // It fails only if nothing of the group is left.
        let _ = kill_process_group(self.leader, signal);
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        self.signal(Signal::KILL);
        if let Some(sentinel) = &mut self.sentinel {
            // It fails only if the sentinel has been waited for.
            let _ = sentinel.wait();
        }
    }
}

/// Dropping it takes the terminal back, with the settings that it had.
#[derive(Debug)]
struct Loan {
    terminal: File,
    settings: Termios,
}

impl Loan {
    /// `None` unless this process has the terminal.
    fn to(group: Pid) -> Option<Self> {
        let terminal = File::open("/dev/tty").ok()?;
        let settings = tcgetattr(&terminal).ok()?;
        if tcgetpgrp(&terminal).ok()? != getpgrp() {
            return None;
        }
        if IS_LENT.swap(true, Ordering::SeqCst) {
            return None;
        }
        let loan = Self { terminal, settings };
        tcsetpgrp(&loan.terminal, group).ok()?;
        Some(loan)
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
        IS_LENT.store(false, Ordering::SeqCst);
        // Taking the terminal from the background would stop this process, but for the mask.
        let Ok(mask) = SigSet::from(SIGTTOU).thread_swap_mask(SigmaskHow::SIG_BLOCK) else {
            return;
        };
        // These fail only if the terminal has gone.
        let _ = tcsetpgrp(&self.terminal, getpgrp());
        let _ = tcsetattr(&self.terminal, OptionalActions::Now, &self.settings);
        let _ = mask.thread_set_mask();
    }
}
