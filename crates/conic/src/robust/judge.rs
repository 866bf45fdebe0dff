//! How a judge may err.
//!
//! It *perceives* one of two options as better, or neither. Its perception is blurred near a tie, and is
//! the same whenever it sees that pair. Each time it may then *lapse*, and give another answer.
//!
//! Its cost may also be *curved*. The weights are then those that hold near the leader, and say less of a
//! pair the further that is from it.

use cmpopt_kernels::dense::squared_distance;
use fastrand::Rng;

/// Each blur and curvature, in standard deviations of cost, with their prior probability.
const KINDS: [([f64; 2], f64); 5] = [
    ([0.0, 0.0], 0.68),
    ([0.03, 0.0], 0.08),
    ([0.15, 0.0], 0.1),
    ([0.0, 0.08], 0.07),
    ([0.0, 0.3], 0.07),
];
/// Each rate of lapses as a multiple of the expected one, likewise.
const LAPSES: [(f64, f64); 3] = [(0.4, 0.3), (1.0, 0.55), (2.5, 0.15)];
/// A lapse is a tie this many times as often as it is the opposite answer.
const TIE_SHARE: f64 = 0.4;
/// A difference within this share of the blur is perceived as a tie.
const INDIFFERENCE: f64 = 0.2;

/// How often the first of a pair was called better, equal and worse.
pub(super) type Tally = [u32; 3];

#[derive(Clone, Copy, Debug)]
pub(super) struct Judge {
    blur: f64,
    curvature: f64,
    lapse: f64,
}

impl Judge {
    /// A judge from the prior, given the expected `error_rate`.
    pub fn draw(error_rate: f64, rng: &mut Rng) -> Self {
        let [blur, curvature] = pick(&KINDS, rng);
        Self { blur, curvature, lapse: (pick(&LAPSES, rng) * error_rate).clamp(1e-4, 0.4) }
    }

    /// The judge as it is for a pair of this [`remoteness`].
    #[inline]
    pub fn at(self, remoteness: f64) -> Self {
        Self { blur: self.blur + self.curvature * remoteness, ..self }
    }

    /// The probability of the answers in `tally`, if the first of the pair costs `lead` less.
    #[inline]
    pub fn likelihood(self, lead: f64, [less, equal, greater]: Tally) -> f64 {
        let [better, tied, worse] = self.perception(lead);
        let slip = TIE_SHARE * self.lapse;
        let right = 1.0 - self.lapse - slip;
        if less + equal + greater == 0 {
            return 1.0;
        } else if less + equal + greater == 1 {
            let [first, second] = if less == 1 { [better, worse] } else { [worse, better] };
            return match equal {
                1 => tied * (1.0 - self.lapse) + (better + worse) * slip,
                _ => first * right + (second + tied / 2.0) * self.lapse,
            };
        }
        let power = |base: f64, times: u32| (0..times).fold(1.0, |product, _| product * base);
        let strict = |agreeing, opposed| power(right, agreeing) * power(self.lapse, opposed);
        power(slip, equal) * (better * strict(less, greater) + worse * strict(greater, less))
            + tied * power(1.0 - self.lapse, equal) * power(self.lapse / 2.0, less + greater)
    }

    /// The probability that the next answer favours the first of the pair, if it is no tie.
    #[inline]
    pub fn favours(self, lead: f64, [less, equal, greater]: Tally) -> f64 {
        let first = self.likelihood(lead, [less + 1, equal, greater]);
        first / (first + self.likelihood(lead, [less, equal, greater + 1]))
    }

    /// The probabilities that the first of the pair seems better, equal and worse.
    #[inline]
    fn perception(self, lead: f64) -> [f64; 3] {
        if self.blur == 0.0 {
            return [lead > 0.0, lead == 0.0, lead < 0.0].map(f64::from);
        }
        // Student's distribution with two degrees of freedom, which needs only a root.
        let above = |z: f64| 0.5 + 0.5 * z / (2.0 + z * z).sqrt();
        let z = (lead / self.blur).clamp(-1e6, 1e6);
        let [better, no_worse] = [above(z - INDIFFERENCE), above(z + INDIFFERENCE)];
        [better, no_worse - better, 1.0 - no_worse]
    }
}

/// How much curvature can sway the answer about `a` and `b`. It is zero if either is the `leader`.
pub(super) fn remoteness([a, b]: [&[f64]; 2], leader: &[f64]) -> f64 {
    (squared_distance(a, b) * squared_distance(a, leader).min(squared_distance(b, leader))).sqrt()
}

fn pick<T: Copy>(choices: &[(T, f64)], rng: &mut Rng) -> T {
    let mut left = rng.f64();
    let chosen = choices.iter().find(|(_, probability)| {
        left -= probability;
        left < 0.0
    });
    chosen.unwrap_or(&choices[0]).0
}
