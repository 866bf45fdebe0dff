//! Comparing degrees, which are the cuts around single vertices.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::knock_out;
use cmpopt_core::{Difference, NONE, Pair, Probe, Question, Side};

/// Which of two vertices has the lower degree?
pub(crate) struct Degrees(pub [u32; 2]);

impl Degrees {
    fn pair(&self) -> Pair<'_> {
        Pair::new(&self.0[..1], &self.0[1..])
    }
}

impl Question for Degrees {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        self.pair().write(side, out);
    }

    fn contains(&self, side: Side, vertex: u32) -> bool {
        self.0[side as usize] == vertex
    }

    fn difference(&self, out: &mut Difference) {
        self.pair().difference(out);
    }

    #[inline]
    fn probe(&self) -> Option<Probe<'_>> {
        // With an empty set, the size of the graph plays no part.
        let mut probe = Probe::prefix(NONE, self.0[1], 0);
        probe.rival = self.0[0];
        (probe.rival != probe.vertex).then_some(probe)
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.pair().write_bits(side, words);
    }
}

/// A vertex of least degree. `best` becomes its cut, or the front-runner's after a halt.
pub(crate) fn least_degree(
    oracle: &mut dyn Ask,
    vertices: u32,
    best: &mut Vec<u32>,
) -> Result<u32, Halt> {
    let mut contenders: Vec<u32> = (0..vertices).collect();
    let result = knock_out(oracle, &mut contenders, |u, v| Degrees([u, v]));
    *best = vec![contenders[0]];
    result.map(|()| contenders[0])
}
