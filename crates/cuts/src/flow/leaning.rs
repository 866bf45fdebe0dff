//! Asking many vertices how they lean on one set, in batches.

use std::cmp::Ordering;

use cmpopt_oracle::Question;
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::LONGEST_BATCH;

use crate::search::{NONE, RankSet, Swap};

/// What a vertex is held against, and the least answer that passes.
#[derive(Clone, Copy)]
pub(super) struct Test {
    pub rival: u32,
    pub passing: Ordering,
}

/// Those of `candidates` that have at least half of their edges in `set`.
pub(super) fn leaning(
    oracle: &mut dyn Ask,
    vertices: u32,
    candidates: &[u32],
    set: &RankSet,
) -> Result<Vec<u32>, Halt> {
    passing(oracle, vertices, candidates, set, |_| {
        Some(Test { rival: NONE, passing: Ordering::Equal })
    })
}

/// Those that have more than half there.
pub(super) fn held(
    oracle: &mut dyn Ask,
    vertices: u32,
    candidates: &[u32],
    set: &RankSet,
) -> Result<Vec<u32>, Halt> {
    passing(oracle, vertices, candidates, set, |_| {
        Some(Test { rival: NONE, passing: Ordering::Greater })
    })
}

/// Those that have a `test`, and pass it.
pub(super) fn passing(
    oracle: &mut dyn Ask,
    vertices: u32,
    candidates: &[u32],
    set: &RankSet,
    test: impl Fn(u32) -> Option<Test>,
) -> Result<Vec<u32>, Halt> {
    let mut passed = Vec::new();
    let mut asked = Vec::new();
    let mut answers = Vec::new();
    for candidates in candidates.chunks(LONGEST_BATCH) {
        asked.clear();
        for &vertex in candidates {
            let Some(Test { rival, passing }) = test(vertex) else { continue };
            let question = Swap { set, vertex, rival };
            match question.foregone(vertices) {
                Some(answer) => passed.extend((answer >= passing).then_some(vertex)),
                None => asked.push((question, passing)),
            }
        }
        answers.clear();
        let batch: Vec<&dyn Question> = asked.iter().map(|(question, _)| question as _).collect();
        oracle.ask_batch(&batch, &mut answers)?;
        let passes = asked.iter().zip(&answers).filter(|((_, passing), answer)| *answer >= passing);
        passed.extend(passes.map(|((question, _), _)| question.vertex));
    }
    Ok(passed)
}
