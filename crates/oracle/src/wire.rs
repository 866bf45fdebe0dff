//! Questions written out in full, as pipes, files and people need them.

use crate::{Element, Kind};

/// The solutions in one question. It keeps its memory from one question to the next.
#[derive(Clone, Debug, Default)]
pub struct Written {
    sets: [Vec<Element>; 4],
    count: usize,
}

impl Written {
    /// Writes out `question`, and returns its solutions: `a` and `b`; or `a`, `a_minus`, `b` and
    /// `b_minus` for a marginal; or `a` alone against the target.
    pub fn read<K: Kind>(&mut self, question: K::Question<'_>) -> &[Vec<Element>] {
        self.count = K::KEYS.len();
        for (index, set) in self.sets[..self.count].iter_mut().enumerate() {
            set.clear();
            K::write(question, index, set);
        }
        &self.sets[..self.count]
    }

    /// Appends the solutions last read as JSON members, without the braces.
    pub(crate) fn encode<K: Kind>(&self, line: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        for (index, (key, set)) in K::KEYS.iter().zip(&self.sets[..self.count]).enumerate() {
            line.extend_from_slice(if index == 0 { b"\"" } else { b",\"" });
            line.extend_from_slice(key.as_bytes());
            line.extend_from_slice(b"\":[");
            for &element in set {
                line.extend_from_slice(digits.format(element).as_bytes());
                line.push(b',');
            }
            line.pop_if(|last| *last == b',');
            line.push(b']');
        }
    }
}
