//! The subcommands: one for each problem's description, and a file here for each of the others.

mod completions;
mod generate;
mod smith;
mod study;
mod study_cell;
mod verify;

use cmpopt_problems::catalogue;
use cmpopt_problems::command::Command as _;

use crate::exit::Exit;
use crate::run::Solve;

macro_rules! commands {
    (solvers { $($solver:ident: $problem:ident,)* } others { $($other:ident: $module:ident,)* }) => {
        #[derive(clap::Subcommand)]
        pub enum Command {
            $(
                #[command(name = catalogue::$problem::Flags::NAME)]
                $solver(Solve<catalogue::$problem::Flags>),
            )*
            $($other($module::Args),)*
        }

        impl Command {
            pub fn run(&self) -> Result<(), Exit> {
                match self {
                    $(Self::$solver(solve) => solve.run(),)*
                    $(Self::$other(args) => $module::run(args),)*
                }
            }
        }
    };
}

commands! {
    solvers {
        Mincut: mincut,
        Reconstruct: reconstruct,
        Choose: choose,
        Mst: mst,
        Basis: basis,
        Intersect: intersect,
        Matching: matching,
        Assign: assign,
        Path: path,
        Optimize: optimize,
        SubsetSum: subset_sum,
        Ksum: ksum,
        Sumset: sumset,
        Sample: sample,
        Sparsify: sparsify,
        Densest: densest,
        Maxcut: maxcut,
    }
    others {
        Verify: verify,
        Smith: smith,
        Generate: generate,
        Study: study,
        StudyCell: study_cell,
        Completions: completions,
    }
}
