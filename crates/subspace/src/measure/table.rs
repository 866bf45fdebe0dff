//! The sums of known whole numbers, by Bellman's dynamic program on bit sets.

use cmpopt_cancel::checkpoint;
use cmpopt_core::Element;
use cmpopt_kernels::rug::Integer;

/// The most sums that all layers together may span: half a gigabyte.
const MAX_CELLS: i128 = 1 << 27;
const UNREACHED: u32 = u32::MAX;

/// An item and its value.
pub(crate) type Item = (Element, i64);

/// The sums of all subsets of some items, or of those of each size up to a given one.
pub(crate) struct Table {
    items: Vec<Item>,
    size: Option<usize>,
    /// The sum in each layer's first cell.
    lowest: i64,
    /// For each size, or else for all together: the place of the first item that reaches each sum.
    layers: Vec<Vec<u32>>,
    /// The first few sums that were reached with room for another item.
    roomy: Vec<i64>,
}

impl Table {
    /// How many sums with room are kept.
    const ROOMY: usize = 4096;

    /// `None` if it would be too large. `size` must be positive.
    pub fn new(items: &[Item], size: Option<usize>) -> Option<Self> {
        let mut ascending = Vec::from_iter(items.iter().map(|item| i128::from(item.1)));
        ascending.sort_unstable();
        let most = size.unwrap_or(usize::MAX);
        let lowest: i128 = ascending.iter().take(most).filter(|value| **value < 0).sum();
        let highest: i128 = ascending.iter().rev().take(most).filter(|value| **value > 0).sum();
        let layers = size.map_or(1, |size| size + 1);
        let span = highest - lowest + 1;
        (span * layers as i128 <= MAX_CELLS).then(|| {
            let layers = vec![vec![UNREACHED; span as usize]; layers];
            let lowest = lowest as i64;
            let mut table = Self { items: items.to_vec(), size, lowest, layers, roomy: Vec::new() };
            table.fill();
            table
        })
    }

    fn fill(&mut self) {
        let mut reached = vec![Integer::new(); self.layers.len()];
        let zero = -self.lowest as u32;
        reached[0].set_bit(zero, true);
        self.reach(0, zero, 0);
        for place in 0..self.items.len() {
            checkpoint();
            for layer in (self.step()..self.layers.len()).rev() {
                let mut new =
                    Integer::from(&reached[layer - self.step()] << self.items[place].1 as i32);
                new |= &reached[layer];
                new ^= &reached[layer];
                for cell in std::iter::successors(new.find_one(0), |cell| new.find_one(cell + 1)) {
                    self.reach(layer, cell, place);
                }
                reached[layer] |= new;
            }
        }
    }

    fn reach(&mut self, layer: usize, cell: u32, place: usize) {
        self.layers[layer][cell as usize] = place as u32;
        if layer == self.roomy_layer() && self.roomy.len() < Self::ROOMY {
            self.roomy.push(self.lowest + i64::from(cell));
        }
    }

    /// How many layers an item leads up.
    fn step(&self) -> usize {
        usize::from(self.size.is_some())
    }

    fn full_layer(&self) -> usize {
        self.layers.len() - 1
    }

    fn roomy_layer(&self) -> usize {
        self.full_layer() - self.step()
    }

    pub fn items(&self) -> &[Item] {
        &self.items
    }

    /// The sums of the feasible sets, ascending.
    pub fn sums(&self) -> Vec<i64> {
        let cells = (self.lowest..).zip(&self.layers[self.full_layer()]);
        cells.filter(|(_, first)| **first != UNREACHED).map(|(sum, _)| sum).collect()
    }

    /// A feasible set with one of the [`sums`](Self::sums).
    pub fn set(&self, sum: i64) -> Vec<Element> {
        self.trace(self.full_layer(), sum)
    }

    /// Two feasible sets that tie if the new `item` has this `value`. The first has the item.
    pub fn balance(&self, item: Element, value: i64) -> Option<[Vec<Element>; 2]> {
        let full = &self.layers[self.full_layer()];
        let is_sum = |sum: i64| {
            let cell = usize::try_from(sum - self.lowest).ok().and_then(|cell| full.get(cell));
            cell.is_some_and(|&first| first != UNREACHED)
        };
        let &beside = self.roomy.iter().find(|&&sum| is_sum(sum + value))?;
        let mut with_item = self.trace(self.roomy_layer(), beside);
        with_item.insert(with_item.partition_point(|&other| other < item), item);
        Some([with_item, self.set(beside + value)])
    }

    fn trace(&self, mut layer: usize, mut sum: i64) -> Vec<Element> {
        let mut set = Vec::new();
        while layer > 0 || sum != 0 {
            let (item, value) =
                self.items[self.layers[layer][(sum - self.lowest) as usize] as usize];
            set.push(item);
            sum -= value;
            layer -= self.step();
        }
        set.sort_unstable();
        set
    }
}
