//! What a guarantee takes on trust from an outside judge.

/// Something that no answer can prove, and without which a result may be wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Assumption {
    /// Every answer is true.
    Truthful,
    /// Answers are false only at random, each independently of the others.
    IndependentErrors,
    /// Cost is a sum over elements, or a weighted sum of columns.
    Linear,
    /// It is nearly so, and the judge errs about as the method's model says.
    RoughlyLinear,
    /// The best solution is one that an optimiser can find, as the optimum of some weighted sum.
    Corner,
    /// The judge has one ranking, from which it strays only at random.
    Steady,
    /// The judge rounds nothing.
    ExactArithmetic,
    /// Cost is the size of a cut in a graph with no weights or parallel edges.
    SimpleGraph,
    /// Cost is the weight of a cut.
    WeightedGraph,
    /// No other edge has any weight.
    ListedEdges,
    /// Cost is symmetric and submodular, as a hypergraph's cut is.
    SymmetricSubmodular,
    /// No weight is negative.
    NonNegativeWeights,
    /// The directions that were given for columns are right.
    KnownSigns,
}

impl Assumption {
    /// Its name in a result.
    pub fn name(self) -> &'static str {
        match self {
            Self::Truthful => "truthful",
            Self::IndependentErrors => "independent errors",
            Self::Linear => "linear",
            Self::RoughlyLinear => "roughly linear",
            Self::Corner => "corner",
            Self::Steady => "steady",
            Self::ExactArithmetic => "exact arithmetic",
            Self::SimpleGraph => "simple graph",
            Self::WeightedGraph => "weighted graph",
            Self::ListedEdges => "listed edges",
            Self::SymmetricSubmodular => "symmetric submodular",
            Self::NonNegativeWeights => "non-negative weights",
            Self::KnownSigns => "known signs",
        }
    }

    /// The same as a clause.
    pub fn clause(self) -> &'static str {
        match self {
            Self::Truthful => "every answer is true",
            Self::IndependentErrors => "the judge errs only at random",
            Self::Linear => "cost is a linear sum",
            Self::RoughlyLinear => "cost is roughly a linear sum",
            Self::Corner => {
                "the best is a corner (the optimiser finds no compromise between the optima of weighted sums)"
            }
            Self::Steady => "the judge has one ranking and slips only at random",
            Self::ExactArithmetic => "the judge rounds nothing",
            Self::SimpleGraph => "cost is the size of a cut in a simple graph",
            Self::WeightedGraph => "cost is the weight of a cut",
            Self::ListedEdges => "only the listed edges have weight",
            Self::SymmetricSubmodular => "cost is symmetric and submodular",
            Self::NonNegativeWeights => "no weight is negative",
            Self::KnownSigns => "the stated directions hold",
        }
    }

    /// Those of a proof about a sum.
    pub(crate) fn of_sums() -> Vec<Self> {
        vec![Self::Truthful, Self::Linear, Self::ExactArithmetic]
    }

    /// Those of a proof about the cuts of a simple graph.
    pub(crate) fn of_cuts() -> Vec<Self> {
        vec![Self::Truthful, Self::SimpleGraph]
    }

    /// Those of a choice by columns. A method that proves nothing has its `own`.
    pub(crate) fn of_choices(own: Option<&[Self]>, has_signs: bool) -> Vec<Self> {
        let mut all = own.map_or_else(Self::of_sums, Vec::from);
        all.extend(has_signs.then_some(Self::KnownSigns));
        all
    }

    /// What is left of it when each question is put to a vote.
    pub fn under_votes(self, is_voting: bool) -> Self {
        if is_voting && self == Self::Truthful { Self::IndependentErrors } else { self }
    }
}
