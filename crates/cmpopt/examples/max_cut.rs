//! A maximum cut of the Petersen graph under hidden edge weights.

use cmpopt::conic::{ChooseOptions, Points, choose};
use cmpopt::oracle::Reversed;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let edges: Vec<(u32, u32)> =
        (0..5).flat_map(|v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)]).collect();
    let weights = [14, 3, 27, 9, 31, 18, 6, 22, 11, 35, 2, 25, 16, 8, 29];

    // Point `i` is the cut whose side has the bits of `i + 1`, and the set of edges that cross it.
    let crossing = |point: u32| {
        (0..)
            .zip(&edges)
            .filter(move |(_, (u, v))| ((point + 1) >> u ^ (point + 1) >> v) & 1 == 1)
            .map(|(edge, _)| edge)
    };
    let points = Points::boolean(edges.len(), (0..511).map(crossing))?;
    let weight = |point: u32| crossing(point).map(|edge: u32| weights[edge as usize]).sum::<i32>();
    let judge = Reversed::new(cmpopt::from_fn(|a, b| weight(a[0]).cmp(&weight(b[0]))));
    let choice = choose(&points, judge, &ChooseOptions::default())?;

    assert_eq!((0..511).map(weight).max(), Some(weight(choice.best)));
    println!(
        "side {:010b} cuts a weight of {}, after {} comparisons",
        choice.best + 1,
        weight(choice.best),
        choice.comparisons
    );
    Ok(())
}
