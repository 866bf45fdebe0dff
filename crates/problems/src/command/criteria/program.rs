//! The user's program as an optimiser, over a protocol of JSON lines.

use std::time::Duration;

use cmpopt::Error;
use cmpopt::criteria::{Criterion, Integer, Optimizer, Solution, parse_number};
use cmpopt::oracle::ProcessError;
use cmpopt::oracle::driver::Pipe;
use serde_json::Value;

use crate::Refusal;
use crate::command::Context;
use crate::command::duration;

/// The longest reply, in bytes.
const LONGEST_REPLY: usize = 1 << 28;

/// The flags that start an optimiser.
#[derive(clap::Args)]
pub struct ProgramFlags {
    /// The optimiser of `cmpopt optimize`, started through the shell
    #[arg(long, value_name = "CMD")]
    pub optimizer_cmd: Option<String>,

    /// Give up on an optimiser that is silent for this long
    #[arg(long, value_name = "SECONDS", requires = "optimizer_cmd", value_parser = duration)]
    optimizer_timeout: Option<Duration>,
}

impl ProgramFlags {
    pub(crate) fn start(
        &self,
        context: &Context,
        criteria: Vec<Criterion>,
        tolerance: f64,
    ) -> Result<Program, Refusal> {
        let command =
            self.optimizer_cmd.as_deref().ok_or("give the optimiser with --optimizer-cmd")?;
        let mut pipe = Pipe::shell(command).map_err(blame)?;
        pipe.timeout = self.optimizer_timeout;
        pipe.interrupt = (context.catch_interrupt)();
        Ok(Program { pipe, criteria, tolerance })
    }
}

pub(crate) struct Program {
    pipe: Pipe,
    criteria: Vec<Criterion>,
    tolerance: f64,
}

/// A pipe's errors speak of a judge.
fn blame(error: ProcessError) -> String {
    error.to_string().replacen("the judge", "the optimiser", 1)
}

impl Program {
    fn exchange(&mut self, weights: &[Integer]) -> Result<Vec<u8>, ProcessError> {
        let weights: Vec<String> = weights.iter().map(Integer::to_string).collect();
        self.pipe.send(format!("{{\"weights\":[{}]}}\n", weights.join(",")).into())?;
        let mut line = Vec::new();
        while line.len() < LONGEST_REPLY {
            match self.pipe.byte()? {
                None if line.is_empty() => return Err(self.pipe.stopped()),
                None | Some(b'\n') => break,
                Some(byte) => line.push(byte),
            }
        }
        Ok(line)
    }
}

/// The solution in a reply, which is `None` if the reply says that there is none.
fn parse(line: &[u8]) -> Result<Option<Solution>, String> {
    let reply: Value = serde_json::from_slice(line).map_err(|_| "is not JSON")?;
    if let Some(error) = reply["error"].as_str() {
        return Err(format!("reports an error: {error}"));
    }
    let solution = reply.get("solution").ok_or("has no \"solution\"")?;
    if solution.is_null() {
        return Ok(None);
    }
    let element = |element: &Value| u32::try_from(element.as_u64()?).ok();
    let elements = solution.as_array().and_then(|all| all.iter().map(element).collect());
    let elements = elements.ok_or("needs a \"solution\" that lists whole numbers below 2^32")?;
    let total = |total: &Value| parse_number(&total.as_number()?.to_string());
    let totals: Option<Vec<_>> =
        reply["totals"].as_array().and_then(|all| all.iter().map(total).collect());
    let totals = totals.ok_or("needs a list of numbers in \"totals\"")?;
    let label = match &reply["label"] {
        Value::Null => None,
        Value::String(label) => Some(label.clone()),
        other => Some(other.to_string()),
    };
    Ok(Some(Solution::new(elements, totals).label(label)))
}

impl Optimizer for Program {
    fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        let reply = self.exchange(weights);
        if self.pipe.is_interrupted() {
            return Err(Error::Interrupted);
        }
        let line = reply.map_err(|error| Error::Optimizer(blame(error)))?;
        let solution = parse(&line).map_err(|fault| {
            let start = String::from_utf8_lossy(&line[..line.len().min(60)]);
            Error::Optimizer(format!("the optimiser printed {start:?}, which {fault}"))
        })?;
        solution.ok_or_else(|| Error::NoSolution("the optimiser finds no solution".into()))
    }

    fn tolerance(&self) -> f64 {
        self.tolerance
    }
}
