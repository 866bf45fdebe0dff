//! The question trait against the shapes of solution that solvers describe with it.

use cmpopt_core::{Difference, Element, Pair, Question, Side, check_views};
use fastrand::Rng;

/// Two spanning trees that differ by one exchange.
struct Exchange {
    shared: Vec<Element>,
    swapped: [Element; 2],
}

impl Question for Exchange {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend((0..10).filter(|&edge| self.contains(side, edge)));
    }

    fn contains(&self, side: Side, edge: Element) -> bool {
        edge == self.swapped[side as usize] || self.shared.contains(&edge)
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.push(self.swapped[0]);
        out.only_b.push(self.swapped[1]);
    }
}

/// Two walks with a common start, which may repeat arcs.
struct Fork {
    start: Vec<Element>,
    ends: [Vec<Element>; 2],
}

impl Question for Fork {
    fn write(&self, side: Side, out: &mut Vec<Element>) {
        out.extend(self.start.iter().chain(&self.ends[side as usize]));
    }

    fn contains(&self, side: Side, arc: Element) -> bool {
        self.start.contains(&arc) || self.ends[side as usize].contains(&arc)
    }

    fn difference(&self, out: &mut Difference) {
        out.only_a.extend(&self.ends[0]);
        out.only_b.extend(&self.ends[1]);
    }
}

#[test]
fn trees_walks_and_table_rows_fit_the_trait() {
    assert_eq!(check_views(&Exchange { shared: vec![0, 4, 9], swapped: [7, 2] }, 10), Ok(()));
    let walks = Fork { start: vec![3, 1], ends: [vec![2, 1, 2, 5], vec![5]] };
    assert_eq!(check_views(&walks, 6), Ok(()));
    assert_eq!(check_views(&Pair::new(&[70], &[3]), 100), Ok(()));
}

#[test]
fn a_view_that_disagrees_is_named() {
    assert_eq!(check_views(&Exchange { shared: vec![7], swapped: [7, 2] }, 10), Err("difference"));
}

#[test]
fn the_views_of_a_pair_agree() {
    let mut rng = Rng::with_seed(1);
    for size in 0..200 {
        let [a, b] = [(); 2].map(|()| (0..size).filter(|_| rng.bool()).collect::<Vec<_>>());
        assert_eq!(check_views(&Pair::new(&a, &b), size as usize), Ok(()));
    }
}
