//! A tree of alternating paths in each strong component of the exchange graph: a basis of the network
//! simplex method.
//!
//! An arc outside the tree *gains* if it shortens its head's path or closes a negative cycle, and a
//! *pivot* then brings it in. If no arc gains, the paths' lengths are dual potentials, and the assignment
//! is optimal. Arcs between components are in no assignment.

use cmpopt_core::driver::Deferred;
use cmpopt_core::{Chains, Element, Fork, Link, Question};
use cmpopt_kernels::graph::Buckets;

use super::cells::Step;
use super::closing::Closer;
use super::exchange::Exchange;
use super::start::first_tree;
use super::tuning::CHAINS_PER_NODE;

#[derive(Clone, Copy, Default)]
struct Node {
    /// Its neighbours in the tree's preorder, which is a ring through all components.
    before: u16,
    after: u16,
    depth: u16,
    /// Its path, and the cells that the last arc of that adds and removes.
    chain: u32,
    swap: [Element; 2],
}

pub(super) struct Tree {
    pub exchange: Exchange,
    /// A root is its own parent. The pool is always one.
    pub parent: Vec<usize>,
    /// A number for each node's strong component.
    pub component: Vec<usize>,
    /// Counts the pivots, from 1.
    pub clock: u32,
    /// When each node's path last became shorter, and that to each task longer.
    pub shortened_at: Vec<u32>,
    pub lengthened_at: Vec<u32>,
    /// The paths that the tree has had.
    pub chains: Chains,
    nodes: Vec<Node>,
}

impl Tree {
    pub fn new(exchange: Exchange) -> Self {
        let [parent, component] = first_tree(&exchange);
        let count = parent.len();
        let is_root = |node: &usize| parent[*node] == *node;
        let children = Buckets::new(
            count,
            (0..count).filter(|node| !is_root(node)).map(|node| (parent[node] as u32, node)),
        );
        let mut stack = Vec::from_iter((0..count).filter(is_root));
        let mut order = Vec::new();
        while let Some(node) = stack.pop() {
            order.push(node);
            stack.extend(children.get(node as u32));
        }
        let mut tree = Self {
            component,
            clock: 1,
            shortened_at: vec![1; count],
            lengthened_at: vec![1; exchange.tasks],
            chains: Chains::default(),
            nodes: vec![Node::default(); count],
            exchange,
            parent,
        };
        for (&node, &next) in order.iter().zip(order.iter().cycle().skip(1)) {
            tree.join(node, next);
            tree.hang(node, tree.parent[node]);
            tree.trace(node);
        }
        tree
    }

    /// All nodes, each after its parent.
    pub fn downward(&self) -> Vec<usize> {
        let root = (0..self.parent.len()).rfind(|&node| self.parent[node] == node);
        std::iter::successors(root, |&node| Some(self.nodes[node].after.into()))
            .take(self.nodes.len())
            .collect()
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

    /// Lists the paths afresh if the old ones have become many.
    pub fn tidy(&mut self) {
        if self.chains.links().len() > CHAINS_PER_NODE * self.nodes.len() {
            self.chains = Chains::default();
            self.downward().into_iter().for_each(|node| self.trace(node));
        }
    }

    /// The path that ends in `step`, as one side of a fork.
    #[inline(always)]
    pub fn side(&self, step: Step) -> (u32, Element) {
        (self.nodes[step.node].chain, self.exchange.cell(step))
    }

    /// The question that compares the paths that end in two `steps` to one task. They must have
    /// [`cycles`](Self::cycles).
    #[inline(always)]
    pub fn question(&self, steps: [Step; 2]) -> impl Question {
        let fork = Fork { chains: &self.chains, sides: [self.side(steps[0]), self.side(steps[1])] };
        Deferred::new(fork, move || {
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

    /// Brings in an arc that gains, and gives the cell that has left the tree.
    pub fn pivot(&mut self, step: Step) -> Step {
        let head = self.exchange.head(step);
        self.clock += 1;
        let Node { before, depth, .. } = self.nodes[head];
        let steps_up = self.nodes[step.node].depth.saturating_sub(depth);
        if (0..steps_up).fold(step.node, |node, _| self.parent[node]) == head {
            return self.rotate(&self.path_to(step));
        }
        let former = Step { node: self.parent[head], ..step };
        self.hang(head, step.node);
        let mut last = head;
        let after = loop {
            self.trace(last);
            self.shortened_at[last] = self.clock;
            let next = usize::from(self.nodes[last].after);
            // The subtree ends at a node that was no deeper than its top. The ring comes to a root first.
            if self.nodes[next].depth <= depth {
                break next;
            }
            last = next;
        };
        self.join(before.into(), after);
        self.join(last, self.nodes[step.node].after.into());
        self.join(step.node, head);
        former
    }

    /// Moves the tasks round a `cycle`, and turns its path in the tree upside down.
    fn rotate(&mut self, cycle: &[Step]) -> Step {
        let top = cycle[0].node;
        let bottom = cycle[cycle.len() - 1].node;
        let first_agent = cycle[usize::from(self.exchange.is_pool(top))].node;
        let former = self.exchange.step_to(first_agent, first_agent);
        // Each node of the subtree, with the place on the cycle of its nearest ancestor there, from the bottom up.
        let Node { before, depth: top_depth, mut after, .. } = self.nodes[top];
        let mut place = 0;
        let mut placed = vec![(cycle.len() as u32 - 1, top)];
        while let node = usize::from(after)
            && self.nodes[node].depth > top_depth
        {
            let depth = usize::from(self.nodes[node].depth - top_depth);
            place = if cycle.get(depth).is_some_and(|step| step.node == node) {
                depth
            } else {
                place.min(depth - 1)
            };
            placed.push(((cycle.len() - 1 - place) as u32, node));
            after = self.nodes[node].after;
        }
        let mut order = Buckets::new(cycle.len(), placed.into_iter()).into_items();

        let above = if self.parent[top] == top { bottom } else { self.parent[top] };
        self.exchange.rotate(cycle);
        cycle.windows(2).for_each(|pair| self.hang(pair[0].node, pair[1].node));
        if self.exchange.is_pool(top) {
            self.hang(top, top);
            self.hang(bottom, top);
            let pool = order.iter().position(|&node| node == top).unwrap_or_default();
            order[..=pool].rotate_right(1);
        } else {
            self.hang(bottom, above);
        }

        let is_whole_ring = usize::from(after) == top;
        let [before, after] = if is_whole_ring {
            [order[order.len() - 1], order[0]]
        } else {
            [before.into(), after.into()]
        };
        let mut last = before;
        for node in order {
            self.join(last, node);
            self.trace(node);
            self.lengthened_at[self.exchange.task_of[node]] = self.clock;
            last = node;
        }
        self.join(last, after);
        // Its task may now be free, and so have no node of its own.
        self.lengthened_at[former.task] = self.clock;
        former
    }

    /// Makes `node` a child of `parent`, or a root if they are the same.
    #[inline]
    fn hang(&mut self, node: usize, parent: usize) {
        self.parent[node] = parent;
        self.nodes[node].swap =
            [parent, node].map(|taker| self.exchange.cell(self.exchange.step_to(taker, node)));
    }

    /// Puts `next` right after `node` in the preorder.
    #[inline]
    fn join(&mut self, node: usize, next: usize) {
        self.nodes[node].after = next as u16;
        self.nodes[next].before = node as u16;
    }

    /// Gives `node` its path and depth, from those of its parent.
    #[inline(always)]
    fn trace(&mut self, node: usize) {
        let parent = self.parent[node];
        let Node { chain: previous, depth, .. } = self.nodes[parent];
        let own = &mut self.nodes[node];
        let [added, removed] = own.swap;
        (own.chain, own.depth) = match parent == node {
            true => (0, 0),
            false => (self.chains.push(Link { previous, added, removed }), depth + 1),
        };
    }
}
