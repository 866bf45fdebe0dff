//! The input of problems whose cost is a sum of hidden weights.

use std::collections::HashMap;
use std::path::PathBuf;

use cmpopt::Element;
use cmpopt::instances::Decimal;
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::matrix::Matrix;
use cmpopt::matroids::Goal;
use serde_json::json;

use super::graph::GraphFlags;
use super::input::{HEADING, MatrixFlags, ValuesFlags};
use super::shape::{Shape, refuse};
use super::{Context, JudgeKind, Outcome, Setup, Shown};
use crate::{BestSets, Numbers, Refusal};

#[derive(clap::Args)]
pub(crate) struct LinearFlags {
    /// Seek the greatest total weight instead of the least
    #[arg(long)]
    pub maximize: bool,

    /// Take the weights' absolute values
    #[arg(long)]
    pub abs: bool,
}

impl LinearFlags {
    pub fn refuse_with_criteria(&self) -> Result<(), Refusal> {
        if self.maximize {
            return Err("with --criteria, use --higher in place of --maximize".into());
        }
        refuse("--abs", self.abs)
    }

    /// The weights to hide, unless an outside judge has its own.
    pub fn weights(
        &self,
        context: &Context,
        numbers: Option<&[Decimal]>,
    ) -> Result<Option<Numbers>, Refusal> {
        let Some(numbers) = numbers.filter(|_| context.is_simulated()) else { return Ok(None) };
        if !self.abs {
            return Ok(Some(Numbers::new(numbers)?));
        }
        let absolute: Vec<Decimal> = numbers.iter().map(|number| number.abs()).collect();
        Ok(Some(Numbers::new(&absolute)?))
    }

    /// Hides `weights` behind the simulated judge. They are the instance's last facts.
    pub fn hide<'a>(&self, weights: Option<&'a Numbers>, setup: Setup<'a>) -> Setup<'a> {
        Setup { maximize: self.maximize, ..setup }
            .asking(if self.maximize { "is worth more" } else { "costs less" })
            .weight_facts(weights)
            .judged_by(weights.map(|weights| weights.judge(Decimal::default())))
    }
}

/// A graph whose edges are known, in file order, and whose weights are hidden.
pub(crate) struct WeightedGraph {
    pub listed: EdgeList,
    pub weights: Option<Numbers>,
}

impl WeightedGraph {
    pub fn load(
        context: &Context,
        graph: &GraphFlags,
        linear: &LinearFlags,
        shape: Shape,
    ) -> Result<Self, Refusal> {
        // A program knows edges by their numbers, and holds the weights itself.
        let keep_closed = context.judge == JudgeKind::Program;
        let options = graph.options(shape).maximize(linear.maximize).keep_closed(keep_closed);
        let listed = graph.load_with(context, shape, &options)?;
        let numbers = match () {
            () if !context.is_simulated() => None,
            () if listed.edges().is_empty() => Some(&[][..]),
            () => listed.certain_weights()?,
        };
        Ok(Self { weights: linear.weights(context, numbers)?, listed })
    }

    /// Poses questions about sets of edges that are called `noun`.
    pub fn setup(&self, context: &Context, noun: &'static str) -> Setup<'_> {
        Setup::new(context, noun)
            .graph_facts(&self.listed)
            .size("vertices", self.listed.vertices())
            .size("edges", self.listed.edges().len())
            .named(|edge| format!("{} (edge {edge})", self.ends(edge).join(" – ")))
            .if_stopped(|edges| self.show(edges))
    }

    pub fn show(&self, edges: &[Element]) -> Shown {
        Shown::sum(edges, self.weights.as_ref(), |edge| json!(self.ends(edge)))
    }

    /// The vertices that `walk` passes, from `source` on.
    pub fn places(&self, source: u32, walk: &[Element]) -> Vec<String> {
        let mut places = vec![source];
        for &arc in walk {
            let [u, v] = self.listed.edges()[arc as usize];
            places.push(if places.last() == Some(&u) { v } else { u });
        }
        places.into_iter().map(|place| self.listed.name(place).into()).collect()
    }

    /// The places, each with the edge that leads there if another one would too.
    pub fn stops(&self, source: u32, walk: &[Element], undirected: bool) -> Vec<String> {
        let edges = self.listed.edges();
        let way = |[u, v]: [u32; 2]| if undirected { [u.min(v), u.max(v)] } else { [u, v] };
        let ways = Vec::from_iter(walk.iter().map(|&arc| way(edges[arc as usize])));
        let mut parallel = HashMap::<_, usize>::from_iter(ways.iter().map(|&way| (way, 0)));
        for &edge in edges {
            parallel.entry(way(edge)).and_modify(|count| *count += 1);
        }
        let mut stops = self.places(source, walk);
        for ((stop, arc), way) in stops[1..].iter_mut().zip(walk).zip(&ways) {
            if parallel[way] > 1 {
                *stop = format!("{stop} (by edge {arc})");
            }
        }
        stops
    }

    /// Names each arc's ends in the order of travel.
    pub fn show_walk(&self, source: u32, walk: &[Element]) -> Shown {
        let labels = self.places(source, walk).windows(2).map(|ends| json!(ends)).collect();
        Shown { labels, ..self.show(walk) }
    }

    fn ends(&self, edge: Element) -> [std::borrow::Cow<'_, str>; 2] {
        self.listed.edges()[edge as usize].map(|end| self.listed.name(end))
    }
}

#[derive(clap::Args)]
pub(crate) struct ColumnWeightsFlag {
    /// One weight for each column, for the simulated judge
    #[arg(long, value_name = "FILE")]
    weights: Option<PathBuf>,

    /// The column of that file that holds them
    #[arg(long, value_name = "COLUMN", requires = "weights", help_heading = HEADING)]
    weight: Option<String>,
}

impl ColumnWeightsFlag {
    pub fn load(
        &self,
        context: &Context,
        matrix: &Matrix,
        reading: &MatrixFlags,
        linear: &LinearFlags,
    ) -> Result<Option<Numbers>, Refusal> {
        let Some(path) = &self.weights else { return Ok(None) };
        context.pass_over("--weights");
        let flags =
            ValuesFlags { format: None, weight: self.weight.clone(), text: reading.text.general() };
        let numbers = flags.load(context, path)?.numbers;
        if numbers.len() != matrix.columns() {
            let counts = format!("{} weights for {} columns", numbers.len(), matrix.columns());
            return Err(format!("{}: {counts}", path.display()).into());
        }
        linear.weights(context, Some(&numbers))
    }
}

#[derive(clap::Args)]
pub(crate) struct GoalFlags {
    /// The best of those of the largest size, instead of the best of any size
    #[arg(long)]
    pub max_size: bool,

    /// Add `by_size`: the best of each size, from zero up
    #[arg(long)]
    pub each_size: bool,
}

impl GoalFlags {
    pub fn goal(&self) -> Goal {
        Goal::new(self.max_size, self.each_size)
    }

    pub fn outcome(&self, found: &BestSets, show: impl Fn(&[Element]) -> Shown) -> Outcome {
        let mut outcome = Outcome::from(show(&found.solution));
        if found.solution.is_empty() && !self.max_size {
            outcome = outcome.with("reason", "no element gains; see --max-size and --maximize");
        }
        if !self.each_size {
            return outcome;
        }
        outcome.with_sets(["by_size", "by_size_labels"], found.by_size.iter().map(|set| show(set)))
    }
}
