//! The public knapsacks with several profits.

use std::path::Path;

use cmpopt::Error;
use cmpopt::criteria::{Criterion, Integer, Optimizer, Solution};

/// A knapsack, which is its own optimiser.
pub struct Knapsack {
    criteria: Vec<Criterion>,
    capacity: usize,
    /// Each item's size, then its profits.
    items: Vec<Vec<i64>>,
    /// The published Pareto front, which the optimiser does not use.
    pub front: Vec<Vec<i64>>,
}

impl Knapsack {
    /// Reads the layout that docs/data.md describes.
    pub fn read(path: &Path) -> Self {
        let text = std::fs::read_to_string(path).unwrap();
        let numbers =
            |line: &str| line.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let lines: Vec<Vec<i64>> = text.lines().map(numbers).collect();
        let (items, front) = lines[2..].split_at(lines[0][0] as usize);
        Self {
            criteria: (0..lines[0][1]).map(|at| Criterion::higher(at.to_string())).collect(),
            capacity: lines[1][0] as usize,
            items: items.to_vec(),
            front: front[1..=front[0][0] as usize].to_vec(),
        }
    }
}

impl Optimizer for &Knapsack {
    fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// Dynamic programming over the room that is used.
    fn optimize(&mut self, weights: &[Integer]) -> Result<Solution, Error> {
        let mut best = vec![(0i128, 0u128); self.capacity + 1];
        for (number, item) in self.items.iter().enumerate() {
            let cost: Integer =
                weights.iter().zip(&item[1..]).map(|(w, &profit)| w.clone() * profit).sum();
            assert!(cost.significant_bits() < 120);
            let size = item[0] as usize;
            let cost = cost.to_i128_wrapping();
            for room in (size..=self.capacity).rev() {
                let (before, packed) = best[room - size];
                best[room] = best[room].min((before + cost, packed | 1 << number));
            }
        }
        let is_packed = |item: &u32| best[self.capacity].1 >> item & 1 == 1;
        let packed: Vec<u32> = (0..self.items.len() as u32).filter(is_packed).collect();
        let total =
            |at: usize| packed.iter().map(|&item| self.items[item as usize][at]).sum::<i64>();
        Ok(Solution::new(packed.clone(), (1..=weights.len()).map(total)))
    }
}
