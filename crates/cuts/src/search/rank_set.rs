//! A set of vertices that can be cut into groups of chosen sizes.

/// The children of a node, whose counts fill one cache line.
const FAN_OUT: usize = 16;

/// For each child, how many members the children before it hold.
type Node = [i32; FAN_OUT];

/// `CHANGES[joins][child]` is what a node gains when a vertex of that child leaves the set, or joins it.
static CHANGES: [[Node; FAN_OUT]; 2] = {
    let mut changes = [[[0; FAN_OUT]; FAN_OUT]; 2];
    let mut at = 0;
    while at < FAN_OUT * FAN_OUT {
        if at % FAN_OUT > at / FAN_OUT {
            changes[0][at / FAN_OUT][at % FAN_OUT] = -1;
            changes[1][at / FAN_OUT][at % FAN_OUT] = 1;
        }
        at += 1;
    }
    changes
};

/// A bit set with a wide tree of counts over its words. Rank, select and update each touch one node of
/// every level, and a million vertices have four levels.
#[derive(Clone, Debug)]
pub(crate) struct RankSet {
    words: Vec<u64>,
    /// A tree in one array, from the root down. Its *slots* are numbered across all nodes, and slot `i` stands for node `i + 1`.
    nodes: Vec<Node>,
    /// From this slot on, each stands for a word.
    first_leaf: usize,
    len: u32,
}

/// The slot that stands for the node of `slot`. For the root it is out of range.
#[inline(always)]
fn parent(slot: usize) -> usize {
    (slot / FAN_OUT).wrapping_sub(1)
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
        let mut first_leaf = 0;
        let mut leaves = FAN_OUT;
        while leaves < words.len() {
            first_leaf += leaves;
            leaves *= FAN_OUT;
        }
        let mut nodes = vec![[0; FAN_OUT]; (first_leaf + words.len()).div_ceil(FAN_OUT)];
        for (count, word) in nodes.as_flattened_mut()[first_leaf..].iter_mut().zip(&words) {
            *count = word.count_ones() as i32;
        }
        let mut total = 0;
        for node in (0..nodes.len()).rev() {
            total = 0;
            for count in &mut nodes[node] {
                total += std::mem::replace(count, total);
            }
            if node > 0 {
                nodes.as_flattened_mut()[node - 1] = total;
            }
        }
        Self { words, nodes, first_leaf, len: total as u32 }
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

    pub fn union(&self, other: &Self) -> Self {
        Self::from_words(self.words.iter().zip(&other.words).map(|(own, its)| own | its).collect())
    }

    /// In ascending order.
    pub fn members(&self) -> Vec<u32> {
        let mut members = Vec::with_capacity(self.len as usize);
        for (first, &word) in (0..).step_by(64).zip(&self.words) {
            let mut rest = word;
            while rest != 0 {
                members.push(first + rest.trailing_zeros());
                rest &= rest - 1;
            }
        }
        members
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
        let changes = self.contains(vertex) != member;
        if changes {
            self.flip(vertex, member);
        }
        changes
    }

    fn flip(&mut self, vertex: u32, joins: bool) {
        self.words[vertex as usize / 64] ^= 1 << (vertex % 64);
        self.len = if joins { self.len + 1 } else { self.len - 1 };
        let mut slot = self.first_leaf + vertex as usize / 64;
        while let Some(node) = self.nodes.get_mut(slot / FAN_OUT) {
            for (count, change) in node.iter_mut().zip(CHANGES[usize::from(joins)][slot % FAN_OUT])
            {
                *count += change;
            }
            slot = parent(slot);
        }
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
        let word = position as usize / 64;
        let mut rank = (self.words[word] & ((1 << (position % 64)) - 1)).count_ones();
        let mut slot = self.first_leaf + word;
        while let Some(&before) = self.nodes.as_flattened().get(slot) {
            rank += before as u32;
            slot = parent(slot);
        }
        rank
    }

    /// The member that has `rank` members below it.
    #[inline(always)]
    pub fn select(&self, rank: u32) -> u32 {
        let mut rank = rank as i32;
        let mut node = 0;
        loop {
            let before = &self.nodes[node];
            let child = before[1..].partition_point(|&count| count <= rank);
            rank -= before[child % FAN_OUT];
            let slot = node * FAN_OUT + child;
            if let Some(word) = slot.checked_sub(self.first_leaf) {
                return word as u32 * 64 + select_in_word(self.words[word], rank as u32);
            }
            node = slot + 1;
        }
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
        for n in [1, 63, 64, 65, 128, 1023, 1024, 16_383, 17_000] {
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
