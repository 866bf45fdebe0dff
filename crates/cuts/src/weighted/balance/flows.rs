//! Flows through the lower bounds, between sets of vertices that grow and shrink. They ask nothing.

use cmpopt_cancel::checkpoint;
use cmpopt_kernels::graph::Buckets;

use crate::offline::Multigraph;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Free,
    Source,
    Sink,
}

pub(super) struct Flows {
    /// Each vertex's neighbours, with the arcs to them. Arc `a ^ 1` is the reverse of `a`.
    rows: Buckets<(u32, u32)>,
    spare: Vec<u64>,
    roles: Vec<Role>,
    sources: Vec<u32>,
    /// The flow that is sought.
    goal: u64,
    value: u64,
    /// Each arc that has taken flow, with the amount.
    log: Vec<(u32, u64)>,
    /// What the latest search reached, and for each of those the vertex and the arc before it.
    pub reached: Vec<u32>,
    reached_by: Vec<Option<(u32, u32)>>,
    /// How many arcs have been read, and how many one search may read.
    pub reads: usize,
    pub most_reads: usize,
}

impl Flows {
    pub fn new(graph: &Multigraph, goal: u64) -> Self {
        let arcs = graph.edges.iter().zip(0..);
        let arcs = arcs.flat_map(|(&([u, v], _), at)| [(u, (v, 2 * at)), (v, (u, 2 * at + 1))]);
        Self {
            rows: Buckets::new(graph.vertices, arcs),
            spare: graph.edges.iter().flat_map(|&(_, weight)| [weight; 2]).collect(),
            roles: vec![Role::Free; graph.vertices],
            sources: Vec::new(),
            goal,
            value: 0,
            log: Vec::new(),
            reached: Vec::new(),
            reached_by: vec![None; graph.vertices],
            reads: 0,
            most_reads: usize::MAX,
        }
    }

    pub fn role(&self, vertex: u32) -> Role {
        self.roles[vertex as usize]
    }

    pub fn sources(&self) -> &[u32] {
        &self.sources
    }

    /// The neighbours of `vertex` with the bounds on its edges, while no flow passes.
    pub fn edges(&self, vertex: u32) -> impl Iterator<Item = (u32, u64)> {
        self.rows.get(vertex).iter().map(|&(head, arc)| (head, self.spare[arc as usize]))
    }

    /// Makes a vertex a sink, or frees one that no flow ends at.
    pub fn set_sink(&mut self, vertex: u32, is_sink: bool) {
        self.roles[vertex as usize] = if is_sink { Role::Sink } else { Role::Free };
    }

    /// Runs `body` while the free `vertex` has a `role`, and then takes back the flow that it has sent.
    pub fn with<T>(&mut self, vertex: u32, role: Role, body: impl FnOnce(&mut Self) -> T) -> T {
        let [logged, sources] = [self.log.len(), self.sources.len()];
        let value = self.value;
        self.roles[vertex as usize] = role;
        if role == Role::Source {
            self.sources.push(vertex);
        }
        let result = body(self);
        for (arc, amount) in self.log.drain(logged..).rev() {
            self.spare[arc as usize] += amount;
            self.spare[arc as usize ^ 1] -= amount;
        }
        self.roles[vertex as usize] = Role::Free;
        self.sources.truncate(sources);
        self.value = value;
        result
    }

    /// Sends more along shortest paths, and says whether the goal is reached.
    pub fn saturate(&mut self) -> bool {
        while self.value < self.goal {
            let Some(last) = self.search() else { return false };
            let earlier = |&(tail, _): &(u32, u32)| {
                self.reached_by[tail as usize].filter(|_| self.roles[tail as usize] == Role::Free)
            };
            let path = std::iter::successors(Some(last), earlier).map(|(_, arc)| arc);
            let amount =
                path.clone().fold(u64::MAX, |least, arc| least.min(self.spare[arc as usize]));
            for arc in path {
                self.spare[arc as usize] -= amount;
                self.spare[arc as usize ^ 1] += amount;
                self.log.push((arc, amount));
            }
            self.value += amount;
        }
        true
    }

    /// The tail and the last arc of a shortest path with room to a sink.
    fn search(&mut self) -> Option<(u32, u32)> {
        checkpoint();
        for vertex in self.reached.drain(..) {
            self.reached_by[vertex as usize] = None;
        }
        self.reached.extend(&self.sources);
        let limit = self.reads.saturating_add(self.most_reads);
        let mut searched = 0;
        while let Some(&tail) = self.reached.get(searched).filter(|_| self.reads < limit) {
            self.reads += self.rows.get(tail).len();
            for &(head, arc) in self.rows.get(tail) {
                if self.spare[arc as usize] == 0 {
                    continue;
                }
                match self.roles[head as usize] {
                    Role::Sink => return Some((tail, arc)),
                    Role::Free if self.reached_by[head as usize].is_none() => {
                        self.reached_by[head as usize] = Some((tail, arc));
                        self.reached.push(head);
                    }
                    _ => {}
                }
            }
            searched += 1;
        }
        None
    }
}
