//! What a file calls its vertices, and their numbers in order of first appearance.

use std::borrow::Cow;

use ahash::AHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::choice::Choice;
use crate::text::words::is_digits;
use crate::text::{Fault, quote, spelling};
use crate::{MAX_VERTICES, Spelling};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Names {
    /// Consecutive numbers from this one.
    From(u32),
    Numbers(Vec<u32>),
    Listed(Vec<String>),
}

impl Default for Names {
    fn default() -> Self {
        Self::From(0)
    }
}

impl Names {
    /// `labels` if they tell all vertices apart, and else `otherwise`.
    pub fn preferring(labels: Option<Vec<String>>, otherwise: Self) -> Self {
        let is_distinct = |labels: &Vec<String>| {
            labels.iter().map(|label| normal(label)).collect::<ahash::AHashSet<_>>().len()
                == labels.len()
        };
        labels.filter(is_distinct).map_or(otherwise, Self::Listed)
    }

    pub fn get(&self, vertex: u32) -> Cow<'_, str> {
        match self {
            Self::From(first) => (vertex + first).to_string().into(),
            Self::Numbers(numbers) => numbers[vertex as usize].to_string().into(),
            Self::Listed(names) => names[vertex as usize].as_str().into(),
        }
    }

    /// Makes one vertex of the names that stand for one, and renumbers the `edges`. It gives the number of vertices
    /// that are left of `count`.
    pub fn merged(
        self,
        count: usize,
        edges: &mut [[u32; 2]],
        given: Option<Spelling>,
    ) -> Result<(usize, Self), Fault> {
        let Self::Listed(names) = self else { return Ok((count, self)) };
        let firsts = spelling::firsts(&names, given)?;
        if firsts.iter().copied().eq(0..count as u32) {
            return Ok((count, Self::Listed(names)));
        }
        let is_merged = |[u, v]: &&[u32; 2]| u != v && firsts[*u as usize] == firsts[*v as usize];
        if let Some(ends) = edges.iter().find(is_merged).filter(|_| given.is_none()) {
            let [u, v] = ends.map(|end| quote(&names[end as usize]));
            Choice::of(format!("{u} and {v}, which an edge joins,"))
                .or(true, "one name", "--names cased", true)
                .or(true, "two", "--names exact", false)
                .settle()?;
        }
        let mut kept = Vec::new();
        let mut vertices = Vec::new();
        for (name, first) in names.into_iter().zip(firsts) {
            vertices.push(vertices.get(first as usize).copied().unwrap_or_else(|| {
                kept.push(name);
                kept.len() as u32 - 1
            }));
        }
        edges.as_flattened_mut().iter_mut().for_each(|end| *end = vertices[*end as usize]);
        Ok((kept.len(), Self::Listed(kept)))
    }

    /// The vertices whose names have the same `key` as `name`.
    pub fn alike(&self, name: &str, key: fn(&str) -> Cow<'_, str>) -> impl Iterator<Item = u32> {
        let names = if let Self::Listed(names) = self { &names[..] } else { &[] };
        let wanted = key(name).into_owned();
        (0..).zip(names).filter(move |(_, own)| key(own) == wanted).map(|(vertex, _)| vertex)
    }

    /// The vertex called `name`, which may be past the last if the names are consecutive.
    pub fn find(&self, name: &str) -> Option<u32> {
        let position = match self {
            Self::From(first) => return name.parse::<u32>().ok()?.checked_sub(*first),
            Self::Numbers(numbers) => {
                let wanted = plain_number(name)?;
                numbers.iter().position(|&number| number == wanted)
            }
            Self::Listed(names) => {
                let wanted = normal(name);
                let exact = names.iter().position(|other| normal(other) == wanted);
                if exact.is_none() {
                    let mut alike = self.alike(name, spelling::plain);
                    return alike.next().filter(|_| alike.next().is_none());
                }
                exact
            }
        };
        position.map(|vertex| vertex as u32)
    }
}

/// The one spelling of all those that look alike: `ë` may be one character, or two.
fn normal(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// The value of a name that is a [plain integer](crate::text::words::plain_integer).
pub(super) fn plain_number(name: &str) -> Option<u32> {
    let is_plain =
        name.len() <= 8 && is_digits(name) && (name.len() == 1 || !name.starts_with('0'));
    is_plain.then(|| name.parse().ok())?
}

enum Name<'t> {
    Number(u32),
    Word(Cow<'t, str>),
}

/// Gives each name a vertex when it is first seen.
pub(super) struct NameTable<'t> {
    names: Vec<Name<'t>>,
    /// For each small number, one more than its vertex. Zero is unseen, so pages that hold no vertex
    /// are never touched.
    by_small_number: Vec<u32>,
    by_number: AHashMap<u32, u32>,
    by_word: AHashMap<Cow<'t, str>, u32>,
}

impl<'t> NameTable<'t> {
    /// For the names in `text`.
    pub fn new(text: &str) -> Self {
        Self {
            names: Vec::new(),
            by_small_number: vec![0; (text.len() / 8).min(1 << 25)],
            by_number: AHashMap::new(),
            by_word: AHashMap::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    /// Fails once there are too many vertices.
    pub fn check_limit(&self) -> Result<(), Fault> {
        if self.len() > MAX_VERTICES {
            return Err(Fault::new(format!("the vertices are past the limit of {MAX_VERTICES}")));
        }
        Ok(())
    }

    pub fn vertex(&mut self, name: Cow<'t, str>) -> u32 {
        plain_number(&name)
            .map(|number| self.of_number(number))
            .unwrap_or_else(|| self.of_word(name))
    }

    /// For each of `numbers`, one more than its vertex if it is small and has one, and else zero.
    /// Nothing here waits for the table, so many lookups are under way at once.
    pub fn look_ahead(&self, numbers: &[u32]) -> Vec<u32> {
        numbers
            .iter()
            .map(|&number| self.by_small_number.get(number as usize).copied().unwrap_or(0))
            .collect()
    }

    #[inline]
    pub fn of_number(&mut self, number: u32) -> u32 {
        let slot = match self.by_small_number.get_mut(number as usize) {
            Some(slot) => slot,
            None => self.by_number.entry(number).or_default(),
        };
        if *slot == 0 {
            self.names.push(Name::Number(number));
            *slot = self.names.len() as u32;
        }
        *slot - 1
    }

    /// `word` is no plain integer. A vertex keeps the spelling that it first had.
    pub fn of_word(&mut self, word: Cow<'t, str>) -> u32 {
        if let Some(&vertex) = self.by_word.get(&*word) {
            return vertex;
        }
        let next = self.names.len() as u32;
        let vertex = match normal(&word) {
            Cow::Borrowed(_) => next,
            Cow::Owned(composed) => *self.by_word.entry(composed.into()).or_insert(next),
        };
        if vertex == next {
            self.names.push(Name::Word(word.clone()));
        }
        self.by_word.insert(word, vertex);
        vertex
    }

    /// The names, if they are all plain integers.
    pub fn numbers(&self) -> Option<Vec<u32>> {
        let number = |name: &Name<'_>| match name {
            Name::Number(number) => Some(*number),
            Name::Word(_) => None,
        };
        self.names.iter().map(number).collect()
    }

    pub fn finish(self) -> Names {
        let spelt = |name| match name {
            Name::Number(number) => number.to_string(),
            Name::Word(word) => word.into_owned(),
        };
        match self.numbers() {
            Some(numbers) => Names::Numbers(numbers),
            None => Names::Listed(self.names.into_iter().map(spelt).collect()),
        }
    }
}
