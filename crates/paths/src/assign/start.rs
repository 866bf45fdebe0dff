//! A first assignment and a first tree, which take no question.

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::Halt;

use super::Assignments;
use super::breadth_first::BreadthFirst;
use super::exchange::Exchange;

/// Gives each agent in turn a task, along a shortest augmenting path.
pub(super) fn first_assignment(family: &Assignments) -> Result<Exchange, Halt> {
    let mut exchange = Exchange::unassigned(family);
    let mut breadth_first = BreadthFirst::default();
    for agent in 0..exchange.agents {
        checkpoint();
        let is_pool = |node| exchange.is_pool(node);
        let Some(path) = breadth_first.search(&exchange, agent, is_pool, |_| true) else {
            return Err(too_few_tasks(family, breadth_first.reached.len()));
        };
        exchange.take(&path);
    }
    exchange.find_free_task();
    Ok(exchange)
}

/// The agents that a failed search has reached have too few tasks among them (Hall's condition).
fn too_few_tasks(family: &Assignments, agents: usize) -> Halt {
    let is_wide = family.rows() <= family.columns();
    let [agent, task] = if is_wide { ["row", "column"] } else { ["column", "row"] };
    let cause = match agents {
        1 => format!("a {agent} has no other"),
        _ => format!("{agents} {agent}s compete for one {task} fewer"),
    };
    Halt::no_solution(format!("no assignment avoids the forbidden cells: {cause}"))
}

/// A tree in each strong component, by Kosaraju's algorithm: each node's parent, and each node's root.
/// A root is its own parent, and the pool is always a root.
pub(super) fn first_tree(exchange: &Exchange) -> [Vec<usize>; 2] {
    const UNSEEN: usize = usize::MAX;
    let mut parent = vec![UNSEEN; exchange.nodes()];
    let mut root_of = parent.clone();
    let mut breadth_first = BreadthFirst::default();
    for root in backward_postorder(exchange).into_iter().rev() {
        if parent[root] != UNSEEN {
            continue;
        }
        breadth_first.search(exchange, root, |_| false, |node| parent[node] == UNSEEN);
        for &node in &breadth_first.reached {
            parent[node] = breadth_first.reached_by[node].map_or(root, |step| step.node);
            root_of[node] = root;
        }
    }
    [parent, root_of]
}

/// The nodes as a depth-first search against the arcs leaves them. It starts at the pool.
fn backward_postorder(exchange: &Exchange) -> Vec<usize> {
    let nodes = exchange.nodes();
    let has_arc = |tail: usize, head: usize| match exchange.is_pool(head) {
        true => exchange.steps(tail).any(|step| exchange.head(step) == head),
        false => exchange.allows(exchange.step_to(tail, head)),
    };
    let mut is_seen = vec![false; nodes];
    let mut order = Vec::new();
    // Each entry is a node, with the tails that are still to be tried for it.
    let mut stack = Vec::new();
    for start in (exchange.agents..nodes).chain(0..exchange.agents) {
        if !std::mem::replace(&mut is_seen[start], true) {
            stack.push((start, 0..nodes));
        }
        while let Some((head, tails)) = stack.last_mut() {
            if let Some(tail) = tails.find(|&tail| !is_seen[tail] && has_arc(tail, *head)) {
                is_seen[tail] = true;
                stack.push((tail, 0..nodes));
            } else {
                order.push(*head);
                stack.pop();
            }
        }
    }
    order
}
