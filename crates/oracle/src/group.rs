//! A child's process group, so that all that it starts can be ended with it.
//!
//! The system stops such a group when it reads the terminal. It is then lent the terminal, as a job is by
//! a shell, and goes on.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, ExitStatus};

use nix::sys::signal::{SigSet, SigmaskHow, Signal::SIGTTOU};
use rustix::process::{Pid, Signal, WaitId, WaitIdOptions};
use rustix::process::{getpgid, getpgrp, kill_process_group, waitid};
use rustix::termios::{OptionalActions, Termios, tcgetattr, tcgetpgrp, tcsetattr, tcsetpgrp};

/// Dropping it kills what is left of the group, and takes the terminal back.
#[derive(Debug)]
pub(crate) struct Group {
    leader: Pid,
    loan: Option<Loan>,
}

impl Group {
    /// The group of `child`, if it has one of its own.
    pub fn led_by(child: &Child) -> Option<Self> {
        let leader = Pid::from_child(child);
        (getpgid(Some(leader)) == Ok(leader)).then_some(Self { leader, loan: None })
    }

    /// Lets the group go on with the terminal, if it has been stopped.
    pub fn attend(&mut self) {
        let options = WaitIdOptions::STOPPED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        if waitid(WaitId::Pid(self.leader), options).is_ok_and(|stop| stop.is_some()) {
            self.loan = self.loan.take().or_else(|| Loan::to(self.leader));
            if self.loan.is_some() {
                self.signal(Signal::CONT);
            }
        }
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
        tcsetpgrp(&terminal, group).ok()?;
        Some(Self { terminal, settings })
    }
}

impl Drop for Loan {
    fn drop(&mut self) {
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
