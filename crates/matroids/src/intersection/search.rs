//! What an augmentation changes in the exchange graph and in its shortest paths.

use ahash::AHashMap;
use cmpopt_core::driver::{Ask, Base, Edit, Halt};
use cmpopt_core::{Element, NONE};

use super::circuits::{Changes, Circuits};
use super::exchange::{Exchange, START};
use super::ties::WithoutTies;
use crate::Matroid;
use crate::bracket::Bracket;
use crate::growth::Augmenting;
use crate::matroid::not_a_matroid;
use crate::members::Members;
use crate::repair::{Forest, Step};

pub(super) struct Search<'m> {
    circuits: [Circuits<'m>; 2],
    forest: Forest,
    /// The elements that have a path, and room in the second matroid.
    ends: Bracket,
    /// The nodes of the last augmenting path, in order.
    moved: Vec<Element>,
    /// The set that it gave, ascending.
    listed: Vec<Element>,
}

impl<'m> Search<'m> {
    pub fn new(mut matroids: [&'m dyn Matroid; 2]) -> Result<Self, Halt> {
        let [elements, others] = matroids.map(Matroid::elements);
        if elements != others {
            let why = format!("one matroid has {elements} elements and the other {others}");
            return Err(Halt::invalid(why));
        }
        if !matroids.iter().all(|matroid| matroid.is_independent(&[])) {
            return Err(not_a_matroid("the empty set is dependent"));
        }
        // A change to a circuit costs far more comparisons in the first matroid than in the second.
        matroids.sort_by_cached_key(|matroid| {
            matroid.exchanges(&matroid.basis()).iter().flatten().map(Vec::len).sum::<usize>()
        });
        Ok(Self {
            circuits: matroids.map(Circuits::new),
            forest: Forest::new(elements),
            ends: Bracket::new(elements),
            moved: Vec::new(),
            listed: Vec::new(),
        })
    }

    /// Turns the last path round in the forest, and lists the nodes whose own arc has changed.
    fn redirect(&mut self, set: &Members, [first, second]: [&Changes; 2]) -> Vec<Element> {
        // Each node of the path now stands where the one before it stood.
        let tails = std::iter::once(START).chain(self.moved.iter().copied());
        let next: AHashMap<_, _> = tails.zip(self.moved.iter().copied()).collect();
        let has_lost_its_arc = |member: &&Element| {
            let via = self.forest.via(**member);
            set.contains(**member) && second.changed.binary_search(&via).is_ok()
        };
        let mut others = Vec::from_iter(second.members.iter().filter(has_lost_its_arc).copied());
        others.extend(&first.changed);
        for &node in &others {
            if let Some(&via) = next.get(&self.forest.via(node)) {
                self.forest.redirect(node, via);
            }
        }
        for &node in &self.moved {
            self.forest.redirect(node, next.get(&node).copied().unwrap_or(NONE));
        }
        self.moved.iter().rev().copied().chain(others).collect()
    }

    /// Says whether an augmenting path may exist.
    fn repair(
        &mut self,
        oracle: &mut dyn Ask,
        set: &Members,
        listed: &[Element],
    ) -> Result<bool, Halt> {
        let [first, second] =
            self.circuits.each_mut().map(|circuits| circuits.move_to(listed, &self.moved));
        if self.circuits[1].without_circuit() == listed.len() {
            return Ok(false);
        }
        let broken = self.redirect(set, [&first, &second]);
        let mut crowded_out = second.crowded_out;
        crowded_out.retain(|element| !self.moved.contains(element));
        let last_added = self.moved.last().copied().unwrap_or(NONE);

        let graph = Exchange::new(&self.circuits, set, listed, &crowded_out, last_added);
        let touched = self.forest.repair(oracle, set, &graph, broken, graph.new_arcs())?;
        for element in touched.into_iter().chain(second.changed) {
            let has_room = !set.contains(element) && self.circuits[1].has_room_for(element);
            self.ends.update(element, has_room && self.forest.path(element).is_some());
        }
        Ok(true)
    }
}

impl Augmenting for Search<'_> {
    fn next_path(&mut self, oracle: &mut dyn Ask, set: &Members) -> Result<Option<Edit>, Halt> {
        let oracle = &mut WithoutTies(oracle);
        let mut listed = std::mem::take(&mut self.listed);
        if !self.repair(oracle, set, &listed)? {
            return Ok(None);
        }

        self.ends.play(oracle, |a, b| self.forest.question(set, [(a, a), (b, b)]))?;
        let Some(end) = self.ends.winner(0) else { return Ok(None) };
        let path = self
            .forest
            .path(end)
            .expect("an end has a path")
            .edit(Step { added: end, removed: NONE });
        // Most paths are short, and moving memory is far quicker than sorting.
        for element in path.added.iter().chain(&path.removed) {
            match listed.binary_search(element) {
                Ok(at) => drop(listed.remove(at)),
                Err(at) => listed.insert(at, *element),
            }
        }
        if !self.circuits.iter().all(|it| it.is_trusted || it.is_independent(&listed)) {
            return Err(not_a_matroid("an augmenting path gives a dependent set"));
        }
        let exchanges = path.added.iter().zip(&path.removed);
        self.moved =
            exchanges.flat_map(|(&added, &removed)| [added, removed]).chain([end]).collect();
        self.listed = listed;
        Ok(Some(path))
    }
}
