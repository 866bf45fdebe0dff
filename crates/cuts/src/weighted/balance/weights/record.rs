//! The bounds as a certificate has them.

use ahash::AHashMap;
use cmpopt_core::NONE;
use smallvec::SmallVec;

use super::super::coins::Purse;
use super::super::proof::{Bound, Pan, Weighings};
use super::Weights;
use super::weighing::{Amount, Edge};

impl Weights {
    /// Unless it is `with_proofs`, it has only the ceiling, which is all that a ratio needs.
    pub fn certified(&self, with_proofs: bool) -> Weighings {
        let mut proof = Weighings::default();
        self.ceiling.certify(&mut proof);
        if !with_proofs {
            return proof;
        }
        self.scale.certify(&self.base, &mut proof);
        let mut numbers = AHashMap::new();
        let edges = self.base.graph.edges.iter().zip(&self.edges).zip(&self.bounds);
        for ((&(ends, _), edge), bound) in edges.filter(|(_, bound)| bound.get() > 0) {
            let mut answers = SmallVec::new();
            if let Some(Edge { amount, marks: Some(marks), .. }) = edge.get() {
                let is_parted = self.sign(ends[0]) != self.sign(ends[1]);
                let amounts = std::iter::once(amount).chain(amount.stepping().map(Amount::step));
                for (own, purse) in amounts.zip(marks) {
                    let is_at_most = (own == amount) != is_parted;
                    let mut pans = self.pans(own, purse);
                    if !is_at_most {
                        pans.reverse();
                    }
                    let record = || proof.record(pans);
                    answers.push(*numbers.entry((own, purse, is_at_most)).or_insert_with(record));
                }
            }
            let ends = ends.map(|end| self.base.groups[end as usize]);
            proof.bounds.push(Bound(ends, bound.get(), answers));
        }
        proof
    }

    /// The [`sides`](Self::sides) as a certificate has them.
    fn pans(&self, amount: Amount, purse: Purse) -> [Pan; 2] {
        let pan = |purse: Purse, others: &[u32]| {
            let others = others.iter().filter(|&&vertex| vertex != NONE);
            let groups = others.map(|&vertex| self.base.groups[vertex as usize]);
            std::iter::once(purse).chain(groups).collect()
        };
        [pan(self.scale.coins.tare, &amount.moved), pan(purse, &[amount.anchor])]
    }
}
