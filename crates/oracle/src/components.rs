//! Connected components under added edges.

/// Union-find with path halving.
#[derive(Clone, Debug)]
pub struct Components(Vec<u32>);

impl Components {
    /// Every vertex alone.
    pub fn new(vertices: usize) -> Self {
        Self((0..vertices as u32).collect())
    }

    /// The least vertex of the component.
    #[inline]
    pub fn find(&mut self, mut vertex: u32) -> u32 {
        while self.0[vertex as usize] != vertex {
            let above = self.0[self.0[vertex as usize] as usize];
            (self.0[vertex as usize], vertex) = (above, above);
        }
        vertex
    }

    /// Says whether the ends were apart.
    #[inline]
    pub fn join(&mut self, ends: [u32; 2]) -> bool {
        let [u, v] = ends.map(|end| self.find(end));
        self.0[u.max(v) as usize] = u.min(v);
        u != v
    }

    /// Each vertex's component, numbered from zero in order of first appearance.
    pub fn labels(mut self) -> Vec<u32> {
        let mut count = 0;
        // A vertex points to a lower one, which has its label by then.
        for vertex in 0..self.0.len() {
            let above = self.0[vertex] as usize;
            self.0[vertex] = if above == vertex { count } else { self.0[above] };
            count += u32::from(above == vertex);
        }
        self.0
    }
}
