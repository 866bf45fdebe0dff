use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use cmpopt::instances::generate;
use cmpopt_problems::command::{FormatFlag, number};
use serde_json::{Value, json};

use crate::exit::Exit;
use crate::report::{self, Layout};
use crate::terminal;

/// Write a seeded random graph to standard output
#[derive(clap::Args)]
#[command(after_help = generate::HELP)]
pub struct Args {
    /// The family and its parameters, such as planted:n=4096,p=0.5,cut=200
    spec: String,

    /// The format to write; an edge list cannot show isolated vertices
    #[arg(long, default_value = "dimacs", value_parser = writable())]
    format: FormatFlag,

    /// Print one JSON object, with the edges as its solution
    #[arg(long, conflicts_with = "format")]
    json: bool,

    /// Fixes every random choice
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

fn writable() -> impl TypedValueParser<Value = FormatFlag> {
    let formats = [FormatFlag::Edgelist, FormatFlag::Dimacs, FormatFlag::Metis, FormatFlag::Mtx];
    PossibleValuesParser::new(formats.iter().filter_map(ValueEnum::to_possible_value))
        .try_map(|name| FormatFlag::from_str(&name, false))
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let graph = generate::graph(&args.spec, args.seed)?;
    if !args.json {
        return Ok(terminal::output(|out| graph.write(args.format.into(), out))?);
    }
    let weights = graph.weights().map(|all| all.iter().map(number).collect::<Value>());
    let fields = [
        ("problem", json!("generate")),
        ("seed", json!(args.seed)),
        ("vertices", json!(graph.vertices())),
        ("edges", json!(graph.edges().len())),
        ("solution", json!(graph.edges())),
        ("weights", weights.into()),
    ];
    report::emit(Layout::Json, fields)
}
