//! Choosing group sizes from the gaps seen so far.

/// The weight of the long-run rate when a scan starts, in hits.
const PRIOR_HITS: f64 = 2.0;
/// What remains of a scan's own evidence after each hit.
const MEMORY: f64 = 0.96;
/// What remains of the long-run evidence after each scan.
const LONG_MEMORY: f64 = 0.9;
/// After this many misses in a row the estimate is taken to be stale, and groups double.
const PATIENCE: u32 = 3;
/// A gap this many times shorter than expected moves the estimate to their geometric mean.
const SURPRISE: f64 = 64.0;

/// An estimate of how often a candidate is a hit, kept across the scans of one purpose.
///
/// It uses only the four basic operations and roots, which round alike on every CPU.
#[derive(Clone, Debug)]
pub(crate) struct Density {
    scan: Tally,
    long_run: Tally,
    misses: u32,
}

#[derive(Clone, Copy, Debug)]
struct Tally {
    hits: f64,
    seen: f64,
}

impl Density {
    /// Starts from a guess of one hit in `gap` candidates.
    pub fn new(gap: f64) -> Self {
        let tally = Tally { hits: 1.0, seen: gap.max(1.0) };
        Self { scan: tally, long_run: tally, misses: 0 }
    }

    /// Starts the scan of another vertex.
    #[inline]
    pub fn restart(&mut self) {
        let Tally { hits, seen } = self.long_run;
        self.long_run =
            Tally { hits: (hits * LONG_MEMORY).max(0.01), seen: seen * LONG_MEMORY + 0.01 };
        self.scan = Tally { hits: PRIOR_HITS, seen: PRIOR_HITS * seen / hits };
        self.misses = 0;
    }

    /// The number of candidates per hit over recent scans.
    #[inline]
    pub fn gap(&self) -> f64 {
        self.long_run.seen / self.long_run.hits
    }

    /// The size of a group that holds a hit half of the time, as in a Golomb code, but no more
    /// than `remaining`, and all of those rather than leaving a sliver.
    #[inline]
    pub fn group(&self, remaining: u32) -> u32 {
        let size =
            (std::f64::consts::LN_2 * self.scan.seen / self.scan.hits + 0.15).max(1.0) as u32;
        if size.saturating_add(size / 2) >= remaining { remaining } else { size }
    }

    /// Records `count` candidates, of which the last may have been a hit.
    #[inline]
    pub fn record(&mut self, count: u32, is_hit: bool) {
        if is_hit { self.hit(count) } else { self.miss(count) }
    }

    /// Records `count` candidates without a hit.
    #[inline]
    pub fn miss(&mut self, count: u32) {
        self.scan.seen += f64::from(count);
        self.long_run.seen += f64::from(count);
        self.misses += 1;
        // Few hits make a quick learner; the rate itself is left alone.
        if self.misses > PATIENCE && self.scan.hits > 1.0 && self.scan.seen > 3.0 * self.scan.hits {
            self.scan = Tally { hits: self.scan.hits / 2.0, seen: self.scan.seen / 2.0 };
        }
    }

    /// Records `count` candidates of which the last was a hit.
    #[inline]
    pub fn hit(&mut self, count: u32) {
        let Tally { hits, seen } = self.scan;
        let count = f64::from(count);
        self.scan = if count * SURPRISE * hits < seen {
            Tally { hits: 1.0, seen: (count * seen / hits).sqrt() }
        } else {
            Tally { hits: hits * MEMORY + 1.0, seen: seen * MEMORY + count }
        };
        self.long_run.hits += 1.0;
        self.long_run.seen += count;
        self.misses = 0;
    }
}
