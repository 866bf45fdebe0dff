//! The simulated judges behind one type.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt::criteria::{Rational, parse_number};
use cmpopt::cuts::KnownGraph;
use cmpopt::instances::simulated::{Adjacency, Linear, WeightedCuts};
use cmpopt::kernels::rug::Integer;
use cmpopt::oracle::{
    Comparison, Costs, EdgeCuts, Equality, Handles, Kind, Marginal, Objective, Pass, Question,
    Sums, Target, TargetEquality,
};
use cmpopt::{Element, Error, Oracle};

/// A judge that holds an instance's hidden part. It refuses kinds of question that mean nothing
/// for that instance.
#[derive(Clone)]
pub enum Simulated<'a> {
    /// Cuts of a simple graph.
    Graph(KnownGraph<'a>),
    /// Cuts of a weighted graph, and their differences.
    WeightedGraph(WeightedCuts),
    /// Sums of weights, and a target.
    Weights(Linear<'a>),
    /// Cuts under weights that are too far apart to share a machine word.
    WideGraph(EdgeCuts<Adjacency<Integer>>),
    /// Sums of such weights, and a target.
    WideWeights(Sums<Doubled<'a>, Integer>),
    /// Weighted sums of a solution's totals.
    Totals(WeightedTotals),
}

/// Twice each of some big integers. A target between two whole sums is then the odd number between their doubles.
#[derive(Clone)]
pub struct Doubled<'a>(pub(crate) &'a [Integer]);

impl Costs for Doubled<'_> {
    type Cost = Integer;

    fn of(&self, element: Element) -> Integer {
        Integer::from(&self.0[element as usize] << 1)
    }
}

/// A judge for a search over criteria, with a weight for each.
#[derive(Clone)]
pub struct WeightedTotals(pub Vec<Rational>);

impl WeightedTotals {
    /// The exact cost of a solution with these `totals`.
    pub fn cost(&self, totals: impl IntoIterator<Item = Rational>) -> Rational {
        totals.into_iter().zip(&self.0).map(|(total, weight)| total * weight).sum()
    }
}

impl Oracle for WeightedTotals {
    type Error = Infallible;

    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Error> {
        let lacking =
            || Error::Invalid("this judge needs the totals of a search over criteria".into());
        let sides = Comparison::details(question).ok_or_else(lacking)?;
        let [a, b] = sides
            .map(|side| self.cost(side.decimals.iter().filter_map(|total| parse_number(total))));
        Ok(a.cmp(&b))
    }
}

fn refusal<K: Kind>() -> Error {
    Error::Invalid(format!("this hidden instance cannot answer {} questions", K::NAME))
}

macro_rules! answers {
    ($($kind:ident by $($able:ident)|+ $(, not $($unable:ident)|+)?;)*) => {$(
        impl Oracle<$kind> for Simulated<'_> {
            type Error = Infallible;

            #[inline]
            fn ask(
                &mut self,
                question: <$kind as Kind>::Question<'_>,
            ) -> Result<<$kind as Kind>::Answer, Error> {
                match self {
                    $(Self::$able(judge) => Oracle::<$kind>::ask(judge, question),)+
                    $($(Self::$unable(_))|+ => Err(refusal::<$kind>()),)?
                }
            }

            fn ask_batch(
                &mut self,
                questions: &[<$kind as Kind>::Question<'_>],
                deliver: &mut dyn FnMut(<$kind as Kind>::Answer),
            ) -> Result<(), Error> {
                match self {
                    $(Self::$able(judge) => Oracle::<$kind>::ask_batch(judge, questions, deliver),)+
                    $($(Self::$unable(_))|+ => Err(refusal::<$kind>()),)?
                }
            }

            fn answer_pass(&mut self, pass: &Pass<'_>, passed: &mut [u64]) -> bool {
                match self {
                    $(Self::$able(judge) => Oracle::<$kind>::answer_pass(judge, pass, passed),)+
                    $($(Self::$unable(_))|+ => false,)?
                }
            }

            fn lend_handles(&mut self, work: &mut dyn FnMut(&Handles<'_>)) -> Option<u64> {
                match self {
                    $(Self::$able(judge) => Oracle::<$kind>::lend_handles(judge, work),)+
                    $($(Self::$unable(_))|+ => None,)?
                }
            }

            fn objective(&self) -> Option<Objective> {
                match self {
                    $(Self::$able(judge) => Oracle::<$kind>::objective(judge),)+
                    $($(Self::$unable(_))|+ => None,)?
                }
            }
        }
    )*};
}

answers! {
    Comparison by Graph | WeightedGraph | WideGraph | Weights | WideWeights | Totals;
    Marginal by WeightedGraph | WideGraph, not Graph | Weights | WideWeights | Totals;
    Equality by Weights | WideWeights, not Graph | WeightedGraph | WideGraph | Totals;
    Target by Weights | WideWeights, not Graph | WeightedGraph | WideGraph | Totals;
    TargetEquality by Weights | WideWeights, not Graph | WeightedGraph | WideGraph | Totals;
}
