//! What to pack, when each item has three kinds of worth and only the judge knows how they add up.

use cmpopt::criteria::{Criterion, Integer, Solution, optimizer_from_fn, search};
use cmpopt::oracle::from_totals_fn;

const ITEMS: usize = 60;
const CAPACITY: usize = 700;

struct Item {
    size: usize,
    worth: [u32; 3],
}

/// The packing of least cost, by dynamic programming over the room that is used.
fn pack(items: &[Item], weights: &[Integer]) -> Solution {
    let mut best = vec![(Integer::new(), Vec::new()); CAPACITY + 1];
    for (item, number) in items.iter().zip(0..) {
        let cost: Integer =
            weights.iter().zip(item.worth).map(|(weight, worth)| weight.clone() * worth).sum();
        for room in (item.size..=CAPACITY).rev() {
            let (before, packed) = &best[room - item.size];
            let with_item = before.clone() + &cost;
            if with_item < best[room].0 {
                best[room] = (with_item, [packed, &[number][..]].concat());
            }
        }
    }
    let (_, packed) = best.swap_remove(CAPACITY);
    let total = |kind: usize| {
        packed.iter().map(|&item: &u32| items[item as usize].worth[kind]).sum::<u32>()
    };
    Solution::new(packed.clone(), (0..3).map(total))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut rng = fastrand::Rng::with_seed(1);
    let item = |_| Item { size: rng.usize(1..=50), worth: [(); 3].map(|()| rng.u32(1..=100)) };
    let items: Vec<Item> = (0..ITEMS).map(item).collect();
    let criteria = ["warmth", "food", "comfort"].map(Criterion::higher).to_vec();
    let mut optimizer = optimizer_from_fn(criteria, 0.0, |weights| Ok(pack(&items, weights)));

    // More is better, so the weights of a cost are negative.
    let hidden = [-5, -8, -2];
    let cost =
        |totals: &[f64]| totals.iter().zip(hidden).map(|(t, w)| t * f64::from(w)).sum::<f64>();
    let judge = from_totals_fn(|a, b| cost(a).total_cmp(&cost(b)));
    let found = search(&mut optimizer, judge, &Default::default())?;

    let best = &found.leader.solution;
    assert_eq!(best.totals, pack(&items, &hidden.map(Integer::from)).totals);
    let rays =
        found.certificate.expect("three criteria have few rays").verify(&mut optimizer)?.rays;
    println!("pack {:?}", best.elements);
    println!("{} after {} comparisons, by {rays} rays", found.guarantee, found.comparisons);
    if let Some(range) = found.leader.trade_off(1, 0) {
        println!("a unit of food is worth {:.2} to {:.2} of warmth", range.start(), range.end());
    }
    Ok(())
}
