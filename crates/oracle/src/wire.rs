//! Questions written out in full, as pipes, files and people need them.

use crate::{Details, Element, Kind, Question, Side};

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
        self.count = K::KEYS.len();
        for (index, set) in self.sets[..self.count].iter_mut().enumerate() {
            set.clear();
            K::write(question, index, set);
        }
        self.details = K::details(question).map(|sides| sides.map(Details::clone));
        self.sets()
    }

    /// The solutions last read.
    pub fn sets(&self) -> &[Vec<Element>] {
        &self.sets[..self.count]
    }

    /// The details of `a` and `b` in the question last read, if it has any.
    pub fn details(&self) -> Option<&[Details; 2]> {
        self.details.as_ref()
    }

    /// Appends the solutions last read as JSON members, without the braces.
    pub(crate) fn encode<K: Kind>(&self, line: &mut Vec<u8>) {
        encode_lists(K::KEYS, self.sets().iter(), line);
        encode_details(self.details.iter().flatten(), line);
    }
}

/// Appends JSON members with these keys and lists.
pub(crate) fn encode_lists<'a>(
    keys: &[&str],
    lists: impl Iterator<Item = &'a Vec<Element>>,
    line: &mut Vec<u8>,
) {
    let mut digits = itoa::Buffer::new();
    for (index, (key, list)) in keys.iter().zip(lists).enumerate() {
        line.extend_from_slice(if index == 0 { b"\"" } else { b",\"" });
        line.extend_from_slice(key.as_bytes());
        line.extend_from_slice(b"\":[");
        for &element in list {
            line.extend_from_slice(digits.format(element).as_bytes());
            line.push(b',');
        }
        line.pop_if(|last| *last == b',');
        line.push(b']');
    }
}

/// Appends further members with the details of sides A and B.
pub(crate) fn encode_details<'a>(sides: impl Iterator<Item = &'a Details>, line: &mut Vec<u8>) {
    for (key, details) in ["a", "b"].iter().zip(sides) {
        line.extend(format!(",\"{key}_totals\":[{}]", details.decimals.join(",")).bytes());
        if let Some(label) = details.label.as_deref().map(serde_json::Value::from) {
            line.extend(format!(",\"{key}_label\":{label}").bytes());
        }
    }
}

/// Appends both sides as members that hold a hexadecimal number, in which bit `e` is element `e`.
pub(crate) fn encode_bits(question: &dyn Question, elements: usize, line: &mut Vec<u8>) {
    let mut words = vec![0; elements.div_ceil(64).max(1)];
    for (side, start) in [(Side::A, "\"a_bits\":\""), (Side::B, ",\"b_bits\":\"")] {
        question.write_bits(side, &mut words);
        line.extend_from_slice(start.as_bytes());
        for word in words.iter().rev() {
            line.extend(
                (0..16).rev().map(|digit| b"0123456789abcdef"[(word >> (4 * digit)) as usize & 15]),
            );
        }
        line.push(b'"');
    }
}
