//! What it costs to carry a question to its judge. Throughput is in questions.

use std::sync::{LazyLock, Mutex};

use cmpopt::cuts::NonTrivialCuts;
use cmpopt::instances::simulated::Linear;
use cmpopt::oracle::{
    Budget, Checked, Comparison, Noisy, Pair, Process, Question, Recorded, Transcript, Voting,
    from_difference_fn,
};
use cmpopt::{Oracle, from_fn};
use cmpopt_tests::total;

use crate::harness::Suite;

const QUESTIONS: usize = 4096;

/// How many of its answers are "less", which is the right one.
fn ask(mut judge: impl Oracle<Error: std::fmt::Debug>, batch: usize) -> usize {
    let pair = Pair::new(&[0, 3, 14], &[0, 3, 14, 15]);
    let questions = vec![std::hint::black_box(&pair as &dyn Question); batch];
    let mut right = 0;
    let mut count = |answer: std::cmp::Ordering| right += usize::from(answer.is_lt());
    for _ in 0..QUESTIONS / batch {
        match questions[..] {
            [only] => count(judge.ask(only).unwrap()),
            _ => Oracle::<Comparison>::ask_batch(&mut judge, &questions, &mut count).unwrap(),
        }
    }
    right
}

pub fn run(suite: &mut Suite) {
    let weights = (1..=16i64).collect();
    let by_total = |a: &[u32], b: &[u32]| total(&weights, a).cmp(&total(&weights, b));
    let switched_off = || {
        let limited = Budget::new(Noisy::new(Linear::new(&weights), 0.0, 0), u64::MAX);
        let recorded = Recorded::optional(limited, None::<&mut Transcript>);
        Checked::optional(Voting::new(recorded, 0.0, 0.999).unwrap(), None::<NonTrivialCuts>)
    };
    let process =
        LazyLock::new(|| Mutex::new(Process::shell("while read -r _; do echo '<'; done").unwrap()));
    let judges: [(&str, &(dyn Fn() -> usize + Sync)); 6] = [
        ("simulated", &|| ask(Linear::new(&weights), 1)),
        ("five wrappers switched off", &|| ask(switched_off(), 1)),
        ("closure", &|| ask(from_fn(by_total), 1)),
        ("closure on differences", &|| ask(from_difference_fn(by_total), 1)),
        ("shell", &|| ask(&mut *process.lock().unwrap(), 1)),
        ("shell in one batch", &|| ask(&mut *process.lock().unwrap(), QUESTIONS)),
    ];
    for (name, run) in judges {
        suite.case("oracle", name, QUESTIONS).time(run, |right| assert_eq!(right, QUESTIONS));
    }
}
