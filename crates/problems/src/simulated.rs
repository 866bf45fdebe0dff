//! The simulated judges behind one type.

use std::cmp::Ordering;
use std::convert::Infallible;

use cmpopt::criteria::{Rational, parse_number};
use cmpopt::cuts::KnownGraph;
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::oracle::driver::Objective;
use cmpopt::oracle::{Comparison, Equality, Kind, Marginal, Question, Target, TargetEquality};
use cmpopt::{Error, Oracle};

use crate::wide::{WideCuts, WideSums};

/// A judge that holds an instance's hidden part. It refuses kinds of question that mean nothing
/// for that instance.
pub enum Simulated<'a> {
    /// Cuts of a simple graph.
    Graph(KnownGraph<'a>),
    /// Cuts of a weighted graph, and their differences.
    WeightedGraph(WeightedCuts),
    /// Sums of weights, and a target.
    Weights(Linear<'a>),
    /// Cuts under weights that are too far apart to share a machine word.
    WideGraph(WideCuts<'a>),
    /// Sums of such weights, and a target.
    WideWeights(WideSums<'a>),
    /// Weighted sums of a solution's totals.
    Totals(WeightedTotals),
}

/// A judge for a search over criteria, with a weight for each.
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
