//! Dinic's maximum flow.

#[derive(Clone)]
pub(crate) struct Network {
    /// Each arc's head and spare capacity. Arc `a ^ 1` is the reverse of arc `a`.
    arcs: Vec<(usize, i64)>,
    outgoing: Vec<Vec<usize>>,
}

impl Network {
    pub fn new(nodes: usize) -> Self {
        Self { arcs: Vec::new(), outgoing: vec![Vec::new(); nodes] }
    }

    pub fn connect(&mut self, u: usize, v: usize, forward: i64, backward: i64) {
        for (tail, head, capacity) in [(u, v, forward), (v, u, backward)] {
            self.outgoing[tail].push(self.arcs.len());
            self.arcs.push((head, capacity));
        }
    }

    /// Sends as much more flow as fits, and returns that amount.
    pub fn saturate(&mut self, source: usize, sink: usize) -> i64 {
        let mut total = 0;
        loop {
            let levels = self.levels(source);
            if levels[sink].is_none() {
                return total;
            }
            let (mut tried, mut path) = (vec![0; levels.len()], Vec::<usize>::new());
            loop {
                let at = path.last().map_or(source, |&arc| self.arcs[arc].0);
                if at == sink {
                    let amount = path.iter().map(|&arc| self.arcs[arc].1).min().unwrap_or(0);
                    for arc in path.drain(..) {
                        self.arcs[arc].1 -= amount;
                        self.arcs[arc ^ 1].1 += amount;
                    }
                    total += amount;
                } else if let Some(&arc) = self.outgoing[at].get(tried[at]) {
                    let (head, spare) = self.arcs[arc];
                    if spare > 0 && levels[head] == levels[at].map(|level| level + 1) {
                        path.push(arc)
                    } else {
                        tried[at] += 1
                    }
                } else if let Some(arc) = path.pop() {
                    tried[self.arcs[arc ^ 1].0] += 1;
                } else {
                    break;
                }
            }
        }
    }

    /// The distance of each node that spare capacity reaches: one side of a minimum cut, once the
    /// network is saturated.
    pub fn levels(&self, source: usize) -> Vec<Option<u32>> {
        let (mut levels, mut queue) =
            (vec![None; self.outgoing.len()], std::collections::VecDeque::from([(source, 0)]));
        levels[source] = Some(0);
        while let Some((node, level)) = queue.pop_front() {
            for &(head, spare) in self.outgoing[node].iter().map(|&arc| &self.arcs[arc]) {
                if spare > 0 && levels[head].is_none() {
                    levels[head] = Some(level + 1);
                    queue.push_back((head, level + 1));
                }
            }
        }
        levels
    }
}
