//! A tree of alternating paths in each strong component of the exchange graph: a basis of the network
//! simplex method.
//!
//! An arc outside the tree *gains* if it shortens its head's path or closes a negative cycle, and a
//! *pivot* then brings it in. If no arc gains, the paths' lengths are dual potentials, and the assignment
//! is optimal. Arcs between components are in no assignment.

use cmpopt_core::driver::Deferred;
use cmpopt_core::{Chains, Fork, Link, Question};

use super::closing::Closer;
use super::exchange::{Exchange, Step};
use super::start::first_tree;
use super::tuning::CHAINS_PER_NODE;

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
    /// The paths that the tree has had, and which of them each node has now.
    chains: Chains,
    chain_of: Vec<u32>,
}

impl<'a> Tree<'a> {
    pub fn new(exchange: Exchange<'a>) -> Self {
        let [parent, component] = first_tree(&exchange);
        let mut children = vec![Vec::new(); parent.len()];
        for node in (0..parent.len()).filter(|&node| parent[node] != node) {
            children[parent[node]].push(node);
        }
        let mut tree = Self {
            children,
            component,
            clock: 1,
            linked_at: vec![1; exchange.tasks],
            shortened_at: vec![1; parent.len()],
            lengthened_at: vec![1; exchange.tasks],
            chains: Chains::default(),
            chain_of: vec![0; parent.len()],
            exchange,
            parent,
        };
        tree.renew_chains(tree.downward());
        tree
    }

    /// All nodes, each after its parent.
    pub fn downward(&self) -> Vec<usize> {
        self.below((0..self.parent.len()).filter(|&node| self.parent[node] == node).collect())
    }

    /// Some `nodes` and then their descendants, each after its parent.
    fn below(&self, mut nodes: Vec<usize>) -> Vec<usize> {
        let mut position = 0;
        while let Some(&node) = nodes.get(position) {
            nodes.extend(&self.children[node]);
            position += 1;
        }
        nodes
    }

    /// The last time at which `step` may have come nearer to gaining.
    #[inline]
    pub fn favoured_at(&self, step: Step) -> u32 {
        self.shortened_at[step.node].max(self.lengthened_at[step.task])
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

    /// `step`, and the cell that has its task now. The first is the cheaper exactly if it gains.
    #[inline]
    pub fn against_holder(&self, step: Step) -> [Step; 2] {
        [step, Step { node: self.exchange.head(step), ..step }]
    }

    /// The paths that end in two `steps` to one task.
    #[inline]
    pub fn fork(&self, steps: [Step; 2]) -> Fork<'_> {
        let sides = steps.map(|step| (self.chain_of[step.node], self.exchange.cell(step)));
        Fork { chains: &self.chains, sides }
    }

    /// The question that compares them. They must have [`cycles`](Self::cycles).
    #[inline]
    pub fn question(&self, steps: [Step; 2]) -> impl Question {
        Deferred::new(self.fork(steps), move || {
            let [a, b] = self.cycles(steps, &mut Closer::default()).expect("it has a question");
            self.exchange.change([&a, &b])
        })
    }

    /// Two cycles that differ as those paths do, unless forbidden cells leave none. The second step
    /// is the holder's, or else both steps or neither come from the holder's subtree.
    pub fn cycles(&self, steps: [Step; 2], closer: &mut Closer) -> Option<[Vec<Step>; 2]> {
        let head = self.exchange.head(steps[0]);
        let mut paths = steps.map(|step| self.path_to(step));
        if paths[0][0].node == head {
            // Both close cycles by themselves. The holder's own cell stands for no change at all.
            if steps[1].node == head {
                paths[1].clear();
            }
            return Some(paths);
        }
        // The path to the holder is then the tree's.
        if steps[1].node == head {
            paths[1] = self.path_to(self.exchange.step_to(self.parent[head], head));
        }
        let is_usable = |node: usize| self.component[node] == self.component[head];
        closer.close(&self.exchange, &mut paths, is_usable).then_some(paths)
    }

    /// The tree's path that ends in `last`: from its head if that makes a cycle, or else from the root.
    fn path_to(&self, mut last: Step) -> Vec<Step> {
        let head = self.exchange.head(last);
        let mut path = Vec::with_capacity(32);
        path.push(last);
        while last.node != head && self.parent[last.node] != last.node {
            last = self.exchange.step_to(self.parent[last.node], last.node);
            path.push(last);
        }
        path.reverse();
        path
    }

    /// Brings in an arc that gains, and gives the tree's former arc to the same task.
    pub fn pivot(&mut self, step: Step) -> Step {
        let head = self.exchange.head(step);
        let former = Step { node: self.parent[head], ..step };
        self.clock += 1;
        self.linked_at[step.task] = self.clock;
        let path = self.path_to(step);
        let closes_cycle = path[0].node == head;
        if closes_cycle {
            self.rotate(&path);
        } else {
            self.hang(head, step.node);
        }
        let moved = self.below(vec![if closes_cycle { step.node } else { head }]);
        for &node in &moved {
            if closes_cycle {
                self.lengthened_at[self.exchange.task_of[node]] = self.clock;
            } else {
                self.shortened_at[node] = self.clock;
            }
        }
        self.renew_chains(moved);
        former
    }

    /// Notes the paths to some `nodes`, each of which comes after its parent.
    fn renew_chains(&mut self, mut nodes: Vec<usize>) {
        if self.chains.links().len() > CHAINS_PER_NODE * self.parent.len() {
            self.chains = Chains::default();
            nodes = self.downward();
        }
        for node in nodes {
            let parent = self.parent[node];
            let previous = if parent == node { 0 } else { self.chain_of[parent] };
            let [added, removed] =
                [parent, node].map(|it| self.exchange.cell(self.exchange.step_to(it, node)));
            self.chain_of[node] = self.chains.push(Link { previous, added, removed });
        }
    }

    /// Moves the tasks round a `cycle`, and turns its path in the tree upside down.
    fn rotate(&mut self, cycle: &[Step]) {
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
        self.exchange.rotate(cycle);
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
