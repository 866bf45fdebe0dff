//! Files read under the command's own flags, for a front end that has no command line.

use std::borrow::Cow;
use std::path::Path;

use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::matrix::Matrix;
use cmpopt::instances::table::Table;
use cmpopt::instances::{InputError, Text, Values};

use super::graph::GraphFlags;
use super::input::ValuesFlags;
use super::shape::{Shape, Weighing};
use super::{MatrixFlags, Options, TableFlags};
use crate::Refusal;

pub(crate) fn open(path: &Path, encoding: Option<&str>) -> Result<Cow<'static, Text>, InputError> {
    Text::open_as(path, encoding).map(Cow::Owned)
}

pub(crate) fn parse<F: clap::Args + clap::FromArgMatches>(flags: &[String]) -> Result<F, Refusal> {
    let command = clap::Command::new("read").no_binary_name(true).disable_help_flag(true);
    let parsed = F::augment_args(command).try_get_matches_from(flags);
    parsed.and_then(|matches| F::from_arg_matches(&matches)).map_err(|error| {
        let message = error.to_string();
        let cause = message.split("\n\n").next().unwrap_or_default();
        cause.trim_start_matches("error: ").into()
    })
}

#[derive(clap::Args)]
struct ListedFlags {
    #[command(flatten)]
    graph: GraphFlags,
    #[arg(long)]
    two_sided: bool,
    #[arg(long)]
    cut: bool,
    #[arg(long)]
    undirected: bool,
    #[arg(long)]
    unweighted: bool,
    #[arg(long)]
    maximize: bool,
}

/// A graph with each edge as it is listed, or with the flag `--cut` as the commands for cuts take it.
pub fn graph(path: &Path, flags: &[String]) -> Result<EdgeList, Refusal> {
    let ListedFlags { graph, two_sided, cut, undirected, unweighted, maximize } = parse(flags)?;
    let weighing =
        if unweighted { Weighing::Unweighted } else { Weighing::AsDeclared { abs: false } };
    let shape = match (cut, two_sided) {
        (true, true) => return Err("a graph for a cut has no two sides".into()),
        (true, false) => Shape::Cut { weighing, undirected },
        (false, true) => Shape::of_matchings(undirected),
        (false, false) => Shape::of_walks(undirected),
    };
    let listed = graph.read(open, path, shape, &graph.options(shape).maximize(maximize))?;
    Ok(if unweighted { listed.without_weights() } else { listed.with_own_weights()? })
}

/// A matrix, which may hold the `costs` of an assignment.
pub fn matrix(path: &Path, flags: &[String], costs: bool) -> Result<Matrix, Refusal> {
    Ok(parse::<MatrixFlags>(flags)?.read(open, path, costs)?)
}

/// A list of numbers.
pub fn values(path: &Path, flags: &[String]) -> Result<Values, Refusal> {
    Ok(parse::<ValuesFlags>(flags)?.read(open, path)?)
}

/// All of a table.
pub fn whole_table(path: &Path, flags: &[String]) -> Result<Table, Refusal> {
    Ok(parse::<TableFlags>(flags)?.read(open, path)?)
}

/// Some `columns` of a table.
pub fn table(
    path: &Path,
    flags: &[String],
    columns: &[String],
    label: Option<&str>,
) -> Result<Options, Refusal> {
    Options::new(whole_table(path, flags)?, columns, label)
}
