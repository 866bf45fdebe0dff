//! A set of vertices that can be cut into groups of chosen sizes.

/// The children of a node, whose counts fill one cache line.
const FAN_OUT: usize = 16;
const LEVEL_BITS: usize = FAN_OUT.ilog2() as usize;

/// For each child, how many members the children before it hold.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
struct Node([i32; FAN_OUT]);

/// `AFTER[child]` is all ones for the children after that one.
static AFTER: [Node; FAN_OUT] = {
    let mut masks = [Node([0; FAN_OUT]); FAN_OUT];
    let mut at = 0;
    while at < FAN_OUT * FAN_OUT {
        masks[at / FAN_OUT].0[at % FAN_OUT] = -((at % FAN_OUT > at / FAN_OUT) as i32);
        at += 1;
    }
    masks
};

/// A bit set with a wide tree of counts over its words. Rank, select and update each touch one node of
/// every level, and a million vertices have four levels.
#[derive(Clone, Debug)]
pub(crate) struct RankSet {
    words: Vec<u64>,
    /// From the lowest, whose children are words, to one that is the root alone.
    levels: Vec<Vec<Node>>,
    len: u32,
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
        let mut counts = Vec::from_iter(words.iter().map(|word| word.count_ones() as i32));
        let mut levels = Vec::new();
        while counts.len() > 1 {
            let node = |children: &[i32]| {
                let mut total = 0;
                let before = std::array::from_fn(|child| {
                    let count = children.get(child).unwrap_or(&0);
                    total += count;
                    total - count
                });
                (Node(before), total)
            };
            let (level, totals) = counts.chunks(FAN_OUT).map(node).unzip();
            levels.push(level);
            counts = totals;
        }
        Self { words, levels, len: counts[0] as u32 }
    }

    /// This set with each of `vertices` added or removed. For many, that is quicker than one by one.
    pub fn with(&self, vertices: impl IntoIterator<Item = u32>, member: bool) -> Self {
        let mut words = self.words.clone();
        for vertex in vertices {
            let word = &mut words[vertex as usize / 64];
            *word = *word & !(1 << (vertex % 64)) | u64::from(member) << (vertex % 64);
        }
        Self::from_words(words)
    }

    /// The members that `other` lacks.
    pub fn without(&self, other: &Self) -> Self {
        Self::from_words(self.words.iter().zip(&other.words).map(|(own, its)| own & !its).collect())
    }

    /// The members in ascending order.
    pub fn iter(&self) -> impl Iterator<Item = u32> {
        ones(&self.words)
    }

    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub fn len(&self) -> u32 {
        self.len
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
        let change = if member { 1 } else { -1 };
        self.len = self.len.wrapping_add_signed(change);
        let mut child = vertex as usize / 64;
        for level in &mut self.levels {
            let counts = level[child / FAN_OUT].0.iter_mut();
            for (count, mask) in counts.zip(AFTER[child % FAN_OUT].0) {
                *count += change & mask;
            }
            child >>= LEVEL_BITS;
        }
        true
    }

    /// Adds or removes each of a few `vertices`.
    pub fn set_all(&mut self, vertices: &[u32], member: bool) {
        for &vertex in vertices {
            self.set(vertex, member);
        }
    }

    /// The number of members below `position`.
    #[inline(always)]
    pub fn rank(&self, position: u32) -> u32 {
        let mut child = position as usize / 64;
        let mut rank = (self.words[child] & ((1 << (position % 64)) - 1)).count_ones();
        for level in &self.levels {
            rank += level[child / FAN_OUT].0[child % FAN_OUT] as u32;
            child >>= LEVEL_BITS;
        }
        rank
    }

    /// The member that has `rank` members below it.
    #[inline(always)]
    pub fn select(&self, rank: u32) -> u32 {
        let mut rank = rank as i32;
        let mut index = 0;
        for level in self.levels.iter().rev() {
            let before = &level[index].0;
            let child = before[1..].partition_point(|&count| count <= rank);
            rank -= before[child % FAN_OUT];
            index = index * FAN_OUT + child;
        }
        index as u32 * 64 + select_in_word(self.words[index], rank as u32)
    }
}

/// The positions of the set bits.
fn ones(words: &[u64]) -> impl Iterator<Item = u32> {
    (0..).step_by(64).zip(words).flat_map(|(first, &word)| {
        let mut rest = word;
        (0..word.count_ones()).map(move |_| {
            let bit = rest.trailing_zeros();
            rest &= rest - 1;
            first + bit
        })
    })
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
    let rank_in_byte = rank - u32::from((running << 8 >> shift) as u8);
    shift + u32::from(SELECT_IN_BYTE[usize::from((word >> shift) as u8)][rank_in_byte as usize % 8])
}

/// The positions of the set bits of each byte.
static SELECT_IN_BYTE: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut at = 0;
    while at < 256 * 8 {
        let byte: usize = at / 8;
        let bit = at % 8;
        if byte >> bit & 1 == 1 {
            table[byte][(byte & ((1 << bit) - 1)).count_ones() as usize] = bit as u8;
        }
        at += 1;
    }
    table
};

#[cfg(test)]
mod tests {
    use super::RankSet;

    #[test]
    fn rank_and_select_match_a_list() {
        let mut rng = fastrand::Rng::with_seed(1);
        for n in [1, 63, 64, 65, 128, 1024, 17_000] {
            let mut set = RankSet::full(n);
            for _ in 0..40 {
                let members: Vec<u32> = (0..n).filter(|&v| set.contains(v)).collect();
                assert_eq!((set.len(), set.rank(n)), (members.len() as u32, members.len() as u32));
                for (rank, &member) in (0..).zip(&members) {
                    assert_eq!((set.rank(member), set.select(rank)), (rank, member));
                }
                for _ in 0..n / 8 + 5 {
                    set.set(rng.u32(..n), rng.u8(..4) == 0);
                }
            }
        }
    }
}
