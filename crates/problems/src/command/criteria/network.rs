//! A graph whose edges have criteria, and the family that is sought in it.

use cmpopt::Element;
use cmpopt::criteria::{Criterion, Family};
use cmpopt::instances::Decimal;
use serde_json::json;

use crate::command::certificates::Notes;
use crate::command::graph::{GraphFlags, vertex};
use crate::command::hidden_graph::certified_shape;
use crate::command::linear::WeightedGraph;
use crate::command::shape::Shape;
use crate::command::{Context, Cost, Outcome, Setup, Shown};
use crate::{Numbers, Refusal};

/// A family of a graph.
pub(crate) enum Sought {
    Path { ends: [String; 2], undirected: bool },
    Forest,
    Matching { largest: bool, two_sided: bool, undirected: bool },
    Assignment,
    Cut(Shape),
}

impl Sought {
    /// Its command and flags, as a certificate keeps them.
    pub fn notes(&self) -> Notes {
        let (problem, flags) = match self {
            Self::Path { ends: [from, to], undirected } => (
                "path",
                vec![
                    ("from", from.clone()),
                    ("to", to.clone()),
                    ("undirected", undirected.to_string()),
                ],
            ),
            Self::Forest => ("mst", Vec::new()),
            Self::Matching { largest, undirected, .. } => {
                // Stored transcripts have the one fact.
                let mut flags = vec![("max-size", largest.to_string())];
                flags.extend(undirected.then(|| ("undirected", true.to_string())));
                ("matching", flags)
            }
            Self::Assignment => ("assign", Vec::new()),
            Self::Cut(_) => ("mincut", Vec::new()),
        };
        let all = flags.into_iter().chain([("problem", problem.into())]);
        all.map(|(flag, value)| (flag.into(), value)).collect()
    }

    /// The family that gave these `notes`, if it is a graph's.
    pub fn from_notes(notes: &Notes) -> Option<Self> {
        let is_set = |flag: &str| notes.get(flag)?.parse().ok();
        Some(match notes.get("problem")?.as_str() {
            "path" => Self::Path {
                ends: [notes.get("from")?.clone(), notes.get("to")?.clone()],
                undirected: is_set("undirected")?,
            },
            "mst" => Self::Forest,
            "matching" => Self::Matching {
                largest: is_set("max-size")?,
                two_sided: true,
                undirected: is_set("undirected").unwrap_or(false),
            },
            "assign" => Self::Assignment,
            "mincut" => Self::Cut(certified_shape(notes)),
            _ => return None,
        })
    }
}

pub(super) struct Network<'s> {
    graph: WeightedGraph,
    /// The criteria as they were read, and as the search takes them.
    columns: Vec<(Vec<Decimal>, Numbers)>,
    sought: &'s Sought,
    /// Where paths start.
    source: u32,
}

impl<'s> Network<'s> {
    pub fn load(
        context: &Context,
        flags: &GraphFlags,
        sought: &'s Sought,
        named: Vec<Criterion>,
    ) -> Result<(Self, Family), Refusal> {
        let shape = match *sought {
            Sought::Path { undirected, .. } => Shape::of_walks(undirected),
            Sought::Matching { undirected, .. } => Shape::of_matchings(undirected),
            Sought::Assignment => Shape::TwoSided,
            Sought::Forest => Shape::Listed,
            Sought::Cut(shape) => shape,
        };
        let names: Vec<&str> = named.iter().map(|criterion| criterion.name.as_str()).collect();
        let (listed, amounts) = flags.load_columns(context, shape, &names)?;
        let columns = Vec::from_iter(amounts.iter().map(|column| Numbers::kept_apart(column)));

        let mut edges = listed.edges().to_vec();
        let criteria = if let Sought::Cut(_) = sought {
            let (kept, note) = listed.edges_to_cut(&amounts)?;
            (context.note)(&Vec::from_iter(note.map(String::from)));
            edges = kept.iter().map(|&edge| edges[edge]).collect();
            let of_kept = |column: &Numbers| column.at(&kept);
            Numbers::criteria(named, &Vec::from_iter(columns.iter().map(of_kept)))?
        } else {
            Numbers::criteria(named, &columns)?
        };

        if let Sought::Matching { two_sided: false, .. } = sought {
            listed.settle_sides()?;
        }
        let vertices = listed.vertices();
        let mut source = 0;
        let family = match sought {
            Sought::Path { ends: [from, to], undirected } => {
                source = vertex(&listed, from)?;
                let is_undirected = *undirected || listed.is_undirected();
                let paths = if is_undirected { Family::undirected_paths } else { Family::paths };
                paths(vertices, &edges, [source, vertex(&listed, to)?], criteria)
            }
            Sought::Forest => Family::forests(vertices, &edges, criteria),
            Sought::Matching { largest: false, .. } => {
                Family::matchings(vertices, &edges, criteria)
            }
            Sought::Matching { largest: true, .. } => {
                Family::largest_matchings(vertices, &edges, criteria)
            }
            Sought::Assignment => Family::assignments(&edges, criteria),
            Sought::Cut(_) => Family::cuts(vertices, &edges, criteria),
        };
        let columns = amounts.into_iter().zip(columns).collect();
        Ok((
            Self { graph: WeightedGraph { listed, weights: None }, columns, sought, source },
            family?,
        ))
    }

    pub fn setup(&self, context: &Context) -> Setup<'_> {
        let noun = match self.sought {
            Sought::Path { .. } => "route",
            Sought::Forest => "spanning forest",
            Sought::Matching { .. } => "matching",
            Sought::Assignment => "assignment",
            Sought::Cut(_) => "group to cut off",
        };
        let mut setup = self.graph.setup(context, noun).facts(self.sought.notes().values());
        for (column, kept) in &self.columns {
            setup = setup.column_facts(column, kept);
        }
        match self.sought {
            Sought::Path { undirected, .. } => {
                let undirected = *undirected || self.graph.listed.is_undirected();
                setup = setup.routed(move |walk| self.graph.stops(self.source, walk, undirected));
            }
            Sought::Cut(_) => {
                setup = setup.named(|vertex| self.graph.listed.name(vertex).into());
                setup.cost = Cost::Cut { vertices: self.graph.listed.vertices() };
            }
            _ => {}
        }
        setup
    }

    pub fn show(&self, elements: &[Element]) -> Outcome {
        match self.sought {
            Sought::Path { .. } => Outcome::from(self.graph.show_walk(self.source, elements))
                .with("route", self.graph.places(self.source, elements)),
            Sought::Cut(_) => {
                Shown::sum(elements, None, |vertex| json!(self.graph.listed.name(vertex))).into()
            }
            Sought::Matching { largest: false, .. } if elements.is_empty() => {
                Outcome::from(self.graph.show(elements))
                    .with("reason", "no edge gains; see --max-size and --higher")
            }
            _ => self.graph.show(elements).into(),
        }
    }
}
