//! Catching a judge that rounds, before a target is called unreachable.
//!
//! Most sets are never asked about: ties imply which class they are in. A judge that adds tenths in
//! floating point breaks such ties, and its target may equal a set that was passed over.

use cmpopt_core::Pair;
use cmpopt_core::driver::Halt;
use fastrand::Rng;

use crate::separators::Subsets;
use crate::sorted::Sorted;

/// How many implied ties are put to the judge. One that rounds breaks about every third.
const CHECKS: usize = 12;
/// How many sets are drawn to find them.
const DRAWS: usize = 256;

/// Fails if the judge denies a tie that its answers imply. `are_equal` asks about pairs, in one batch.
pub(crate) fn spot_check(
    family: &Subsets,
    sorted: &Sorted,
    seed: u64,
    are_equal: impl FnOnce(&[Pair<'_>]) -> Result<bool, Halt>,
) -> Result<(), Halt> {
    let mut rng = Rng::with_seed(seed);
    let mut ties = Vec::new();
    for set in (0..DRAWS).map_while(|_| family.draw(&mut rng)) {
        let Some(rank) = sorted.rank(&set) else { continue };
        let tie = (set, sorted.set(rank));
        if ties.len() < CHECKS && tie.0 != tie.1 && !ties.contains(&tie) {
            ties.push(tie);
        }
    }
    if are_equal(&Vec::from_iter(ties.iter().map(|(set, other)| Pair::new(set, other))))? {
        return Ok(());
    }
    Err(Halt::contradiction(
        "two sums differ that earlier ties make equal; a judge that adds in floating point does that, \
         so have it add whole numbers or decimals",
    ))
}
