//! Selection and sorting for solver crates, thrifty with comparisons.

use std::cmp::Ordering;

use crate::driver::{Ask, Halt, Pose};
use crate::{Kind, Question};

/// The most independent questions that go out together. A simulated judge needs thousands to make use
/// of a second core.
pub const LONGEST_BATCH: usize = 1 << 13;

/// The positions of the bits that are set in `words`.
#[inline]
pub fn ones(words: &[u64]) -> impl Iterator<Item = usize> {
    words.iter().enumerate().flat_map(|(nth, &word)| {
        let rests = std::iter::successors(Some(word), |&rest| Some(rest & rest.wrapping_sub(1)));
        rests
            .take_while(|&rest| rest != 0)
            .map(move |rest| 64 * nth + rest.trailing_zeros() as usize)
    })
}

/// Asks the independent `questions` in batches and appends the answers.
pub fn ask_all<Q: Pose>(
    oracle: &mut dyn Ask<Q::Kind>,
    questions: impl IntoIterator<Item = Q>,
    answers: &mut Vec<Ordering>,
) -> Result<(), Halt> {
    let mut questions = questions.into_iter();
    let mut batch = Vec::new();
    loop {
        batch.clear();
        batch.extend(questions.by_ref().take(LONGEST_BATCH));
        if batch.is_empty() {
            return Ok(());
        }
        oracle.ask_batch(&Vec::from_iter(batch.iter().map(Pose::pose)), answers)?;
    }
}

/// The position of the first of `questions` that gets the answer `true`.
///
/// Batches grow with the questions so far, so at most half as many again are asked in vain.
pub fn find_first<'q, K: Kind<Answer = bool>>(
    oracle: &mut dyn Ask<K>,
    questions: impl IntoIterator<Item = K::Question<'q>>,
) -> Result<Option<usize>, Halt> {
    let mut questions = questions.into_iter();
    let mut batch = Vec::new();
    let mut answers = Vec::new();
    loop {
        let asked = answers.len();
        batch.clear();
        batch.extend(questions.by_ref().take((asked / 2).clamp(1, oracle.width())));
        if batch.is_empty() {
            return Ok(None);
        }
        oracle.ask_batch(&batch, &mut answers)?;
        if let Some(at) = answers[asked..].iter().position(|&answer| answer) {
            return Ok(Some(asked + at));
        }
    }
}

/// Leaves only a cheapest of `items`, after `len - 1` comparisons in batched rounds.
///
/// After a halt, the first item has won at least as many rounds as any other.
pub fn knock_out<T: Copy, Q: Pose>(
    oracle: &mut dyn Ask<Q::Kind>,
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

/// Leaves the first cheapest item of each group, after one comparison for each other item. A group is a
/// run of `items` with one key, and the matches of all groups share their batches.
pub fn knock_out_each<T: Copy, Q: Question>(
    oracle: &mut dyn Ask,
    items: &mut Vec<(u32, T)>,
    question: impl Fn(T, T) -> Q,
) -> Result<(), Halt> {
    knock_out_each_where(oracle, items, |_, _| true, question)
}

/// The same where not all items `can_meet`. Of two that cannot, the earlier goes on.
pub fn knock_out_each_where<T: Copy, Q: Question>(
    oracle: &mut dyn Ask,
    items: &mut Vec<(u32, T)>,
    mut can_meet: impl FnMut(T, T) -> bool,
    question: impl Fn(T, T) -> Q,
) -> Result<(), Halt> {
    if oracle.width() == 1 {
        return scan_each(oracle, items, can_meet, question);
    }
    let mut answers = Vec::new();
    loop {
        answers.clear();
        let matches = items.chunk_by(|a, b| a.0 == b.0).flat_map(|group| group.chunks_exact(2));
        let played = matches.clone().filter(|pair| can_meet(pair[0].1, pair[1].1));
        ask_all(oracle, played.map(|pair| question(pair[0].1, pair[1].1)), &mut answers)?;
        if matches.into_iter().next().is_none() {
            return Ok(());
        }
        let mut answers = answers.iter();
        let mut kept = 0;
        let mut at = 0;
        while at < items.len() {
            let is_match = items.get(at + 1).is_some_and(|next| next.0 == items[at].0);
            let is_played = is_match && can_meet(items[at].1, items[at + 1].1);
            let second_wins = is_played && answers.next().is_some_and(|answer| answer.is_gt());
            items[kept] = items[at + usize::from(second_wins)];
            kept += 1;
            at += 1 + usize::from(is_match);
        }
        items.truncate(kept);
    }
}

/// The same in one pass, for an oracle that gains nothing from batches.
fn scan_each<T: Copy, Q: Question>(
    oracle: &mut dyn Ask,
    items: &mut Vec<(u32, T)>,
    mut can_meet: impl FnMut(T, T) -> bool,
    question: impl Fn(T, T) -> Q,
) -> Result<(), Halt> {
    let mut kept = 0;
    for at in 0..items.len() {
        let (key, item) = items[at];
        if kept == 0 || items[kept - 1].0 != key {
            items[kept] = (key, item);
            kept += 1;
        } else if can_meet(items[kept - 1].1, item)
            && oracle.ask(&question(items[kept - 1].1, item))?.is_gt()
        {
            items[kept - 1].1 = item;
        }
    }
    items.truncate(kept);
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
    pub fn insert(
        &mut self,
        item: T,
        mut compare: impl FnMut(&T) -> Result<Ordering, Halt>,
    ) -> Result<(), Halt> {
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

/// Whether the item at the first position comes before that at the second.
pub type Precedes<'a> = &'a mut dyn FnMut(usize, usize) -> Result<bool, Halt>;

/// A priority queue on the positions `0..len` that remembers every match, so that emptying it asks
/// no more than a merge sort, and finding the first few far less.
#[derive(Clone, Debug)]
pub struct Tournament {
    /// The winner below each node of a binary heap, whose second half is the leaves.
    winners: Vec<Option<u32>>,
}

impl Tournament {
    /// Enters the positions that are `present`.
    pub fn new(
        len: usize,
        present: impl Fn(usize) -> bool,
        precedes: Precedes<'_>,
    ) -> Result<Self, Halt> {
        let leaves = (0..len).map(|at| present(at).then_some(at as u32));
        let mut tournament =
            Self { winners: std::iter::repeat_n(None, len).chain(leaves).collect() };
        (1..len).rev().try_for_each(|node| tournament.play(node, precedes))?;
        Ok(tournament)
    }

    /// The first position.
    pub fn winner(&self) -> Option<usize> {
        Some((*self.winners.get(1)?)? as usize)
    }

    /// Takes a position out.
    pub fn remove(&mut self, position: usize, precedes: Precedes<'_>) -> Result<(), Halt> {
        let mut node = self.winners.len() / 2 + position;
        self.winners[node] = None;
        while node > 1 && self.winners[node / 2] == Some(position as u32) {
            node /= 2;
            self.play(node, precedes)?;
        }
        Ok(())
    }

    /// Enters a position, or moves it up after its item has improved.
    pub fn promote(&mut self, position: usize, precedes: Precedes<'_>) -> Result<(), Halt> {
        let mut node = self.winners.len() / 2 + position;
        let mut beaten = None;
        while node > 0 {
            // Whoever loses one match has lost all that it had won above it.
            let rival = self.winners[node]
                .filter(|&other| other as usize != position && Some(other) != beaten);
            if let Some(rival) = rival
                && !precedes(position, rival as usize)?
            {
                break;
            }
            beaten = self.winners[node].replace(position as u32);
            node /= 2;
        }
        Ok(())
    }

    fn play(&mut self, node: usize, precedes: Precedes<'_>) -> Result<(), Halt> {
        self.winners[node] = match (self.winners[2 * node], self.winners[2 * node + 1]) {
            (Some(a), Some(b)) => Some(if precedes(a as usize, b as usize)? { a } else { b }),
            (a, b) => a.or(b),
        };
        Ok(())
    }
}
