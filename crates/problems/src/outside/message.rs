//! The lines that an outside solver prints.

use cmpopt::Element;
use cmpopt::oracle::{Difference, Pair, Question, Side};
use serde::Deserialize;
use serde::de::IgnoredAny;

/// The most of a line that a message quotes.
const QUOTED: usize = 60;

pub(super) enum Message {
    /// Questions that do not depend on each other.
    Questions(Vec<Asked>),
    Solution(Vec<Element>),
}

/// Any key that is not listed here is passed over.
#[derive(Deserialize)]
#[serde(expecting = "a JSON object")]
struct Keys {
    a: Option<Vec<Element>>,
    b: Option<Vec<Element>>,
    phase: Option<String>,
    solution: Option<Vec<Element>>,
    /// To pass over these would be to answer another question.
    #[serde(alias = "b_minus")]
    a_minus: Option<IgnoredAny>,
}

impl Message {
    pub fn parse(line: &[u8]) -> Result<Self, String> {
        let read = || match line.starts_with(b"[") {
            true => Self::questions(serde_json::from_slice(line).map_err(|why| why.to_string())?),
            false => match serde_json::from_slice(line).map_err(|why| why.to_string())? {
                Keys { solution: Some(elements), a: None, b: None, .. } => {
                    Ok(Self::Solution(elements))
                }
                keys => Self::questions(vec![keys]),
            },
        };
        read().map_err(|why| {
            let start = String::from_utf8_lossy(&line[..line.len().min(QUOTED)]);
            format!("printed {start:?}, which is no question and no solution: {why}")
        })
    }

    fn questions(all: Vec<Keys>) -> Result<Self, String> {
        let asked = |keys| match keys {
            Keys { a_minus: Some(_), .. } => {
                Err("only two solutions can be compared, and not their differences")
            }
            Keys { a: Some(a), b: Some(b), phase, solution: None, .. } => {
                Ok(Asked::new([a, b], phase))
            }
            _ => Err("a line has the lists `a` and `b`, or else the list `solution`"),
        };
        Ok(Self::Questions(all.into_iter().map(asked).collect::<Result<_, _>>()?))
    }
}

/// A question whose two solutions are written out.
pub(super) struct Asked {
    /// As they were printed.
    listed: [Vec<Element>; 2],
    sorted: [Vec<Element>; 2],
    pub phase: Option<String>,
}

impl Asked {
    fn new(listed: [Vec<Element>; 2], phase: Option<String>) -> Self {
        let mut sorted = listed.clone();
        sorted.iter_mut().for_each(|side| side.sort_unstable());
        Self { listed, sorted, phase }
    }

    /// Takes its solutions as sets, whose order says nothing.
    pub fn forget_order(&mut self) {
        self.listed.clone_from(&self.sorted);
    }

    pub fn sides(&self) -> &[Vec<Element>; 2] {
        &self.listed
    }

    fn pair(&self) -> Pair<'_> {
        Pair::new(&self.sorted[0], &self.sorted[1])
    }
}

impl Question for Asked {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend_from_slice(&self.listed[usize::from(side == Side::B)]);
    }

    fn contains(&self, side: Side, element: Element) -> bool {
        self.pair().contains(side, element)
    }

    fn difference(&self, out: &mut Difference) {
        self.pair().difference(out);
    }

    fn write_bits(&self, side: Side, words: &mut [u64]) {
        self.pair().write_bits(side, words);
    }
}
