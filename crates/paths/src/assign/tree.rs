//! A tree of alternating paths in each strong component of the exchange graph: a basis of the network
//! simplex method.
//!
//! If no arc shortens a path or closes a negative cycle, the paths' lengths are dual potentials, and
//! the assignment is optimal. Arcs between components are in no assignment.

use cmpopt_oracle::driver::{Edit, Edited, Offers};

use super::closing::Closer;
use super::exchange::{Exchange, Step};

pub(super) struct Tree<'a> {
    pub exchange: Exchange<'a>,
    /// A root is its own parent. The pool is always one.
    parent: Vec<usize>,
    /// A number for each node's strong component.
    pub component: Vec<usize>,
    closer: Closer,
    /// The cycle with the arc that is being priced, and the one without.
    cycles: [Vec<Step>; 2],
}

/// What an arc would do if it entered.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Change {
    /// It is in the assignment or the tree already.
    Nothing,
    Path,
    Cycle,
    /// It gives a path that no two assignments compare with the tree's.
    Unknown,
}

/// How an offer ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    Entered,
    Declined,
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
        Self {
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
        matches!(self.price(step), Change::Path | Change::Cycle).then(|| self.priced())
    }

    /// Adds a usable arc to `offers`, unless it is settled without a question.
    pub fn offer<T: Copy>(
        &mut self,
        step: Step,
        offer: T,
        offers: &mut Offers<T>,
    ) -> Option<Verdict> {
        match self.price(step) {
            Change::Nothing => Some(Verdict::Declined),
            Change::Unknown => Some(Verdict::Open),
            Change::Path | Change::Cycle => {
                self.priced();
                offers.push(offer, &mut self.exchange.edits);
                None
            }
        }
    }

    /// Lets an arc enter that the `asked` changes showed to gain, unless the tree has since made it
    /// another question. Says whether it entered.
    pub fn enter(&mut self, step: Step, asked: &[Edit; 2]) -> bool {
        match self.price(step) {
            Change::Nothing | Change::Unknown => return false,
            _ if self.priced().edits != asked.each_ref() => return false,
            Change::Path => self.parent[self.exchange.head(step)] = step.node,
            Change::Cycle => self.rotate(),
        }
        true
    }

    fn priced(&mut self) -> Edited<'_> {
        self.exchange.question([&self.cycles[0], &self.cycles[1]])
    }

    /// Fills `cycles`.
    fn price(&mut self, step: Step) -> Change {
        let Self { exchange, parent, component, closer, cycles } = self;
        let head = exchange.head(step);
        if head == step.node || parent[head] == step.node {
            return Change::Nothing;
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
            return Change::Cycle;
        }
        trace(&mut cycles[1], exchange.step_to(parent[head], head));
        let is_closed = closer.close(exchange, cycles, |node| component[node] == component[head]);
        if is_closed { Change::Path } else { Change::Unknown }
    }

    /// Moves the tasks round the cycle that was priced, and turns its path upside down.
    fn rotate(&mut self) {
        let cycle = &self.cycles[0];
        let top = cycle[0].node;
        let bottom = cycle[cycle.len() - 1].node;
        let above = self.parent[top];
        for pair in cycle.windows(2) {
            self.parent[pair[0].node] = pair[1].node;
        }
        if self.exchange.is_pool(top) {
            self.parent[top] = top;
            self.parent[bottom] = top;
        } else {
            self.parent[bottom] = if above == top { bottom } else { above };
        }
        self.exchange.rotate(cycle);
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
