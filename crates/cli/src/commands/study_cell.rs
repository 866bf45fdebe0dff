use crate::exit::Exit;

/// One cell of a study, in a process of its own
#[derive(clap::Args)]
#[command(hide = true)]
pub struct Args {}

pub fn run(_: &Args) -> Result<(), Exit> {
    cmpopt_study::work(std::io::stdin().lock(), std::io::stdout().lock()).map_err(Exit::usage)
}
