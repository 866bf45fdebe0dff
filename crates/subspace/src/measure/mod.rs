//! Measuring items against those whose values the ties have fixed.
//!
//! Once the ties leave most items seen so far one free direction, their values are known whole numbers
//! in some unit. A bisection among their sums then finds a further item's value.
//! If all items can be measured, every sum is known and no class needs placing.

mod line;
mod table;

use std::cmp::Ordering;
use std::collections::VecDeque;
use std::ops::RangeInclusive;

use bitvec::prelude::*;
use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::{Difference, Element, Pair, Question, Side};

use crate::learner::Learner;
pub(crate) use table::{Item, Table};

/// Items are measured in waves, which start this large and double.
const FIRST_WAVE: usize = 4;
/// How far from the value that a bisection wants it looks for a known sum.
const NEARBY: i64 = 16;

/// The sums of all items, if the learner's ties allow each to be measured. If not, the learner is told
/// the ties that were found. Feasible sets have this `size`, or any.
pub(crate) fn measure_all(
    learner: &mut Learner<'_>,
    size: Option<usize>,
) -> Result<Option<Table>, Halt> {
    let Some(mut items) = measured_by_ties(learner, size) else { return Ok(None) };
    let mut is_waiting = bitvec![1; learner.is_seen.len()];
    for item in items.iter() {
        is_waiting.set(item.0 as usize, false);
    }
    let mut waiting = VecDeque::from_iter(is_waiting.iter_ones().map(|item| item as Element));
    let mut ties = Vec::new();
    let mut wave = FIRST_WAVE;
    while let Some(table) = Table::new(&items, size) {
        if waiting.is_empty() {
            return Ok(Some(table));
        }
        let Some(oracle) = learner.comparisons() else { break };
        let tried = Vec::from_iter(waiting.drain(..wave.min(waiting.len())));
        let readings = ValueSearch::new(&table).measure(oracle, &tried)?;
        let before = items.len();
        for (&item, reading) in tried.iter().zip(readings) {
            match reading {
                Some((value, tie)) => {
                    items.push((item, value));
                    ties.push(tie);
                }
                None => waiting.push_back(item),
            }
        }
        // The unit may be too coarse, or the known sums too few.
        if 2 * (items.len() - before) < tried.len() {
            break;
        }
        wave *= 2;
    }
    learner.add_ties(&ties)?;
    Ok(None)
}

/// Items whose values the ties fix, in a unit that the order of the classes shows to be positive.
fn measured_by_ties(learner: &Learner<'_>, size: Option<usize>) -> Option<Vec<Item>> {
    let Learner { known, by_weight, is_seen, .. } = learner;
    let mut items = line::values(known.vectors(), is_seen, size.is_some())?;
    items.sort_unstable();
    let value =
        |&item: &Element| Some(items[items.binary_search_by_key(&item, |other| other.0).ok()?].1);
    let sum = |rank| known.representative(by_weight.get(rank)).iter().map(value).sum();
    let mut ascending = (0..known.classes()).filter_map::<i64, _>(sum);
    let sign = (ascending.next_back()? - ascending.next()?).signum();
    for item in items.iter_mut() {
        item.1 *= sign;
    }
    Some(items)
}

/// Two feasible sets.
struct SetPair([Vec<Element>; 2]);

impl SetPair {
    fn pair(&self) -> Pair<'_> {
        Pair::new(&self.0[0], &self.0[1])
    }
}

impl Question for SetPair {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        self.pair().write(side, out);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.pair().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.pair().difference(out);
    }
}

/// An item's value, and the two sets whose tie shows it.
type Reading = (i64, [Vec<Element>; 2]);

struct ValueSearch<'t> {
    table: &'t Table,
    /// The range of the values so far, in which most others will lie.
    usual: RangeInclusive<i64>,
    lockstep: Lockstep<SetPair>,
}

impl<'t> ValueSearch<'t> {
    fn new(table: &'t Table) -> Self {
        let values = table.items().iter().map(|item| item.1);
        let usual = values.clone().min().unwrap_or(0)..=values.max().unwrap_or(0);
        Self { table, usual, lockstep: Lockstep::default() }
    }

    fn measure(
        &self,
        oracle: &mut dyn Ask,
        items: &[Element],
    ) -> Result<Vec<Option<Reading>>, Halt> {
        let mut readings = vec![None; items.len()];
        let searches = items.iter().zip(&mut readings).map(async |(&item, reading)| {
            *reading = self.bisect(item).await;
            Ok(())
        });
        self.lockstep.run(oracle, searches)?;
        Ok(readings)
    }

    /// `None` if the item equals no known sum.
    async fn bisect(&self, item: Element) -> Option<Reading> {
        let mut possible = i64::MIN..=i64::MAX;
        loop {
            let wanted = self.middle(&possible)?;
            let nearby = (0..NEARBY).flat_map(|offset| [wanted + offset, wanted - offset - 1]);
            let (value, sets) = nearby
                .filter(|value| possible.contains(value))
                .find_map(|value| Some((value, self.table.balance(item, value)?)))?;
            match self.lockstep.ask(SetPair(sets.clone())).await {
                Ordering::Less => possible = *possible.start()..=value - 1,
                Ordering::Equal => return Some((value, sets)),
                Ordering::Greater => possible = value + 1..=*possible.end(),
            }
        }
    }

    /// The value to try next. Outside the usual range it gallops.
    fn middle(&self, possible: &RangeInclusive<i64>) -> Option<i64> {
        let low = *possible.start();
        let high = *possible.end();
        let least = *self.usual.start();
        let greatest = *self.usual.end();
        let stride = (greatest - least) / 8;
        (low <= high).then(|| match (low, high) {
            (_, i64::MAX) if low > greatest => low + (low - greatest) + stride,
            (i64::MIN, _) if high < least => high - (least - high) - stride,
            _ if low > greatest || high < least => low.midpoint(high),
            _ => low.max(least).midpoint(high.min(greatest)),
        })
    }
}
