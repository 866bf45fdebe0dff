//! The shortest of all 20,160 tours of nine cities, from comparisons of whole tours.

use cmpopt::conic::{ChooseOptions, Points, choose};

const CITIES: [(i64, i64); 9] =
    [(3, 71), (18, 12), (27, 48), (41, 95), (52, 33), (60, 67), (74, 4), (88, 81), (97, 39)];

/// Every tour that extends `path`, once per direction of travel.
fn extend(path: &mut Vec<u32>, tours: &mut Vec<Vec<u32>>) {
    if path.len() == CITIES.len() && path[1] < path[CITIES.len() - 1] {
        tours.push(path.clone());
    }
    for city in 1..CITIES.len() as u32 {
        if !path.contains(&city) {
            path.push(city);
            extend(path, tours);
            path.pop();
        }
    }
}

fn legs(tour: &[u32]) -> impl Iterator<Item = (u32, u32)> {
    tour.iter().zip(tour.iter().cycle().skip(1)).map(|(&a, &b)| (a.min(b), a.max(b)))
}

fn length(tour: &[u32]) -> i64 {
    let leg = |((x, y), (u, v)): ((i64, i64), (i64, i64))| {
        (1_000_000 * ((x - u).pow(2) + (y - v).pow(2))).isqrt()
    };
    legs(tour).map(|(a, b)| leg((CITIES[a as usize], CITIES[b as usize]))).sum()
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut tours = Vec::new();
    extend(&mut vec![0], &mut tours);
    // A tour is the set of its legs, and its length is linear in that set.
    let points =
        Points::boolean(36, tours.iter().map(|tour| legs(tour).map(|(a, b)| b * (b - 1) / 2 + a)))?;
    let judge =
        cmpopt::from_fn(|a, b| length(&tours[a[0] as usize]).cmp(&length(&tours[b[0] as usize])));
    let choice = choose(&points, judge, &ChooseOptions::default())?;

    let best = &tours[choice.best as usize];
    assert_eq!(tours.iter().map(|tour| length(tour)).min(), Some(length(best)));
    println!(
        "{best:?} is the shortest of {} tours, after {} comparisons",
        tours.len(),
        choice.comparisons
    );
    Ok(())
}
