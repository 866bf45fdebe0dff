//! The kinds of question that an oracle can be asked.

use std::cmp::Ordering;
use std::fmt::Debug;

use crate::{Details, Element, Question, Side};

/// A kind of question with its kind of answer.
///
/// [`Oracle`](crate::Oracle) takes the kind as a parameter, so a solver's signature says what it
/// will ask while each wrapper is written once for all kinds. The trait is sealed.
pub trait Kind: Wire + 'static {
    /// What the oracle is shown.
    type Question<'q>: Copy + Sync;
    /// What it says.
    type Answer: Copy + Debug + Eq + Send + 'static;

    /// `comparison`, `marginal`, `equality`, `target` or `target-equality`.
    const NAME: &'static str;
    /// Every possible answer.
    const ANSWERS: &'static [Self::Answer];

    /// The answer of a judge who knows which side is less.
    fn from_ordering(ordering: Ordering) -> Self::Answer;

    /// The answer of a judge whose costs have the opposite sign.
    #[doc(hidden)]
    fn reverse(answer: Self::Answer) -> Self::Answer;

    /// Appends the solution that the protocol calls `KEYS[index]` to `out`.
    #[doc(hidden)]
    fn write(question: Self::Question<'_>, index: usize, out: &mut Vec<Element>);

    /// The question, if it is about two solutions.
    #[doc(hidden)]
    fn pair<'q>(_: Self::Question<'q>) -> Option<&'q dyn Question> {
        None
    }

    /// The details of sides A and B, if the question has any.
    #[doc(hidden)]
    fn details<'q>(question: Self::Question<'q>) -> Option<[&'q Details; 2]> {
        let question = Self::pair(question)?;
        Some([question.details(Side::A)?, question.details(Side::B)?])
    }

    /// The protocol's symbol for an answer.
    #[doc(hidden)]
    fn symbol(answer: Self::Answer) -> u8 {
        Self::SYMBOLS[Self::ANSWERS.iter().position(|&other| other == answer).unwrap_or(0)]
    }

    /// The answer that a symbol stands for. A judge that says more than it must is understood.
    #[doc(hidden)]
    fn parse(symbol: u8) -> Option<Self::Answer> {
        let own =
            Self::SYMBOLS.iter().position(|&other| other == symbol).map(|at| Self::ANSWERS[at]);
        own.or_else(|| b"<>".contains(&symbol).then(|| Self::from_ordering(Ordering::Less)))
    }
}

/// How a kind looks in the line protocol. Not exported, which seals [`Kind`].
pub trait Wire {
    /// The JSON keys of the solutions in a question.
    const KEYS: &'static [&'static str];
    /// The symbol of each answer.
    const SYMBOLS: &'static [u8];
}

macro_rules! kind {
    ($(#[$doc:meta])* $kind:ident $name:literal, $keys:expr, $question:ty, $write:expr, ordered $(, $extra:item)?) => {
        kind!($(#[$doc])* $kind $name, $keys, $question, $write, Ordering, b"<=>",
            [Ordering::Less, Ordering::Equal, Ordering::Greater], std::convert::identity, Ordering::reverse $(, $extra)?);
    };
    ($(#[$doc:meta])* $kind:ident $name:literal, $keys:expr, $question:ty, $write:expr, unordered $(, $extra:item)?) => {
        kind!($(#[$doc])* $kind $name, $keys, $question, $write, bool, b"=!", [true, false],
            Ordering::is_eq, std::convert::identity $(, $extra)?);
    };
    ($(#[$doc:meta])* $kind:ident $name:literal, $keys:expr, $question:ty, $write:expr,
     $answer:ty, $symbols:expr, $answers:expr, $from_ordering:expr, $reverse:expr $(, $extra:item)?) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug)]
        pub enum $kind {}

        impl Wire for $kind {
            const KEYS: &'static [&'static str] = &$keys;
            const SYMBOLS: &'static [u8] = $symbols;
        }

        impl Kind for $kind {
            type Question<'q> = $question;
            type Answer = $answer;

            const NAME: &'static str = $name;
            const ANSWERS: &'static [$answer] = &$answers;

            fn from_ordering(ordering: Ordering) -> $answer {
                $from_ordering(ordering)
            }

            fn reverse(answer: $answer) -> $answer {
                $reverse(answer)
            }

            #[inline]
            fn write(question: Self::Question<'_>, index: usize, out: &mut Vec<Element>) {
                $write(question, index, out);
            }

            $($extra)?
        }
    };
}

#[inline]
fn write_side(question: &dyn Question, index: usize, out: &mut Vec<Element>) {
    question.write([Side::A, Side::B][index], out);
}

#[inline]
fn write_term(differences: [&dyn Question; 2], index: usize, out: &mut Vec<Element>) {
    write_side(differences[index / 2], index % 2, out);
}

#[inline]
fn write_set(set: &[Element], _: usize, out: &mut Vec<Element>) {
    out.extend_from_slice(set);
}

kind! {
    /// Which of two feasible solutions costs less? `Less` means that side A does.
    Comparison "comparison", ["a", "b"], &'q dyn Question, write_side, ordered,
    fn pair<'q>(question: Self::Question<'q>) -> Option<&'q dyn Question> { Some(question) }
}

kind! {
    /// Which of two differences is less? Each question stands for the cost of its side A less that
    /// of its side B, and `Less` means that the first difference is.
    Marginal "marginal", ["a", "a_minus", "b", "b_minus"], [&'q dyn Question; 2], write_term, ordered
}

kind! {
    /// Do two feasible solutions cost the same?
    Equality "equality", ["a", "b"], &'q dyn Question, write_side, unordered,
    fn pair<'q>(question: Self::Question<'q>) -> Option<&'q dyn Question> { Some(question) }
}

kind! {
    /// How does a feasible set's cost compare with the judge's hidden target?
    Target "target", ["a"], &'q [Element], write_set, ordered
}

kind! {
    /// Does a feasible set's cost equal the judge's hidden target?
    TargetEquality "target-equality", ["a"], &'q [Element], write_set, unordered
}
