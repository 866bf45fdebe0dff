//! The simulated judges behind one type.

use std::convert::Infallible;

use cmpopt::cuts::KnownGraph;
use cmpopt::instances::simulated::{Linear, WeightedCuts};
use cmpopt::oracle::{Comparison, Equality, Kind, Marginal, Target, TargetEquality};
use cmpopt::{Error, Oracle};

/// A judge that holds an instance's hidden part. It refuses kinds of question that mean nothing
/// for that instance.
pub enum Simulated<'a> {
    /// Cuts of a simple graph.
    Graph(KnownGraph<'a>),
    /// Cuts of a weighted graph, and their differences.
    WeightedGraph(WeightedCuts),
    /// Sums of weights, and a target.
    Weights(Linear<'a>),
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
        }
    )*};
}

answers! {
    Comparison by Graph | WeightedGraph | Weights;
    Marginal by WeightedGraph, not Graph | Weights;
    Equality by Weights, not Graph | WeightedGraph;
    Target by Weights, not Graph | WeightedGraph;
    TargetEquality by Weights, not Graph | WeightedGraph;
}
