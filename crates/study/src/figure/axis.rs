//! Axes: their range, and ticks that are all written in one way.

use std::ops::RangeInclusive;

use super::{escape, shortened};

const FEWEST_TICKS: usize = 3;
const MOST_TICKS: usize = 9;
/// The share of an axis that stays free at each end.
const PADDING: f64 = 0.05;
/// If any tick is outside this range, all are written with powers of ten.
const PLAIN: RangeInclusive<f64> = 1e-3..=1e5;
/// About how many characters of labels fit along the bottom of a plot.
const CHARACTERS_ACROSS: usize = 62;

#[derive(Clone)]
pub(crate) struct Axis {
    pub(super) title: String,
    is_logarithmic: bool,
    /// Its ends. For a logarithmic axis these are logarithms.
    ends: [f64; 2],
    pub(super) ticks: Vec<Tick>,
}

#[derive(Clone)]
pub(super) struct Tick {
    pub value: f64,
    /// Its label as SVG, and about how many characters wide that is.
    pub markup: String,
    pub width: usize,
}

impl Axis {
    /// It covers the positive numbers from `low` to `high`, and at least a factor of two.
    pub fn logarithmic(title: &str, [low, high]: [f64; 2]) -> Self {
        let [low, high] = [low.log10(), high.log10()];
        let half = (high - low).max(2f64.log10()) * (0.5 + PADDING);
        let ends = [-half, half].map(|offset| low.midpoint(high) + offset);
        let range = 10f64.powf(ends[0])..=10f64.powf(ends[1]);
        let stride = ((ends[1] - ends[0]) / (MOST_TICKS - 1) as f64).ceil() as i32;
        let multiples = |digits: &[f64]| {
            let powers = (ends[0].floor() as i32..=ends[1].ceil() as i32)
                .filter(|power| power % stride == 0);
            let all =
                powers.flat_map(|power| digits.iter().map(move |digit| digit * 10f64.powi(power)));
            Vec::from_iter(all.filter(|value| range.contains(value)))
        };
        let choices = [&[1.0][..], &[1.0, 2.0, 5.0], &[1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0]];
        let values = choices.into_iter().map(multiples).find(|values| values.len() >= FEWEST_TICKS);
        let values = values.unwrap_or_else(|| even_steps(&range));
        Self { title: title.into(), is_logarithmic: true, ends, ticks: ticks(&values) }
    }

    /// It covers `low` to `high`, and starts at zero if that is `low`, unless it `is_padded`.
    pub fn linear(title: &str, [low, high]: [f64; 2], is_padded: bool) -> Self {
        let padding = if high > low { PADDING * (high - low) } else { low.abs().max(1.0) };
        let ends = [if is_padded { low - padding } else { low }, high + padding];
        Self {
            title: title.into(),
            is_logarithmic: false,
            ends,
            ticks: ticks(&even_steps(&(ends[0]..=ends[1]))),
        }
    }

    /// The `words` stand at 0, 1, 2 and so on. Where they would not fit, only some are shown.
    pub fn words(title: &str, words: &[String]) -> Self {
        let words = Vec::from_iter(words.iter().map(|word| shortened(word, 14)));
        let width = words.iter().map(|word| word.chars().count()).max().unwrap_or(0);
        let stride = (words.len() * (width + 1)).div_ceil(CHARACTERS_ACROSS).max(1);
        let tick =
            |(at, word): (usize, &String)| Tick { value: at as f64, markup: escape(word), width };
        let ticks = words.iter().enumerate().step_by(stride).map(tick).collect();
        Self {
            title: title.into(),
            is_logarithmic: false,
            ends: [-0.5, words.len() as f64 - 0.5],
            ticks,
        }
    }

    /// Moves the ticks to `values`, if they are enough and their labels stay apart.
    pub fn ticked_at(self, values: &[f64]) -> Self {
        let ticks = ticks(values);
        let are_apart = |pair: &[Tick]| {
            let room =
                (self.share(pair[1].value) - self.share(pair[0].value)) * CHARACTERS_ACROSS as f64;
            room >= (pair[0].width + pair[1].width) as f64 / 2.0 + 1.0
        };
        let is_round = ticks.iter().all(|tick| tick.width <= 7);
        if ticks.len() >= 2 && is_round && ticks.windows(2).all(are_apart) {
            Self { ticks, ..self }
        } else {
            self
        }
    }

    /// How far along it `value` is, from 0 to 1.
    pub(super) fn share(&self, value: f64) -> f64 {
        let value = if self.is_logarithmic { value.log10() } else { value };
        (value - self.ends[0]) / (self.ends[1] - self.ends[0])
    }
}

/// From three to eight multiples of a round step.
fn even_steps(range: &RangeInclusive<f64>) -> Vec<f64> {
    let longest = (range.end() - range.start()) / FEWEST_TICKS as f64;
    let power = 10f64.powf(longest.log10().floor());
    let step = [5.0, 2.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&step| step <= longest)
        .unwrap_or(power);
    let first = (range.start() / step).ceil();
    (0..MOST_TICKS)
        .map(|at| (first + at as f64) * step)
        .filter(|value| value <= range.end())
        .collect()
}

fn ticks(values: &[f64]) -> Vec<Tick> {
    let is_plain =
        values.iter().all(|&value| value == 0.0 || PLAIN.contains(&rounded(value.abs())));
    let are_powers = values.iter().all(|&value| format!("{:e}", rounded(value)).starts_with("1e"));
    let tick = |&value: &f64| {
        if is_plain || value == 0.0 {
            let markup = plain(value);
            return Tick { value, width: markup.len(), markup };
        }
        let scientific = format!("{:e}", rounded(value)).replace('-', "−");
        let (digits, power) = scientific.split_once('e').unwrap_or_default();
        let base = if are_powers { "10".into() } else { format!("{digits}×10") };
        let width = base.chars().count() + power.chars().count();
        Tick {
            value,
            markup: format!("{base}<tspan dy=\"-6\" font-size=\"10\">{power}</tspan>"),
            width,
        }
    };
    values.iter().map(tick).collect()
}

/// Without the noise in its last digits.
fn rounded(value: f64) -> f64 {
    format!("{value:.11e}").parse().unwrap_or(value) + 0.0
}

/// A number in full, with commas between its thousands.
pub(crate) fn plain(value: f64) -> String {
    let mut text = rounded(value).to_string();
    let first_digit = usize::from(value < 0.0);
    let mut at = text.find('.').unwrap_or(text.len());
    while at > first_digit + 3 {
        at -= 3;
        text.insert(at, ',');
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_range_has_several_ticks_inside_it_in_one_notation() {
        for low in (-70..120).map(|tenths| 10f64.powf(f64::from(tenths) / 10.0 + 0.013)) {
            for factor in [1.0, 1.01, 2.3, 4.0, 9.0, 31.0, 99.0, 1e3, 1e9, 1e40] {
                let range = [low, low * factor];
                for axis in [Axis::logarithmic("", range), Axis::linear("", range, true)] {
                    let ticks = &axis.ticks;
                    assert!((FEWEST_TICKS..=MOST_TICKS).contains(&ticks.len()), "{range:?}");
                    assert!(
                        ticks
                            .iter()
                            .all(|tick| (-1e-9..=1.0 + 1e-9).contains(&axis.share(tick.value)))
                    );
                    let mut are_powers = ticks
                        .iter()
                        .filter(|tick| tick.value != 0.0)
                        .map(|tick| tick.markup.contains("tspan"));
                    let first = are_powers.next();
                    assert!(are_powers.all(|it| Some(it) == first), "{range:?}");
                }
            }
        }
    }
}
