//! The distributions of edges' weights.

use std::ops::RangeInclusive;

use fastrand::Rng;

use crate::generate::normal;
use crate::generate::spec::{Spec, whole};
use crate::{Decimal, InputError};

const HEAVIEST: u64 = 1 << 60;
/// Weights are whole, and with this median they have six digits to tell them apart.
const LOGNORMAL_MEDIAN: f64 = 1e6;
/// With more, over 1% of the weights would be rounded up to 1.
const WIDEST_SIGMA: f64 = 6.0;

pub(super) enum Weighting {
    Uniform(RangeInclusive<u64>),
    Lognormal { sigma: f64 },
}

impl Weighting {
    /// What `spec` says, or else uniform weights up to `heaviest`. There are none if that is zero.
    pub fn of(spec: &Spec<'_>, heaviest: u64) -> Result<Option<Self>, InputError> {
        let stated = spec.value("weights").ok();
        if stated.is_some_and(|word| word.eq_ignore_ascii_case("lognormal")) {
            return Ok(Some(Self::Lognormal {
                sigma: spec.real_or("sigma", 0.0..=WIDEST_SIGMA, 1.0)?,
            }));
        }
        if spec.has("sigma") {
            return Err(InputError::new("sigma is for weights=lognormal"));
        }
        let Some(stated) = stated else {
            return Ok((heaviest > 0).then_some(Self::Uniform(1..=heaviest)));
        };
        let (low, high) = stated.split_once("..").unwrap_or(("1", stated));
        let range = whole("weights", low.trim(), 0..=HEAVIEST)
            .and_then(|low| Ok(low..=whole("weights", high.trim(), low..=HEAVIEST)?));
        range.map(|range| Some(Self::Uniform(range))).map_err(|mut error| {
            error.cause += "; it takes W, A..B or lognormal";
            error
        })
    }

    pub fn draw(&self, rng: &mut Rng) -> Decimal {
        let weight = match self {
            Self::Uniform(range) => rng.u64(range.clone()),
            Self::Lognormal { sigma } => {
                let real = LOGNORMAL_MEDIAN * libm::exp(sigma * normal(rng));
                (real.round() as u64).clamp(1, HEAVIEST)
            }
        };
        Decimal::new(weight.into(), 0)
    }
}
