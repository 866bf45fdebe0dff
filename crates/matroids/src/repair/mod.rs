//! A forest of shortest paths that is repaired after each augmentation.
//!
//! Only the paths that the augmentation touched are found again, by Bellman and Ford's algorithm. Its
//! passes follow the old forest, most of which comes back as it was. An arc is priced only if what is
//! known of the [rises](rise) at its ends lets it gain.

mod levels;
mod path;
mod rise;

use cmpopt_core::driver::{Ask, Edit, Halt};
use cmpopt_core::order::knock_out_each;
use cmpopt_core::{Element, NONE, Question};

use crate::members::Members;
use levels::{LAST, Levels};
use path::Paths;
pub(crate) use path::Step;
use rise::{Rise, Rises};

/// The chains are listed afresh once they have doubled, and grown by this many.
const SPARE_CHAINS: usize = 1 << 14;

#[derive(Clone, Copy)]
pub(crate) struct Arc {
    pub head: u32,
    /// It tells the arcs into one head apart.
    pub name: u32,
    /// `NONE` if a path starts with the arc.
    pub tail: u32,
    /// Whether it may give a path that is shorter than any before the augmentation.
    pub is_new: bool,
}

/// The exchange graph of the present set.
pub(crate) trait Network {
    fn arcs_into(&self, node: u32) -> impl Iterator<Item = Arc>;

    fn arcs_from(&self, node: u32) -> impl Iterator<Item = Arc>;

    /// What `arc` does to a `path` to its tail that does not pass its head, if the two together may be asked about.
    fn step(&self, path: PathView<'_>, arc: Arc) -> Option<Step>;
}

/// One path of a forest.
#[derive(Clone, Copy)]
pub(crate) struct PathView<'f> {
    forest: &'f Forest,
    path: u32,
}

impl PathView<'_> {
    #[inline]
    pub fn passes(self, node: u32) -> bool {
        self.forest.paths.passes(self.path, self.forest.nodes[node as usize].path)
    }

    /// The change that it makes with one `more` step.
    pub fn edit(self, more: Step) -> Edit {
        self.forest.paths.edit(self.path, more)
    }
}

pub(crate) struct Forest {
    nodes: Vec<Node>,
    /// Whether some path may not be its parent's with one arc more. Then all are found again.
    is_tangled: bool,
    paths: Paths,
    /// How many paths there were when they were last listed afresh.
    fresh_paths: usize,
    /// The rest is for one repair, and keeps its memory for the next.
    rises: Rises,
    /// The arcs to be tried, by the level of their heads.
    waiting: Levels<Arc>,
    touched: Vec<u32>,
    entrants: Vec<(u32, Offer)>,
    improved: Vec<u32>,
}

#[derive(Clone)]
struct Node {
    /// `NONE` if it has none.
    path: u32,
    /// The name of the path's last arc.
    via: u32,
    /// During a repair: `via` as it was before.
    former_via: u32,
    /// During a repair: the depth among the nodes that lost their paths, from 1. It is 0 for the others.
    level: u32,
    rise: Rise,
}

/// A path to a node that is to be compared with the others.
#[derive(Clone, Copy)]
struct Offer {
    /// The path before its last step, and that step.
    start: u32,
    step: Step,
    /// The name of its last arc, or `NONE` for the path that the node has.
    via: u32,
    is_new: bool,
    rise_at_tail: Rise,
}

impl Forest {
    /// The first repair finds all paths.
    pub fn new(nodes: usize) -> Self {
        let node = Node { path: NONE, via: NONE, former_via: NONE, level: 0, rise: Rise::ZERO };
        Self {
            nodes: vec![node; nodes],
            is_tangled: true,
            paths: Paths::new(),
            fresh_paths: 0,
            rises: Rises::default(),
            waiting: Levels::default(),
            touched: Vec::new(),
            entrants: Vec::new(),
            improved: Vec::new(),
        }
    }

    pub fn path(&self, node: u32) -> Option<PathView<'_>> {
        let path = self.nodes[node as usize].path;
        (path != NONE).then_some(PathView { forest: self, path })
    }

    /// Compares `set` under the paths to two nodes, each with one more element or `NONE`.
    pub fn question<'f>(
        &'f self,
        set: &'f Members,
        ends: [(u32, Element); 2],
    ) -> impl Question + 'f {
        self.paths.question(
            set,
            ends.map(|(node, added)| (self.nodes[node as usize].path, added)),
            NONE,
        )
    }

    /// Drops the paths that no node needs, if they have become many.
    fn tidy_paths(&mut self) {
        if self.paths.count() < 2 * self.fresh_paths + self.nodes.len() + SPARE_CHAINS {
            return;
        }
        let numbers = self.paths.compact(self.nodes.iter().map(|node| node.path));
        for node in &mut self.nodes {
            node.path = numbers.get(node.path as usize).copied().unwrap_or(NONE);
        }
        self.fresh_paths = self.paths.count();
    }

    /// The name of the last arc of a node's path.
    pub fn via(&self, node: u32) -> u32 {
        self.nodes[node as usize].via
    }

    /// After an augmentation, names an arc into `node` that costs nothing under the old distances, or
    /// `NONE`. The arc need not exist. The node must be broken in the next repair, or below one that is.
    pub fn redirect(&mut self, node: u32, via: u32) {
        self.nodes[node as usize].via = via;
    }

    /// Finds new paths for the `broken` nodes and all below them, and tries the `new_arcs`. Lists the
    /// nodes whose paths may have changed.
    pub fn repair(
        &mut self,
        oracle: &mut dyn Ask,
        set: &Members,
        network: &impl Network,
        mut broken: Vec<u32>,
        new_arcs: impl Iterator<Item = Arc>,
    ) -> Result<Vec<u32>, Halt> {
        self.tidy_paths();
        if std::mem::take(&mut self.is_tangled) {
            broken = (0..self.nodes.len() as u32).collect();
        }
        self.rises.clear();
        self.waiting.clear();
        self.open(network, broken);
        new_arcs.for_each(|arc| self.offer(arc));
        self.run(oracle, set, network)?;

        for &node in &self.touched {
            let node = &mut self.nodes[node as usize];
            node.via = if node.path == NONE { NONE } else { node.via };
            node.former_via = NONE;
            node.level = 0;
            node.rise = Rise::ZERO;
            self.paths.forget_replaced(node.path);
        }
        Ok(std::mem::take(&mut self.touched))
    }

    /// Drops the paths of the `broken` nodes and of all below them, and offers the arcs into those.
    fn open(&mut self, network: &impl Network, broken: Vec<u32>) {
        let mut stack = Vec::new();
        for top in broken {
            stack.push((top, 1));
            while let Some((node, level)) = stack.pop() {
                if self.nodes[node as usize].level > 0 {
                    continue;
                }
                let mut leads_on = false;
                network.arcs_from(node).for_each(|arc| {
                    leads_on = true;
                    if self.nodes[arc.head as usize].via == arc.name {
                        stack.push((arc.head, level + 1));
                    }
                });
                let own = &mut self.nodes[node as usize];
                own.level = if leads_on { level } else { LAST };
                own.path = NONE;
                own.former_via = own.via;
                self.touched.push(node);
            }
        }
        for at in 0..self.touched.len() {
            network.arcs_into(self.touched[at]).for_each(|arc| self.offer(arc));
        }
    }

    /// Goes down and up the levels in turn, as Yen proposed.
    fn run(
        &mut self,
        oracle: &mut dyn Ask,
        set: &Members,
        network: &impl Network,
    ) -> Result<(), Halt> {
        let mut arcs = Vec::new();
        // True answers need no more passes than there are nodes.
        for pass in 0..=self.nodes.len() {
            let mut level = None;
            while let Some(next) = self.waiting.next(level, pass % 2 == 0) {
                level = Some(next);
                self.waiting.take(next, &mut arcs);
                self.try_arcs(oracle, set, network, &mut arcs)?;
            }
            if self.waiting.next(None, true).is_none() {
                self.waiting.take(LAST, &mut arcs);
                self.try_arcs(oracle, set, network, &mut arcs)?;
            }
            if self.waiting.is_empty() {
                return Ok(());
            }
        }
        self.is_tangled = true;
        Ok(())
    }

    /// The path to the tail of `arc` and its rise, if it has one.
    #[inline]
    fn tail(&self, arc: Arc) -> Option<(u32, Rise)> {
        match self.nodes.get(arc.tail as usize) {
            Some(node) => (node.path != NONE).then_some((node.path, node.rise)),
            None => Some((0, Rise::ZERO)),
        }
    }

    #[inline]
    fn can_gain(&self, arc: Arc) -> bool {
        let head = &self.nodes[arc.head as usize];
        self.tail(arc).is_some_and(|(_, rise)| {
            arc.is_new
                || head.path == NONE
                || head.via == arc.name
                || !self.rises.is_at_most(head.rise, rise)
        })
    }

    #[inline]
    fn offer(&mut self, arc: Arc) {
        if self.can_gain(arc) {
            self.waiting.push(self.nodes[arc.head as usize].level, arc);
        }
    }

    /// The path through `arc`, unless that is none.
    #[inline]
    fn through(&self, network: &impl Network, arc: Arc) -> Option<Offer> {
        let (start, rise_at_tail) = self.tail(arc)?;
        let path = PathView { forest: self, path: start };
        let step = if path.passes(arc.head) { None } else { network.step(path, arc) }?;
        Some(Offer { start, step, via: arc.name, is_new: arc.is_new, rise_at_tail })
    }

    /// Gives each head the best of its path and those through `arcs`, and offers the changed ones onward.
    fn try_arcs(
        &mut self,
        oracle: &mut dyn Ask,
        set: &Members,
        network: &impl Network,
        arcs: &mut Vec<Arc>,
    ) -> Result<(), Halt> {
        let key = |arc: &Arc| u64::from(arc.head) << 32 | u64::from(arc.name);
        arcs.sort_unstable_by_key(key);
        arcs.dedup_by_key(|arc| key(arc));
        // A path improves with its parent's, and needs no question.
        arcs.retain(|&arc| {
            if self.via(arc.head) != arc.name {
                return true;
            }
            match self.through(network, arc) {
                Some(offer) => {
                    self.paths.hold(offer.start);
                    self.take(arc.head, offer);
                }
                None => self.is_tangled = true,
            }
            false
        });

        let mut entrants = std::mem::take(&mut self.entrants);
        for &arc in arcs.iter() {
            let Some(offer) = self.can_gain(arc).then(|| self.through(network, arc)).flatten()
            else {
                continue;
            };
            let own = self.nodes[arc.head as usize].path;
            // The path that it has goes first, and so wins a tie.
            if own != NONE && entrants.last().is_none_or(|&(head, _)| head != arc.head) {
                let (start, added) = self.paths.split_last(own);
                entrants.push((
                    arc.head,
                    Offer { start, step: Step { added, ..offer.step }, via: NONE, ..offer },
                ));
            }
            entrants.push((arc.head, offer));
        }
        knock_out_each(oracle, &mut entrants, |a, b| {
            self.paths.question(
                set,
                [(a.start, a.step.added), (b.start, b.step.added)],
                a.step.removed,
            )
        })?;
        entrants.retain(|(_, offer)| offer.via != NONE);
        // One winner may replace the path that another goes on from.
        entrants.iter().for_each(|(_, offer)| self.paths.hold(offer.start));
        for (head, offer) in entrants.drain(..) {
            self.take(head, offer);
        }
        self.entrants = entrants;

        let mut improved = std::mem::take(&mut self.improved);
        improved.sort_unstable();
        improved.dedup();
        for node in improved.drain(..) {
            network.arcs_from(node).for_each(|arc| self.offer(arc));
        }
        self.improved = improved;
        Ok(())
    }

    /// Gives `node` the path of an `offer`.
    #[inline]
    fn take(&mut self, node: u32, offer: Offer) {
        let head = &mut self.nodes[node as usize];
        if head.level == 0 {
            self.touched.push(node);
        }
        let former = (head.path != NONE).then_some(head.rise);
        head.path = self.paths.push(offer.start, offer.step, head.path);
        head.via = offer.via;
        head.rise = match offer.via == head.former_via && !offer.is_new {
            true => offer.rise_at_tail,
            false => self.rises.add((!offer.is_new).then_some(offer.rise_at_tail), former),
        };
        self.improved.push(node);
    }
}
