//! Lists by key in one array, such as a graph's adjacency lists.

/// Items grouped by a small key, each group in the order given.
#[derive(Clone, Debug)]
pub struct Buckets<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Clone + Default> Buckets<T> {
    /// Groups fewer than 2^32 items, whose keys are below `keys`, in two passes.
    pub fn new(keys: usize, keyed: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // `for_each` runs nested iterators as nested loops, which a `for` loop does not.
        let mut starts = vec![0u32; keys + 2];
        for (key, _) in keyed.clone() {
            starts[key as usize + 2] += 1;
        }
        for at in 1..starts.len() {
            starts[at] += starts[at - 1];
        }
        // Entry `key + 1` now holds the start of `key`, and moves to its end as that fills.
        let mut items = vec![T::default(); starts[keys + 1] as usize];
        for (key, item) in keyed {
            let next = &mut starts[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { starts, items }
    }

    /// All items, by ascending key.
    pub fn into_items(self) -> Vec<T> {
        self.items
    }

    /// The items with one key.
    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        &self.items[self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize]
    }
}
