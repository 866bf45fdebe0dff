//! The user's program as the judge, and the checks that it is not broken.

use std::sync::Arc;
use std::time::Duration;

use cmpopt::Error;
use cmpopt::oracle::{Jobs, Process, ProcessError, Rechecked, View};
use cmpopt_problems::command::Cost;

use super::flags::{JudgeFlags, ViewFlag};
use crate::exit::Exit;
use crate::interrupt::INTERRUPTED;

/// All copies of the program.
pub type Program = Rechecked<Jobs<Process>>;

/// Starts the judge of a problem with this `cost` and these `rows`, if the flags name one.
pub fn start(
    flags: &JudgeFlags,
    cost: Cost,
    rows: Option<Arc<[String]>>,
) -> Result<Option<Program>, Exit> {
    let Some(command) = &flags.oracle_cmd else { return Ok(None) };
    let view = match (flags.oracle_view, cost) {
        (ViewFlag::Full, _) => View::Full,
        (ViewFlag::Difference, Cost::Sum) => View::Difference,
        (ViewFlag::Bits, Cost::Cut { vertices }) => View::Bits(vertices),
        (ViewFlag::Difference, _) => {
            return Err(Exit::usage(
                "--oracle-view difference is for costs that are sums over elements",
            ));
        }
        (ViewFlag::Bits, _) => {
            return Err(Exit::usage("--oracle-view bits is for comparisons of cuts"));
        }
    };
    let timeout = flags.oracle_timeout.map(Duration::from_secs_f64);
    let start = |_| {
        let process = Process::shell(command).map_err(Error::Judge)?;
        let process = process.view(view).rows(rows.clone());
        Ok(process.interrupt_on(INTERRUPTED.clone()).timeout(timeout))
    };
    let copies: Result<_, Error<ProcessError>> =
        (0..flags.oracle_jobs.unwrap_or(1)).map(start).collect();
    Ok(Some(Rechecked::new(Jobs::new(copies?)?, flags.checks())))
}

/// Ends the judge. If a result `is_claimed`, it must first stand by its answers, and have printed nothing else.
/// Gives the number of checks, and the trouble if there is any.
pub fn dismiss(mut program: Program, is_claimed: bool) -> (u64, Result<(), Error<ProcessError>>) {
    if !is_claimed {
        return (program.checks(), Ok(()));
    }
    let stands = program.check();
    let checks = program.checks();
    let mut copies = program.into_inner().into_inner().into_iter();
    // A line too many explains a changed answer, so it is named first.
    (checks, copies.try_for_each(Process::finish).map_err(Error::Judge).and(stands))
}
