//! A cache of vectors that have each been checked to separate something from the cone.

const CAPACITY: usize = 96;

/// Once it is full, it evicts by the clock algorithm: a hand goes round and halves each entry's count
/// of uses, and replaces an entry whose count is zero.
pub(super) struct Separators {
    /// One after another.
    pub vectors: Vec<f64>,
    uses: Vec<u32>,
    hand: usize,
}

impl Separators {
    pub fn new(first: Option<&[f64]>) -> Self {
        let mut cache = Self { vectors: Vec::new(), uses: Vec::new(), hand: 0 };
        if let Some(vector) = first {
            cache.offer(vector);
        }
        cache
    }

    pub fn len(&self) -> usize {
        self.uses.len()
    }

    #[inline(always)]
    pub fn count_use(&mut self, entry: usize) {
        self.uses[entry] += 1;
    }

    pub fn offer(&mut self, vector: &[f64]) {
        if self.len() < CAPACITY {
            self.vectors.extend_from_slice(vector);
            self.uses.push(1);
            return;
        }
        self.hand = (self.hand + 1) % CAPACITY;
        if self.uses[self.hand] == 0 {
            self.vectors[self.hand * vector.len()..][..vector.len()].copy_from_slice(vector);
            self.uses[self.hand] = 1;
        } else {
            self.uses[self.hand] /= 2;
        }
    }
}
