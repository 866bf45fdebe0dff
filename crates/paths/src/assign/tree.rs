//! A tree of alternating paths in each strong component of the exchange graph: a basis of the network
//! simplex method.
//!
//! If no arc shortens a path or closes a negative cycle, the paths' lengths are dual potentials, and
//! the assignment is optimal. Arcs between components are in no assignment.

use cmpopt_oracle::driver::{Change, Edit, Edited, Offers};

use super::closing::Closer;
use super::exchange::{Exchange, Step};

pub(super) struct Tree<'a> {
    pub exchange: Exchange<'a>,
    /// A root is its own parent. The pool is always one.
    pub parent: Vec<usize>,
    children: Vec<Vec<usize>>,
    /// How many arcs have entered.
    pub clock: u64,
    /// When each task last came to link two other nodes than before.
    pub linked_at: Vec<u64>,
    /// When each node's path last became shorter, and when each task's last became longer.
    shortened_at: Vec<u64>,
    lengthened_at: Vec<u64>,
    /// A number for each node's strong component.
    pub component: Vec<usize>,
    closer: Closer,
    /// The cycle with the arc that is being priced, and the one without.
    cycles: [Vec<Step>; 2],
}

/// What an arc would do if it entered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Effect {
    /// It is in the assignment or the tree already.
    Nothing,
    Path,
    Cycle,
    /// It gives a path that no two assignments compare with the tree's.
    Unknown,
}

/// What became of an offer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Queued,
    Needless,
    /// No question could be asked.
    Open,
}

impl<'a> Tree<'a> {
    /// Kosaraju's second pass is a breadth-first search, which plants the trees.
    pub fn new(exchange: Exchange<'a>) -> Self {
        const UNSEEN: usize = usize::MAX;
        let mut parent = vec![UNSEEN; exchange.nodes()];
        let mut component = parent.clone();
        for root in backward_postorder(&exchange).into_iter().rev() {
            if parent[root] != UNSEEN {
                continue;
            }
            parent[root] = root;
            let mut queue = std::collections::VecDeque::from([root]);
            while let Some(node) = queue.pop_front() {
                component[node] = root;
                for head in exchange.steps(node).map(|step| exchange.head(step)) {
                    if parent[head] == UNSEEN {
                        parent[head] = node;
                        queue.push_back(head);
                    }
                }
            }
        }
        let mut children = vec![Vec::new(); parent.len()];
        for node in (0..parent.len()).filter(|&node| parent[node] != node) {
            children[parent[node]].push(node);
        }
        Self {
            children,
            clock: 0,
            linked_at: vec![0; exchange.tasks],
            shortened_at: vec![0; parent.len()],
            lengthened_at: vec![0; exchange.tasks],
            closer: Closer::new(&exchange),
            exchange,
            parent,
            component,
            cycles: Default::default(),
        }
    }

    /// Whether `step` is in some assignment.
    #[inline]
    pub fn is_usable(&self, step: Step) -> bool {
        self.exchange.allows(step)
            && self.component[step.node] == self.component[self.exchange.head(step)]
    }

    /// The two assignments that price a usable arc, the one that has it first.
    #[cfg(feature = "gmp")]
    pub fn question(&mut self, step: Step) -> Option<Edited<'_>> {
        matches!(self.price(step), Effect::Path | Effect::Cycle).then(|| self.priced())
    }

    /// Adds a usable arc to `offers`, unless it is settled without a question.
    pub fn offer<T: Copy>(&mut self, step: Step, offer: T, offers: &mut Offers<T>) -> Verdict {
        match self.price(step) {
            Effect::Nothing => Verdict::Needless,
            Effect::Unknown => Verdict::Open,
            Effect::Path | Effect::Cycle => {
                self.priced();
                offers.push(offer, &mut self.exchange.edits);
                Verdict::Queued
            }
        }
    }

    /// Lets an arc enter that the `asked` changes showed to gain, unless the tree has since made it
    /// another question. Gives the arc that it displaces.
    pub fn enter(&mut self, step: Step, asked: &[Edit; 2]) -> Option<Step> {
        let head = self.exchange.head(step);
        let displaced = Step { node: self.parent[head], ..step };
        match self.price(step) {
            Effect::Nothing | Effect::Unknown => return None,
            _ if self.priced().edits != asked.each_ref() => return None,
            Effect::Path => {
                self.tick(step);
                for node in self.subtree(head) {
                    self.shortened_at[node] = self.clock;
                }
                self.hang(head, step.node);
            }
            Effect::Cycle => {
                self.tick(step);
                for node in self.subtree(head) {
                    self.lengthened_at[self.exchange.task_of[node]] = self.clock;
                }
                self.rotate();
            }
        }
        Some(displaced)
    }

    /// Whether an arc outside the tree may cost less than it did at `clock`.
    #[inline]
    pub fn may_have_fallen(&self, step: Step, clock: u64) -> bool {
        let changed_at = self.shortened_at[step.node].max(self.lengthened_at[step.task]);
        let head = self.exchange.head(step);
        changed_at > clock && head != step.node && self.parent[head] != step.node
    }

    /// The nodes, each after its parent.
    pub fn downward(&self) -> Vec<usize> {
        let roots = (0..self.parent.len()).filter(|&node| self.parent[node] == node);
        roots.flat_map(|root| self.subtree(root)).collect()
    }

    /// Compares the arcs into `task` from two `tails` whose paths part at `fork`. No cell may be
    /// forbidden.
    pub fn duel(&self, tails: [usize; 2], task: usize, fork: usize) -> Change<'_> {
        let holder = self.exchange.holder[task];
        let cycle = |tail: usize| {
            let mut steps = Vec::new();
            if tail == holder {
                return steps;
            }
            steps.push(Step { node: tail, task });
            let mut node = tail;
            while node != fork {
                steps.push(self.exchange.step_to(self.parent[node], node));
                node = self.parent[node];
            }
            if fork != holder {
                steps.push(self.exchange.step_to(holder, fork));
            }
            steps
        };
        self.exchange.change([&cycle(tails[0]), &cycle(tails[1])])
    }

    fn tick(&mut self, entrant: Step) {
        self.clock += 1;
        self.linked_at[entrant.task] = self.clock;
    }

    /// The nodes from `top` down, each after its parent.
    fn subtree(&self, top: usize) -> Vec<usize> {
        let mut nodes = vec![top];
        let mut searched = 0;
        while let Some(&node) = nodes.get(searched) {
            nodes.extend(&self.children[node]);
            searched += 1;
        }
        nodes
    }

    /// Makes `node` a child of `parent`, or a root if they are the same.
    fn hang(&mut self, node: usize, parent: usize) {
        let former = std::mem::replace(&mut self.parent[node], parent);
        self.children[former].retain(|&child| child != node);
        if parent != node {
            self.children[parent].push(node);
        }
    }

    fn priced(&mut self) -> Edited<'_> {
        self.exchange.question([&self.cycles[0], &self.cycles[1]])
    }

    /// Fills `cycles`.
    fn price(&mut self, step: Step) -> Effect {
        let Self { exchange, parent, component, closer, cycles, .. } = self;
        let head = exchange.head(step);
        if head == step.node || parent[head] == step.node {
            return Effect::Nothing;
        }
        // The path down to `last`, from the root or else from `head`.
        let trace = |path: &mut Vec<Step>, mut last: Step| {
            path.clear();
            path.push(last);
            while last.node != head && parent[last.node] != last.node {
                last = exchange.step_to(parent[last.node], last.node);
                path.push(last);
            }
            path.reverse();
        };
        trace(&mut cycles[0], step);
        if cycles[0][0].node == head {
            cycles[1].clear();
            return Effect::Cycle;
        }
        trace(&mut cycles[1], exchange.step_to(parent[head], head));
        let is_closed = closer.close(exchange, cycles, |node| component[node] == component[head]);
        if is_closed { Effect::Path } else { Effect::Unknown }
    }

    /// Moves the tasks round the cycle that was priced, and turns its path upside down.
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
}

/// The nodes as a depth-first search against the arcs leaves them. It starts at the pool.
fn backward_postorder(exchange: &Exchange<'_>) -> Vec<usize> {
    let nodes = exchange.nodes();
    let has_arc = |tail: usize, head: usize| match exchange.is_pool(head) {
        true => exchange.steps(tail).any(|step| exchange.head(step) == head),
        false => exchange.allows(exchange.step_to(tail, head)),
    };
    let mut is_seen = vec![false; nodes];
    let mut order = Vec::new();
    for start in (exchange.agents..nodes).chain(0..exchange.agents) {
        let mut stack = Vec::from_iter((!is_seen[start]).then_some((start, 0..nodes)));
        is_seen[start] = true;
        while let Some((head, tails)) = stack.last_mut() {
            match tails.find(|&tail| !is_seen[tail] && has_arc(tail, *head)) {
                Some(tail) => {
                    is_seen[tail] = true;
                    stack.push((tail, 0..nodes));
                }
                None => order.extend(stack.pop().map(|(node, _)| node)),
            }
        }
    }
    order
}
