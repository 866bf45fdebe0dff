//! Writing graphs for other tools.

use std::io::{self, Write};

use super::{EdgeList, Format};

impl EdgeList {
    /// Writes the graph as an undirected one, by vertex numbers rather than names. An edge list
    /// counts from 0 and cannot show isolated vertices; DIMACS, METIS and Matrix Market count
    /// from 1. No other format is written.
    pub fn write(&self, format: Format, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        let n = self.vertices;
        let m = self.edges.len();
        let weight =
            |at: usize| self.weights.as_ref().map_or(String::new(), |all| format!(" {}", all[at]));
        let edges = self.edges.iter().enumerate();
        match format {
            Format::EdgeList => {
                for (at, [u, v]) in edges {
                    writeln!(out, "{u} {v}{}", weight(at))?;
                }
            }
            Format::Dimacs => {
                writeln!(out, "p edge {n} {m}")?;
                for (at, [u, v]) in edges {
                    writeln!(out, "e {} {}{}", u + 1, v + 1, weight(at))?;
                }
            }
            Format::MatrixMarket => {
                let field = if self.weights.is_some() { "real" } else { "pattern" };
                writeln!(out, "%%MatrixMarket matrix coordinate {field} symmetric\n{n} {n} {m}")?;
                for (at, [u, v]) in edges {
                    writeln!(out, "{} {}{}", u.max(v) + 1, u.min(v) + 1, weight(at))?;
                }
            }
            Format::Metis => {
                writeln!(out, "{n} {m}{}", if self.weights.is_some() { " 1" } else { "" })?;
                let mut rows = vec![Vec::new(); n];
                for (at, &[u, v]) in edges {
                    rows[u as usize].push((v, at));
                    rows[v as usize].push((u, at));
                }
                for row in rows {
                    let words: Vec<_> =
                        row.iter().map(|&(v, at)| format!("{}{}", v + 1, weight(at))).collect();
                    writeln!(out, "{}", words.join(" "))?;
                }
            }
            _ => {
                return Err(io::Error::new(io::ErrorKind::Unsupported, "this format is only read"));
            }
        }
        out.flush()
    }
}
