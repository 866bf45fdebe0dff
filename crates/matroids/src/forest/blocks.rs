//! Biconnected components, and cuts of one that leave both sides connected.

use cmpopt_core::Element;

use crate::kinds::Incidence;

const NONE: u32 = u32::MAX;

/// A depth-first forest. All but `number` are indexed by the order of discovery.
struct Search {
    number: Vec<u32>,
    vertex: Vec<u32>,
    parent: Vec<u32>,
    /// The earliest vertex that the subtree has an edge to.
    low: Vec<u32>,
}

impl Search {
    fn new(vertices: usize) -> Self {
        Self {
            number: vec![NONE; vertices],
            vertex: Vec::new(),
            parent: Vec::new(),
            low: Vec::new(),
        }
    }

    fn discover(&mut self, vertex: u32, parent: u32) -> u32 {
        let number = self.vertex.len() as u32;
        self.number[vertex as usize] = number;
        self.vertex.push(vertex);
        self.parent.push(parent);
        self.low.push(number);
        number
    }

    fn explore(
        &mut self,
        graph: &Incidence,
        root: u32,
        parent: u32,
        usable: impl Fn(Element) -> bool,
    ) {
        let mut stack = vec![(self.discover(root, parent), 0u32)];
        while let Some((at, next)) = stack.last_mut() {
            let at = *at as usize;
            let Some(&(other, edge)) = graph.at(self.vertex[at]).get(*next as usize) else {
                stack.pop();
                if let Some(&(above, _)) = stack.last() {
                    self.low[above as usize] = self.low[above as usize].min(self.low[at]);
                }
                continue;
            };
            *next += 1;
            match self.number[other as usize] {
                _ if !usable(edge) => {}
                NONE => stack.push((self.discover(other, at as u32), 0)),
                seen => self.low[at] = self.low[at].min(seen),
            }
        }
    }
}

/// The block of each edge, `u32::MAX` for a loop, and the number of blocks.
pub(super) fn find(graph: &Incidence, vertices: usize, edges: &[[u32; 2]]) -> (Vec<u32>, u32) {
    let mut search = Search::new(vertices);
    for root in 0..vertices as u32 {
        if search.number[root as usize] == NONE {
            search.explore(graph, root, NONE, |_| true);
        }
    }
    // An edge is in the block of the tree edge above its later end.
    let mut above = vec![NONE; vertices];
    let mut count = 0;
    for (at, (&parent, &low)) in search
        .parent
        .iter()
        .zip(&search.low)
        .enumerate()
        .filter(|(_, (parent, _))| **parent != NONE)
    {
        above[at] = if low < parent { above[parent as usize] } else { count };
        count += u32::from(low >= parent);
    }
    let block = |&[u, v]: &[u32; 2]| {
        if u == v {
            NONE
        } else {
            above[search.number[u as usize].max(search.number[v as usize]) as usize]
        }
    };
    (edges.iter().map(block).collect(), count)
}

/// One side of a cut of the block of edges `a` and `b`, which both cross it.
///
/// In an st-ordering between the ends of `a` (Tarjan's list algorithm), every prefix and every
/// suffix is connected. The prefix stops at the first end of `b`.
pub(super) fn split(
    graph: &Incidence,
    vertices: usize,
    block_of: &[u32],
    edges: &[[u32; 2]],
    [a, b]: [Element; 2],
) -> Vec<bool> {
    let mut search = Search::new(vertices);
    let [s, t] = edges[a as usize];
    search.discover(s, NONE);
    search.explore(graph, t, 0, |edge| block_of[edge as usize] == block_of[a as usize]);

    let count = search.vertex.len();
    let mut next = vec![NONE; count];
    let mut previous = vec![NONE; count];
    let mut goes_after = vec![false; count];
    next[0] = 1;
    previous[1] = 0;
    for at in 2..count {
        let parent = search.parent[at];
        let after = goes_after[search.low[at] as usize];
        let (left, right) = if after {
            (parent, next[parent as usize])
        } else {
            (previous[parent as usize], parent)
        };
        previous[at] = left;
        next[at] = right;
        next[left as usize] = at as u32;
        previous[right as usize] = at as u32;
        goes_after[parent as usize] = !after;
    }
    let mut near = vec![false; vertices];
    for vertex in std::iter::successors(Some(0), |&at| Some(next[at as usize]))
        .map(|at| search.vertex[at as usize])
    {
        near[vertex as usize] = true;
        if edges[b as usize].contains(&vertex) {
            break;
        }
    }
    near
}
