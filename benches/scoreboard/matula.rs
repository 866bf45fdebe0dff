//! Matula's minimum cut with the graph in view, on a bit matrix: what `flow` does blindfold.

/// Rows of bits.
#[derive(Clone)]
pub struct Matrix {
    words: usize,
    bits: Vec<u64>,
}

impl Matrix {
    pub fn new(vertices: usize, edges: &[[u32; 2]]) -> Self {
        let words = vertices.div_ceil(64);
        let mut graph = Self { words, bits: vec![0; vertices * words] };
        for &[u, v] in edges {
            graph.flip(u as usize, v as usize);
            graph.flip(v as usize, u as usize);
        }
        graph
    }

    fn row(&self, vertex: usize) -> &[u64] {
        &self.bits[vertex * self.words..][..self.words]
    }

    fn has(&self, tail: usize, head: usize) -> bool {
        has(self.row(tail), head)
    }

    fn flip(&mut self, tail: usize, head: usize) {
        self.bits[tail * self.words + head / 64] ^= 1 << (head % 64);
    }
}

fn has(set: &[u64], vertex: usize) -> bool {
    set[vertex / 64] >> (vertex % 64) & 1 == 1
}

/// The members of `a` that `b` has, or with `invert` lacks.
fn common<'a>(a: &'a [u64], b: &'a [u64], invert: bool) -> impl Iterator<Item = usize> + 'a {
    a.iter().zip(b).enumerate().flat_map(move |(index, (a, b))| {
        let first = Some(a & if invert { !b } else { *b }).filter(|&word| word != 0);
        let words =
            std::iter::successors(first, |word| Some(word & (word - 1)).filter(|&w| w != 0));
        words.map(move |word| 64 * index + word.trailing_zeros() as usize)
    })
}

/// The value of a minimum cut of a simple graph.
pub fn min_cut(graph: &Matrix) -> u64 {
    let words = graph.words;
    let vertices = graph.bits.len() / words;
    let degree = |vertex| graph.row(vertex).iter().map(|word| u64::from(word.count_ones())).sum();
    let mut bound = (0..vertices).map(degree).min().unwrap_or(0);
    let mut core = vec![0; words];
    let mut dominated = vec![0; words];
    for source in 0..vertices {
        if has(&dominated, source) {
            continue;
        }
        if source > 0 {
            let mut open = graph.clone();
            let mut heads = Vec::from_iter(common(graph.row(source), &core, true));
            bound = (0..bound).take_while(|_| augment(&mut open, source, &mut heads, &core)).count()
                as u64;
        }
        core[source / 64] |= 1 << (source % 64);
        dominated.iter_mut().zip(graph.row(source)).for_each(|(word, row)| *word |= row);
    }
    bound
}

/// Sends a unit from `source` to `core` along the `open` arcs, by way of one of its unused `heads`.
fn augment(open: &mut Matrix, source: usize, heads: &mut Vec<usize>, core: &[u64]) -> bool {
    let mut seen = vec![0; open.words];
    seen[source / 64] |= 1 << (source % 64);
    while let Some(head) = heads.pop() {
        if has(&seen, head) {
            continue;
        }
        seen[head / 64] |= 1 << (head % 64);
        // Each vertex of the search, with the position of its parent.
        let mut tree = vec![(source, 0), (head, 0)];
        let mut searched = 1;
        let mut end = common(open.row(head), core, false).next().map(|sink| (sink, 1));
        while end.is_none() && searched < tree.len() {
            let new = Vec::from_iter(common(open.row(tree[searched].0), &seen, true));
            for vertex in new {
                seen[vertex / 64] |= 1 << (vertex % 64);
                tree.push((vertex, searched));
                end =
                    common(open.row(vertex), core, false).next().map(|sink| (sink, tree.len() - 1));
                if end.is_some() {
                    break;
                }
            }
            searched += 1;
        }
        let Some((mut later, mut at)) = end else { continue };
        while later != source {
            let (vertex, parent) = tree[at];
            // A unit against an earlier one cancels it, and otherwise fills the arc.
            if open.has(later, vertex) {
                open.flip(vertex, later)
            } else {
                open.flip(later, vertex)
            }
            (later, at) = (vertex, parent);
        }
        return true;
    }
    false
}
