//! The flags that give a command its graph.

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use cmpopt::instances::graph::{EdgeList, Format, ReadOptions};
use cmpopt::instances::{Decimal, InputError, Reading, ensure_memory, generate};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::certificates::Notes;
use super::context::{Context, Open};
use super::input::{HEADING, TextFlags};
use super::shape::{Shape, refuse, seeded_column};
use crate::Refusal;

/// The memory that the check of a certificate takes for each vertex and edge, and more for each criterion.
const CHECKED_BYTES: usize = 320;
const CHECKED_COLUMN_BYTES: usize = 96;

/// The names of the graph formats.
#[derive(Clone, Copy, clap::ValueEnum)]
#[allow(missing_docs)]
pub enum FormatFlag {
    #[value(alias = "csv", alias = "tsv", alias = "snap")]
    Edgelist,
    #[value(alias = "col", alias = "clq", alias = "gr", alias = "dimacs-gr", alias = "pace")]
    Dimacs,
    Metis,
    #[value(alias = "matrix-market")]
    Mtx,
    Graphml,
    Gml,
    #[value(alias = "net")]
    Pajek,
    #[value(alias = "tsp")]
    Tsplib,
    #[value(alias = "stp")]
    Steinlib,
    #[value(alias = "adjlist")]
    AdjacencyList,
    #[value(alias = "matrix")]
    AdjacencyMatrix,
    Lgl,
    Tgf,
}

impl From<FormatFlag> for Format {
    fn from(format: FormatFlag) -> Self {
        match format {
            FormatFlag::Edgelist => Self::EdgeList,
            FormatFlag::Dimacs => Self::Dimacs,
            FormatFlag::Metis => Self::Metis,
            FormatFlag::Mtx => Self::MatrixMarket,
            FormatFlag::Graphml => Self::GraphMl,
            FormatFlag::Gml => Self::Gml,
            FormatFlag::Pajek => Self::Pajek,
            FormatFlag::Tsplib => Self::Tsplib,
            FormatFlag::Steinlib => Self::SteinLib,
            FormatFlag::AdjacencyList => Self::AdjacencyList,
            FormatFlag::AdjacencyMatrix => Self::AdjacencyMatrix,
            FormatFlag::Lgl => Self::Lgl,
            FormatFlag::Tgf => Self::Tgf,
        }
    }
}

#[derive(clap::Args)]
pub(crate) struct GraphFlags {
    /// A graph in any format of --format, compressed or not; - is standard input
    pub graph: Option<PathBuf>,

    /// Generate the graph instead, such as planted:n=4096,p=0.5,cut=200 (see `cmpopt help generate`)
    #[arg(long, value_name = "SPEC", conflicts_with_all = ["graph", "format", "header", "ends", "weight", "direction"])]
    pub(super) generate: Option<String>,

    /// Keep only the largest component of the K-core
    #[arg(long, value_name = "K")]
    pub(super) core: Option<usize>,

    /// The file's format
    #[arg(long, help_heading = HEADING)]
    pub(super) format: Option<FormatFlag>,

    #[command(flatten)]
    pub(super) edges: EdgeFlags,

    #[command(flatten)]
    pub(super) text: TextFlags,
}

/// The flags that say what a file means by its edges.
#[derive(Clone, Default, clap::Args, Serialize, Deserialize)]
#[serde(default, rename_all = "kebab-case")]
pub(super) struct EdgeFlags {
    /// The two columns that hold an edge's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = two_columns, help_heading = HEADING)]
    pub(super) ends: Option<[String; 2]>,

    /// The column or attribute that holds an edge's weight
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    pub(super) weight: Option<String>,

    /// The column or attribute that says which edges are one-way, or none
    #[arg(long, value_name = "COLUMN", help_heading = HEADING)]
    pub(super) direction: Option<String>,

    /// Whether F and T there are false and true, or a shapefile's codes for forward and backward
    #[arg(long, value_name = "KIND", value_parser = ["truth", "codes"], help_heading = HEADING)]
    pub(super) direction_marks: Option<String>,

    /// Whether an edge that is listed in both directions with one weight counts once in a cut, or the two add up
    #[arg(long, value_name = "RULE", value_parser = ["once", "add"], help_heading = HEADING)]
    pub(super) both_directions: Option<String>,

    /// What a zero off the diagonal of an adjacency matrix means
    #[arg(long, value_name = "MEANING", value_parser = ["absent", "edge"], help_heading = HEADING)]
    pub(super) zero: Option<String>,
}

pub(crate) fn two_columns(names: &str) -> Result<[String; 2], &'static str> {
    let names: Vec<String> = names.split(',').map(String::from).collect();
    names.try_into().map_err(|_| "expected two columns, with a comma between them")
}

/// The vertex that the file calls `name`.
pub(crate) fn vertex(graph: &EdgeList, name: &str) -> Result<u32, String> {
    graph.vertex(name).ok_or_else(|| match graph.lookalike(name) {
        Some(other) => format!("the graph has no vertex {name:?}, but has {:?}", graph.name(other)),
        None => format!("the graph has no vertex {name:?}"),
    })
}

impl GraphFlags {
    /// The flags for a file that must be an edge list.
    pub fn edge_list(graph: Option<PathBuf>, ends: Option<[String; 2]>, text: &TextFlags) -> Self {
        let format = Some(FormatFlag::Edgelist);
        let edges = EdgeFlags { ends, ..EdgeFlags::default() };
        Self { graph, generate: None, core: None, format, edges, text: text.clone() }
    }

    /// Has the user told how the file was read, and a certificate keep that.
    fn tell(&self, context: &Context, path: &Path, reading: &Reading, notes: &[String]) {
        context.tell(path, reading, notes);
        context.resolve(reading, &[json!(self.edges), json!(self.text)]);
    }

    pub fn read(
        &self,
        open: Open,
        path: &Path,
        shape: Shape,
        options: &ReadOptions,
    ) -> Result<EdgeList, InputError> {
        shape.apply(EdgeList::read(&*self.text.open(open, path)?, options)?, self.core)
    }

    /// Reads or generates the graph.
    pub fn load(&self, context: &Context, shape: Shape) -> Result<EdgeList, Refusal> {
        self.load_with(context, shape, &self.options(shape))
    }

    /// Like [`load`](Self::load), with more in its `options` than the flags say.
    pub fn load_with(
        &self,
        context: &Context,
        shape: Shape,
        options: &ReadOptions,
    ) -> Result<EdgeList, Refusal> {
        let graph = match (&self.graph, &self.generate) {
            (Some(path), _) => self.read(context.open, path, shape, options)?,
            (None, Some(spec)) => shape.generate(spec, context.seed, self.core)?,
            (None, None) => return Err("give a graph file, or --generate SPEC".into()),
        };
        match &self.graph {
            Some(path) => self.tell(context, path, graph.reading(), graph.notes()),
            None => (context.note)(graph.notes()),
        }
        Ok(graph)
    }

    /// Reads the graph with the columns or attributes that have these `names`, of which there is at
    /// least one. A generated graph gets seeded columns.
    pub fn load_columns(
        &self,
        context: &Context,
        shape: Shape,
        names: &[&str],
    ) -> Result<(EdgeList, Vec<Vec<Decimal>>), Refusal> {
        refuse("--weight", self.edges.weight.is_some())?;
        let Some(path) = &self.graph else {
            let graph = self.load(context, shape)?;
            let column = |column| {
                let seeded = seeded_column(graph.edges().len(), column, context.seed);
                Vec::from_iter(seeded.scaled().iter().map(|&amount| seeded.unscale(amount)))
            };
            let columns = (0..names.len()).map(column).collect();
            return Ok((graph, columns));
        };
        let text = self.text.open(context.open, path)?;
        let mut first: Option<EdgeList> = None;
        let mut columns = Vec::new();
        let mut used = Vec::new();
        let mut notes = Vec::new();
        let options = names.iter().map(|&name| self.options(shape).weight(Some(name.into())));
        for (name, read) in names.iter().zip(EdgeList::read_each(&text, &Vec::from_iter(options))) {
            let about = |error: InputError| {
                format!("criterion {name:?}: {error}").replace("--weight", "--criteria")
            };
            let graph = shape.apply(read.map_err(about)?, self.core)?;
            let numbers = graph.certain_weights().map_err(about)?.unwrap_or_default();
            if numbers.len() != graph.edges().len()
                || first.as_ref().is_some_and(|first| first.edges() != graph.edges())
            {
                return Err(format!("{}: not every edge has a {name:?}", path.display()).into());
            }
            columns.push(numbers.to_vec());
            used.extend_from_slice(&graph.reading().columns);
            let new_notes: Vec<_> =
                graph.notes().iter().filter(|note| !notes.contains(*note)).cloned().collect();
            notes.extend(new_notes);
            first.get_or_insert(graph);
        }
        let graph = first.ok_or("name at least one criterion")?;
        let mut reading = graph.reading().clone();
        reading.columns = used;
        self.tell(context, path, &reading, &notes);
        Ok((graph, columns))
    }

    pub fn options(&self, shape: Shape) -> ReadOptions {
        let EdgeFlags { ends, weight, direction, direction_marks, both_directions, zero } =
            self.edges.clone();
        shape
            .options()
            .format(self.format.map(Format::from))
            .header(self.text.header)
            .ends(ends)
            .weight(weight)
            .direction(direction.map(|name| if name == "none" { String::new() } else { name }))
            .direction_codes(direction_marks.map(|kind| kind == "codes"))
            .directions_add_up(both_directions.map(|rule| rule == "add"))
            .zero_is_edge(zero.map(|meaning| meaning == "edge"))
            .dialect(self.text.dialect())
    }

    /// The flags that a certificate keeps, so that its check finds the same graph.
    pub fn notes(&self, context: &Context) -> Notes {
        let format = self.format.and_then(|format| format.to_possible_value());
        let given = [
            ("generate", self.generate.clone()),
            ("seed", self.graph.is_none().then(|| context.seed.to_string())),
            ("core", self.core.map(|core| core.to_string())),
            ("format", format.map(|format| format.get_name().into())),
            ("ends", self.edges.ends.as_ref().map(|ends| ends.join(","))),
            ("weight", self.edges.weight.clone()),
            ("direction", self.edges.direction.clone()),
        ];
        given.into_iter().filter_map(|(flag, value)| Some((flag.into(), value?))).collect()
    }

    /// Fails unless there is memory to check a certificate with so many `columns` against the generated graph. The
    /// certificate names the generator, so a few bytes can ask for any size. Gives the number of vertices.
    pub fn admit_generator(&self, columns: usize) -> Result<Option<usize>, InputError> {
        let Some(spec) = self.generate.as_ref().filter(|_| self.graph.is_none()) else {
            return Ok(None);
        };
        let [vertices, edges] = generate::graph_size(spec)?;
        let bytes_each = CHECKED_BYTES + columns * CHECKED_COLUMN_BYTES;
        ensure_memory(
            vertices + edges,
            bytes_each,
            "vertices and edges of the certificate's graph",
        )?;
        Ok(self.core.is_none().then_some(vertices))
    }
}
