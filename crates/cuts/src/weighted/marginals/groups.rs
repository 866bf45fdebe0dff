//! Merged elements, and what marginal questions tell about them.

use std::cmp::Ordering;

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::Tournament;
use cmpopt_oracle::{Difference, Marginal, Pair, Question, Side};

/// Elements merged into groups, each known by one of its members.
pub(super) struct Groups {
    pub of: Vec<u32>,
    pub members: Vec<Vec<u32>>,
    /// The groups that both sides of a question hold.
    marked: Vec<bool>,
}

/// Two unions of groups: those marked `shared`, and on each side up to one more.
struct Unions<'a> {
    groups: &'a Groups,
    shared: &'a [bool],
    own: [Option<u32>; 2],
}

impl Question for Unions<'_> {
    fn write(&self, side: Side, out: &mut Vec<u32>) {
        out.extend(
            (0..self.groups.of.len() as u32).filter(|&element| self.contains(side, element)),
        );
    }

    fn contains(&self, side: Side, element: u32) -> bool {
        let group = self.groups.of[element as usize];
        self.own[side as usize] == Some(group) || self.shared.get(group as usize) == Some(&true)
    }

    fn difference(&self, out: &mut Difference) {
        for (own, only) in self.own.iter().zip([&mut out.only_a, &mut out.only_b]) {
            only.extend(own.iter().flat_map(|&group| &self.groups.members[group as usize]));
        }
    }
}

/// A plain comparison: the difference of the two sides, against a difference of zero.
pub(super) fn compare(
    oracle: &mut dyn Ask<Marginal>,
    question: &dyn Question,
) -> Result<Ordering, Halt> {
    oracle.ask([question, &Pair::new(&[0], &[0])])
}

impl Groups {
    pub fn new(elements: u32) -> Self {
        let members = (0..elements).map(|element| vec![element]).collect();
        Self { of: (0..elements).collect(), members, marked: vec![false; elements as usize] }
    }

    /// Whether f(S + a) − f(a) is below f(S + b) − f(b), where S is the marked groups: in a graph,
    /// whether `a` is more tightly attached to them.
    fn is_tighter(&self, oracle: &mut dyn Ask<Marginal>, a: u32, b: u32) -> Result<bool, Halt> {
        let [with, alone] = [&self.marked[..], &[]].map(|shared| Unions {
            groups: self,
            shared,
            own: [Some(a), Some(b)],
        });
        oracle.ask([&with, &alone]).map(Ordering::is_lt)
    }

    /// Keeps the first group, and follows each with the one most tightly attached to those so far.
    pub fn order_by_scanning(
        &mut self,
        oracle: &mut dyn Ask<Marginal>,
        order: &mut [u32],
    ) -> Result<(), Halt> {
        for placed in 1..order.len() - 1 {
            self.marked[order[placed - 1] as usize] = true;
            for other in placed + 1..order.len() {
                if self.is_tighter(oracle, order[other], order[placed])? {
                    order.swap(placed, other);
                }
            }
        }
        self.marked.fill(false);
        Ok(())
    }

    /// The same order, given that only the neighbours of a newly placed group can move up.
    pub fn order_along_edges(
        &mut self,
        oracle: &mut dyn Ask<Marginal>,
        edges: &[[u32; 2]],
        order: &mut Vec<u32>,
    ) -> Result<(), Halt> {
        let rows = Buckets::new(self.of.len(), edges.iter().flat_map(|&[u, v]| [(u, v), (v, u)]));
        let mut queue = Tournament::new(self.of.len(), |_| false, &mut |_, _| Ok(false))?;
        let mut unplaced = std::mem::take(order).into_iter().map(|group| group as usize);
        while let Some(group) = queue.winner().or_else(|| unplaced.find(|&at| !self.marked[at])) {
            queue.remove(group, &mut |a, b| self.is_tighter(oracle, a as u32, b as u32))?;
            self.marked[group] = true;
            order.push(group as u32);
            for &other in rows.get(group as u32).iter().filter(|&&at| !self.marked[at as usize]) {
                queue.promote(other as usize, &mut |a, b| {
                    self.is_tighter(oracle, a as u32, b as u32)
                })?;
            }
        }
        self.marked.fill(false);
        Ok(())
    }

    /// Successive groups of `order` that no cut lighter than `best` splits, since the later one is
    /// attached to those before it by at least that much (Nagamochi and Ibaraki).
    pub fn firmly_attached(
        &mut self,
        oracle: &mut dyn Ask<Marginal>,
        support: &[[u32; 2]],
        order: &[u32],
        best: &[u32],
    ) -> Result<Vec<[u32; 2]>, Halt> {
        // The weight of `best` is no difference of cuts, but what it adds to a remote vertex is.
        let Some(remote) = remote_from(best, support, self.of.len()) else { return Ok(Vec::new()) };
        let (remote, mut firm) = ([remote], Vec::new());
        let mut both = [best, &remote].concat();
        both.sort();
        let weight = Pair::new(&both, &remote);
        for pair in order[..order.len() - 1].windows(2) {
            self.marked[pair[0] as usize] = true;
            // Twice the attachment is this drop plus the group's own cut, itself at least `best`.
            let drop = Unions { groups: self, shared: &self.marked, own: [None, Some(pair[1])] };
            let excess = Pair::new(&self.members[pair[1] as usize], best);
            if compare(oracle, &drop)?.is_ge()
                && (oracle.ask([&excess, &weight])?.is_ge()
                    || oracle.ask([&drop, &weight])?.is_ge())
            {
                firm.push([pair[0], pair[1]]);
            }
        }
        self.marked.fill(false);
        Ok(firm)
    }

    /// Whether `host` is no heavier with `guest` than without.
    pub fn absorbs(
        &mut self,
        oracle: &mut dyn Ask<Marginal>,
        host: u32,
        guest: u32,
    ) -> Result<bool, Halt> {
        self.marked[host as usize] = true;
        let question = Unions { groups: self, shared: &self.marked, own: [Some(guest), None] };
        let answer = compare(oracle, &question);
        self.marked[host as usize] = false;
        answer.map(Ordering::is_le)
    }

    pub fn merge(&mut self, kept: u32, gone: u32) {
        let moved = std::mem::take(&mut self.members[gone as usize]);
        moved.iter().for_each(|&element| self.of[element as usize] = kept);
        let members = &mut self.members[kept as usize];
        members.extend(moved);
        members.sort();
    }

    /// Turns edges between members into those between their groups.
    pub fn contract(&self, edges: &mut Vec<[u32; 2]>) {
        edges.retain_mut(|ends| {
            let [u, v] = ends.map(|end| self.of[end as usize]);
            *ends = [u.min(v), u.max(v)];
            u != v
        });
        edges.sort_unstable();
        edges.dedup();
    }
}

/// A vertex outside `side` that has no edge to it, and is not the only one outside.
fn remote_from(side: &[u32], support: &[[u32; 2]], vertices: usize) -> Option<u32> {
    let mut inside = vec![false; vertices];
    side.iter().for_each(|&vertex| inside[vertex as usize] = true);
    let mut near = inside.clone();
    for ends in support.iter().filter(|ends| ends.iter().any(|&end| inside[end as usize])) {
        ends.iter().for_each(|&end| near[end as usize] = true);
    }
    (0..vertices as u32).find(|&vertex| !near[vertex as usize] && side.len() + 1 < vertices)
}
