//! Questions written out in full, as pipes, files and people need them.

use crate::{Details, Element, Kind};

/// The solutions in one question. It keeps its memory from one question to the next.
#[derive(Clone, Debug, Default)]
pub struct Written {
    sets: [Vec<Element>; 4],
    count: usize,
    details: Option<[Details; 2]>,
}

impl Written {
    /// Writes out `question`, and returns its solutions: `a` and `b`; or `a`, `a_minus`, `b` and
    /// `b_minus` for a marginal; or `a` alone against the target.
    pub fn read<K: Kind>(&mut self, question: K::Question<'_>) -> &[Vec<Element>] {
        crate::checkpoint();
        self.count = K::KEYS.len();
        for (index, set) in self.sets[..self.count].iter_mut().enumerate() {
            set.clear();
            K::write(question, index, set);
        }
        self.details = K::details(question).map(|sides| sides.map(Details::clone));
        self.sets()
    }

    /// The solutions last read.
    #[inline]
    pub fn sets(&self) -> &[Vec<Element>] {
        &self.sets[..self.count]
    }

    /// The details of `a` and `b` in the question last read, if it has any.
    pub fn details(&self) -> Option<&[Details; 2]> {
        self.details.as_ref()
    }
}
