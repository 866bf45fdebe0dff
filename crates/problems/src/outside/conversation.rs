//! Answering an outside solver until it gives its solution.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use cmpopt::oracle::driver::{Ask, Halt, Pipe, Tally};
use cmpopt::oracle::{Comparison, Feasible, Kind, Phase, ProcessError, Question};
use cmpopt::{Element, Error};
use serde_json::{Value, json};

use super::SolverProgram;
use super::message::{Asked, Message};
use super::strays::Strays;

const LONGEST_LINE: usize = 1 << 28;
const MOST_PHASES: usize = 32;
const LONGEST_PHASE: usize = 100;
/// The phase of questions that name none.
const UNNAMED: &str = "other";

pub(super) struct Conversation<'a> {
    judge: &'a mut dyn Ask,
    family: &'a dyn Feasible,
    is_walk: bool,
    answers: u64,
    tally: Tally,
}

/// The solver has done `what`.
fn fault(what: impl std::fmt::Display) -> Halt {
    Error::Optimizer(format!("the solver {what}")).into()
}

fn explain(error: ProcessError) -> Halt {
    match error {
        ProcessError::Start(cause) => fault(format!("could not be started: {cause}")),
        ProcessError::Stopped(how) => fault(format!("stopped before it gave a solution ({how})")),
        ProcessError::Timeout(limit) => {
            fault(format!("was silent for {limit:?}; it must flush each line"))
        }
        _ => fault("asks without reading its answers"),
    }
}

impl<'a> Conversation<'a> {
    pub fn new(judge: &'a mut dyn Ask, family: &'a dyn Feasible, is_walk: bool) -> Self {
        Self { judge, family, is_walk, answers: 0, tally: Tally::default() }
    }

    /// Runs `program` on the problem with these `facts`, and gives its solution with the time that it took. Nothing of
    /// it is left running.
    pub fn hold(
        &mut self,
        program: &SolverProgram,
        mut facts: Value,
    ) -> Result<(Vec<Element>, Duration), Halt> {
        facts["seed"] = json!(program.seed);
        if self.judge.width() > 1 {
            facts["batch"] = json!(self.judge.width());
        }
        let strays = Strays::new();
        let prepare = |shell: &mut Command| {
            strays.mark(shell);
            shell.current_dir(Path::new(".").join(&program.folder));
        };
        let start = Instant::now();
        let mut pipe = Pipe::shell_with(&program.command, prepare).map_err(explain)?;
        pipe.timeout = program.timeout;
        pipe.interrupt = program.interrupt.clone();
        self.listen(&mut pipe, &facts).map(|solution| (solution, start.elapsed())).map_err(|halt| {
            pipe.abandon();
            if pipe.is_interrupted() { Error::Interrupted.into() } else { halt }
        })
    }

    /// There are none unless the solver has named one.
    pub fn into_phases(self) -> Vec<Phase> {
        match self.tally.phases() {
            [only] if only.name == UNNAMED => Vec::new(),
            phases => phases.to_vec(),
        }
    }

    fn listen(&mut self, pipe: &mut Pipe, facts: &Value) -> Result<Vec<Element>, Halt> {
        pipe.reply(format!("{facts}\n").into()).map_err(explain)?;
        while !pipe.is_interrupted() {
            let line = pipe.line(LONGEST_LINE).map_err(explain)?;
            if line.is_empty() {
                return Err(explain(pipe.stopped()));
            }
            if line.len() > LONGEST_LINE {
                return Err(fault(format!(
                    "printed a line past the limit of {LONGEST_LINE} bytes"
                )));
            }
            let line = line.trim_ascii();
            if line.is_empty() {
                continue;
            }
            match Message::parse(line).map_err(fault)? {
                Message::Questions(questions) => {
                    pipe.reply(self.answer(questions)?).map_err(explain)?
                }
                Message::Solution(elements) => return self.accept(elements),
            }
        }
        Err(Error::Interrupted.into())
    }

    /// A line for each of `questions`, which are one batch.
    fn answer(&mut self, mut questions: Vec<Asked>) -> Result<Vec<u8>, Halt> {
        for (question, number) in questions.iter_mut().zip(self.answers + 1..) {
            if !self.is_walk {
                question.forget_order();
            }
            for (side, key) in question.sides().iter().zip(["a", "b"]) {
                self.check(side).map_err(|why| {
                    fault(format!(
                        "asked about an infeasible solution, `{key}` of question {number}: {why}"
                    ))
                })?;
            }
        }
        let posed = Vec::from_iter(questions.iter().map(|question| question as &dyn Question));
        let mut answers = Vec::new();
        let outcome = self.judge.ask_batch(&posed, &mut answers);
        for question in questions.into_iter().take(answers.len()) {
            self.count(question.phase)?;
        }
        outcome?;
        Ok(answers.into_iter().flat_map(|answer| [Comparison::symbol(answer), b'\n']).collect())
    }

    fn count(&mut self, phase: Option<String>) -> Result<(), Halt> {
        let is_long = phase.as_ref().is_some_and(|name| name.len() > LONGEST_PHASE);
        self.answers += 1;
        self.tally.charge(phase.map_or(UNNAMED.into(), Into::into), self.answers);
        if is_long || self.tally.phases().len() > MOST_PHASES {
            return Err(fault(format!(
                "is past the limit of {MOST_PHASES} phases, with {LONGEST_PHASE} bytes to a name"
            )));
        }
        Ok(())
    }

    fn accept(&self, mut elements: Vec<Element>) -> Result<Vec<Element>, Halt> {
        if !self.is_walk {
            elements.sort_unstable();
        }
        self.check(&elements)
            .map_err(|why| fault(format!("gave an infeasible solution: {why}")))?;
        Ok(elements)
    }

    /// A set must have been sorted.
    fn check(&self, solution: &[Element]) -> Result<(), String> {
        match solution.windows(2).find(|pair| !self.is_walk && pair[0] == pair[1]) {
            Some(pair) => Err(format!("{} is listed twice", pair[0])),
            None => self.family.check(solution),
        }
    }
}
