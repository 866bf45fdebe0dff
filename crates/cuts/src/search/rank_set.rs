//! A set of vertices that can be cut into groups of chosen sizes.

/// A bit set with a Fenwick tree over its words, so that rank, select and update take logarithmic
/// time.
#[derive(Clone, Debug)]
pub(crate) struct RankSet {
    words: Vec<u64>,
    /// Entry `i` counts the `lowbit(i)` words that end before word `i`. The last index is a power
    /// of two.
    tree: Vec<u32>,
}

impl RankSet {
    pub fn empty(vertices: u32) -> Self {
        Self::from_words(vec![0; vertices as usize / 64 + 1])
    }

    pub fn full(vertices: u32) -> Self {
        let mut words = vec![u64::MAX; vertices as usize / 64];
        words.push((1 << (vertices % 64)) - 1);
        Self::from_words(words)
    }

    /// There must be a word for the position just past the last vertex.
    pub fn from_words(words: Vec<u64>) -> Self {
        let mut tree = vec![0; words.len().next_power_of_two() + 1];
        for index in 1..tree.len() {
            tree[index] += words.get(index - 1).map_or(0, |word| word.count_ones());
            let parent = index + (index & index.wrapping_neg());
            if parent < tree.len() {
                tree[parent] += tree[index];
            }
        }
        Self { words, tree }
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.tree[self.tree.len() - 1]
    }

    #[inline]
    pub fn contains(&self, vertex: u32) -> bool {
        self.words[vertex as usize / 64] >> (vertex % 64) & 1 == 1
    }

    /// Adds or removes `vertex`, and says whether that changed the set.
    #[inline]
    pub fn set(&mut self, vertex: u32, member: bool) -> bool {
        if self.contains(vertex) == member {
            return false;
        }
        self.words[vertex as usize / 64] ^= 1 << (vertex % 64);
        let change = if member { 1 } else { u32::MAX };
        let mut index = vertex as usize / 64 + 1;
        while let Some(count) = self.tree.get_mut(index) {
            *count = count.wrapping_add(change);
            index += index & index.wrapping_neg();
        }
        true
    }

    /// The number of members below `position`.
    #[inline]
    pub fn rank(&self, position: u32) -> u32 {
        let mut index = position as usize / 64;
        let mut rank = (self.words[index] & ((1 << (position % 64)) - 1)).count_ones();
        while index > 0 {
            rank += self.tree[index];
            index &= index - 1;
        }
        rank
    }

    /// The member that has `rank` members below it.
    #[inline]
    pub fn select(&self, mut rank: u32) -> u32 {
        let (mut index, mut step) = (0, (self.tree.len() - 1) / 2);
        while step > 0 {
            let count = self.tree[index + step];
            let past = count <= rank;
            rank -= std::hint::select_unpredictable(past, count, 0);
            index += std::hint::select_unpredictable(past, step, 0);
            step /= 2;
        }
        index as u32 * 64 + select_in_word(self.words[index], rank)
    }
}

/// The position of the set bit that has `rank` set bits below it.
#[inline]
fn select_in_word(word: u64, rank: u32) -> u32 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    let pairs = word - (word >> 1 & (0x55 * ONES));
    let nibbles = (pairs & (0x33 * ONES)) + (pairs >> 2 & (0x33 * ONES));
    let running = ((nibbles + (nibbles >> 4)) & (0x0f * ONES)).wrapping_mul(ONES);
    let passed = (((u64::from(rank) * ONES) | (0x80 * ONES)) - running) >> 7 & ONES;
    let shift = 8 * (passed.wrapping_mul(ONES) >> 56) as u32;
    let mut rest = word >> shift;
    for _ in u32::from((running << 8 >> shift) as u8)..rank {
        rest &= rest - 1;
    }
    shift + rest.trailing_zeros()
}

#[cfg(test)]
mod tests {
    use super::RankSet;

    #[test]
    fn rank_and_select_match_a_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in [1, 63, 64, 65, 128, 1000] {
            let mut set = RankSet::full(n);
            for _ in 0..200 {
                let members: Vec<u32> = (0..n).filter(|&v| set.contains(v)).collect();
                assert_eq!((set.len(), set.rank(n)), (members.len() as u32, members.len() as u32));
                for (rank, &member) in (0..).zip(&members) {
                    assert_eq!((set.rank(member), set.select(rank)), (rank, member));
                }
                (0..5).for_each(|_| _ = set.set(rng.u32(..n), rng.u8(..4) == 0));
            }
        }
    }
}
