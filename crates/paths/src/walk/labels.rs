//! The tree of current labels, with Tarjan's subtree disassembly and Pallottino's two queues.

use std::collections::VecDeque;

use cmpopt_core::{Chains, Element, Fork, Link};

use super::NONE;

const LONGEST_LOOP: u32 = 32;

#[derive(Clone, Copy)]
struct Vertex {
    /// The last link of its walk, or `NONE`.
    link: u32,
    /// Its neighbours in the tree's preorder, which is a ring.
    before: u32,
    after: u32,
    /// `NONE` while its label is out of date, because an ancestor's has improved.
    depth: u32,
    /// How often its label has changed.
    version: u32,
    queued: bool,
    scanned: bool,
}

pub(super) struct Labels {
    vertices: Vec<Vertex>,
    /// Every walk so far, sharing prefixes.
    chains: Chains,
    compact_at: usize,
    /// Vertices scanned before go first: their improvement undoes the most work.
    queues: [VecDeque<u32>; 2],
    /// First scans less repeated ones. Without credit nobody goes first, which keeps the worst
    /// case that of first in, first out.
    credit: i64,
}

impl Labels {
    pub fn new(count: usize, source: u32) -> Self {
        let blank = Vertex {
            link: NONE,
            before: source,
            after: source,
            depth: NONE,
            version: 0,
            queued: false,
            scanned: false,
        };
        let mut vertices = vec![blank; count];
        vertices[source as usize] = Vertex { link: 0, depth: 0, queued: true, ..blank };
        let queues = [VecDeque::new(), [source].into()];
        Self { vertices, chains: Chains::default(), compact_at: 4 * count, queues, credit: 0 }
    }

    #[inline]
    pub fn next_to_scan(&mut self) -> Option<u32> {
        loop {
            let next = self.queues.iter_mut().find_map(VecDeque::pop_front)?;
            let vertex = &mut self.vertices[next as usize];
            vertex.queued = false;
            if vertex.depth != NONE {
                self.credit += if std::mem::replace(&mut vertex.scanned, true) { -1 } else { 1 };
                return Some(next);
            }
        }
    }

    /// If `vertex` has a label, that walk's last arc, if it has one.
    pub fn last_arc(&self, vertex: u32) -> Option<Option<Element>> {
        let link = self.chains.links().get(self.vertices[vertex as usize].link as usize)?;
        Some((link.added != NONE).then_some(link.added))
    }

    /// The arc that `child`'s label adds to `parent`'s, if that is all that they differ by.
    pub fn step_between(&self, parent: u32, child: u32) -> Option<Element> {
        let link = self.chains.links().get(self.vertices[child as usize].link as usize)?;
        (link.added != NONE && link.previous == self.vertices[parent as usize].link)
            .then_some(link.added)
    }

    /// Whether the current label of `vertex` passes `other` within its last few steps. Longer loops are
    /// rare, and would take long to rule out.
    pub fn passes(&self, vertex: u32, other: u32) -> bool {
        let [own, other] = [vertex, other].map(|it| &self.vertices[it as usize]);
        let Some(steps @ ..LONGEST_LOOP) = own.depth.checked_sub(other.depth) else { return false };
        (0..steps).fold(own.link, |link, _| self.chains.links()[link as usize].previous)
            == other.link
    }

    /// A number that changes with the label of `vertex`.
    pub fn version(&self, vertex: u32) -> u32 {
        self.vertices[vertex as usize].version
    }

    pub fn is_current(&self, vertex: u32) -> bool {
        self.vertices[vertex as usize].depth != NONE
    }

    /// The label of `tail` with `arc` added, against the label of `head`.
    pub fn fork(&self, tail: u32, arc: Element, head: u32) -> Fork<'_> {
        let [of_tail, of_head] = [tail, head].map(|vertex| self.vertices[vertex as usize].link);
        Fork { chains: &self.chains, sides: [(of_tail, arc), (of_head, NONE)] }
    }

    /// The last arcs of the label of `vertex`, at most so many, in the order of travel.
    fn last_arcs(&self, vertex: u32, count: usize) -> Vec<Element> {
        let links = self.chains.backward(self.vertices[vertex as usize].link);
        let mut arcs = Vec::from_iter(links.take(count).map(|link| link.added));
        arcs.reverse();
        arcs
    }

    pub fn walk_to(&self, vertex: u32) -> Option<Vec<Element>> {
        self.last_arc(vertex).map(|_| self.last_arcs(vertex, usize::MAX))
    }

    /// Hangs `head` below `tail`, and takes its subtree out of the tree. If `tail` is in that
    /// subtree, the improvement has closed a negative cycle.
    #[inline(always)]
    pub fn improve(&mut self, tail: u32, arc: Element, head: u32) -> Option<Vec<Element>> {
        let Vertex { before, mut after, depth, .. } = self.vertices[head as usize];
        let tail_depth = self.vertices[tail as usize].depth;
        if depth != NONE {
            let mut closes_cycle = tail == head;
            while self.vertices[after as usize].depth > depth && !closes_cycle {
                closes_cycle = after == tail;
                self.vertices[after as usize].depth = NONE;
                after = self.vertices[after as usize].after;
            }
            if closes_cycle {
                let mut cycle = self.last_arcs(tail, (tail_depth - depth) as usize);
                cycle.push(arc);
                return Some(cycle);
            }
            (self.vertices[before as usize].after, self.vertices[after as usize].before) =
                (after, before);
        }

        let after = std::mem::replace(&mut self.vertices[tail as usize].after, head);
        self.vertices[after as usize].before = head;
        let previous = self.vertices[tail as usize].link;
        let link = self.chains.push(Link { previous, added: arc, removed: NONE });
        let vertex = &mut self.vertices[head as usize];
        if !vertex.queued {
            self.queues[usize::from(!(vertex.scanned && self.credit > 0))].push_back(head);
        }
        *vertex = Vertex {
            link,
            before: tail,
            after,
            depth: tail_depth + 1,
            version: vertex.version.wrapping_add(1),
            queued: true,
            ..*vertex
        };
        if self.chains.links().len() > self.compact_at {
            self.compact();
        }
        None
    }

    /// Drops the links that no label uses, which keeps memory in step with the graph.
    #[cold]
    fn compact(&mut self) {
        let (kept, positions) =
            self.chains.compacted(self.vertices.iter().map(|vertex| vertex.link));
        for vertex in &mut self.vertices {
            vertex.link = positions.get(vertex.link as usize).copied().unwrap_or(NONE);
        }
        self.compact_at = self.compact_at.max(2 * kept.links().len());
        self.chains = kept;
    }
}
