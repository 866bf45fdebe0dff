//! Finding weights that agree with every answer, by the ellipsoid method with deep cuts.

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::Halt;
use cmpopt_kernels::cone::{Cone, Rationals};
use cmpopt_kernels::rug::{Integer, Rational};

/// The non-zero entries of a vector whose cost is known to be positive.
pub(super) type Normal = Vec<(usize, Rational)>;

/// The open cone of weights that agree with the cuts so far.
pub(super) struct Region {
    /// The ellipsoid sees each coordinate divided by its spread.
    spreads: Vec<Rational>,
    cuts: Vec<Normal>,
    ellipsoid: Box<dyn Shrink>,
    bits: u32,
}

impl Region {
    pub fn new(spreads: impl Iterator<Item = f64>) -> Self {
        // Powers of two keep the weights' denominators small.
        let spread = |spread: f64| {
            Rational::from_f64(f64::from_bits(spread.abs().to_bits() >> 52 << 52))
                .filter(|s| !s.is_zero())
        };
        let spreads: Vec<_> = spreads.map(|s| spread(s).unwrap_or_else(|| 1.into())).collect();
        Self {
            ellipsoid: Box::new(Ellipsoid::new(Double, spreads.len())),
            spreads,
            cuts: Vec::new(),
            bits: 64,
        }
    }

    pub fn cut(&mut self, mut normal: Normal) {
        for (at, entry) in normal.iter_mut() {
            *entry /= &self.spreads[*at];
        }
        let most =
            normal.iter().map(|(_, entry)| entry.clone().abs()).max().expect("a cut is not zero");
        for (_, entry) in normal.iter_mut() {
            *entry /= &most;
        }
        self.cuts.push(normal);
    }

    /// Weights strictly inside every cut.
    pub fn centre(&mut self) -> Result<Vec<Rational>, Halt> {
        let mut patience = 64 * (self.spreads.len() + 2).pow(2);
        loop {
            match self.ellipsoid.shrink(&self.cuts, patience) {
                Progress::Inside(centre) => {
                    return Ok(centre.into_iter().zip(&self.spreads).map(|(c, s)| c / s).collect());
                }
                _ if self.is_empty() => {
                    return Err(Halt::contradiction("no linear objective gives them all"));
                }
                Progress::Slow => patience = patience.saturating_mul(2),
                // The cuts are kept, so starting afresh costs no question.
                Progress::TooThin => {
                    self.bits *= 2;
                    self.ellipsoid = Box::new(Ellipsoid::new(Fixed(self.bits), self.spreads.len()));
                }
            }
        }
    }

    fn is_empty(&self) -> bool {
        let d = self.spreads.len();
        let mut dense = vec![Rational::new(); self.cuts.len() * d];
        for (row, cut) in dense.chunks_mut(d).zip(&self.cuts) {
            for (at, entry) in cut.iter() {
                row[*at] = entry.clone();
            }
        }
        Cone::new(&Rationals::new(d, &dense).expect("whole rows")).lineality() > 0
    }
}

enum Progress {
    Inside(Vec<Rational>),
    Slow,
    TooThin,
}

trait Shrink {
    /// Cuts until the centre is inside, for at most `steps`.
    fn shrink(&mut self, cuts: &[Normal], steps: usize) -> Progress;
}

/// Numbers of some precision.
trait Arithmetic {
    type Value: Clone + PartialOrd;

    fn round(&self, exact: &Rational) -> Self::Value;
    fn exact(&self, value: &Self::Value) -> Option<Rational>;
    fn add_product(&self, sum: &mut Self::Value, a: &Self::Value, b: &Self::Value);
    fn divide(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    fn root(&self, value: &Self::Value) -> Self::Value;
    /// Well above the rounding in the product of `centre` and a cut.
    fn noise(&self, centre: &[Self::Value]) -> Self::Value;
    fn to_f64(&self, value: &Self::Value) -> f64;
}

struct Double;

impl Arithmetic for Double {
    type Value = f64;

    fn round(&self, exact: &Rational) -> f64 {
        exact.to_f64()
    }

    fn exact(&self, value: &f64) -> Option<Rational> {
        Rational::from_f64(*value)
    }

    fn add_product(&self, sum: &mut f64, a: &f64, b: &f64) {
        *sum += a * b;
    }

    fn divide(&self, a: &f64, b: &f64) -> f64 {
        a / b
    }

    fn root(&self, value: &f64) -> f64 {
        value.sqrt()
    }

    fn noise(&self, centre: &[f64]) -> f64 {
        (centre.len() + 2) as f64
            * f64::EPSILON
            * centre.iter().fold(1.0, |sum, entry| sum + entry.abs())
    }

    fn to_f64(&self, value: &f64) -> f64 {
        *value
    }
}

/// Fixed point with this many bits after the point.
struct Fixed(u32);

impl Arithmetic for Fixed {
    type Value = Integer;

    fn round(&self, exact: &Rational) -> Integer {
        Integer::from(exact.numer() << self.0) / exact.denom()
    }

    fn exact(&self, value: &Integer) -> Option<Rational> {
        Some(Rational::from(value) >> self.0)
    }

    fn add_product(&self, sum: &mut Integer, a: &Integer, b: &Integer) {
        *sum += Integer::from(a * b) >> self.0;
    }

    fn divide(&self, a: &Integer, b: &Integer) -> Integer {
        Integer::from(a << self.0) / b
    }

    fn root(&self, value: &Integer) -> Integer {
        Integer::from(value << self.0).sqrt()
    }

    // A width is the root of a sum of squares, which has only half of the bits.
    fn noise(&self, centre: &[Integer]) -> Integer {
        let size = centre.iter().map(Integer::significant_bits).fold(self.0, u32::max);
        Integer::from(1) << (size - self.0 / 2 + 12)
    }

    fn to_f64(&self, value: &Integer) -> f64 {
        (Rational::from(value) >> self.0).to_f64()
    }
}

/// The image of the unit ball under `axes`, moved to `centre`.
struct Ellipsoid<A: Arithmetic> {
    numbers: A,
    centre: Vec<A::Value>,
    axes: Vec<Vec<A::Value>>,
    cuts: Vec<Vec<(usize, A::Value)>>,
}

impl<A: Arithmetic> Ellipsoid<A> {
    fn new(numbers: A, dimension: usize) -> Self {
        // The update needs two dimensions; a spare one does no harm.
        let d = dimension.max(2);
        let axes = (0..d)
            .map(|axis| (0..d).map(|at| numbers.round(&u8::from(at == axis).into())).collect())
            .collect();
        Self { centre: vec![numbers.round(&Rational::new()); d], axes, numbers, cuts: Vec::new() }
    }

    fn constant(&self, value: f64) -> A::Value {
        self.numbers.round(&Rational::from_f64(value).unwrap_or_default())
    }

    /// Keeps the part on the positive side of `cut`, whose product with the centre is `product`.
    fn step(&mut self, cut: usize, product: &A::Value, noise: &A::Value) -> Option<()> {
        let numbers = &self.numbers;
        let zero = self.constant(0.0);
        let d = self.centre.len() as f64;
        let reach: Vec<_> =
            self.axes.iter().map(|axis| dot(numbers, &zero, &self.cuts[cut], axis)).collect();
        let mut squares = zero.clone();
        for entry in reach.iter() {
            numbers.add_product(&mut squares, entry, entry);
        }
        let width = numbers.root(&squares);
        let width_over_noise = numbers.to_f64(&numbers.divide(&width, noise));
        if width_over_noise.is_nan() || width_over_noise <= 64.0 * d {
            return None;
        }
        let depth = -numbers.to_f64(&numbers.divide(product, &width));
        if depth.is_nan() || depth >= 1.0 {
            return None;
        }

        // These factors only shape the next ellipsoid, so `f64` is enough for them at any width.
        let depth = depth.clamp(0.0, 0.5);
        let advance = (1.0 + d * depth) / (d + 1.0);
        let across = d * ((1.0 - depth * depth) / (d * d - 1.0)).sqrt();
        let [advance, squeeze, across] =
            [advance, 1.0 - advance - across, across].map(|factor| self.constant(factor));
        let unit: Vec<_> = reach.iter().map(|entry| numbers.divide(entry, &width)).collect();
        let mut toward = vec![zero.clone(); self.centre.len()];
        for (axis, share) in self.axes.iter().zip(&unit) {
            for (sum, entry) in toward.iter_mut().zip(axis) {
                numbers.add_product(sum, entry, share);
            }
        }
        for (sum, entry) in self.centre.iter_mut().zip(&toward) {
            numbers.add_product(sum, entry, &advance);
        }
        for (axis, share) in self.axes.iter_mut().zip(&unit) {
            let mut factor = zero.clone();
            numbers.add_product(&mut factor, share, &squeeze);
            for (entry, toward) in axis.iter_mut().zip(&toward) {
                let old = std::mem::replace(entry, zero.clone());
                numbers.add_product(entry, &old, &across);
                numbers.add_product(entry, toward, &factor);
            }
        }
        Some(())
    }
}

fn dot<A: Arithmetic>(
    numbers: &A,
    zero: &A::Value,
    sparse: &[(usize, A::Value)],
    dense: &[A::Value],
) -> A::Value {
    let mut sum = zero.clone();
    for (at, entry) in sparse.iter() {
        numbers.add_product(&mut sum, entry, &dense[*at]);
    }
    sum
}

impl<A: Arithmetic> Shrink for Ellipsoid<A> {
    fn shrink(&mut self, cuts: &[Normal], steps: usize) -> Progress {
        let rounded =
            |cut: &Normal| cut.iter().map(|(at, entry)| (*at, self.numbers.round(entry))).collect();
        self.cuts.extend(cuts[self.cuts.len()..].iter().map(rounded));
        let zero = self.constant(0.0);
        for _ in 0..steps {
            checkpoint();
            let noise = self.numbers.noise(&self.centre);
            let products = self
                .cuts
                .iter()
                .map(|cut| dot(&self.numbers, &zero, cut, &self.centre))
                .enumerate();
            let violated = products.filter(|(_, product)| *product <= noise);
            let Some((cut, product)) = violated.reduce(|a, b| if b.1 < a.1 { b } else { a }) else {
                let centre: Option<_> =
                    self.centre.iter().map(|entry| self.numbers.exact(entry)).collect();
                return centre.map_or(Progress::TooThin, Progress::Inside);
            };
            if self.step(cut, &product, &noise).is_none() {
                return Progress::TooThin;
            }
        }
        Progress::Slow
    }
}
