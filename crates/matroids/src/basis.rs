//! The greedy algorithm, component by component, on comparisons of bases.

use cmpopt_core::driver::{Ask, Halt, optimise};
use cmpopt_core::{Element, Failure, Objective, Optimum, Oracle};

use crate::Matroid;
use crate::ascending::Ascending;
use crate::matroid::{not_a_matroid, with};
use crate::swap::Scales;

/// Finds a basis of least hidden weight, comparing only bases.
///
/// Comparisons: at most n log₂ n for n elements, and about n + r log₂ n when the rank r is small.
/// A wide oracle is asked up to about twice as many.
/// Loops, coloops and elements of different components are never compared. Time: one call of
/// [`Matroid::exchanges`] and at most n independence tests, plus a search of the exchange graph
/// for each question that the oracle writes out.
///
/// # Errors
/// [`Invalid`](cmpopt_core::Error::Invalid) if the test shows itself not to be a matroid's.
///
/// # Examples
/// ```
/// use cmpopt_matroids::{Uniform, min_basis};
///
/// let weights = [5, -1, 3, 9];
/// let total = |set: &[u32]| set.iter().map(|&element| weights[element as usize]).sum::<i32>();
/// let judge = cmpopt_core::from_fn(|a, b| total(a).cmp(&total(b)));
/// let any_two = Uniform::new(4, 2);
/// assert_eq!(min_basis(&any_two, judge)?.solution, [1, 2]);
/// # Ok::<(), cmpopt_core::Failure>(())
/// ```
pub fn min_basis<O: Oracle>(
    matroid: &dyn Matroid,
    oracle: O,
) -> Result<Optimum, Failure<O::Error>> {
    Objective::Sums(matroid.elements()).require(&oracle)?;
    optimise(oracle, |oracle, best| solve(oracle, matroid, best))
}

fn solve(
    oracle: &mut dyn Ask,
    matroid: &dyn Matroid,
    best: &mut Option<Vec<Element>>,
) -> Result<Vec<Element>, Halt> {
    let graph = ExchangeGraph::new(matroid)?;
    let mut scales = Scales { oracle, complete: &|pair| graph.complete(pair) };
    let mut basis = Vec::new();
    let outcome = graph.components().iter().try_for_each(|component| {
        let wanted = basis.len()
            + component.iter().filter(|&&element| graph.in_basis[element as usize]).count();
        let mut ascending = Ascending::new(component, &mut scales)?;
        while basis.len() < wanted {
            let lightest = ascending
                .next(&mut scales, wanted - basis.len())?
                .ok_or_else(|| not_a_matroid("its maximal independent sets differ in size"))?;
            let larger = with(&basis, lightest);
            if matroid.is_independent(&larger) {
                basis = larger;
            }
        }
        Ok(())
    });
    if outcome.is_err() {
        let fill = |basis: Vec<Element>, element| {
            Some(with(&basis, element))
                .filter(|set| !basis.contains(&element) && matroid.is_independent(set))
                .unwrap_or(basis)
        };
        *best = Some(
            (0..matroid.elements() as Element)
                .filter(|&element| graph.in_basis[element as usize])
                .fold(basis.clone(), fill),
        );
    }
    outcome.map(|()| basis)
}

/// Joins each element outside a basis to the members that it can replace. Its connected components
/// are the matroid's.
struct ExchangeGraph {
    in_basis: Vec<bool>,
    neighbours: Vec<Vec<Element>>,
}

impl ExchangeGraph {
    fn new(matroid: &dyn Matroid) -> Result<Self, Halt> {
        if !matroid.is_independent(&[]) {
            return Err(not_a_matroid("the empty set is dependent"));
        }
        let basis = matroid.basis();
        let n = matroid.elements();
        let mut graph = Self { in_basis: vec![false; n], neighbours: vec![Vec::new(); n] };
        for &member in basis.iter() {
            graph.in_basis[member as usize] = true;
        }
        for (element, circuit) in (0..)
            .zip(matroid.exchanges(&basis))
            .filter(|(element, _)| !graph.in_basis[*element as usize])
        {
            for member in circuit
                .ok_or_else(|| not_a_matroid("a subset of an independent set is dependent"))?
            {
                graph.neighbours[element as usize].push(member);
                graph.neighbours[member as usize].push(element);
            }
        }
        Ok(graph)
    }

    /// Breadth-first search from `start` over the elements that have no predecessor yet.
    fn search(&self, start: Element, predecessors: &mut [Option<Element>]) -> Vec<Element> {
        predecessors[start as usize] = Some(start);
        let mut reached = vec![start];
        let mut next = 0;
        while let Some(&element) = reached.get(next) {
            for &other in &self.neighbours[element as usize] {
                if predecessors[other as usize].is_none() {
                    predecessors[other as usize] = Some(element);
                    reached.push(other);
                }
            }
            next += 1;
        }
        reached
    }

    fn components(&self) -> Vec<Vec<Element>> {
        let mut predecessors = vec![None; self.in_basis.len()];
        let component = |start: Element| {
            predecessors[start as usize].is_none().then(|| self.search(start, &mut predecessors))
        };
        (0..self.in_basis.len() as Element).filter_map(component).collect()
    }

    /// A shortest path has no chord, so pivoting along its inside leaves room for either end.
    fn complete(&self, [a, b]: [Element; 2]) -> Vec<Element> {
        let mut predecessors = vec![None; self.in_basis.len()];
        let mut member = self.in_basis.clone();
        self.search(a, &mut predecessors);
        let path = std::iter::successors(Some(b), |&element| predecessors[element as usize]);
        for element in path.take_while(|&element| element != a) {
            member[element as usize] ^= true;
        }
        (0..member.len() as Element)
            .filter(|&element| member[element as usize] && element != a && element != b)
            .collect()
    }
}
