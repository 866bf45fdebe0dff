//! All sums of a family of subsets in ascending order, learnt or measured.

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Element, Guarantee};

use crate::learn::{finish, learn_until_tie, start};
use crate::learner::Judge;
use crate::measure::{Table, measure_all};
use crate::separators::Subsets;
use crate::{LearnMethod, LearnOptions, Ranking};

pub(crate) enum Sorted {
    Learnt(Box<Ranking>),
    Measured {
        table: Table,
        sums: Vec<i64>,
        /// Each element's value.
        values: Vec<i64>,
    },
}

impl Sorted {
    /// Learns classes only until the items can be measured.
    pub fn new(
        oracle: &mut dyn Ask,
        family: &mut Subsets,
        options: &LearnOptions,
    ) -> Result<Self, Halt> {
        let mut learner = start(Judge::Order(oracle), family, options)?;
        while learn_until_tie(&mut learner, family, &mut None)? {
            if options.method == LearnMethod::Inferred
                && let Some(table) = measure_all(&mut learner, family.size())?
            {
                let sums = table.sums();
                let mut items = table.items().to_vec();
                items.sort_unstable();
                let values = items.into_iter().map(|(_, value)| value).collect();
                return Ok(Self::Measured { table, sums, values });
            }
        }
        Ok(Self::Learnt(Box::new(finish(learner, family))))
    }

    /// The number of distinct sums.
    pub fn len(&self) -> usize {
        match self {
            Self::Learnt(ranking) => ranking.classes().len(),
            Self::Measured { sums, .. } => sums.len(),
        }
    }

    /// A set whose sum has this `rank`.
    pub fn set(&self, rank: usize) -> Vec<Element> {
        match self {
            Self::Learnt(ranking) => ranking.class(rank).to_vec(),
            Self::Measured { table, sums, .. } => table.set(sums[rank]),
        }
    }

    /// The rank of a feasible set's sum.
    pub fn rank(&self, set: &[Element]) -> Option<usize> {
        match self {
            Self::Learnt(ranking) => ranking.rank(set),
            Self::Measured { sums, values, .. } => {
                sums.binary_search(&set.iter().map(|&item| values[item as usize]).sum()).ok()
            }
        }
    }

    /// The guarantee that no sum is missing.
    pub fn guarantee(&self) -> Guarantee {
        match self {
            Self::Learnt(ranking) => ranking.guarantee,
            Self::Measured { .. } => Guarantee::Exact,
        }
    }
}
