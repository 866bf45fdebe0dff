//! A forest of shortest paths that is repaired after each augmentation.
//!
//! Only the paths that the augmentation touched are found again, by Bellman and Ford's algorithm. Its
//! passes follow the old forest, most of which comes back as it was. An arc is priced only if what is
//! known of the [rises](rise) at its ends lets it gain.

mod path;
mod rise;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use cmpopt_core::driver::{Ask, Edit, Halt};
use cmpopt_core::order::knock_out_each;
use cmpopt_core::{Chains, Element, Fork, Question};

use crate::members::Members;
pub(crate) use path::Step;
use path::{Extension, Path, PathQuestion};
use rise::{Rise, Rises};

/// No node, and no arc's name.
pub(crate) const NONE: u32 = u32::MAX;

/// The level of the nodes that lead nowhere. They wait until all others are done.
const LAST: u32 = u32::MAX;

/// The chains are listed afresh once they have doubled, and grown by this many.
const SPARE_CHAINS: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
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

    /// What `arc` does to a `path` to its tail, if the two together may be asked about.
    fn step(&self, path: &Edit, arc: Arc) -> Option<Step>;
}

pub(crate) struct Forest {
    nodes: Vec<Node>,
    /// Whether some path may not be its parent's with one arc more. Then all are found again.
    is_tangled: bool,
    chains: Chains,
    /// How many chains there were when they were last listed afresh.
    fresh_chains: usize,
}

#[derive(Clone)]
struct Node {
    path: Option<Path>,
    /// The name of the path's last arc.
    via: u32,
    /// During a repair: `via` as it was before.
    former_via: u32,
    /// During a repair: the depth among the nodes that lost their paths, from 1. It is 0 for the others.
    level: u32,
    rise: Rise,
}

impl Forest {
    /// The first repair finds all paths.
    pub fn new(nodes: usize) -> Self {
        let node = Node { path: None, via: NONE, former_via: NONE, level: 0, rise: Rise::ZERO };
        Self {
            nodes: vec![node; nodes],
            is_tangled: true,
            chains: Chains::default(),
            fresh_chains: 0,
        }
    }

    pub fn path(&self, node: u32) -> Option<&Edit> {
        self.nodes[node as usize].path.as_ref().map(|path| &path.edit)
    }

    /// Compares `set` under the paths to two nodes, each with one more element or `NONE`.
    pub fn question<'f>(
        &'f self,
        set: &'f Members,
        ends: [(u32, Element); 2],
    ) -> impl Question + 'f {
        let paths = ends.map(|(node, added)| {
            let path = self.nodes[node as usize].path.as_ref().expect("an end has a path");
            path.then(Step { added, removed: NONE })
        });
        let fork = Fork { chains: &self.chains, sides: paths.map(Extension::open_chain) };
        PathQuestion { set, paths, fork }
    }

    /// Drops the chains that no path needs, if they have become many.
    fn tidy_chains(&mut self) {
        if self.chains.links().len() < 2 * self.fresh_chains + self.nodes.len() + SPARE_CHAINS {
            return;
        }
        self.chains = Chains::default();
        for path in self.nodes.iter_mut().filter_map(|node| node.path.as_mut()) {
            path.relist(&mut self.chains);
        }
        self.fresh_chains = self.chains.links().len();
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
        self.tidy_chains();
        if std::mem::take(&mut self.is_tangled) {
            broken = (0..self.nodes.len() as u32).collect();
        }
        let mut repair = Repair {
            forest: self,
            network,
            rises: Rises::new(),
            waiting: BTreeMap::new(),
            touched: Vec::new(),
        };
        repair.open(broken);
        for arc in new_arcs {
            repair.offer(arc);
        }
        repair.run(oracle, set)?;

        let touched = repair.touched;
        for &node in &touched {
            let node = &mut self.nodes[node as usize];
            node.via = if node.path.is_some() { node.via } else { NONE };
            node.former_via = NONE;
            node.level = 0;
            node.rise = Rise::ZERO;
        }
        Ok(touched)
    }
}

struct Repair<'r, N> {
    forest: &'r mut Forest,
    network: &'r N,
    rises: Rises,
    /// The arcs to be tried, by the level of their heads.
    waiting: BTreeMap<u32, Vec<Arc>>,
    touched: Vec<u32>,
}

/// The path of a node that has none before it.
static START: LazyLock<Path> = LazyLock::new(Path::default);

/// The path to the tail of `arc`, and its rise.
fn tail(nodes: &[Node], arc: Arc) -> Option<(&Path, Rise)> {
    match nodes.get(arc.tail as usize) {
        Some(node) => Some((node.path.as_ref()?, node.rise)),
        None => Some((&START, Rise::ZERO)),
    }
}

/// A path to a node that is to be compared with the others.
#[derive(Clone, Copy)]
struct Offer<'p> {
    /// Its last arc, with the rise at that one's tail. The path that the node has needs neither.
    through: Option<(Arc, Rise)>,
    path: Extension<'p>,
    chain: u32,
}

impl<'p> Offer<'p> {
    fn new(
        nodes: &'p [Node],
        chains: &mut Chains,
        network: &impl Network,
        arc: Arc,
    ) -> Option<Self> {
        let (start, rise) = tail(nodes, arc)?;
        let path = start.then(network.step(&start.edit, arc)?);
        Some(Self { through: Some((arc, rise)), path, chain: path.chain(chains) })
    }

    /// `None` if the node has this path already.
    fn written(self) -> Option<(Arc, Path, Rise)> {
        let (arc, rise) = self.through?;
        Some((arc, self.path.to_path(self.chain), rise))
    }
}

impl<N: Network> Repair<'_, N> {
    /// Drops the paths of the `broken` nodes and of all below them, and offers the arcs into those.
    fn open(&mut self, broken: Vec<u32>) {
        let nodes = &mut self.forest.nodes;
        let mut stack = Vec::new();
        for top in broken {
            stack.push((top, 1));
            while let Some((node, level)) = stack.pop() {
                let own = &mut nodes[node as usize];
                if own.level > 0 {
                    continue;
                }
                own.level =
                    if self.network.arcs_from(node).next().is_some() { level } else { LAST };
                own.path = None;
                own.former_via = own.via;
                self.touched.push(node);
                let arcs = self.network.arcs_from(node);
                let to_children = arcs.filter(|arc| nodes[arc.head as usize].via == arc.name);
                stack.extend(to_children.map(|arc| (arc.head, level + 1)));
            }
        }
        for at in 0..self.touched.len() {
            for arc in self.network.arcs_into(self.touched[at]) {
                self.offer(arc);
            }
        }
    }

    /// Goes down and up the levels in turn, as Yen proposed.
    fn run(&mut self, oracle: &mut dyn Ask, set: &Members) -> Result<(), Halt> {
        // True answers need no more passes than there are nodes.
        for pass in 0..=self.forest.nodes.len() {
            let is_downward = pass % 2 == 0;
            let mut ahead = 0..LAST;
            loop {
                let mut levels = self.waiting.range(ahead).map(|(&level, _)| level);
                let next = if is_downward { levels.next() } else { levels.next_back() };
                let Some(level) = next else { break };
                ahead = if is_downward { level + 1..LAST } else { 0..level };
                let arcs = self.waiting.remove(&level).unwrap_or_default();
                self.try_arcs(oracle, set, arcs)?;
            }
            if self.waiting.len() == 1
                && let Some(arcs) = self.waiting.remove(&LAST)
            {
                self.try_arcs(oracle, set, arcs)?;
            }
            if self.waiting.is_empty() {
                return Ok(());
            }
        }
        self.forest.is_tangled = true;
        Ok(())
    }

    fn can_gain(&self, arc: Arc) -> bool {
        let head = &self.forest.nodes[arc.head as usize];
        tail(&self.forest.nodes, arc).is_some_and(|(_, rise)| {
            arc.is_new
                || head.path.is_none()
                || head.via == arc.name
                || !self.rises.is_at_most(head.rise, rise)
        })
    }

    fn offer(&mut self, arc: Arc) {
        if self.can_gain(arc) {
            self.waiting.entry(self.forest.nodes[arc.head as usize].level).or_default().push(arc);
        }
    }

    /// Gives each head the best of its path and those through `arcs`, and offers the changed ones onward.
    fn try_arcs(
        &mut self,
        oracle: &mut dyn Ask,
        set: &Members,
        mut arcs: Vec<Arc>,
    ) -> Result<(), Halt> {
        arcs.sort_unstable();
        arcs.dedup();
        let mut improved = Vec::new();
        // A path improves with its parent's, and needs no question.
        arcs.retain(|&arc| {
            if self.forest.via(arc.head) != arc.name {
                return true;
            }
            let Forest { nodes, chains, .. } = &mut *self.forest;
            match Offer::new(nodes, chains, self.network, arc).and_then(Offer::written) {
                Some((arc, path, rise)) => improved.push(self.take(arc, path, rise)),
                None => self.forest.is_tangled = true,
            }
            false
        });

        arcs.retain(|&arc| self.can_gain(arc));
        for (arc, path, rise) in self.winners(oracle, set, &arcs)? {
            improved.push(self.take(arc, path, rise));
        }

        improved.sort_unstable();
        improved.dedup();
        for node in improved {
            for arc in self.network.arcs_from(node) {
                self.offer(arc);
            }
        }
        Ok(())
    }

    /// The paths through `arcs` that beat the others for their head, and its own path.
    fn winners(
        &mut self,
        oracle: &mut dyn Ask,
        set: &Members,
        arcs: &[Arc],
    ) -> Result<Vec<(Arc, Path, Rise)>, Halt> {
        let Forest { nodes, chains, .. } = &mut *self.forest;
        let mut entrants = Vec::with_capacity(arcs.len() + 1);
        for rivals in arcs.chunk_by(|a, b| a.head == b.head) {
            let head = rivals[0].head;
            // The path that it has goes first, and so wins a tie.
            if let Some(own) = &nodes[head as usize].path {
                let path = own.then(Step::STAY);
                entrants.push((head, Offer { through: None, path, chain: path.chain(chains) }));
            }
            let offers =
                rivals.iter().filter_map(|&arc| Offer::new(nodes, chains, self.network, arc));
            entrants.extend(offers.map(|offer| (head, offer)));
        }
        knock_out_each(oracle, &mut entrants, |a, b| {
            let fork = Fork { chains, sides: [(a.chain, NONE), (b.chain, NONE)] };
            PathQuestion { set, paths: [a.path, b.path], fork }
        })?;
        Ok(entrants.into_iter().filter_map(|(_, offer)| offer.written()).collect())
    }

    /// Gives the head of `arc` a `path` through it, and returns that head.
    fn take(&mut self, arc: Arc, path: Path, rise_at_tail: Rise) -> u32 {
        let head = &mut self.forest.nodes[arc.head as usize];
        if head.level == 0 {
            self.touched.push(arc.head);
        }
        let former = head.path.replace(path).map(|_| head.rise);
        head.via = arc.name;
        head.rise = match arc.name == head.former_via && !arc.is_new {
            true => rise_at_tail,
            false => self.rises.add((!arc.is_new).then_some(rise_at_tail), former),
        };
        arc.head
    }
}
