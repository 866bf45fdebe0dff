//! Two paths to one node can be compared if the same way back closes both into cycles.

use super::exchange::{Exchange, Step};

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Open,
    Blocked,
    /// It is this many steps along both paths.
    Shared(usize),
    Reached(Step),
}

/// The search for ways back, and its scratch space.
pub(super) struct Closer {
    marks: Vec<Mark>,
    queue: Vec<usize>,
}

impl Closer {
    pub fn new(exchange: &Exchange<'_>) -> Self {
        Self { marks: vec![Mark::Open; exchange.nodes()], queue: Vec::new() }
    }

    /// Turns two `paths` with one start and one end into cycles that differ as they did. If that
    /// cannot be done they stay as they are. The way back keeps to nodes that are `usable`.
    #[inline]
    pub fn close(
        &mut self,
        exchange: &Exchange<'_>,
        paths: &mut [Vec<Step>; 2],
        usable: impl Fn(usize) -> bool,
    ) -> bool {
        let end = exchange.head(paths[0][paths[0].len() - 1]);
        let direct = exchange.step_to(end, paths[0][0].node);
        if exchange.allows(direct) {
            for path in paths.iter_mut() {
                path.push(direct);
            }
            return true;
        }
        let fork = paths[0].iter().zip(&paths[1]).take_while(|(a, b)| a == b).count();
        let Some((skipped, way)) = self.search(exchange, [&paths[0], &paths[1]], fork, usable)
        else {
            return false;
        };
        for path in paths {
            path.drain(..skipped);
            path.extend(&way);
        }
        true
    }

    /// Whether `path` is the start of some cycle.
    pub fn can_close(
        &mut self,
        exchange: &Exchange<'_>,
        path: &[Step],
        usable: impl Fn(usize) -> bool,
    ) -> bool {
        self.search(exchange, [path, &[]], 0, usable).is_some()
    }

    /// A shortest way from the paths' end to a node at most `fork` steps along them, and how many
    /// steps along that node is.
    fn search(
        &mut self,
        exchange: &Exchange<'_>,
        paths: [&[Step]; 2],
        fork: usize,
        usable: impl Fn(usize) -> bool,
    ) -> Option<(usize, Vec<Step>)> {
        for (at, step) in paths.into_iter().flat_map(|path| path.iter().enumerate()) {
            self.marks[step.node] = if at <= fork { Mark::Shared(at) } else { Mark::Blocked };
        }
        let end = exchange.head(paths[0][paths[0].len() - 1]);
        self.marks[end] = Mark::Blocked;
        self.queue.push(end);
        let mut searched = 0;
        let mut found = None;
        while let Some(&node) = self.queue.get(searched).filter(|_| found.is_none()) {
            searched += 1;
            found = exchange.steps(node).find_map(|step| {
                let head = exchange.head(step);
                match self.marks[head] {
                    Mark::Shared(at) => return Some((at, step)),
                    Mark::Open if usable(head) => {
                        self.marks[head] = Mark::Reached(step);
                        self.queue.push(head);
                    }
                    _ => {}
                }
                None
            });
        }
        let earlier = |step: &Step| match self.marks[step.node] {
            Mark::Reached(step) => Some(step),
            _ => None,
        };
        let way =
            found.map(|(at, last)| (at, std::iter::successors(Some(last), earlier).collect()));
        for node in self.queue.drain(..).chain(paths.into_iter().flatten().map(|step| step.node)) {
            self.marks[node] = Mark::Open;
        }
        way
    }
}
