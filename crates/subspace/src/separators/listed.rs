//! Families that are small enough to walk through once.

use cmpopt_core::{Element, Error, Feasible};

use crate::{Known, Separator};

/// An explicit list of sets.
#[derive(Clone, Debug)]
pub struct Listed {
    elements: usize,
    sets: std::vec::IntoIter<Vec<Element>>,
}

impl Listed {
    /// The family of `sets`, each strictly ascending, over a ground set of `elements`.
    pub fn new(elements: usize, sets: Vec<Vec<Element>>) -> Self {
        Self { elements, sets: sets.into_iter() }
    }
}

impl Separator for Listed {
    fn elements(&self) -> usize {
        self.elements
    }

    fn separate(&mut self, known: &Known) -> Result<Option<Vec<Element>>, Error> {
        for set in &mut self.sets {
            if let Some(stray) = set.iter().find(|&&element| element as usize >= self.elements) {
                return Err(Error::Invalid(format!("there is no element {stray}")));
            }
            if known.class_of(known.key_of(&set)).is_none() {
                return Ok(Some(set));
            }
        }
        Ok(None)
    }
}

/// One item from each of two lists, the first list's items numbered first.
#[derive(Clone, Debug)]
pub struct Pairs {
    sizes: [usize; 2],
    shell: usize,
    step: usize,
    /// For each list, the last item that was looked ahead to.
    ahead: [usize; 2],
}

impl Pairs {
    /// For lists of these lengths.
    pub fn new(first: usize, second: usize) -> Self {
        Self { sizes: [first, second], shell: 0, step: 0, ahead: [0; 2] }
    }
}

impl Separator for Pairs {
    fn elements(&self) -> usize {
        self.sizes[0].saturating_add(self.sizes[1])
    }

    fn look_ahead(&mut self, typical: &[Element]) -> Option<Vec<Element>> {
        let next = self.ahead.map(|item| item.max(self.shell) + 1);
        let list =
            (0..2).filter(|&list| next[list] < self.sizes[list]).min_by_key(|&list| next[list])?;
        self.ahead[list] = next[list];
        let mut pair = typical.to_vec();
        *pair.get_mut(list)? = (list * self.sizes[0] + next[list]) as Element;
        Some(pair)
    }

    /// Walks growing squares, so that each item is pinned down before the next one appears.
    fn separate(&mut self, known: &Known) -> Result<Option<Vec<Element>>, Error> {
        let [first, second] = self.sizes;
        while self.shell < first.max(second) {
            let shell = self.shell;
            let step = self.step;
            let across = if shell < first { shell.min(second) } else { 0 };
            let down = if shell < second { (shell + 1).min(first) } else { 0 };
            if step == across + down {
                self.shell = shell + 1;
                self.step = 0;
                continue;
            }
            self.step += 1;
            let pair =
                if step < across { [shell, first + step] } else { [step - across, first + shell] }
                    .map(|item| item as Element);
            if known.class_of(known.key_of(&pair)).is_none() {
                return Ok(Some(pair.to_vec()));
            }
        }
        Ok(None)
    }
}

impl Feasible for Pairs {
    fn check(&self, set: &[Element]) -> Result<(), String> {
        match *set {
            [a, b]
                if (a as usize) < self.sizes[0]
                    && (self.sizes[0]..self.elements()).contains(&(b as usize)) =>
            {
                Ok(())
            }
            _ => Err(format!("{set:?} is not one item from each list")),
        }
    }
}
