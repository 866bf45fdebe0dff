//! `--method`, from the names that solvers declare.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use cmpopt::oracle::driver::Method;

/// Reads the name of one of `M`'s methods, and lists them all in the help.
pub(crate) fn parser<M: Method>() -> impl TypedValueParser<Value = M> {
    let listed = M::all().map(|method| PossibleValue::new(method.name()).help(method.summary()));
    PossibleValuesParser::new(listed)
        .map(|name| M::all().find(|method| method.name() == name).expect("one of those listed"))
}
