//! The `cmpopt` command.

mod commands;
mod exit;
mod interrupt;
mod judge;
mod report;
mod run;
mod terminal;

use std::process::ExitCode;

use clap::Parser;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Solves combinatorial problems by asking which of two feasible solutions is better.
///
/// Weights in an input file are hidden behind a simulated judge. With --oracle-cmd your own
/// program is the judge, and with --ask you are.
#[derive(Parser)]
#[command(name = "cmpopt", version, after_long_help = exit::HELP)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,

    /// Worker threads [default: one per core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
}

fn main() -> ExitCode {
    let cli = Cli::parse();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, usize::from));
    let outcome = pool.build_global().map_err(exit::Exit::usage).and_then(|()| cli.command.run());
    outcome.map_or_else(exit::Exit::report, |()| ExitCode::SUCCESS)
}
