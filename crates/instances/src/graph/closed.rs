//! Edges of infinite weight, which are closed, as cells of a matrix are.

use super::{EdgeList, ReadOptions};
use crate::sheet::names;
use crate::text::{Fault, plural, quote};
use crate::{Decimal, InputError, Text};

/// The positions, ascending, at which any of `graphs` has an infinite weight.
pub(super) fn edges<'g>(graphs: impl Iterator<Item = &'g EdgeList>) -> Vec<usize> {
    let mut closed = Vec::new();
    for weights in graphs.filter_map(EdgeList::weights) {
        closed.extend((0..weights.len()).filter(|&edge| weights[edge].is_infinite()));
    }
    closed.sort_unstable();
    closed.dedup();
    closed
}

impl EdgeList {
    /// Leaves out the `closed` edges, or else the weights. Either way no infinite weight remains.
    pub(super) fn close(
        &mut self,
        closed: &[usize],
        options: &ReadOptions,
        text: &Text,
    ) -> Result<(), InputError> {
        let Some(&first) = closed.first().filter(|&&first| first < self.edges.len()) else {
            return Ok(());
        };
        let count = plural(closed.len(), "edge");
        let is_capacity = self.reading.columns.iter().any(|name| names::key(name) == "capacity");
        if options.keep_closed || is_capacity {
            let advice = "give it a number above the sum of all others";
            let cause = format!("{} is infinite; {advice}", self.describe(first));
            self.weights = None;
            self.weight_doubt = Some(text.locate(Fault::new(cause)));
            self.notes.push(format!("{count} of infinite weight kept"));
            return Ok(());
        }
        let is_bottomless = |weight: &Decimal| *weight == -Decimal::INFINITE;
        let bottomless = self.weights.iter().flatten().position(is_bottomless);
        if let Some(edge) = bottomless.filter(|_| !options.maximize) {
            let cause = "weighs -inf, which leaves no least total; inf closes an edge";
            return Err(InputError::new(format!("{} {cause}", self.describe(edge))));
        }
        self.notes.push(format!(
            "{count} of infinite weight left out as closed, and not numbered (first {}); \
             one that is only very heavy needs a number",
            self.describe(first)
        ));
        self.retain(|edge| closed.binary_search(&edge).is_err());
        Ok(())
    }

    fn describe(&self, edge: usize) -> String {
        let [u, v] = self.edges[edge].map(|end| quote(&self.name(end)));
        format!("the edge from {u} to {v}")
    }
}
