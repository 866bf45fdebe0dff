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

/// Which of two differences is less? Each question stands for the cost of its side A less that of
/// its side B, and `Less` means that the first difference is.
#[derive(Clone, Copy, Debug)]
pub enum Marginal {}

impl Wire for Marginal {
    const KEYS: &'static [&'static str] = &["a", "a_minus", "b", "b_minus"];
}

impl Kind for Marginal {
    type Question<'q> = [&'q dyn Question; 2];
    type Answer = Ordering;

    fn write(differences: [&dyn Question; 2], index: usize, out: &mut Vec<Element>) {
        Comparison::write(differences[index / 2], index % 2, out);
    }

    fn parse(symbol: u8) -> Option<Ordering> {
        Comparison::parse(symbol)
    }
}

/// Do two feasible solutions cost the same?
#[derive(Clone, Copy, Debug)]
pub enum Equality {}

impl Wire for Equality {
    const KEYS: &'static [&'static str] = Comparison::KEYS;
    const SYMBOLS: &'static str = "= or !";
}

impl Kind for Equality {
    type Question<'q> = &'q dyn Question;
    type Answer = bool;

    fn write(question: &dyn Question, index: usize, out: &mut Vec<Element>) {
        Comparison::write(question, index, out);
    }

    fn parse(symbol: u8) -> Option<bool> {
        // A judge that says more than it must is understood too.
        if symbol == b'!' { Some(false) } else { Comparison::parse(symbol).map(Ordering::is_eq) }
    }
}

macro_rules! target_kind {
    ($(#[$doc:meta])* $name:ident like $between:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $name {}

        impl Wire for $name {
            const KEYS: &'static [&'static str] = &["a"];
            const TAIL: &'static str = r#","b":"target""#;
            const SYMBOLS: &'static str = $between::SYMBOLS;
        }

        impl Kind for $name {
            type Question<'q> = &'q [Element];
            type Answer = <$between as Kind>::Answer;

            fn write(set: &[Element], _: usize, out: &mut Vec<Element>) {
                out.extend_from_slice(set);
            }

            fn parse(symbol: u8) -> Option<Self::Answer> {
                $between::parse(symbol)
            }
        }
    };
}

target_kind! {
    /// How does a feasible set's cost compare with the judge's hidden target?
    Target like Comparison
}

target_kind! {
    /// Does a feasible set's cost equal the judge's hidden target?
    TargetEquality like Equality
}
