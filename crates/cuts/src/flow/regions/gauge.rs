//! Whether a vertex has at least so many edges into a set, in one comparison and with no edge named.
//!
//! Adding `v` to a set changes its cut by `degree(v) - 2 k`, if `v` has `k` edges into it. For a *ruler*,
//! a vertex whose edges are all learned, that change is known. So to compare the two, given a lower bound
//! on the degree of `v`, puts a lower bound on `k`.

use std::cmp::Ordering;

use cmpopt_oracle::driver::{Ask, Halt};
use cmpopt_oracle::order::{ask_all, knock_out};
use fastrand::Rng;

use crate::flow::leaning::{Test, passing};
use crate::flow::learned::{Learned, Purpose};
use crate::search::{NONE, RankSet};
use crate::singletons::Degrees;

const TYPICAL_RULERS: u32 = 20;
/// The floor of a vertex whose degree has not been compared.
const UNKNOWN: u8 = u8::MAX;

struct Ruler {
    vertex: u32,
    neighbours: Vec<u32>,
}

pub(super) struct Gauge {
    vertices: u32,
    /// By ascending degree, from a vertex of least degree.
    rulers: Vec<Ruler>,
    /// For each vertex, a ruler whose degree is at most its own.
    floors: Vec<u8>,
    /// The rulers and their neighbours.
    surroundings: RankSet,
}

impl Gauge {
    /// Draws rulers and learns their edges. `first` has the least degree.
    pub fn new(graph: &mut Learned<'_>, first: u32, rng: &mut Rng) -> Result<Self, Halt> {
        let vertices = graph.searcher.vertices;
        let mut rulers = vec![first];
        rulers.extend((0..TYPICAL_RULERS.min(vertices / 4)).map(|_| rng.u32(..vertices)));
        // To show many edges takes a ruler of low degree: the least of ever larger samples.
        for size in (2..12).map(|bits| 1 << bits).take_while(|&size| size <= vertices / 64) {
            let mut sample = Vec::from_iter((0..size).map(|_| rng.u32(..vertices)));
            sample.sort_unstable();
            sample.dedup();
            knock_out(graph.searcher.oracle, &mut sample, |u, v| Degrees([u, v]))?;
            rulers.push(sample[0]);
        }
        rulers.sort_unstable();
        rulers.dedup();
        graph.learn_all(&rulers, Purpose::Whole)?;
        let ruler =
            |&vertex: &u32| Ruler { vertex, neighbours: graph.neighbours(vertex).collect() };
        let mut rulers: Vec<Ruler> = rulers.iter().map(ruler).collect();
        rulers.sort_by_key(|ruler| ruler.neighbours.len());
        let around = rulers.iter().flat_map(|ruler| ruler.neighbours.iter().chain([&ruler.vertex]));
        let surroundings = RankSet::empty(vertices).with(around.copied(), true);
        Ok(Self { vertices, rulers, floors: vec![UNKNOWN; vertices as usize], surroundings })
    }

    /// Those of `candidates` that are shown to have at least `edges` edges into `set`.
    pub fn attached(
        &mut self,
        oracle: &mut dyn Ask,
        candidates: &[u32],
        set: &RankSet,
        edges: u32,
    ) -> Result<Vec<u32>, Halt> {
        self.find_floors(oracle, candidates)?;
        // To show a single edge, a ruler must have none.
        let set = match edges {
            1 => set.without(&self.surroundings),
            _ => set.with(self.rulers.iter().map(|ruler| ruler.vertex), false),
        };
        let changes: Vec<(i64, u32)> = self.rulers.iter().map(|ruler| ruler.change(&set)).collect();
        let zero = [(0, NONE)];
        let tests_among = |rivals: &[(i64, u32)]| -> Vec<Option<Test>> {
            self.rulers
                .iter()
                .map(|floor| sharpest(rivals, floor.neighbours.len(), edges))
                .collect()
        };
        let usual = tests_among(&[&changes[..], &zero].concat());
        let plain = tests_among(&zero);
        let test = |vertex: u32| {
            let floor = usize::from(self.floors[vertex as usize]);
            // Taking a ruler's neighbour out of the set would alter the ruler.
            let disturbs = self.surroundings.contains(vertex) && set.contains(vertex);
            usual[floor].filter(|test| !disturbs && test.rival != vertex).or(plain[floor])
        };
        passing(oracle, self.vertices, candidates, &set, test)
    }

    /// Places the degrees of `vertices` among the rulers', by a binary search that stops within one.
    fn find_floors(&mut self, oracle: &mut dyn Ask, vertices: &[u32]) -> Result<(), Halt> {
        let Self { rulers, floors, .. } = self;
        let degree = |ruler: usize| rulers[ruler].neighbours.len();
        let unplaced =
            vertices.iter().copied().filter(|&vertex| floors[vertex as usize] == UNKNOWN);
        // Vertices with their floor so far, and the rulers that may be a higher one.
        let mut open = vec![(Vec::from_iter(unplaced), 0, 1..rulers.len())];
        let mut answers = Vec::new();
        while let Some((mut vertices, floor, higher)) = open.pop() {
            let gain = higher.clone().last().map_or(0, |highest| degree(highest) - degree(floor));
            if vertices.is_empty() || gain <= 1 {
                for &vertex in vertices.iter() {
                    floors[vertex as usize] = floor as u8;
                }
                continue;
            }
            let middle = higher.start.midpoint(higher.end);
            let pivot = rulers[middle].vertex;
            if let Some(at) = vertices.iter().position(|&vertex| vertex == pivot) {
                floors[vertices.remove(at) as usize] = middle as u8;
            }
            answers.clear();
            ask_all(oracle, vertices.iter().map(|&vertex| Degrees([vertex, pivot])), &mut answers)?;
            let mut parts = [(); 3].map(|()| Vec::new());
            for (&vertex, &answer) in vertices.iter().zip(&answers) {
                parts[(answer as i8 + 1) as usize].push(vertex);
            }
            let [less, equal, greater] = parts;
            let alike = higher.clone().filter(|&ruler| degree(ruler) == degree(middle));
            let first = alike.clone().next().unwrap_or(middle);
            open.push((less, floor, higher.start..first));
            open.push((equal, middle, 0..0));
            open.push((greater, middle, first + alike.count()..higher.end));
        }
        Ok(())
    }
}

impl Ruler {
    /// By how much it raises the cut of `set`, and the vertex.
    fn change(&self, set: &RankSet) -> (i64, u32) {
        let inside = self.neighbours.iter().filter(|&&other| set.contains(other)).count();
        (self.neighbours.len() as i64 - 2 * inside as i64, self.vertex)
    }
}

/// The easiest test that a vertex of at least `degree` passes only with `edges` edges into the set.
fn sharpest(rivals: &[(i64, u32)], degree: usize, edges: u32) -> Option<Test> {
    // With one edge fewer, the vertex raises the cut by at least this.
    let failing = degree as i64 - 2 * (i64::from(edges) - 1);
    let &(change, rival) = rivals.iter().filter(|(change, _)| *change <= failing).max()?;
    Some(Test {
        rival,
        passing: if change < failing { Ordering::Equal } else { Ordering::Greater },
    })
}
