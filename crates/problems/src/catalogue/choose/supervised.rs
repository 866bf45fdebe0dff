//! What the command adds to a choice: a count of the rows that are left, and an audit of the judge.

use std::cell::RefCell;
use std::cmp::Ordering;
use std::sync::mpsc::{Sender, channel};

use cmpopt::conic::{Answer, Audit, Choice, Contenders, audit};
use cmpopt::oracle::{Difference, Question};
use cmpopt::{Error, Oracle};

use super::Choose;
use crate::catalogue::prelude::*;

pub(super) fn with_audit(
    mut outcome: Outcome,
    audit: Option<Result<Audit, Error<String>>>,
) -> Outcome {
    let Audit { asked, violations, .. } = match audit {
        None => return outcome,
        Some(Err(cause)) => return Outcome { trouble: Some(cause), ..outcome },
        Some(Ok(audit)) => audit,
    };
    let wrong = violations.len();
    if wrong > 0 {
        outcome.trouble = Some(Error::Contradiction(format!(
            "{wrong} of {asked} audit answers break what the earlier ones imply, \
             so the judge is not linear in these columns"
        )));
    }
    outcome.with("audit", json!({ "asked": asked, "violations": wrong, "linear": wrong == 0 }))
}

/// The command's form of the problem, which can follow the answers and audit the judge.
pub(super) struct Supervised<'a> {
    problem: &'a Choose,
    audit: Option<usize>,
    /// Hears every answer, those from a transcript included.
    answers: Option<Sender<Answer>>,
}

pub(super) struct Audited {
    pub choice: Choice,
    pub audit: Option<Result<Audit, Error<String>>>,
}

impl<'a> Supervised<'a> {
    pub fn new(problem: &'a Choose, audit: Option<usize>) -> Self {
        Self { problem, audit, answers: None }
    }

    /// A status line that says how many rows the answers so far leave a chance.
    pub fn count_contenders(&mut self) -> Box<dyn Fn() -> Option<String> + 'a> {
        let (sender, answers) = channel();
        self.answers = Some(sender);
        let Choose { points, preferences, .. } = self.problem;
        let contenders = RefCell::new(Contenders::new(points, preferences));
        Box::new(move || {
            let mut contenders = contenders.borrow_mut();
            for answer in answers.try_iter() {
                contenders.learn(answer);
            }
            Some(format!("{} of {} still in the running", contenders.count(), points.len()))
        })
    }
}

impl Problem for Supervised<'_> {
    type Solution = Audited;

    fn elements(&self) -> usize {
        self.problem.elements()
    }

    fn method(&self) -> Option<&'static str> {
        self.problem.method()
    }

    fn family(&self) -> impl Feasible {
        self.problem.family()
    }

    fn assumptions(&self) -> Vec<Assumption> {
        self.problem.assumptions()
    }

    fn solve<E: Display>(&self, judge: impl Judge<E>) -> Result<Solved<Audited>, Failure<E>> {
        let mut judge = Overheard { judge, answers: self.answers.as_ref() };
        let choice = self.problem.run(&mut judge)?;
        let audit = self.audit.zip(choice.certificate.as_ref()).map(|(questions, certificate)| {
            audit(&self.problem.points, certificate, questions, self.problem.seed, judge)
                .map_err(|failure| failure.cause.map_judge(|error| error.to_string()))
        });
        Ok(solved!(choice, Audited { choice, audit }))
    }
}

struct Overheard<'a, O> {
    judge: O,
    answers: Option<&'a Sender<Answer>>,
}

#[deny(clippy::missing_trait_methods)]
impl<O: Oracle> Oracle for Overheard<'_, O> {
    type Error = O::Error;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error<O::Error>> {
        self.judge.ask(question).inspect(|&answer| pass_on(self.answers, question, answer))
    }

    fn ask_unordered(
        &mut self,
        questions: &[&dyn Question],
        deliver: &mut dyn FnMut(usize, Ordering),
    ) -> Result<(), Error<O::Error>> {
        self.judge.ask_unordered(questions, &mut |position, answer| {
            pass_on(self.answers, questions[position], answer);
            deliver(position, answer);
        })
    }

    cmpopt::oracle::ask_in_order!(cmpopt::oracle::Comparison, passes too);
    cmpopt::oracle::forward!(judge: batch_width, recorded, objective, hear);
}

fn pass_on(answers: Option<&Sender<Answer>>, question: &dyn Question, answer: Ordering) {
    let Some(answers) = answers else { return };
    let mut rows = Difference::default();
    rows.read(question);
    if let (&[a], &[b]) = (&rows.only_a[..], &rows.only_b[..]) {
        // Nobody is left to tell once the display has gone.
        let _ = answers.send(Answer::new(a, b, answer));
    }
}
