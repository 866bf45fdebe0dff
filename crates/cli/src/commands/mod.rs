//! One file per subcommand.

mod assign;
mod basis;
mod choose;
mod completions;
mod densest;
mod generate;
mod intersect;
mod ksum;
mod matching;
mod maxcut;
mod mincut;
mod mst;
mod path;
mod reconstruct;
mod sample;
mod smith;
mod sparsify;
mod study;
mod study_cell;
mod subset_sum;
mod sumset;
mod verify;

use crate::exit::Exit;

macro_rules! commands {
    ($($variant:ident: $module:ident,)*) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $($variant($module::Args),)*
        }

        impl Command {
            pub fn run(&self) -> Result<(), Exit> {
                loop {
                    let outcome = match self {
                        $(Self::$variant(args) => $module::run(args),)*
                    };
                    if !outcome.as_ref().is_err_and(Exit::is_restart) {
                        return outcome;
                    }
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
    Mst: mst,
    Basis: basis,
    Intersect: intersect,
    Matching: matching,
    Assign: assign,
    Path: path,
    SubsetSum: subset_sum,
    Ksum: ksum,
    Sumset: sumset,
    Smith: smith,
    Sample: sample,
    Sparsify: sparsify,
    Densest: densest,
    Maxcut: maxcut,
    Study: study,
    StudyCell: study_cell,
    Completions: completions,
    Generate: generate,
}
