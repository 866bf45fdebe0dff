//! Every layout and back end against counting edges one by one.

use std::collections::BTreeSet;

use cmpopt_kernels::Backend;
use cmpopt_kernels::bitvec::prelude::*;
use cmpopt_kernels::cut::{CutGraph, Layout, VertexSet};
use fastrand::Rng;

#[test]
fn all_layouts_agree_with_the_definition() {
    let mut rng = Rng::with_seed(1);
    for n in [0, 1, 2, 63, 64, 65, 511, 512, 513, 2049, 4095, 4096, 4700] {
        // The draw includes loops and repeats, and a few rows that are entirely ones.
        let mut edges: Vec<_> = (0..20 * n).map(|_| [rng.u32(..n), rng.u32(..n)]).collect();
        edges.extend((0..n.min(9)).flat_map(|u| (0..n).map(move |v| [u, v])));
        let simple: BTreeSet<_> = edges.iter().map(|&[u, v]| [u.min(v), u.max(v)]).collect();
        let sides = [0.0, 0.01, 0.5, 0.6, 0.99, 1.0]
            .map(|p| VertexSet::from_members(n as usize, (0..n).filter(|_| rng.f64() < p)));
        let expected = sides.each_ref().map(|side| {
            simple.iter().filter(|&&[u, v]| side.contains(u) != side.contains(v)).count() as u64
        });
        let pairs: Vec<_> = sides.windows(2).map(|w| [w[0].clone(), w[1].clone()]).collect();
        let steps: Vec<_> = expected.windows(2).map(|w| w[0] as i64 - w[1] as i64).collect();

        let dense = Backend::available().iter().map(|&backend| Layout::BitMatrix(backend));
        for layout in dense.chain([Layout::CompressedRows]) {
            let graph = CutGraph::with_layout(n as usize, &edges, layout).unwrap();
            assert_eq!(graph.cut_values(&sides), expected, "{n} vertices, {layout:?}");
            assert_eq!(graph.cut_differences(&pairs), steps, "{n} vertices, {layout:?}");

            // Bytes, and a slice that starts inside one.
            let [a, b] = [2, 3].map(|side| {
                let mut bits = bitvec![u8, Lsb0; 1; 3];
                bits.extend((0..n).map(|vertex| sides[side].contains(vertex)));
                bits
            });
            assert_eq!(sides[2].bits(), a[3..]);
            assert_eq!(graph.cut_value_of_bits(&a[3..]), expected[2]);
            assert_eq!(graph.cut_difference_of_bits(&a[3..], &b[3..]), steps[2]);
        }
    }
}

#[test]
fn density_picks_the_layout() {
    let path: Vec<_> = (1..1000).map(|v| [v - 1, v]).collect();
    assert_eq!(CutGraph::new(1000, &path).unwrap().layout(), Layout::CompressedRows);
    let clique: Vec<_> = (0..99).flat_map(|u| (0..u).map(move |v| [u, v])).collect();
    assert_eq!(CutGraph::new(99, &clique).unwrap().layout(), Layout::BitMatrix(Backend::best()));
}

#[test]
fn an_endpoint_out_of_range_is_an_error() {
    let error = CutGraph::new(3, &[[0, 1], [2, 3]]).unwrap_err();
    assert_eq!((error.edge, error.vertex), (1, 3));
}
