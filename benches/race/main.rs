//! Runs the races of `races.toml`, and writes the manual's tables from their results.

mod driver;
mod engine;
mod input;
mod page;
mod plot;
mod results;
mod summary;
mod table;

use std::error::Error;
use std::path::Path;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const USAGE: &str = "usage: race run RESULTS [GROUP...] | race tables | race engine TASK RUNS";

fn main() -> Outcome {
    let arguments = Vec::from_iter(std::env::args().skip(1));
    match &Vec::from_iter(arguments.iter().map(String::as_str))[..] {
        ["run", results, groups @ ..] => driver::run(Path::new(results), groups),
        ["tables"] => {
            for (path, text) in page::regenerated()? {
                std::fs::write(path, text)?;
            }
            Ok(())
        }
        ["engine", "version" | "own-version", _] => {
            println!("{} {}", env!("CARGO_PKG_VERSION"), cmpopt::kernels::Backend::best());
            Ok(())
        }
        ["engine", task, runs] => engine::run(task, runs.parse()?),
        _ => Err(USAGE.into()),
    }
}
