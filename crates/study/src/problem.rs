//! The problems that a profile can name, each tied to its description.

use std::fmt;
use std::sync::LazyLock;

use cmpopt_problems::Refusal;
use cmpopt_problems::catalogue::{
    assign, basis, choose, densest, intersect, ksum, matching, maxcut, mincut, mst, optimize, path,
    reconstruct, sample, sparsify, subset_sum, sumset, weighted_mincut,
};
use cmpopt_problems::study::{Bound, Input, Recipe, Setting, Studied};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::trial::{self, Trial};

/// A description with its type left behind.
pub(crate) struct Description {
    pub name: &'static str,
    pub input: Input,
    pub settings: &'static [Setting],
    methods: Vec<&'static str>,
    pub stand_in: Option<&'static str>,
    pub bound: fn(&str) -> Bound,
    pub is_bound_the_papers: fn(&str) -> bool,
    pub make: fn(&Recipe<'_>) -> Result<Box<dyn Trial>, Refusal>,
}

impl Description {
    fn of<P: Studied>() -> Self {
        Self {
            name: P::NAME,
            input: P::INPUT,
            settings: P::SETTINGS,
            methods: P::methods().into_iter().map(|name| &*name.leak()).collect(),
            stand_in: P::STAND_IN,
            bound: P::bound,
            is_bound_the_papers: P::is_bound_the_papers,
            make: trial::make::<P>,
        }
    }
}

macro_rules! problems {
    ($($(#[$doc:meta])* $variant:ident: $description:ty,)*) => {
        /// A problem, named in a profile as its command is.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Problem {
            $($(#[$doc])* $variant,)*
        }

        const PROBLEMS: &[Problem] = &[$(Problem::$variant,)*];

        /// In the order of the variants.
        static DESCRIPTIONS: LazyLock<Vec<Description>> =
            LazyLock::new(|| vec![$(Description::of::<$description>(),)*]);
    };
}

problems! {
    /// Minimum cut.
    Mincut: mincut::MinCut,
    /// Graph recovery.
    Reconstruct: reconstruct::Reconstruct,
    /// Minimum spanning forest.
    Mst: mst::SpanningForest,
    /// A shortest path from the first vertex to the last.
    Path: path::ShortestWalk,
    /// The lightest largest matching between the edges' tails and heads.
    Matching: matching::Matching,
    /// The same, as the intersection of two partition matroids.
    Intersect: intersect::Intersect<'static>,
    /// A lightest basis of a linear matroid.
    Basis: basis::Basis<'static>,
    /// Perfect matching.
    Assign: assign::Assign,
    /// The best of a set of Boolean points.
    Choose: choose::Choose,
    /// Subset sum.
    SubsetSum: subset_sum::SubsetSum,
    /// k-SUM.
    Ksum: ksum::KSum,
    /// Sorting the sumset of the two halves of a list.
    Sumset: sumset::Sumset,
    /// Minimum cut under weights.
    WeightedMincut: weighted_mincut::WeightedMinCut,
    /// A uniform sample of the edges.
    Sample: sample::Sample,
    /// A cut sparsifier.
    Sparsify: sparsify::Sparsify,
    /// The densest subgraph.
    Densest: densest::Densest,
    /// Maximum cut.
    Maxcut: maxcut::MaxCut,
    /// A search over criteria, whose method names the family.
    Optimize: optimize::Optimize,
}

impl Problem {
    /// Its methods, the default first.
    pub fn methods(self) -> &'static [&'static str] {
        &self.description().methods
    }

    pub(crate) fn description(self) -> &'static Description {
        &DESCRIPTIONS[self as usize]
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.description().name)
    }
}

impl Serialize for Problem {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.description().name)
    }
}

impl<'de> Deserialize<'de> for Problem {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name = String::deserialize(deserializer)?;
        let named = PROBLEMS.iter().find(|problem| problem.description().name == name);
        named.copied().ok_or_else(|| {
            let names: Vec<&str> =
                DESCRIPTIONS.iter().map(|description| description.name).collect();
            de::Error::custom(format!("no problem {name:?}; there are {}", names.join(", ")))
        })
    }
}
