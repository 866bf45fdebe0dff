//! One run of a solver, from its description to its printed result.

use std::sync::LazyLock;
use std::time::Instant;

use cmpopt::instances::Decimal;
use cmpopt::oracle::certificate_file::with_key;
use cmpopt::oracle::{Phase, ProcessError};
use cmpopt::{Error, Failure, Guarantee};
use cmpopt_problems::command::{
    Command, Context, Fallibility, JudgeKind, Outcome, Output, Runner, Setup, SolverFlags, number,
};
use cmpopt_problems::outside::Reference;
use cmpopt_problems::{Assumption, Destination, Problem, Solved};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::interrupt::INTERRUPTED;
use crate::judge::{self, Case, JudgeFlags, Record, program};
use crate::report::{self, Layout};
use crate::terminal;

// A doc comment here would replace each problem's own help.
#[derive(clap::Args)]
pub struct Solve<C: Command> {
    #[command(flatten)]
    problem: C,

    /// Print one JSON object instead of a summary
    #[arg(long)]
    json: bool,

    /// Fixes every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    #[command(flatten)]
    judge: JudgeFlags,
}

/// The context of a run with no flags.
pub fn plain_context() -> Context {
    Context {
        seed: 0,
        judge: JudgeKind::Simulated,
        error_rate: None,
        confidence: None,
        is_recorded: false,
        open: terminal::open,
        note: terminal::note,
        catch_interrupt: || INTERRUPTED.clone(),
        inputs: Default::default(),
        resolved: Default::default(),
    }
}

impl<C: Command> Solve<C> {
    pub fn run(&self) -> Result<(), Exit> {
        let context = Context {
            seed: self.seed,
            judge: self.judge.kind(),
            error_rate: self.judge.error_rate,
            confidence: self.judge.confidence,
            is_recorded: self.judge.transcript.is_some() || self.judge.kind() == JudgeKind::Person,
            ..plain_context()
        };
        let record = Record::default();
        loop {
            let attempt = Attempt {
                name: C::NAME,
                json: self.json,
                seed: self.seed,
                flags: self.judge.clone(),
                solver: self.problem.solver(),
                record: &record,
                context: &context,
            };
            let ending = self.problem.run(&context, attempt).map_err(Exit::usage).flatten();
            if !record.wants_undo.take() {
                record.close(&self.judge, ending.is_ok());
                return ending;
            }
        }
    }
}

/// One pass of a solver. Only an undo leads to another.
struct Attempt<'a> {
    name: &'static str,
    json: bool,
    seed: u64,
    flags: JudgeFlags,
    solver: Option<&'a SolverFlags>,
    record: &'a Record,
    context: &'a Context,
}

/// How a solver ended.
struct Finish {
    outcome: Outcome,
    guarantee: Option<Guarantee>,
    asked: Asked,
}

struct Asked {
    comparisons: u64,
    rounds: u64,
    phases: Vec<Phase>,
}

impl Runner for Attempt<'_> {
    type Ending = Result<(), Exit>;

    fn solve<P: Problem>(
        mut self,
        problem: &P,
        setup: Setup<'_>,
        show: impl FnOnce(P::Solution) -> Outcome,
    ) -> Result<(), Exit> {
        let Setup {
            cost,
            fallibility,
            simulated,
            maximize,
            hint,
            fingerprint,
            wording,
            sizes,
            inputs,
            rounding,
            rows,
            show_best,
            output,
        } = setup;
        self.flags = self.flags.for_solver(fallibility)?;
        if simulated.is_none() && self.flags.kind() == JudgeKind::Simulated {
            return Err(Exit::usage(
                "nothing can answer the questions: give an input with weights, --oracle-cmd or --ask",
            ));
        }
        let destination = match output {
            Some(Output::File { path, input, kind, force }) => {
                let in_use =
                    Vec::from_iter(input.into_iter().chain(self.flags.transcript.as_deref()));
                Some(Destination::new(path, kind, force, &in_use).map_err(Exit::usage)?)
            }
            Some(Output::BelowSummary) | None => None,
        };
        let transcript = self.record.transcript(&self.flags, fingerprint)?;
        let mut program = program::start(&self.flags, cost, rows)?;
        let resumed =
            program.as_mut().zip(transcript.as_deref()).filter(|_| !self.flags.is_unchecked());
        let resumption =
            resumed.map_or(Ok(()), |(program, transcript)| program.check_transcript(transcript));
        if resumption.is_err() {
            // The judge is asked nothing more, and the record alone gives the best solution so far.
            self.flags.budget = Some(0);
        }
        let family = problem.family();
        let is_outside = self.solver.is_some_and(SolverFlags::are_given);
        let reference = simulated
            .as_ref()
            .filter(|_| is_outside)
            .map(|judge| Reference::new(problem, judge.clone(), maximize));
        let reference = reference.transpose().map_err(Exit::usage)?;
        // From here on Ctrl-C ends the run with its best solution.
        LazyLock::force(&INTERRUPTED);
        let case = Case {
            simulated,
            maximize,
            solver: self.solver.and_then(|flags| flags.program(self.context)),
            program: program.as_mut(),
            transcript,
            wording,
            family,
            seed: self.seed,
        };

        let start = Instant::now();
        let result = judge::solve(problem, &self.flags, self.record, case)?;
        let elapsed = start.elapsed();
        if self.record.wants_undo.get() {
            return Ok(());
        }
        let mut finish = match result {
            Ok(Solved { solution, comparisons, rounds, phases, guarantee }) => {
                let verdict = reference.map_or(Ok(guarantee), |best| best.check(&solution));
                let asked = Asked { comparisons, rounds, phases };
                let mut finish =
                    Finish::solved(show(solution), *verdict.as_ref().unwrap_or(&guarantee), asked);
                if let Err(cause) = verdict {
                    finish.withdraw(cause.map_judge(|never| match never {}));
                }
                finish
            }
            Err(Failure { cause: Error::Invalid(why), .. }) => return Err(Exit::usage(why)),
            Err(Failure { cause, best, comparisons, rounds, phases, .. }) => {
                terminal::note(&Vec::from_iter(
                    hint.filter(|_| matches!(cause, Error::NoSolution(_))).map(String::from),
                ));
                let best = best.map(|best| show_best(&best)).unwrap_or_default();
                Finish::stopped(
                    best,
                    cause.map_judge(|why| why.to_string()),
                    Asked { comparisons, rounds, phases: phases.into() },
                )
            }
        };

        let mut checks = None;
        if let Some(program) = program {
            let (asked, verdict) =
                program::dismiss(program, finish.guarantee.is_some() && resumption.is_ok());
            checks = Some(("checks", json!(asked)));
            if let Err(Error::Contradiction(_) | Error::Judge(ProcessError::Unasked(_))) = verdict {
                self.record.refute()?;
            }
            if let Err(cause) = resumption.and(verdict) {
                finish.withdraw(cause.map_judge(|why| why.to_string()));
            }
        }
        // A proof is void if answers were garbled, but an estimate allows for that.
        if fallibility != Fallibility::Modelled {
            let doubted = finish.guarantee.zip(self.flags.doubt());
            finish.guarantee = doubted.map(|(guarantee, doubt)| guarantee.doubted(doubt));
        }
        if finish.guarantee.is_none() {
            for (_, ratio) in finish.outcome.extra.iter_mut().filter(|(key, _)| *key == "ratio") {
                *ratio = Value::Null;
            }
        }
        let mut trouble = finish.outcome.trouble.take().map(Exit::from);
        let mut file = finish.outcome.file.take().filter(|_| finish.guarantee.is_some());
        if let Some(votes) = self.flags.votes().filter(|_| finish.outcome.is_certificate) {
            file = file.map(|proof| votes.added_to(&String::from_utf8_lossy(&proof)).into());
        }
        let reading = self.context.resolved.take();
        if finish.outcome.is_certificate && !reading.is_empty() {
            file = file.map(|proof| {
                with_key(&String::from_utf8_lossy(&proof), "reading", &reading).into()
            });
        }
        if let Some(Output::File { path, .. }) = output.filter(|_| file.is_none()) {
            terminal::warn(&format!(
                "{} is not written, as this run has nothing for it",
                path.display()
            ));
        }
        if let Some(destination) = destination
            && let Some(content) = file.take()
        {
            trouble = destination.write(&content).err().map(Exit::usage).or(trouble);
        }
        let layout = match (self.json, output) {
            (true, _) => Layout::Json,
            (false, Some(Output::BelowSummary)) => Layout::Comment,
            (false, _) => Layout::Summary,
        };
        let method = if is_outside { Some("outside") } else { problem.method() };
        let mut head = self.head(method, &finish, report::seconds(elapsed));
        if self.flags.kind() != JudgeKind::Simulated {
            let after = head.iter().position(|(key, _)| *key == "guarantee").map_or(0, |at| at + 1);
            head.splice(after..after, self.trust(problem.assumptions(), fallibility));
            if let (Some(proved), Fallibility::Advice(_)) = (finish.guarantee, fallibility) {
                head.push((
                    "guarantee_labels",
                    json!(format!("{proved}, if the judge is linear and never wrong")),
                ));
            }
        }
        head.extend(checks);
        if let Some((digits, power)) = rounding.map(Decimal::parts) {
            head.push(("rounding", number(format!("{digits}e{power}"))));
        }
        let sizes = sizes.into_iter().map(|(key, size)| (key, json!(size)));
        let Outcome { solution, extra, .. } = finish.outcome;
        let body = [
            ("solution", solution.elements),
            ("labels", solution.labels),
            ("value", solution.value),
        ];
        let input = (!inputs.is_empty()).then(|| ("input", inputs.into()));
        report::emit(layout, head.into_iter().chain(input).chain(sizes).chain(body).chain(extra))?;
        if let Some(content) = file.filter(|_| layout == Layout::Comment) {
            terminal::output(|out| out.write_all(&content))?;
        }
        trouble.map_or(Ok(()), Err)
    }
}

impl Attempt<'_> {
    /// The keys that say what the guarantee takes on trust, and what to do if that is in doubt.
    fn trust(&self, all: Vec<Assumption>, fallibility: Fallibility) -> [(&'static str, Value); 2] {
        let is_voting = self.flags.is_voting();
        let all = all.into_iter().map(|assumption| assumption.under_votes(is_voting));
        let (names, clauses): (Vec<_>, Vec<_>) =
            all.map(|each| (each.name(), each.clause())).unzip();
        let advice = match fallibility {
            Fallibility::Advice(advice) => format!(" ({advice})"),
            Fallibility::Votes if !is_voting => " (--error-rate P allows for random errors)".into(),
            _ => String::new(),
        };
        [("assumes", json!(names)), ("assumes_labels", json!(clauses.join(", ") + &advice))]
    }

    /// The keys that say what ran, and what it cost.
    fn head(
        &self,
        method: Option<&str>,
        finish: &Finish,
        seconds: Value,
    ) -> Vec<(&'static str, Value)> {
        let guarantee = finish.guarantee.map_or("none".into(), |promise| promise.to_string());
        let mut head = vec![
            ("problem", json!(self.name)),
            ("method", json!(method)),
            ("seed", json!(self.seed)),
            ("guarantee", json!(guarantee)),
            ("comparisons", json!(finish.asked.comparisons)),
            ("rounds", json!(finish.asked.rounds)),
            ("seconds", seconds),
        ];
        let phases =
            finish.asked.phases.iter().map(|phase| (phase.name.clone(), phase.comparisons));
        head.extend((phases.len() > 0).then(|| ("phases", Value::from_iter(phases))));
        let tallies = self.record.tallies(&self.flags);
        head.extend(tallies.into_iter().map(|(key, count)| (key, json!(count))));
        head
    }
}

impl Finish {
    fn solved(outcome: Outcome, guarantee: Guarantee, asked: Asked) -> Self {
        let is_refuted = matches!(outcome.trouble, Some(Error::Contradiction(_)));
        Self { outcome, guarantee: (!is_refuted).then_some(guarantee), asked }
    }

    /// Takes the guarantee away, since the judge or an outside solver has turned out to be broken.
    fn withdraw(&mut self, cause: Error<String>) {
        self.guarantee = None;
        self.outcome.extra.retain(|(key, _)| *key != "reason");
        self.outcome.extra.push(("reason", json!(cause.to_string())));
        self.outcome.trouble = Some(cause);
    }

    /// To learn that there is no solution is to finish. Any other cause is trouble.
    fn stopped(mut outcome: Outcome, cause: Error<String>, asked: Asked) -> Self {
        outcome.extra.push(("reason", json!(cause.to_string())));
        if let Error::NoSolution(_) = cause {
            return Self { outcome, guarantee: Some(Guarantee::Exact), asked };
        }
        let guarantee = outcome.proved.filter(|_| !matches!(cause, Error::Contradiction(_)));
        outcome.trouble = Some(cause);
        Self { outcome, guarantee, asked }
    }
}
