//! A few answers from all over a run of unknown length.

use crate::{Candidate, Details, Element};

/// A question in full, with its answer as the protocol writes it.
#[derive(Clone, Debug)]
pub(crate) struct Answered {
    pub kind: String,
    pub sides: Vec<Candidate>,
    pub symbol: u8,
}

impl Answered {
    pub fn new(
        kind: &str,
        sets: &[Vec<Element>],
        details: Option<&[Details; 2]>,
        symbol: u8,
    ) -> Self {
        let details_of = |side: usize| details.and_then(|both| both.get(side)).cloned();
        let candidate = |side: usize| Candidate::new(sets[side].clone(), details_of(side));
        Self { kind: kind.into(), sides: (0..sets.len()).map(candidate).collect(), symbol }
    }
}

/// Keeps one answer in every `stride`, and doubles that whenever it has kept twice its `size`.
#[derive(Debug)]
pub(crate) struct Sample {
    size: usize,
    stride: u64,
    seen: u64,
    kept: Vec<Answered>,
}

impl Default for Sample {
    fn default() -> Self {
        Self::new(crate::MAX_CHECKS)
    }
}

impl Sample {
    pub fn new(size: usize) -> Self {
        Self { size, stride: 1, seen: 0, kept: Vec::new() }
    }

    /// Counts one more answer, and has it written out only if it is kept.
    pub fn offer(&mut self, write_out: impl FnOnce() -> Answered) {
        if self.seen.is_multiple_of(self.stride) {
            self.kept.push(write_out());
            if self.kept.len() > 2 * self.size {
                self.kept = std::mem::take(&mut self.kept).into_iter().step_by(2).collect();
                self.stride *= 2;
            }
        }
        self.seen += 1;
    }

    /// Takes back the latest answer, of which there must be one.
    #[cfg(feature = "transcript")]
    pub fn undo(&mut self) {
        self.seen -= 1;
        if self.seen.is_multiple_of(self.stride) {
            self.kept.pop();
        }
    }

    /// Up to `count` answers, evenly spaced. A tie reads the same from either side, so more than `most_ties` are
    /// taken only if the other answers are too few.
    pub fn spread(&self, count: usize, most_ties: usize) -> Vec<Answered> {
        let (ties, strict): (Vec<_>, Vec<_>) =
            self.kept.iter().partition(|answered| answered.symbol == b'=');
        let of_strict = strict.len().min(count - most_ties.min(ties.len()));
        let of_ties = ties.len().min(count - of_strict);
        let mut chosen = Vec::new();
        for (group, wanted) in [(strict, of_strict), (ties, of_ties)] {
            let middle_of_part = |part| (2 * part + 1) * group.len() / (2 * wanted);
            chosen.extend((0..wanted).map(|part| group[middle_of_part(part)].clone()));
        }
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::{Answered, Sample};

    #[test]
    fn the_chosen_answers_span_the_run_and_few_are_written_out() {
        let mut sample = Sample::new(4);
        let mut written = 0;
        for position in 0..100_000 {
            sample.offer(|| {
                written += 1;
                Answered::new("target", &[vec![position]], None, b'<')
            });
        }
        let chosen =
            Vec::from_iter(sample.spread(4, 0).iter().map(|each| each.sides[0].elements[0]));
        assert!(chosen.len() == 4 && chosen[0] < 25_000 && chosen[3] > 75_000, "{chosen:?}");
        assert!(written < 70);
    }
}
