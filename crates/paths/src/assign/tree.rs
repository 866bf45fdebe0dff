//! A tree of alternating paths in each strong component of the exchange graph: a basis of the network
//! simplex method.
//!
//! An arc outside the tree *gains* if it shortens its head's path or closes a negative cycle, and a
//! *pivot* then brings it in. If no arc gains, the paths' lengths are dual potentials, and the assignment
//! is optimal. Arcs between components are in no assignment.

use cmpopt_oracle::driver::Edit;

use super::closing::Closer;
use super::exchange::{Exchange, Step};
use super::start::first_tree;

pub(super) struct Tree<'a> {
    pub exchange: Exchange<'a>,
    /// A root is its own parent. The pool is always one.
    pub parent: Vec<usize>,
    children: Vec<Vec<usize>>,
    /// A number for each node's strong component.
    pub component: Vec<usize>,
    /// Counts the pivots, from 1.
    pub clock: u32,
    /// When each task last came to link another pair of nodes.
    pub linked_at: Vec<u32>,
    /// When each node's path last became shorter.
    shortened_at: Vec<u32>,
    /// When the path to each task last became longer.
    lengthened_at: Vec<u32>,
    closer: Closer,
    /// The cycle with the arc that was priced last, and the one without.
    cycles: [Vec<Step>; 2],
}

impl<'a> Tree<'a> {
    pub fn new(exchange: Exchange<'a>) -> Self {
        let [parent, component] = first_tree(&exchange);
        let mut children = vec![Vec::new(); parent.len()];
        for node in (0..parent.len()).filter(|&node| parent[node] != node) {
            children[parent[node]].push(node);
        }
        Self {
            children,
            component,
            clock: 1,
            linked_at: vec![1; exchange.tasks],
            shortened_at: vec![1; parent.len()],
            lengthened_at: vec![1; exchange.tasks],
            closer: Closer::new(&exchange),
            cycles: Default::default(),
            exchange,
            parent,
        }
    }

    /// The nodes, each before its parent.
    pub fn upward(&self) -> Vec<usize> {
        let mut order = Vec::from_iter((0..self.parent.len()).filter(|&it| self.parent[it] == it));
        for position in 0..self.parent.len() {
            order.extend(&self.children[order[position]]);
        }
        order.reverse();
        order
    }

    /// Whether `step` is in some assignment.
    #[inline]
    pub fn is_usable(&self, step: Step) -> bool {
        self.exchange.allows(step)
            && self.component[step.node] == self.component[self.exchange.head(step)]
    }

    /// Whether `step` is in the assignment or in the tree.
    #[inline]
    pub fn has(&self, step: Step) -> bool {
        let head = self.exchange.head(step);
        head == step.node || self.parent[head] == step.node
    }

    /// The last time at which `step` may have come nearer to gaining.
    #[inline]
    pub fn favoured_at(&self, step: Step) -> u32 {
        self.shortened_at[step.node].max(self.lengthened_at[step.task])
    }

    /// Two changes to the assignment, of which the first is the cheaper exactly if `step` gains. That is
    /// a usable arc which the tree lacks. `None` if forbidden cells leave no such pair.
    pub fn price(&mut self, step: Step) -> Option<[Edit; 2]> {
        let Self { exchange, parent, component, closer, cycles, .. } = self;
        let head = exchange.head(step);
        // The tree's path that ends in `last`, from the root or else from `head`.
        let trace = |path: &mut Vec<Step>, mut last: Step| {
            path.push(last);
            while last.node != head && parent[last.node] != last.node {
                last = exchange.step_to(parent[last.node], last.node);
                path.push(last);
            }
            path.reverse();
        };
        cycles[0].clear();
        cycles[1].clear();
        trace(&mut cycles[0], step);
        let closes_cycle = cycles[0][0].node == head;
        if !closes_cycle {
            trace(&mut cycles[1], exchange.step_to(parent[head], head));
            if !closer.close(exchange, cycles, |node| component[node] == component[head]) {
                return None;
            }
        }
        Some(exchange.change([&cycles[0], &cycles[1]]).edits)
    }

    /// Brings in the arc that was priced last, and gives the tree's former arc to the same task.
    pub fn pivot(&mut self, step: Step) -> Step {
        let head = self.exchange.head(step);
        let closes_cycle = self.cycles[1].is_empty();
        let former = Step { node: self.parent[head], ..step };
        self.clock += 1;
        self.linked_at[step.task] = self.clock;
        let mut below = vec![head];
        while let Some(node) = below.pop() {
            below.extend(&self.children[node]);
            if closes_cycle {
                self.lengthened_at[self.exchange.task_of[node]] = self.clock;
            } else {
                self.shortened_at[node] = self.clock;
            }
        }
        if closes_cycle {
            self.rotate()
        } else {
            self.hang(head, step.node)
        }
        former
    }

    /// Moves the tasks round the cycle that was priced, and turns its path in the tree upside down.
    fn rotate(&mut self) {
        let cycle = std::mem::take(&mut self.cycles[0]);
        let top = cycle[0].node;
        let bottom = cycle[cycle.len() - 1].node;
        let above = self.parent[top];
        for pair in cycle.windows(2) {
            self.hang(pair[0].node, pair[1].node);
        }
        if self.exchange.is_pool(top) {
            self.hang(top, top);
            self.hang(bottom, top);
        } else {
            self.hang(bottom, if above == top { bottom } else { above });
        }
        self.exchange.rotate(&cycle);
    }

    /// Makes `node` a child of `parent`, or a root if they are the same.
    fn hang(&mut self, node: usize, parent: usize) {
        let former = std::mem::replace(&mut self.parent[node], parent);
        self.children[former].retain(|&child| child != node);
        if parent != node {
            self.children[parent].push(node);
        }
    }
}
