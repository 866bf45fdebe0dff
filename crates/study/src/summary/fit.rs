//! Exponents of growth: least-squares slopes on log-log axes, over a range that has no knee.

use super::Spread;

/// Two points always lie on a line, and so say nothing about whether there is one.
const FEWEST_POINTS: usize = 3;
/// How far a median may lie from the line, as a natural logarithm. Its seeds' own spread widens that.
const TOLERANCE: f64 = 0.08;
/// A wider interval does not tell linear growth from quadratic, and is not worth showing.
const WIDEST_ERROR: f64 = 1.0;
/// Student's t for a two-sided 95% interval, from one degree of freedom on.
const QUANTILES: [f64; 8] = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Fit {
    pub exponent: f64,
    /// Half the width of its 95% interval.
    pub error: f64,
    /// The first and the last x that it was fitted on.
    pub range: [f64; 2],
}

impl Fit {
    /// The fit on the rightmost run of `points` that lie on a line, which is taken as far to the left as it goes.
    pub fn of(points: &[(f64, Spread)]) -> Option<Self> {
        let points =
            Vec::from_iter(points.iter().copied().filter(|(x, y)| *x > 0.0 && y.least > 0.0));
        (FEWEST_POINTS..=points.len()).rev().find_map(|end| {
            (0..=end - FEWEST_POINTS)
                .rev()
                .map_while(|start| Self::if_straight(&points[start..end]))
                .last()
                .filter(|fit| fit.error <= WIDEST_ERROR)
        })
    }

    fn if_straight(points: &[(f64, Spread)]) -> Option<Self> {
        let count = points.len() as f64;
        let logs = Vec::from_iter(points.iter().map(|(x, y)| [x.ln(), y.median.ln()]));
        let means = [0, 1].map(|axis| logs.iter().map(|log| log[axis]).sum::<f64>() / count);
        let centred = Vec::from_iter(logs.iter().map(|[x, y]| [x - means[0], y - means[1]]));
        let breadth: f64 = centred.iter().map(|[x, _]| x * x).sum();
        let exponent = centred.iter().map(|[x, y]| x * y).sum::<f64>() / breadth;
        let residuals = Vec::from_iter(centred.iter().map(|[x, y]| y - exponent * x));

        let allowed = points.iter().map(|(_, y)| TOLERANCE + (y.most / y.least).ln() / 4.0);
        let is_straight =
            residuals.iter().zip(allowed).all(|(residual, allowed)| residual.abs() <= allowed);
        let freedom = points.len() - 2;
        let variance =
            residuals.iter().map(|residual| residual * residual).sum::<f64>() / freedom as f64;
        // Past the table, this is within 1% of the quantile.
        let quantile = QUANTILES.get(freedom - 1).copied().unwrap_or(1.96 + 2.6 / freedom as f64);
        let range = [points[0].0, points[points.len() - 1].0];
        (breadth > 1e-9 && is_straight).then(|| Self {
            exponent,
            error: quantile * (variance / breadth).sqrt(),
            range,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(ys: &[f64]) -> Option<Fit> {
        let exact = |&y: &f64| Spread { least: y, median: y, most: y };
        Fit::of(&Vec::from_iter((0..).map(|power| 2f64.powi(power)).zip(ys.iter().map(exact))))
    }

    #[test]
    fn a_fit_stops_at_a_knee() {
        let after = fit(&[1.0, 4.0, 16.0, 64.0, 128.0, 256.0, 512.0]).unwrap();
        assert!(
            (after.exponent - 1.0).abs() < 1e-9 && after.error < 1e-9 && after.range == [8.0, 64.0]
        );
        let before = fit(&[1.0, 4.0, 16.0, 64.0, 65.0]).unwrap();
        assert!((before.exponent - 2.0).abs() < 1e-9 && before.range == [1.0, 8.0]);
        assert!(fit(&[1.0, 2.0]).is_none() && fit(&[1.0, 4.0, 4.0]).is_none());
    }

    #[test]
    fn the_interval_is_students() {
        // The logarithms miss a slope of 1 by 0.02, -0.04 and 0.02.
        let found = fit(&[1.0, 2.0 * (-0.06f64).exp(), 4.0]).unwrap();
        let expected = 12.706 * (0.0024 / (2.0 * 2f64.ln().powi(2))).sqrt();
        assert!((found.exponent - 1.0).abs() < 1e-9 && (found.error - expected).abs() < 1e-9);
    }
}
