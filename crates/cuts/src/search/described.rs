//! Probes that wait in a batch, in a form of their own.

use cmpopt_core::{Difference, Question, Side};

use super::Probe;

/// Whatever can spell out a probe when the judge asks for it.
pub(super) trait Description: Sync {
    fn probe(&self) -> Probe<'_>;
}

/// That probe as a question.
pub(super) struct Described<D>(pub D);

impl<D: Description> Question for Described<D> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        self.0.probe().write(side, out);
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        self.0.probe().contains(side, vertex)
    }

    fn difference(&self, out: &mut Difference) {
        self.0.probe().difference(out);
    }

    fn swapped(&self) -> Option<[Option<u32>; 2]> {
        self.0.probe().swapped()
    }

    fn probe(&self) -> Option<Probe<'_>> {
        Some(self.0.probe())
    }

    fn count_members(&self, side: Side, row: &[u32]) -> usize {
        self.0.probe().count_members(side, row)
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.0.probe().write_bits(side, words);
    }
}
