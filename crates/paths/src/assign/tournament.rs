//! Finds the cheapest arcs into one task by a knock-out tournament up the tree. No cell may be forbidden.
//!
//! Two arcs into one task are compared along the tree's path between their tails. Neighbours in the tree
//! meet first, so those paths are short, and most outlast a pivot. An answer holds while its path stands, so
//! a later tournament admits only the arcs whose defeat has lapsed.

use std::cmp::Ordering;

use super::exchange::Step;
use super::tree::Tree;
use super::tuning::{PROMISING_WINS, RUNNER_UP_WINS};

/// How a tournament ended.
#[derive(Default)]
pub(super) struct Standings {
    /// If none of these gains, no entrant does.
    pub winners: Vec<Step>,
    /// These lost only in a late round, or to a winner.
    pub promising: Vec<Step>,
    pub matches: usize,
}

/// What one task's tournaments have shown.
#[derive(Clone, Default)]
pub(super) struct Defeats {
    /// The tree's clock at the task's last tournament.
    held_at: u32,
    /// For each node, one whose arc was no dearer.
    beaten_by: Vec<Option<u16>>,
}

impl Defeats {
    /// Forgets each defeat whose path in the tree has changed, or now passes the task.
    fn drop_lapsed(&mut self, tree: &Tree<'_>, downward: &[usize], task: usize) {
        // The top of each node's piece of the tree, when that is cut at the task and at new links.
        let mut tops = Vec::from_iter(0..downward.len());
        for &node in downward {
            let link = tree.exchange.task_of[node];
            if link != task && tree.linked_at[link] <= self.held_at {
                tops[node] = tops[tree.parent[node]];
            }
        }
        self.held_at = tree.clock;
        self.beaten_by.resize(downward.len(), None);
        for (node, beaten_by) in self.beaten_by.iter_mut().enumerate() {
            beaten_by.take_if(|winner| tops[node] != tops[usize::from(*winner)]);
        }
    }
}

/// The best arc from some part of the tree.
#[derive(Clone, Copy)]
struct Leader {
    step: Step,
    /// How many arcs it is known to be as cheap as.
    wins: usize,
}

/// The task splits the tree: arcs from its holder's subtree close cycles, and the others give paths. Each
/// part has its own winner. `downward` has the nodes, each after its parent.
pub(super) async fn tournament(
    tree: &Tree<'_>,
    downward: &[usize],
    task: usize,
    defeats: &mut Defeats,
    compare: impl AsyncFn([Step; 2]) -> Ordering,
) -> Standings {
    let holder = tree.exchange.head(Step { node: 0, task });
    defeats.drop_lapsed(tree, downward, task);
    let entrant = |(node, beaten_by): (usize, &Option<u16>)| {
        beaten_by.is_none().then_some(Leader { step: Step { node, task }, wins: 1 })
    };
    let mut leaders = Vec::from_iter(defeats.beaten_by.iter().enumerate().map(entrant));
    let mut standings = Standings::default();
    let mut losers = Vec::new();
    for &node in downward.iter().rev() {
        let Some(lower) = leaders[node] else { continue };
        let parent = tree.parent[node];
        if parent == node || node == holder {
            standings.winners.push(lower.step);
        } else if let Some(upper) = leaders[parent].replace(lower) {
            let answer = compare([lower.step, upper.step]).await;
            // The tree's own arc wins a tie, and then nothing is left to ask.
            let lower_wins = answer.is_lt() || answer.is_eq() && tree.has(lower.step);
            let [winner, loser] = if lower_wins { [lower, upper] } else { [upper, lower] };
            leaders[parent] = Some(Leader { wins: winner.wins + loser.wins, ..winner });
            defeats.beaten_by[loser.step.node] = Some(winner.step.node as u16);
            standings.matches += 1;
            losers.extend((loser.wins >= RUNNER_UP_WINS).then_some((loser, winner.step)));
        }
    }
    for (loser, victor) in losers {
        if loser.wins >= PROMISING_WINS || standings.winners.contains(&victor) {
            standings.promising.push(loser.step);
        }
    }
    standings
}
