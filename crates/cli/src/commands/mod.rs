//! One file per subcommand.

mod choose;
mod verify;
mod generate;
mod mincut;
mod reconstruct;

use crate::exit::Exit;

macro_rules! commands {
    ($($variant:ident: $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub fn run(self) -> Result<(), Exit> {
                match self {
                    $(Self::$variant(args) => $module::run(&args),)*
                }
            }
        }
    };
}

commands! {
    Mincut: mincut,
    Reconstruct: reconstruct,
    Choose: choose,
    Verify: verify,
    Generate: generate,
}
