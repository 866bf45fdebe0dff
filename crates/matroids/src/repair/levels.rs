//! Items that wait for their level's turn.

use bitvec::prelude::*;

/// A level that [`Levels::next`] passes over.
pub(super) const LAST: u32 = u32::MAX;

/// Its lists keep their memory.
pub(super) struct Levels<T> {
    /// That of [`LAST`] comes first.
    lists: Vec<Vec<T>>,
    is_occupied: BitVec<u64>,
    occupied: usize,
}

impl<T> Default for Levels<T> {
    fn default() -> Self {
        Self { lists: vec![Vec::new()], is_occupied: bitvec![u64, Lsb0; 0; 1], occupied: 0 }
    }
}

fn slot(level: u32) -> usize {
    level.wrapping_add(1) as usize
}

impl<T> Levels<T> {
    pub fn is_empty(&self) -> bool {
        self.occupied == 0
    }

    pub fn clear(&mut self) {
        if !self.is_empty() {
            *self = Self::default();
        }
    }

    #[inline]
    pub fn push(&mut self, level: u32, item: T) {
        let slot = slot(level);
        if self.lists.get(slot).is_none_or(Vec::is_empty) {
            self.occupy(slot);
        }
        self.lists[slot].push(item);
    }

    fn occupy(&mut self, slot: usize) {
        if slot >= self.lists.len() {
            self.lists.resize_with(slot + 1, Vec::new);
            self.is_occupied.resize(slot + 1, false);
        }
        self.is_occupied.set(slot, true);
        self.occupied += 1;
    }

    /// The nearest occupied level that is deeper than `after`, or else higher up. With `None` it starts from the end.
    pub fn next(&self, after: Option<u32>, is_deeper: bool) -> Option<u32> {
        if self.occupied == usize::from(!self.lists[0].is_empty()) {
            return None;
        }
        let levels = &self.is_occupied[1..];
        let level = if is_deeper {
            let first = after.map_or(0, slot);
            levels[first..].first_one().map(|skipped| first + skipped)
        } else {
            levels[..after.map_or(levels.len(), |level| level as usize)].last_one()
        };
        level.map(|level| level as u32)
    }

    /// Replaces `items` with those of `level`, which is then empty.
    pub fn take(&mut self, level: u32, items: &mut Vec<T>) {
        let list = &mut self.lists[slot(level)];
        self.occupied -= usize::from(!list.is_empty());
        self.is_occupied.set(slot(level), false);
        items.clear();
        items.append(list);
    }
}
