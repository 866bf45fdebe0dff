//! Selection and sorting for solver crates, thrifty with comparisons.

use std::cmp::Ordering;

use crate::Question;
use crate::driver::{Ask, BATCH, Halt};

/// Asks the independent `questions` in batches and appends the answers.
pub fn ask_all<Q: Question>(
    oracle: &mut dyn Ask,
    questions: impl IntoIterator<Item = Q>,
    answers: &mut Vec<Ordering>,
) -> Result<(), Halt> {
    let mut questions = questions.into_iter();
    loop {
        let batch: Vec<Q> = questions.by_ref().take(BATCH).collect();
        if batch.is_empty() {
            return Ok(());
        }
        let described: Vec<&dyn Question> = batch.iter().map(|q| q as &dyn Question).collect();
        oracle.ask_batch(&described, answers)?;
    }
}

/// Leaves only a cheapest of `items`, after `len - 1` comparisons in batched rounds.
///
/// After a halt, the first item has won at least as many rounds as any other.
pub fn knock_out<T: Copy, Q: Question>(
    oracle: &mut dyn Ask,
    items: &mut Vec<T>,
    question: impl Fn(T, T) -> Q,
) -> Result<(), Halt> {
    let mut answers = Vec::new();
    while items.len() > 1 {
        answers.clear();
        let matches = items.chunks_exact(2).map(|pair| question(pair[0], pair[1]));
        let round = ask_all(oracle, matches, &mut answers);
        for (index, answer) in answers.iter().enumerate().take(items.len() / 2) {
            items[index] = items[2 * index + usize::from(answer.is_gt())];
        }
        round?;
        items.drain(answers.len()..2 * answers.len());
    }
    Ok(())
}
