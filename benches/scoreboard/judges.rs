//! The pipe, and wrappers that are switched off.

use std::io::{BufRead, BufReader, BufWriter, Write};
use std::process::Command;

use cmpopt::Oracle;
use cmpopt::cuts::{KnownGraph, MinCutOptions, NonTrivialCuts, min_cut};
use cmpopt::kernels::cut::VertexSet;
use cmpopt::oracle::{
    Budget, Checked, Comparison, Noisy, Pair, Process, Question, Recorded, Transcript, Voting,
};
use cmpopt_benches::cut_graph;

use crate::board::Target::{AtLeast, AtMost, Report};
use crate::board::{row, seconds, time};

/// The argument that makes this program the judge at the far end of the pipe.
pub const JUDGE: &str = "--trivial-judge";

pub fn be_judge() -> std::io::Result<()> {
    let (mut input, mut output, mut line) =
        (BufReader::new(std::io::stdin()), BufWriter::new(std::io::stdout()), Vec::new());
    while input.read_until(b'\n', &mut line)? > 0 {
        output.write_all(b"<\n")?;
        if input.buffer().is_empty() {
            output.flush()?;
        }
        line.clear();
    }
    Ok(())
}

pub fn judges() {
    let mut judge =
        Process::spawn(Command::new(std::env::current_exe().unwrap()).arg(JUDGE)).unwrap();
    let pair = Pair::new(&[0, 3, 14, 159], &[0, 3, 14, 159, 2653]);
    for (batch, target) in [(4096, AtLeast(100_000.0)), (1, Report)] {
        let questions = vec![&pair as &dyn Question; batch];
        let (_, took) = time(3, || {
            (0..32_768 / batch).for_each(|_| {
                Oracle::<Comparison>::ask_batch(&mut judge, &questions, &mut |answer| {
                    assert!(answer.is_lt())
                })
                .unwrap()
            })
        });
        row(
            format!("pipe to a compiled judge, batches of {batch}: questions a second"),
            target,
            32_768.0 / took,
            "",
        );
    }

    let (graph, options) = (cut_graph("planted:n=5000,degree=32,cut=5"), MinCutOptions::default());
    let switched_off = || {
        let recorded = Recorded::optional(
            Budget::new(Noisy::new(KnownGraph::new(&graph), 0.0, 0), u64::MAX),
            None::<&mut Transcript>,
        );
        std::hint::black_box(Checked::optional(
            Voting::new(recorded, 0.0, 0.999).unwrap(),
            None::<NonTrivialCuts>,
        ))
    };
    let found = min_cut(5000, switched_off(), &options).unwrap();
    assert_eq!(graph.cut_value(&VertexSet::from_members(5000, found.side.iter().copied())), 5);
    assert_eq!(min_cut(5000, KnownGraph::new(&graph), &options), Ok(found));
    let (mut bare, mut wrapped) = (f64::MAX, f64::MAX);
    for _ in 0..60 {
        bare = bare.min(time(1, || min_cut(5000, KnownGraph::new(&graph), &options)).1);
        wrapped = wrapped.min(time(1, || min_cut(5000, switched_off(), &options)).1);
    }
    row(
        "five wrappers switched off: time / that of the bare oracle",
        AtMost(1.05),
        wrapped / bare,
        format!("{} against {}", seconds(wrapped), seconds(bare)),
    );
}
