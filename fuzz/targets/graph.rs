//! Every graph reader gives a sound graph or an error. The first byte chooses the options.
#![no_main]

use cmpopt_instances::Text;
use cmpopt_instances::graph::Format::*;
use cmpopt_instances::graph::{self, ReadOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let Ok(text) = Text::read("file", bytes) else { return };
    let formats = [
        EdgeList,
        Dimacs,
        Metis,
        MatrixMarket,
        GraphMl,
        Gml,
        Pajek,
        Tsplib,
        SteinLib,
        AdjacencyList,
        AdjacencyMatrix,
        Lgl,
        Tgf,
    ];
    let options = ReadOptions::default()
        .format(formats.get(usize::from(choice & 15)).copied())
        .header((choice & 16 != 0).then_some(choice & 32 != 0))
        .weight((choice & 64 != 0).then(|| "3".into()))
        .two_sided(choice & 128 != 0);
    let Ok(graph) = graph::EdgeList::read(&text, &options) else { return };
    let _ = graph.clone().into_weighted(false);
    for &end in graph.edges().as_flattened() {
        assert!((end as usize) < graph.vertices());
        graph.name(end);
    }
    assert!(graph.weights().is_none_or(|weights| weights.len() == graph.edges().len()));
});
