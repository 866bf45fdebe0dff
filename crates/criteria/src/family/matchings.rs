//! Lightest bipartite matchings, by shortest augmenting paths with prices.
//!
//! Each row has a spare column of its own, and takes it to stay unmatched. That is free if any size
//! will do, and otherwise dearer than all edges together.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use cmpopt_cancel::checkpoint;
use cmpopt_core::Element;
use cmpopt_kernels::graph::Buckets;

use super::cost::Cost;

/// The edge to a spare column.
const SPARE: Element = Element::MAX;

#[derive(Clone, Copy, Debug, Default)]
struct Link {
    row: u32,
    column: u32,
    edge: Element,
}

#[derive(Clone, Debug)]
pub(super) struct Bipartite {
    /// The number of rows, and of columns that are not spare.
    side: usize,
    links: Buckets<Link>,
    edges: usize,
    /// The size of every solution, unless any will do.
    pub size: Option<usize>,
}

impl Bipartite {
    pub fn new(side: usize, edges: &[[u32; 2]]) -> Self {
        let real = edges.iter().zip(0..).map(|(&[row, column], edge)| Link { row, column, edge });
        let spare =
            (0..side as u32).map(|row| Link { row, column: side as u32 + row, edge: SPARE });
        let links = Buckets::new(side, real.chain(spare).map(|link| (link.row, link)));
        Self { side, links, edges: edges.len(), size: None }
    }

    /// Keeps only the largest matchings, or none if those have under `needed` edges.
    pub fn largest(self, needed: usize) -> Self {
        let largest = self.solve(&vec![0i64; self.edges], &1).len();
        Self { size: Some(largest.max(needed)), ..self }
    }

    /// The edges of a lightest matching, ascending. The `ceiling` is above the sum of |cost|.
    pub fn lightest<C: Cost>(&self, costs: &[C], ceiling: &C) -> Option<Vec<Element>> {
        match self.size {
            None => Some(self.solve(costs, &C::default())),
            Some(size) => Some(self.solve(costs, ceiling)).filter(|found| found.len() == size),
        }
    }

    fn solve<C: Cost>(&self, costs: &[C], spare_cost: &C) -> Vec<Element> {
        let cost = |link: &Link| costs.get(link.edge as usize).unwrap_or(spare_cost);
        let mut columns = vec![Column::<C>::default(); 2 * self.side];
        let mut column_of = vec![None; self.side];
        let mut queue = BinaryHeap::new();
        let mut touched = Vec::new();
        for new_row in 0..self.side as u32 {
            checkpoint();
            // Dijkstra's algorithm, from the new row to the nearest free column.
            let mut row = new_row;
            let mut offset = C::default();
            let mut nearest_free: Option<C> = None;
            let (length, free) = loop {
                for link in self.links.get(row) {
                    let column = &mut columns[link.column as usize];
                    let distance = offset.clone().plus(cost(link)).plus(&column.price);
                    let is_beyond =
                        |bar: &Option<C>| bar.as_ref().is_some_and(|bar| distance >= *bar);
                    if is_beyond(&nearest_free) || is_beyond(&column.distance) {
                        continue;
                    }
                    if column.holder.is_none() {
                        nearest_free = Some(distance.clone());
                    }
                    column.reached_by = *link;
                    if column.distance.replace(distance.clone()).is_none() {
                        touched.push(link.column);
                    }
                    queue.push(Reverse((distance, column.holder.is_some(), link.column)));
                }
                let (distance, at) = std::iter::from_fn(|| queue.pop())
                    .map(|Reverse((distance, _, at))| (distance, at as usize))
                    .find(|(distance, at)| columns[*at].distance.as_ref() == Some(distance))
                    .expect("the new row's spare column is free");
                let Some(held) = columns[at].holder else { break (distance, at) };
                row = held.row;
                offset = distance.minus(cost(&held)).minus(&columns[at].price);
            };
            queue.clear();

            for at in touched.drain(..) {
                let column = &mut columns[at as usize];
                if let Some(distance) = column.distance.take().filter(|distance| *distance < length)
                {
                    column.price += &length.clone().minus(&distance);
                }
            }
            let mut vacant = Some(free);
            while let Some(at) = vacant {
                let link = columns[at].reached_by;
                columns[at].holder = Some(link);
                vacant = column_of[link.row as usize].replace(at);
            }
        }
        let held = columns[..self.side].iter().filter_map(|column| column.holder);
        let mut matching: Vec<Element> = held.map(|link| link.edge).collect();
        matching.sort_unstable();
        matching
    }
}

#[derive(Clone, Default)]
struct Column<C> {
    /// No row has a link whose cost and price come to less than those of the link that it holds.
    price: C,
    holder: Option<Link>,
    /// From the new row, if the search has come here.
    distance: Option<C>,
    reached_by: Link,
}
