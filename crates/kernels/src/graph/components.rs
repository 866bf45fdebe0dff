//! Connected components under added edges.

/// A partition of the vertices, as a forest of disjoint sets with union by rank and path halving.
#[derive(Clone, Debug)]
pub struct Components {
    parents: Vec<u32>,
    ranks: Vec<u8>,
}

impl Components {
    /// Every vertex alone.
    pub fn new(vertices: usize) -> Self {
        Self {
            parents: (0..vertices).map(|vertex| vertex as u32).collect(),
            ranks: vec![0; vertices],
        }
    }

    /// Says whether the ends were apart.
    #[inline]
    pub fn join(&mut self, ends: [u32; 2]) -> bool {
        let [u, v] = ends.map(|end| self.root(end) as usize);
        if u == v {
            return false;
        }
        let [low, high] = if self.ranks[u] < self.ranks[v] { [u, v] } else { [v, u] };
        self.parents[low] = high as u32;
        self.ranks[high] += u8::from(self.ranks[low] == self.ranks[high]);
        true
    }

    /// The vertex that stands for the component of `vertex`, until the next join.
    #[inline]
    pub fn root(&mut self, mut vertex: u32) -> u32 {
        loop {
            let parent = self.parents[vertex as usize];
            let grandparent = self.parents[parent as usize];
            if parent == grandparent {
                return parent;
            }
            self.parents[vertex as usize] = grandparent;
            vertex = grandparent;
        }
    }

    /// Each vertex's component, numbered from zero in order of first appearance.
    pub fn labels(mut self) -> Vec<u32> {
        const UNSEEN: u32 = u32::MAX;
        let mut labels =
            Vec::from_iter((0..self.parents.len()).map(|vertex| self.root(vertex as u32)));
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_relabelling() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in 1..60 {
            let mut components = Components::new(n as usize);
            let mut least = Vec::from_iter(0..n);
            for _ in 0..n {
                let ends = [rng.u32(..n), rng.u32(..n)];
                let [a, b] = ends.map(|end| least[end as usize]);
                assert_eq!(components.join(ends), a != b);
                for label in least.iter_mut().filter(|label| **label == a.max(b)) {
                    *label = a.min(b);
                }
            }
            let firsts = Vec::from_iter((0..n).filter(|&vertex| least[vertex as usize] == vertex));
            let labels = components.labels();
            assert!(labels.iter().map(|&label| firsts[label as usize]).eq(least));
        }
    }
}
