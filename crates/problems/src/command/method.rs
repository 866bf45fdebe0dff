//! `--method`, from the names that solvers declare.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use cmpopt::criteria::SearchMethod;
use cmpopt::oracle::driver::Method;

use crate::Refusal;

/// Reads the name of one of `M`'s methods, and lists them all in the help.
pub(crate) fn parser<M: Method>() -> impl TypedValueParser<Value = M> {
    let listed = M::all().map(|method| PossibleValue::new(method.name()).help(method.summary()));
    PossibleValuesParser::new(listed)
        .map(|name| M::all().find(|method| method.name() == name).expect("one of those listed"))
}

/// The methods of two solvers that share a command.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Either<A, B> {
    First(A),
    Second(B),
}

impl<A: Method, B: Method> Method for Either<A, B> {
    fn all() -> impl Iterator<Item = Self> {
        A::all().map(Self::First).chain(B::all().map(Self::Second))
    }

    fn name(self) -> &'static str {
        match self {
            Self::First(method) => method.name(),
            Self::Second(method) => method.name(),
        }
    }

    fn summary(self) -> &'static str {
        match self {
            Self::First(method) => method.summary(),
            Self::Second(method) => method.summary(),
        }
    }
}

/// The methods of a command that also takes `--criteria`.
pub(crate) type OrSearch<M> = Either<M, SearchMethod>;

/// The command's own method and that of its search, of which only the one that applies may be given.
pub(crate) fn split<M: Method>(
    method: Option<OrSearch<M>>,
    has_criteria: bool,
) -> Result<(Option<M>, Option<SearchMethod>), Refusal> {
    match (method, has_criteria) {
        (None, _) => Ok((None, None)),
        (Some(Either::First(own)), false) => Ok((Some(own), None)),
        (Some(Either::Second(search)), true) => Ok((None, Some(search))),
        (Some(Either::First(own)), true) => {
            Err(format!("--method {} cannot be used with --criteria", own.name()).into())
        }
        (Some(Either::Second(search)), false) => Err(format!("{search} needs --criteria").into()),
    }
}
