use clap::CommandFactory;

use crate::exit::Exit;

/// Print a completion script for a shell
#[derive(clap::Args)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: &Args) -> Result<(), Exit> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut crate::Cli::command(), "cmpopt", &mut script);
    Ok(crate::terminal::output(|out| out.write_all(&script))?)
}
