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

/// Items sorted into ascending classes of equal cost, by binary insertion. On average that takes
/// within 0.1 n comparisons of the information bound log₂ n!, and fewer with ties.
#[derive(Clone, Debug)]
pub struct Classes<T>(Vec<Vec<T>>);

impl<T> Default for Classes<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Classes<T> {
    /// Places `item`, given how it compares with the first member of a class.
    pub fn insert(&mut self, item: T, mut compare: impl FnMut(&T) -> Result<Ordering, Halt>) -> Result<(), Halt> {
        match search(0..self.0.len(), |class| compare(&self.0[class][0]))? {
            Ok(class) => self.0[class].push(item),
            Err(gap) => self.0.insert(gap, vec![item]),
        }
        Ok(())
    }

    /// The classes in ascending order, each in order of insertion.
    pub fn as_slice(&self) -> &[Vec<T>] {
        &self.0
    }
}

/// Binary search, as for slices: the place in `range` that the item equals, or else the place
/// where it belongs. `compare` says how the item compares with a place.
pub fn search(
    mut range: std::ops::Range<usize>,
    mut compare: impl FnMut(usize) -> Result<Ordering, Halt>,
) -> Result<Result<usize, usize>, Halt> {
    while !range.is_empty() {
        let middle = range.start + range.len() / 2;
        match compare(middle)? {
            Ordering::Less => range.end = middle,
            Ordering::Equal => return Ok(Ok(middle)),
            Ordering::Greater => range.start = middle + 1,
        }
    }
    Ok(Err(range.start))
}
