//! A forest of shortest paths that is repaired after each augmentation.
//!
//! Only the paths that the augmentation touched are found again, by Bellman and Ford's algorithm. Its
//! passes follow the old forest, most of which comes back as it was. An arc is priced only if what is
//! known of the [rises](rise) at its ends lets it gain.

mod rise;

use std::collections::BTreeMap;

use cmpopt_oracle::driver::{Ask, Edit, Halt};
use cmpopt_oracle::order::knock_out_each;

use crate::members::Members;
use rise::{Rise, Rises};

/// No node, and no arc's name.
pub(crate) const NONE: u32 = u32::MAX;

/// The level of the nodes that lead nowhere. They wait until all others are done.
const LAST: u32 = u32::MAX;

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

    /// A `path` to the tail with `arc` added, if that may be asked about.
    fn extend(&self, path: &Edit, arc: Arc) -> Option<Edit>;
}

pub(crate) struct Forest {
    nodes: Vec<Node>,
    /// Whether some path may not be its parent's with one arc more. Then all are found again.
    is_tangled: bool,
}

#[derive(Clone)]
struct Node {
    path: Option<Edit>,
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
        Self { nodes: vec![node; nodes], is_tangled: true }
    }

    pub fn path(&self, node: u32) -> Option<&Edit> {
        self.nodes[node as usize].path.as_ref()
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
static START: std::sync::LazyLock<Edit> = std::sync::LazyLock::new(Edit::default);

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

    /// The path to the tail of `arc`, and its rise.
    fn tail(&self, arc: Arc) -> Option<(&Edit, Rise)> {
        match self.forest.nodes.get(arc.tail as usize) {
            Some(node) => Some((node.path.as_ref()?, node.rise)),
            None => Some((&START, Rise::ZERO)),
        }
    }

    fn can_gain(&self, arc: Arc) -> bool {
        let head = &self.forest.nodes[arc.head as usize];
        self.tail(arc).is_some_and(|(_, rise)| {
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

    fn path_through(&self, arc: Arc) -> Option<Edit> {
        self.network.extend(self.tail(arc)?.0, arc)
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
            let is_own = self.forest.via(arc.head) == arc.name;
            match is_own.then(|| self.path_through(arc)) {
                Some(Some(path)) => improved.push(self.take(arc, path, self.rise_at_tail(arc))),
                Some(None) => self.forest.is_tangled = true,
                None => {}
            }
            !is_own
        });

        arcs.retain(|&arc| self.can_gain(arc));
        let offer = |arc| Some((arc, self.path_through(arc)?, self.rise_at_tail(arc)));
        let mut offers = Vec::from_iter(arcs.into_iter().filter_map(offer));
        for winner in self.winners(oracle, set, &offers)? {
            let (arc, path, rise) = &mut offers[winner];
            improved.push(self.take(*arc, std::mem::take(path), *rise));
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

    fn rise_at_tail(&self, arc: Arc) -> Rise {
        self.tail(arc).map_or(Rise::ZERO, |(_, rise)| rise)
    }

    /// The places of the `offers` that beat the others for their head, and its own path.
    fn winners(
        &self,
        oracle: &mut dyn Ask,
        set: &Members,
        offers: &[(Arc, Edit, Rise)],
    ) -> Result<Vec<usize>, Halt> {
        let mut entrants = Vec::new();
        for (at, (arc, path, _)) in offers.iter().enumerate() {
            // The path that it has goes first, and so wins a tie.
            if at == 0 || offers[at - 1].0.head != arc.head {
                entrants.extend(self.forest.path(arc.head).map(|own| (arc.head, (None, own))));
            }
            entrants.push((arc.head, (Some(at), path)));
        }
        knock_out_each(oracle, &mut entrants, |(_, a), (_, b)| set.compare(a, b))?;
        Ok(entrants.into_iter().filter_map(|(_, (at, _))| at).collect())
    }

    /// Gives the head of `arc` a `path` through it, and returns that head.
    fn take(&mut self, arc: Arc, path: Edit, rise_at_tail: Rise) -> u32 {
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
