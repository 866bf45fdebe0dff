//! A sequence with cheap insertion in the middle.

/// A run is split when it grows to this length.
const RUN: usize = 2048;

/// Class numbers in order of weight, in runs, so that an insertion moves few of them.
#[derive(Debug)]
pub(crate) struct ClassOrder {
    runs: Vec<Vec<u32>>,
    starts: Vec<usize>,
}

impl ClassOrder {
    pub fn new() -> Self {
        Self { runs: vec![Vec::new()], starts: vec![0] }
    }

    pub fn get(&self, place: usize) -> usize {
        let run = self.run_of(place);
        self.runs[run][place - self.starts[run]] as usize
    }

    pub fn insert(&mut self, place: usize, class: usize) {
        let run = self.run_of(place);
        self.runs[run].insert(place - self.starts[run], class as u32);
        for start in self.starts[run + 1..].iter_mut() {
            *start += 1;
        }
        if self.runs[run].len() == RUN {
            let upper = self.runs[run].split_off(RUN / 2);
            self.runs.insert(run + 1, upper);
            self.starts.insert(run + 1, self.starts[run] + RUN / 2);
        }
    }

    pub fn to_vec(&self) -> Vec<u32> {
        self.runs.concat()
    }

    fn run_of(&self, place: usize) -> usize {
        self.starts.partition_point(|&start| start <= place) - 1
    }
}
