//! The kinds of question that an oracle can be asked.

use std::cmp::Ordering;
use std::fmt::Debug;

use crate::{Element, Question, Side};

/// A kind of question with its kind of answer.
///
/// [`Oracle`](crate::Oracle) takes the kind as a parameter, so a solver's signature says what it
/// will ask while each wrapper is written once for all kinds. The trait is sealed.
pub trait Kind: Wire + 'static {
    /// What the oracle is shown.
    type Question<'q>: Copy + Sync;
    /// What it says.
    type Answer: Copy + Debug + Eq + Send;

    /// Appends the solution that the protocol calls `KEYS[index]` to `out`.
    #[doc(hidden)]
    fn write(question: Self::Question<'_>, index: usize, out: &mut Vec<Element>);

    /// The answer that a protocol symbol stands for.
    #[doc(hidden)]
    fn parse(symbol: u8) -> Option<Self::Answer>;
}

/// How a kind looks in the line protocol. Not exported, which seals [`Kind`].
pub trait Wire {
    /// The JSON keys of the solutions in a question.
    const KEYS: &'static [&'static str];
    /// What follows them before the closing brace.
    const TAIL: &'static str = "";
    /// The legal answers, for error messages.
    const SYMBOLS: &'static str = "<, = or >";
}

/// Which of two feasible solutions costs less? `Less` means that side A does.
#[derive(Clone, Copy, Debug)]
pub enum Comparison {}

impl Wire for Comparison {
    const KEYS: &'static [&'static str] = &["a", "b"];
}

impl Kind for Comparison {
    type Question<'q> = &'q dyn Question;
    type Answer = Ordering;

    fn write(question: &dyn Question, index: usize, out: &mut Vec<Element>) {
        question.write([Side::A, Side::B][index], out);
    }

    fn parse(symbol: u8) -> Option<Ordering> {
        match symbol {
            b'<' => Some(Ordering::Less),
            b'=' => Some(Ordering::Equal),
            b'>' => Some(Ordering::Greater),
            _ => None,
        }
    }
}
