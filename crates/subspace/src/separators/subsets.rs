//! All subsets, or all of one size, by dynamic programming over classes.

use std::collections::BTreeSet;

use ahash::AHashSet;
use cmpopt_core::{Element, Error, Feasible};
use fastrand::Rng;

use crate::{Known, Separator};

/// The most states that the table may hold: about two gigabytes.
const MAX_STATES: usize = 50_000_000;

/// All subsets of some items, or all of one size.
///
/// Items are taken in a fixed shuffled order, since values that ascend would each lie beyond the known sums.
/// The table holds one choice among the first items for each class that they reach. For a fixed
/// size it holds one for each count as well, padded with the last items so that it is feasible.
#[derive(Clone, Debug)]
pub struct Subsets {
    items: usize,
    size: Option<usize>,
    /// The items in that order, once the search has begun. All else here has their positions in it.
    order: Vec<Element>,
    states: Vec<State>,
    reached: AHashSet<(u32, u32)>,
    /// The item being added, and the states that have yet to try it.
    item: usize,
    waiting: std::ops::Range<usize>,
    /// The last item that was looked ahead to.
    ahead: usize,
}

#[derive(Clone, Copy, Debug)]
struct State {
    /// The state that this one extends by `item`.
    parent: u32,
    item: Element,
    count: u32,
    class: u32,
}

impl Subsets {
    /// Every subset of `items` items.
    pub fn all(items: usize) -> Self {
        Self {
            items,
            size: None,
            order: Vec::new(),
            states: Vec::new(),
            reached: AHashSet::new(),
            item: 0,
            waiting: 0..1,
            ahead: 0,
        }
    }

    /// Every subset of exactly `size` of them.
    pub fn of_size(items: usize, size: usize) -> Self {
        Self { size: Some(size), ..Self::all(items) }
    }

    pub(crate) fn size(&self) -> Option<usize> {
        self.size
    }

    /// A random member of the family, if it has any.
    pub(crate) fn draw(&self, rng: &mut Rng) -> Option<Vec<Element>> {
        let items = 0..self.items as Element;
        let Some(size) = self.size else { return Some(items.filter(|_| rng.bool()).collect()) };
        let mut set = BTreeSet::new();
        // Floyd's sampling.
        for last in items.end.checked_sub(size.try_into().ok()?)?..items.end {
            let item = rng.u32(..=last);
            set.insert(if set.contains(&item) { last } else { item });
        }
        Some(set.into_iter().collect())
    }

    fn padding(&self, count: u32) -> std::ops::Range<Element> {
        (self.items - self.size.map_or(0, |size| size - count as usize)) as Element
            ..self.items as Element
    }

    fn members(&self, mut state: State) -> Vec<Element> {
        let mut set: Vec<Element> = self.padding(state.count).rev().collect();
        while state.count > 0 {
            set.push(state.item);
            state = self.states[state.parent as usize];
        }
        let mut items = Vec::from_iter(set.into_iter().map(|at| self.order[at as usize]));
        items.sort_unstable();
        items
    }
}

impl Separator for Subsets {
    fn elements(&self) -> usize {
        self.items
    }

    fn look_ahead(&mut self, typical: &[Element]) -> Option<Vec<Element>> {
        self.ahead = self.ahead.max(self.item) + 1;
        let item = *self.order.get(self.ahead)?;
        let mut set = typical.get(usize::from(self.size.is_some())..)?.to_vec();
        set.insert(set.binary_search(&item).err()?, item);
        Some(set)
    }

    /// A set that is returned is met again by the next call, which then finds its class.
    fn separate(&mut self, known: &Known) -> Result<Option<Vec<Element>>, Error> {
        if self.size.is_some_and(|size| size > self.items) {
            return Ok(None);
        }
        if self.order.is_empty() {
            self.order.extend(0..self.items as Element);
            Rng::with_seed(0).shuffle(&mut self.order);
        }
        if self.states.is_empty() {
            let root = State { parent: 0, item: 0, count: 0, class: 0 };
            if known.classes() == 0 {
                return Ok(Some(self.members(root)));
            }
            self.states.push(root);
            self.reached.insert((0, 0));
        }
        while self.item < self.items {
            for parent in self.waiting.clone() {
                let old = self.states[parent];
                let item = self.item as Element;
                let mut key =
                    known.class_key(old.class as usize) + known.key(self.order[self.item]);
                if self.size.is_some() {
                    let Some(displaced) =
                        self.padding(old.count).next().filter(|&first| item <= first)
                    else {
                        continue;
                    };
                    key = key - known.key(self.order[displaced as usize]);
                }
                let mut new = State { parent: parent as u32, item, count: old.count + 1, class: 0 };
                let Some(class) = known.class_of(key) else {
                    self.waiting.start = parent;
                    return Ok(Some(self.members(new)));
                };
                new.class = class as u32;
                if self.reached.insert((self.size.map_or(0, |_| new.count), new.class)) {
                    self.states.push(new);
                }
            }
            if self.states.len() > MAX_STATES {
                return Err(Error::Invalid(format!(
                    "the table of sums is past the limit of {MAX_STATES} entries"
                )));
            }
            self.item += 1;
            self.waiting = 0..self.states.len();
        }
        Ok(None)
    }
}

impl Feasible for Subsets {
    fn check(&self, set: &[Element]) -> Result<(), String> {
        let in_range = set.is_sorted_by(|a, b| a < b)
            && set.last().is_none_or(|&last| (last as usize) < self.items);
        if in_range && self.size.is_none_or(|size| size == set.len()) {
            Ok(())
        } else {
            Err(format!("{set:?} is not among the subsets"))
        }
    }
}
