//! The questions of one batch, for a choice among rows and for a search over criteria alike.

use cmpopt_kernels::Backend;
use fastrand::Rng;

use super::Belief;
use super::poll::Poll;
use super::question::{View, fill_batch, random_pairs, rank_pairs};

/// So few rivals are best compared with the leader one by one.
pub const FEW_RIVALS: usize = 2;

/// Where a search stands. It knows its options by number.
pub struct Selection<'a> {
    /// The model of the weights.
    pub belief: &'a Belief,
    /// The option that the model expects to be best.
    pub leader: u32,
    /// Those that may still beat it, the likeliest first.
    pub rivals: &'a [u32],
    /// Lists the options that a question may be about.
    pub favourites: &'a dyn Fn() -> Vec<u32>,
    /// An option less the leader, in the model's units.
    pub above_leader: &'a dyn Fn(u32) -> Vec<f64>,
    /// How much more than the leader an option is expected to cost.
    pub gap: &'a dyn Fn(u32) -> f64,
    /// Whether the answers so far leave the order of a pair open.
    pub is_open: &'a dyn Fn(&[u32; 2]) -> bool,
}

impl Selection<'_> {
    /// The open pair that says most about which of `contenders` wins under the `samples` of the weights.
    /// If none says much, the one that says most about the leader's closest rivals.
    pub fn best_pair(&self, samples: &[Vec<f64>], contenders: &[u32]) -> Option<[u32; 2]> {
        let mut pairs = Vec::new();
        if !samples.is_empty() {
            let poll = Poll::new(samples, contenders.iter().copied().map(self.above_leader));
            pairs
                .extend(poll.telling_pairs().into_iter().map(|pair| pair.map(|at| contenders[at])));
        }
        if pairs.is_empty() && self.rivals.len() > FEW_RIVALS {
            let pool = self.views(&(self.favourites)());
            let rivals = self.views(self.rivals);
            pairs = Backend::best().vectorise(
                #[inline(always)]
                || rank_pairs(pool, rivals),
            );
        }
        pairs.into_iter().find(self.is_open)
    }

    /// Fills `batch` up to `width` with open pairs. Half of a wide one cut the likely weights in all
    /// directions, and the rest try the leader on its rivals.
    pub fn fill(&self, batch: &mut Vec<[u32; 2]>, width: usize, rng: &mut Rng) {
        if width > 1 && self.rivals.len() > 1 {
            let drawn = random_pairs(&self.views(&(self.favourites)()), width / 2, rng);
            fill_batch(batch, width, drawn, self.is_open);
        }
        let direct = self.rivals.iter().map(|&rival| [self.leader, rival]);
        fill_batch(batch, width, direct, self.is_open);
    }

    fn views(&self, options: &[u32]) -> Vec<View> {
        let view = |&point: &u32| {
            let difference = (self.above_leader)(point);
            let white = Backend::best().vectorise(
                #[inline(always)]
                || self.belief.whiten(&difference),
            );
            View { point, gap: (self.gap)(point), white }
        };
        options.iter().map(view).collect()
    }
}
