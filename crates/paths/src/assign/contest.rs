//! Prices all arcs into a task by a knock-out up the tree, where no cell is forbidden.
//!
//! Two arcs into one task are compared along the tree's path between their tails, and the answer holds
//! while that path stands. Neighbours in the tree meet first, so those paths are short, and most answers
//! outlast a change to the tree. A later contest admits only the arcs whose defeat has lapsed.

use std::cell::RefCell;

use cmpopt_oracle::driver::{Ask, Change, Halt, Lockstep};

use super::exchange::Step;
use super::tree::Tree;

/// An arc is promising if it led this many when it lost.
const PROMISING_LEAD: usize = 24;

/// What is remembered of one task's last contest.
#[derive(Clone)]
struct Record {
    /// The tree's clock then.
    held_at: u64,
    /// For each node, one whose arc was no dearer, or else itself.
    beaten_by: Vec<u16>,
}

/// What some contests found.
#[derive(Default)]
pub(super) struct Results {
    /// Only these arcs can shorten a path or close a negative cycle.
    pub winners: Vec<Step>,
    /// These came near to winning.
    pub promising: Vec<Step>,
    pub matches: usize,
}

/// The best arc from some part of the tree.
#[derive(Clone, Copy)]
struct Leader {
    node: usize,
    /// How many arcs it is known to be as cheap as.
    led: usize,
}

pub(super) struct Contests(Vec<RefCell<Record>>);

impl Contests {
    pub fn new(nodes: usize, tasks: usize) -> Self {
        let record = Record { held_at: 0, beaten_by: (0..nodes as u16).collect() };
        Self(vec![RefCell::new(record); tasks])
    }

    /// Holds a contest for each of the distinct `tasks`, in shared batches.
    pub fn hold(
        &mut self,
        oracle: &mut dyn Ask,
        tree: &Tree<'_>,
        tasks: &[usize],
    ) -> Result<Results, Halt> {
        let venue = Venue {
            tree,
            downward: tree.downward(),
            lockstep: Lockstep::default(),
            results: RefCell::default(),
        };
        let contests = tasks.iter().map(async |&task| {
            venue.knock_out(task, &self.0[task]).await;
            Ok(())
        });
        venue.lockstep.run(oracle, contests)?;
        Ok(venue.results.into_inner())
    }
}

/// A tree that stands still, and the contests on it.
struct Venue<'t> {
    tree: &'t Tree<'t>,
    /// The nodes, each after its parent.
    downward: Vec<usize>,
    lockstep: Lockstep<Change<'t>>,
    results: RefCell<Results>,
}

impl Venue<'_> {
    /// The task splits the tree: arcs from its holder's subtree close cycles, and the others give paths.
    /// Each part has its own winner.
    async fn knock_out(&self, task: usize, record: &RefCell<Record>) {
        let tree = self.tree;
        let holder = tree.exchange.holder[task];
        let mut leaders = self.entrants(task, &mut record.borrow_mut());
        for &node in self.downward.iter().rev() {
            let Some(lower) = leaders[node] else { continue };
            let parent = tree.parent[node];
            if parent == node || node == holder {
                self.results.borrow_mut().winners.push(Step { node: lower.node, task });
                continue;
            }
            let Some(upper) = leaders[parent].replace(lower) else { continue };
            let answer = self.lockstep.ask(tree.duel([lower.node, upper.node], task, parent)).await;
            // The tree's own arc wins a tie, and then nothing is left to ask.
            let lower_wins = answer.is_lt() || answer.is_eq() && lower.node == tree.parent[holder];
            let [winner, loser] = if lower_wins { [lower, upper] } else { [upper, lower] };
            leaders[parent] = Some(Leader { led: winner.led + loser.led, ..winner });
            record.borrow_mut().beaten_by[loser.node] = winner.node as u16;

            let mut results = self.results.borrow_mut();
            results.matches += 1;
            if loser.led >= PROMISING_LEAD {
                results.promising.push(Step { node: loser.node, task });
            }
        }
    }

    /// Each node whose arc has no defeat that still holds, as its own leader.
    fn entrants(&self, task: usize, record: &mut Record) -> Vec<Option<Leader>> {
        let tree = self.tree;
        // The top of each node's piece of the tree, without the task and the links that are new.
        let mut tops = Vec::from_iter(0..self.downward.len());
        for &node in &self.downward {
            let link = tree.exchange.task_of[node];
            if link != task && tree.linked_at[link] <= record.held_at {
                tops[node] = tops[tree.parent[node]];
            }
        }
        record.held_at = tree.clock;
        let entrant = |(node, beaten_by): (usize, &mut u16)| {
            if tops[node] != tops[usize::from(*beaten_by)] {
                *beaten_by = node as u16;
            }
            (node == usize::from(*beaten_by)).then_some(Leader { node, led: 1 })
        };
        record.beaten_by.iter_mut().enumerate().map(entrant).collect()
    }
}
