//! The arguments of the commands that work on a sample of the edges.

use cmpopt::cuts::{Constants, SamplingOptions};

use crate::graph_input::HiddenGraphArgs;
use crate::judge::RunArgs;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ConstantsArg {
    /// Small, with a measured failure rate
    Practical,
    /// Those of the proofs, which read every edge of all but huge graphs
    Proven,
}

impl From<ConstantsArg> for Constants {
    fn from(constants: ConstantsArg) -> Self {
        match constants {
            ConstantsArg::Practical => Self::Practical,
            ConstantsArg::Proven => Self::Proven,
        }
    }
}

#[derive(clap::Args)]
pub struct SamplingArgs {
    #[command(flatten)]
    pub input: HiddenGraphArgs,

    /// The relative error that sampling may add
    #[arg(long, value_name = "E", default_value_t = SamplingOptions::default().epsilon)]
    epsilon: f64,

    /// The constants in the sampling rates
    #[arg(long, default_value = "practical")]
    constants: ConstantsArg,

    #[command(flatten)]
    pub run: RunArgs,
}

impl SamplingArgs {
    pub fn options(&self) -> SamplingOptions {
        SamplingOptions::default()
            .epsilon(self.epsilon)
            .constants(self.constants.into())
            .seed(self.run.seed)
    }
}
