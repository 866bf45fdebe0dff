//! Two paths to one node can be compared if the same way back closes both into cycles.

use super::breadth_first::BreadthFirst;
use super::cells::Step;
use super::exchange::Exchange;

/// The search for ways back, and its scratch space.
#[derive(Default)]
pub(super) struct Closer {
    /// During a search, how many steps along its path each node of the paths is.
    places: Vec<Option<usize>>,
    breadth_first: BreadthFirst,
}

impl Closer {
    /// Turns two different `paths` with one start and one end into cycles that differ as they did, and
    /// says whether that could be done. The way back keeps to nodes that are `usable`.
    pub fn close(
        &mut self,
        exchange: &Exchange,
        paths: &mut [Vec<Step>; 2],
        usable: impl Fn(usize) -> bool,
    ) -> bool {
        let [a, b] = &*paths;
        let fork = a.iter().zip(b).take_while(|(x, y)| x == y).count();
        let direct = exchange.step_to(exchange.head(a[a.len() - 1]), a[fork].node);
        let found = match exchange.allows(direct) {
            true => Some((fork, vec![direct])),
            false => self.way_back(exchange, [a, b], fork, usable),
        };
        let Some((skipped, way)) = found else { return false };
        for path in paths {
            path.drain(..skipped);
            path.extend(&way);
        }
        true
    }

    /// A way from the paths' end to a node at most `fork` steps along them, with how many steps along
    /// that node is. It passes no other node of theirs.
    pub fn way_back(
        &mut self,
        exchange: &Exchange,
        paths: [&[Step]; 2],
        fork: usize,
        usable: impl Fn(usize) -> bool,
    ) -> Option<(usize, Vec<Step>)> {
        let places = &mut self.places;
        places.resize(exchange.nodes(), None);
        for (place, step) in paths.iter().flat_map(|path| path.iter().enumerate()) {
            places[step.node] = Some(place);
        }
        let end = exchange.head(paths[0][paths[0].len() - 1]);
        let is_shared = |node: usize| places[node].is_some_and(|place| place <= fork);
        let is_free = |node: usize| places[node].is_none() && usable(node);
        let way = self.breadth_first.search(exchange, end, is_shared, is_free);
        let found = way.and_then(|way| Some((places[exchange.head(way[0])]?, way)));
        for step in paths.into_iter().flatten() {
            places[step.node] = None;
        }
        found
    }
}
