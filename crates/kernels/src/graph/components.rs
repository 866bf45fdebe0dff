//! Connected components under added edges.

use petgraph::unionfind::UnionFind;

/// A partition of the vertices.
#[derive(Clone, Debug)]
pub struct Components(UnionFind<u32>);

impl Components {
    /// Every vertex alone.
    pub fn new(vertices: usize) -> Self {
        Self(UnionFind::new(vertices))
    }

    /// Says whether the ends were apart.
    #[inline]
    pub fn join(&mut self, [u, v]: [u32; 2]) -> bool {
        self.0.union(u, v)
    }

    /// Each vertex's component, numbered from zero in order of first appearance.
    pub fn labels(self) -> Vec<u32> {
        const UNSEEN: u32 = u32::MAX;
        let mut labels = self.0.into_labeling();
        let mut number_of_root = vec![UNSEEN; labels.len()];
        let mut count = 0;
        for label in &mut labels {
            let number = &mut number_of_root[*label as usize];
            if *number == UNSEEN {
                *number = count;
                count += 1;
            }
            *label = *number;
        }
        labels
    }
}
