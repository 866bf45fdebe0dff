//! Placing new sets among the classes, by asking or by inference.

use std::cell::{Cell, RefCell};
use std::cmp::Ordering;

use bitvec::prelude::*;
use cmpopt_core::driver::{Ask, Halt, Lockstep};
use cmpopt_core::order::find_first;
use cmpopt_core::{Element, Equality, Pair, Question};

use crate::class_order::ClassOrder;
use crate::inference::Inference;
use crate::{Known, LearnMethod, LearnOptions};

/// The most elements that all representatives together may hold: one gigabyte.
const MAX_STORED: usize = 1 << 28;

fn too_many_sums(classes: usize, limit: usize) -> Halt {
    let advice = match classes < limit {
        true => "their sets are past the limit of one gigabyte",
        false => "raise --max-classes (max_classes in code), at about 250 bytes for each",
    };
    Halt::invalid(format!(
        "more than {classes} different sums, where this method suits small integer weights; {advice}"
    ))
}

fn merged_classes() -> Halt {
    Halt::contradiction("the ties make two different weights equal")
}

pub(crate) enum Judge<'a> {
    Order(&'a mut dyn Ask),
    Equality(&'a mut dyn Ask<Equality>),
}

/// Where a set belongs.
#[derive(Clone, Copy)]
enum Place {
    /// It ties with this class.
    Class(usize),
    /// It is lighter than the class at this position, and heavier than those before.
    Gap(usize),
}

pub(crate) struct Learner<'a> {
    judge: Judge<'a>,
    pub known: Known,
    pub by_weight: ClassOrder,
    inference: Option<Inference>,
    /// Under equality tests: the classes not known to differ from the first along the one line.
    off_line: Vec<usize>,
    max_classes: usize,
    /// The elements in all representatives.
    stored: usize,
    /// Rises with each search that ends in a tie, and falls with each other that asked anything.
    promise: usize,
    /// The elements that some representative or tie has.
    pub is_seen: BitVec,
}

impl<'a> Learner<'a> {
    pub fn new(judge: Judge<'a>, elements: usize, options: &LearnOptions) -> Self {
        let mut learner = Self {
            judge,
            known: Known::new(elements, options.seed),
            by_weight: ClassOrder::new(),
            inference: (options.method == LearnMethod::Inferred).then(Inference::default),
            off_line: Vec::new(),
            max_classes: options.max_classes,
            stored: 0,
            promise: 0,
            is_seen: bitvec![0; elements],
        };
        learner.refresh();
        learner
    }

    pub fn knows(&self, set: &[Element]) -> bool {
        self.known.class_of(self.known.key_of(set)).is_some()
    }

    /// How many sets are worth placing beside the next. They are placed in vain unless they tie.
    pub fn spare_lanes(&self) -> usize {
        match &self.judge {
            Judge::Order(oracle) => (self.promise / 2).min(oracle.width() - 1),
            Judge::Equality(_) => 0,
        }
    }

    /// The representative of middle weight, where classes lie thickest, if there are lanes to spare.
    pub fn typical(&self) -> Option<&[Element]> {
        let middle = || self.by_weight.get(self.known.classes() / 2);
        (self.spare_lanes() > 0).then(|| self.known.representative(middle()))
    }

    /// Gives the first of `sets` a class, and those of the others that tie with one. Says whether any did.
    pub fn learn(
        &mut self,
        mut sets: Vec<Vec<Element>>,
        lightest: &mut Option<Vec<Element>>,
    ) -> Result<bool, Halt> {
        let places = self.place(&sets)?;
        if let Place::Gap(gap) = places[0] {
            if gap == 0 {
                *lightest = Some(sets[0].clone());
            }
            self.add_class(std::mem::take(&mut sets[0]), gap)?;
        }
        let mut has_tied = false;
        for (set, place) in sets.iter().zip(places) {
            if let Place::Class(class) = place {
                self.see(set);
                self.known.add_tie(set, class).ok_or_else(merged_classes)?;
                has_tied = true;
            }
        }
        if has_tied {
            self.refresh();
        }
        Ok(has_tied)
    }

    /// Learns ties that were found in another way.
    pub fn add_ties(&mut self, ties: &[[Vec<Element>; 2]]) -> Result<(), Halt> {
        if !ties.is_empty() {
            ties.iter().flatten().for_each(|set| self.see(set));
            let ties = ties.iter().map(|[a, b]| [&a[..], &b[..]]);
            self.known.add_ties(ties).ok_or_else(merged_classes)?;
            self.refresh();
        }
        Ok(())
    }

    /// The judge, if it compares.
    pub fn comparisons(&mut self) -> Option<&mut dyn Ask> {
        match &mut self.judge {
            Judge::Order(oracle) => Some(&mut **oracle),
            Judge::Equality(_) => None,
        }
    }

    fn see(&mut self, set: &[Element]) {
        for &element in set.iter() {
            self.is_seen.set(element as usize, true);
        }
    }

    fn add_class(&mut self, set: Vec<Element>, gap: usize) -> Result<(), Halt> {
        self.stored += set.len();
        let classes = self.known.classes();
        let limit = self.max_classes;
        if classes >= limit || self.stored > MAX_STORED {
            return Err(too_many_sums(classes, limit));
        }
        self.see(&set);
        self.by_weight.insert(gap, classes);
        self.known.add_class(set);
        Ok(())
    }

    fn place(&mut self, sets: &[Vec<Element>]) -> Result<Vec<Place>, Halt> {
        let Self { judge, known, by_weight, inference, off_line, promise, .. } = self;
        let oracle = match judge {
            Judge::Order(oracle) => oracle,
            Judge::Equality(oracle) => {
                return Ok(vec![test_each(*oracle, known, inference, off_line, &sets[0])?]);
            }
        };
        let search = Search {
            known,
            by_weight,
            inference: RefCell::new(inference.as_mut()),
            promise: Cell::from_mut(promise),
            lockstep: Lockstep::default(),
        };
        let mut places = vec![Place::Gap(0); sets.len()];
        let searches = sets.iter().zip(&mut places).map(async |(set, place)| {
            *place = search.bisect(set).await;
            Ok(())
        });
        search.lockstep.run(*oracle, searches)?;
        Ok(places)
    }

    fn refresh(&mut self) {
        if let Some(inference) = &mut self.inference {
            inference.refresh(&self.known);
            let representative = |class| self.known.representative(class);
            self.off_line.retain(|&class| {
                inference.along_line(representative(class), representative(0)).is_none()
            });
        }
    }
}

/// Binary searches among the classes, which stand still meanwhile.
struct Search<'a> {
    known: &'a Known,
    by_weight: &'a ClassOrder,
    inference: RefCell<Option<&'a mut Inference>>,
    promise: &'a Cell<usize>,
    lockstep: Lockstep<Pair<'a>>,
}

impl<'a> Search<'a> {
    async fn bisect(&self, set: &'a [Element]) -> Place {
        let mut range = 0..self.known.classes();
        let mut has_asked = false;
        while !range.is_empty() {
            let middle = range.start.midpoint(range.end);
            let class = self.by_weight.get(middle);
            let other = self.known.representative(class);
            let implied = self.infer(set, other);
            has_asked |= implied.is_none();
            let answer = match implied {
                Some(answer) => answer,
                None => self.ask(set, other).await,
            };
            match answer {
                Ordering::Less => range.end = middle,
                Ordering::Greater => range.start = middle + 1,
                Ordering::Equal => {
                    self.promise.update(|promise| promise + 1);
                    return Place::Class(class);
                }
            }
        }
        if has_asked {
            self.promise.update(|promise| promise.saturating_sub(2));
        }
        Place::Gap(range.start)
    }

    fn infer(&self, set: &[Element], other: &[Element]) -> Option<Ordering> {
        self.inference.borrow_mut().as_mut()?.order(set, other, self.known.classes())
    }

    async fn ask(&self, set: &'a [Element], other: &'a [Element]) -> Ordering {
        let answer = self.lockstep.ask(Pair::new(set, other)).await;
        match (answer, self.inference.borrow_mut().as_mut()) {
            (Ordering::Greater, Some(inference)) => inference.record(set, other),
            (Ordering::Less, Some(inference)) => inference.record(other, set),
            _ => {}
        }
        answer
    }
}

/// Tests `set` for equality with each class that it may equal.
fn test_each(
    oracle: &mut dyn Ask<Equality>,
    known: &Known,
    inference: &mut Option<Inference>,
    off_line: &mut Vec<usize>,
    set: &[Element],
) -> Result<Place, Halt> {
    let classes = known.classes();
    // Distinct points of the line differ in weight, so those need no test.
    let mut is_along_line = |class: usize| {
        let other = known.representative(class);
        inference.as_mut().is_some_and(|inference| inference.along_line(set, other).is_some())
    };
    let on_line = classes > 0 && is_along_line(0);
    let mut open = if on_line { off_line.clone() } else { Vec::from_iter(0..classes) };
    open.retain(|&class| !is_along_line(class));
    let pairs =
        Vec::from_iter(open.iter().map(|&class| Pair::new(set, known.representative(class))));
    let tie = find_first(oracle, pairs.iter().map(|pair| pair as &dyn Question))?;
    if let (Some(inference), Some(&class)) = (inference, open.first().filter(|_| tie != Some(0))) {
        inference.record(set, known.representative(class));
    }
    if tie.is_none() && !on_line && classes > 0 {
        off_line.push(classes);
    }
    Ok(tie.map_or(Place::Gap(classes), |at| Place::Class(open[at])))
}
