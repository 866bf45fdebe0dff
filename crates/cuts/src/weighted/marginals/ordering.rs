//! Maximum-adjacency orderings of the groups, and the merges that they justify.

use cmpopt_core::driver::{Ask, Halt, Pose};
use cmpopt_core::order::{Tournament, knock_out};
use cmpopt_core::{Marginal, Pair};
use cmpopt_kernels::cut::VertexSet;
use cmpopt_kernels::graph::Buckets;

use super::groups::Groups;
use super::unions::{Shared, Unions};

/// An ordering as it is built. Each group in it was the most tightly attached to those before.
pub(super) struct Ordering<'a> {
    groups: &'a Groups,
    /// A set that weighs at least twice as much as the best cut, if one is known.
    double: Option<&'a [u32]>,
    placed: VertexSet,
    pub order: Vec<u32>,
    /// Successive groups that no cut lighter than the best splits.
    pub firm: Vec<[u32; 2]>,
}

impl<'a> Ordering<'a> {
    pub fn new(groups: &'a Groups, double: Option<&'a [u32]>) -> Self {
        let placed = VertexSet::new(groups.elements() as usize);
        Self { groups, double, placed, order: Vec::new(), firm: Vec::new() }
    }

    /// Keeps the first of `waiting` first.
    pub fn by_scanning(
        &mut self,
        oracle: &mut dyn Ask<Marginal>,
        mut waiting: Vec<u32>,
    ) -> Result<(), Halt> {
        self.place(oracle, waiting.remove(0))?;
        while !waiting.is_empty() {
            let mut tightest = waiting.clone();
            knock_out(oracle, &mut tightest, |a, b| self.attachments(a, b))?;
            waiting.retain(|&group| group != tightest[0]);
            self.place(oracle, tightest[0])?;
        }
        Ok(())
    }

    /// The same, given that only the neighbours of a newly placed group can move up.
    pub fn along_edges(
        &mut self,
        oracle: &mut dyn Ask<Marginal>,
        waiting: Vec<u32>,
        edges: &[[u32; 2]],
    ) -> Result<(), Halt> {
        let size = self.groups.elements() as usize;
        let rows = Buckets::new(size, edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)]));
        let mut queue = Tournament::new(size, |_| false, &mut |_, _| Ok(false))?;
        let mut waiting = waiting.into_iter();
        let mut next = |queue: &Tournament, placed: &VertexSet| {
            let winner = queue.winner().map(|group| group as u32);
            winner.or_else(|| waiting.find(|&group| !placed.contains(group)))
        };
        while let Some(group) = next(&queue, &self.placed) {
            queue.remove(group as usize, &mut |a, b| self.is_tighter(oracle, a, b))?;
            self.place(oracle, group)?;
            for &other in rows.get(group).iter().filter(|&&other| !self.placed.contains(other)) {
                queue.promote(other as usize, &mut |a, b| self.is_tighter(oracle, a, b))?;
            }
        }
        Ok(())
    }

    /// f(S + a) − f(S + b) against f(a) − f(b), where S is placed. In a graph the first is less if `a` is
    /// more tightly attached to S.
    fn attachments(&self, a: u32, b: u32) -> (Unions<'_>, Unions<'_>) {
        let own = [Some(a), Some(b)];
        (
            self.groups.unions(Shared::Placed(&self.placed), own),
            self.groups.unions(Shared::Nothing, own),
        )
    }

    fn is_tighter(&self, oracle: &mut dyn Ask<Marginal>, a: usize, b: usize) -> Result<bool, Halt> {
        Ok(oracle.ask(self.attachments(a as u32, b as u32).pose())?.is_lt())
    }

    fn place(&mut self, oracle: &mut dyn Ask<Marginal>, group: u32) -> Result<(), Halt> {
        if let Some(&previous) = self.order.last() {
            // No cut lighter than the last group splits the last two (Queyranne).
            let is_last = self.order.len() + 1 == self.groups.count();
            if is_last || self.is_firm(oracle, group)? {
                self.firm.push([previous, group]);
            }
        }
        self.order.push(group);
        for &element in self.groups.members(group).iter() {
            self.placed.insert(element);
        }
        Ok(())
    }

    /// Whether `group` is shown to be attached by at least the best cut's weight. No lighter cut then
    /// parts it from the group before it (Nagamochi and Ibaraki).
    fn is_firm(&self, oracle: &mut dyn Ask<Marginal>, group: u32) -> Result<bool, Halt> {
        let Some(double) = self.double else { return Ok(false) };
        // Twice the attachment is f(S) − f(S + group) + f(group).
        let drop = self.groups.unions(Shared::Placed(&self.placed), [None, Some(group)]);
        let members = self.groups.sorted(group);
        Ok(oracle.ask([&drop, &Pair::new(double, &members)])?.is_ge())
    }
}
