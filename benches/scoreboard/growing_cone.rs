//! The cone kernel on a solver's work: the answers of a run of `choose` join the cone one at a time, and
//! after each a small batch of rivals is tested against the winner.

use cmpopt::conic::{ChooseOptions, Points, choose};
use cmpopt::instances::generate::normal;
use cmpopt::instances::table::Table;
use cmpopt::kernels::cone::{Cone, Rows};
use serde_json::json;

use crate::board::Target::Report;
use crate::board::{PYTHON, peer, row, seconds, time_on};
use crate::public;

/// A pair in both orders, and the window in which `guided` looks for rivals.
const BATCHES: [usize; 2] = [2, 96];

/// What a run of `choose` gives the kernel.
struct Work {
    dimension: usize,
    /// Each answer's worse point less its better one.
    generators: Vec<f64>,
    /// The runners-up less the winner, best first.
    rivals: Vec<f64>,
}

impl Work {
    /// The coordinates are whole numbers, so their differences are exact.
    fn record(dimension: usize, coordinates: Vec<f64>) -> Self {
        let rows = Vec::from_iter(coordinates.chunks(dimension));
        let mut rng = fastrand::Rng::with_seed(1);
        let largest = |column: usize| rows.iter().map(|row| row[column]).fold(1.0, f64::max);
        let weight = |column| (1e9 * normal(&mut rng) / largest(column)).round();
        let weights = Vec::from_iter((0..dimension).map(weight));
        let cost =
            |at: usize| rows[at].iter().zip(&weights).map(|(x, w)| x * w).sum::<f64>() as i64;
        let difference = |a: usize, b: usize| rows[a].iter().zip(rows[b]).map(|(a, b)| a - b);

        let mut generators = Vec::new();
        let judge = cmpopt::from_fn(|a, b| {
            let [a, b] = [a[0], b[0]].map(|row| row as usize);
            generators.extend(if cost(a) > cost(b) { difference(a, b) } else { difference(b, a) });
            cost(a).cmp(&cost(b))
        });
        let points = Points::real(dimension, coordinates.clone()).unwrap();
        choose(&points, judge, &ChooseOptions::default()).unwrap();
        let mut order = Vec::from_iter(0..rows.len());
        order.sort_by_cached_key(|&at| cost(at));
        let rivals =
            order[1..=BATCHES[1]].iter().flat_map(|&at| difference(at, order[0])).collect();
        Self { dimension, generators, rivals }
    }

    fn race(&self, name: &str, batch: usize) {
        let Self { dimension, generators, rivals } = self;
        let rivals = &rivals[..batch * dimension];
        let rows = |numbers| Rows::new(*dimension, numbers).unwrap();
        let (inside, ours) = time_on(1, 3, || {
            let mut cone = Cone::new(&rows(&[]));
            let mut inside = Vec::new();
            for generator in generators.chunks(*dimension) {
                cone.extend(&rows(generator));
                inside.extend(cone.contains(&rows(rivals)));
            }
            inside
        });
        let steps = generators.len() / dimension;
        let points = rivals.repeat(steps);
        let task = json!({ "dimension": dimension, "generators": generators, "points": points, "batch": batch });
        let highs = peer(&[PYTHON, "benches/peers/highs.py"], |out| write!(out, "{task}"));
        assert_eq!(highs["inside"], json!(inside), "{name}");
        let theirs = highs["seconds"].as_f64().unwrap();
        let from = format!("{} against {}, for {steps} answers", seconds(ours), seconds(theirs));
        row(
            format!("{name}, batches of {batch}: speed-up over HiGHS"),
            Report,
            theirs / ours,
            from,
        );
    }
}

pub fn races() {
    let mut rng = fastrand::Rng::with_seed(0);
    let mut works = Vec::new();
    for d in [16, 32] {
        let coordinates = (0..20_000 * d).map(|_| f64::from(rng.bool())).collect();
        works.push((format!("Boolean points, d = {d}"), Work::record(d, coordinates)));
    }
    for &(file, columns) in public::TABLES {
        let Some(text) = public::open(file) else { continue };
        let table = Table::read(&text).unwrap();
        let columns = Vec::from_iter(columns.iter().map(|name| table.column(name).unwrap()));
        let (_, digits) = table.numeric(&columns).unwrap().digits();
        let coordinates = digits.into_iter().map(|digits| digits as f64).collect();
        works.push((file.into(), Work::record(columns.len(), coordinates)));
    }
    for (name, work) in works {
        for batch in BATCHES {
            work.race(&name, batch);
        }
    }
}
