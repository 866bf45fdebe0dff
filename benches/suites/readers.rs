//! From text in memory to a graph, a table or a matrix. Throughput is in edges, rows or cells.

use std::fmt::Write;
use std::sync::LazyLock;

use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::table::Table;
use cmpopt::instances::{Decimal, Text};
use cmpopt_benches::graphs::graph;
use cmpopt_benches::weights::read_costs;

use crate::harness::{Suite, thread_counts};

pub fn run(suite: &mut Suite) {
    for edges in [20_000, 2_000_000] {
        let listed = LazyLock::new(|| graph(&format!("gnp:n={},degree=16", edges / 8)));
        for format in [Format::EdgeList, Format::Metis, Format::Dimacs, Format::MatrixMarket] {
            let text = LazyLock::new(|| {
                let mut bytes = Vec::new();
                listed.write(format, &mut bytes).unwrap();
                Text::read("graph", &bytes[..]).unwrap()
            });
            let options = ReadOptions::default().format(Some(format));
            let is_swept = format == Format::EdgeList && edges > 20_000;
            for threads in if is_swept { thread_counts() } else { vec![1] } {
                let name = format!("{format:?}/{edges}");
                suite.case("read/graph", &name, edges).threads(threads).time(
                    || EdgeList::read(&text, &options).unwrap().into_simple(),
                    |read| assert_eq!(degrees(&read), degrees(&listed)),
                );
            }
        }
    }
    let last = |rows: usize, columns: usize| Decimal::new((rows * columns - 1) as i128, -2);
    for rows in [1000, 100_000] {
        let text = LazyLock::new(|| decimals("a,b,c,d\n", rows, 4));
        suite.case("read/table", &rows.to_string(), rows).time(
            || Table::read(&text, &Default::default()).unwrap().numeric(&[0, 1, 2, 3]).unwrap(),
            |table| assert_eq!(table.columns[3][rows - 1], last(rows, 4)),
        );
    }
    for side in [100, 1000] {
        let text = LazyLock::new(|| decimals("", side, side));
        suite.case("read/costs", &side.to_string(), side * side).time(
            || read_costs(&text),
            |costs| assert_eq!(costs[side * side - 1], last(side, side)),
        );
    }
}

/// Those above zero, ascending. No numbering of the vertices changes them.
fn degrees(graph: &EdgeList) -> Vec<u32> {
    let mut degrees = vec![0; graph.vertices()];
    for &end in graph.edges().as_flattened() {
        degrees[end as usize] += 1;
    }
    degrees.retain(|&degree| degree > 0);
    degrees.sort_unstable();
    degrees
}

/// Cells that count up in hundredths.
fn decimals(header: &str, rows: usize, columns: usize) -> Text {
    let mut text = String::from(header);
    for cell in 0..rows * columns {
        let end = if (cell + 1) % columns == 0 { '\n' } else { ',' };
        write!(text, "{}.{:02}{end}", cell / 100, cell % 100).unwrap();
    }
    Text::read("numbers", text.as_bytes()).unwrap()
}
