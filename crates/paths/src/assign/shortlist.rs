//! The few cells of each task among which the tree pivots.

use cmpopt_cancel::checkpoint;
use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::order::ask_all;

use super::cells::{Cells, Step};
use super::closing::Closer;
use super::tree::Tree;
use super::tuning::{FULL_SWEEP_EVERY, HOT_SWEEPS};

/// The time of a cell that is never due.
const IN_TREE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Entry {
    node: u32,
    /// The tree's clock when it was last known not to gain.
    asked_at: u32,
    /// The last sweep in which it is *hot*, as one that has lately been in the tree.
    hot_until: u32,
}

/// They always have the tree's cells and the pool's.
pub(super) struct Shortlists {
    lists: Vec<Vec<Entry>>,
    pub listed: Cells,
    /// Cells that may gain, but that forbidden cells leave with no question.
    pub unpriced: Cells,
    /// How many more cells may be priced. Lies can make the simplex method cycle.
    pub allowance: u32,
    sweeps: u32,
    closer: Closer,
}

impl Shortlists {
    pub fn new(tree: &Tree, allowance: u32) -> Self {
        let exchange = &tree.exchange;
        let lists = vec![Vec::new(); exchange.tasks];
        let [listed, unpriced] = [(); 2].map(|()| exchange.allowed.none());
        let mut shortlists =
            Self { lists, listed, unpriced, allowance, sweeps: 0, closer: Closer::default() };
        for task in 0..exchange.tasks {
            let holder = exchange.head(Step { node: 0, task });
            let pool = exchange.agents..exchange.nodes();
            let steps = pool.chain([holder, tree.parent[holder]]).map(|node| Step { node, task });
            steps.filter(|&step| tree.is_usable(step)).for_each(|step| shortlists.add(step));
        }
        shortlists
    }

    pub fn add(&mut self, step: Step) {
        if self.listed.set(step, true) {
            self.lists[step.task].push(Entry { node: step.node as u32, asked_at: 0, hot_until: 0 });
        }
    }

    pub fn remove(&mut self, step: Step) {
        self.listed.set(step, false);
        self.lists[step.task].retain(|entry| entry.node as usize != step.node);
    }

    pub fn steps(&self, task: usize) -> impl Iterator<Item = Step> {
        self.lists[task].iter().map(move |entry| Step { node: entry.node as usize, task })
    }

    /// Whether forbidden cells leave a question for two `steps` of one kind.
    pub fn can_meet(&mut self, tree: &Tree, steps: [Step; 2]) -> bool {
        tree.exchange.is_complete() || tree.cycles(steps, &mut self.closer).is_some()
    }

    /// Whether `step` can be asked against its task's holder. It notes that in `unpriced`.
    #[inline(always)]
    pub fn has_question(&mut self, tree: &Tree, step: Step) -> bool {
        if tree.exchange.is_complete() {
            return true;
        }
        let has_question = self.can_meet(tree, tree.against_holder(step));
        self.unpriced.set(step, !has_question);
        has_question
    }

    /// Pivots until no shortlisted cell gains. Most sweeps try only the hot cells.
    pub fn settle(&mut self, oracle: &mut dyn Ask, tree: &mut Tree) -> Result<(), Halt> {
        let mut partial_sweeps = 0;
        while self.allowance > 0 {
            checkpoint();
            let clock = tree.clock;
            let is_full = partial_sweeps == 0;
            self.sweep(oracle, tree, is_full)?;
            partial_sweeps = match tree.clock == clock {
                true if is_full => break,
                true => 0,
                false => (partial_sweeps + 1) % FULL_SWEEP_EVERY,
            };
        }
        Ok(())
    }

    /// Visits the tasks from the root outwards, and prices the cells that may have come to gain.
    fn sweep(&mut self, oracle: &mut dyn Ask, tree: &mut Tree, is_full: bool) -> Result<(), Halt> {
        self.sweeps += 1;
        tree.tidy();
        let hot_from = if is_full { 0 } else { self.sweeps };
        let exchange = &tree.exchange;
        let agents = tree.downward().into_iter().filter(|&node| !exchange.is_pool(node));
        let mut tasks = Vec::from_iter(agents.map(|agent| exchange.task_of[agent]));
        if exchange.agents < exchange.tasks {
            tasks.extend(
                (0..exchange.tasks)
                    .filter(|&task| exchange.is_pool(exchange.head(Step { node: 0, task }))),
            );
        }
        let width = oracle.width();
        let mut batch = Vec::new();
        let mut due = Vec::new();
        for task in tasks {
            let is_due = |entry: &Entry| {
                let favoured_at =
                    tree.shortened_at[entry.node as usize].max(tree.lengthened_at[task]);
                (entry.hot_until >= hot_from) & (entry.asked_at < favoured_at)
            };
            // Each is written, and stays if it is due. A branch on that would be a toss.
            let list = &self.lists[task];
            due.resize(due.len().max(list.len()), 0);
            let mut count = 0;
            for (position, entry) in list.iter().enumerate() {
                due[count] = position;
                count += usize::from(is_due(entry));
            }
            for &position in &due[..count] {
                let entry = &mut self.lists[task][position];
                let step = Step { node: entry.node as usize, task };
                if tree.has(step) {
                    entry.asked_at = IN_TREE;
                    continue;
                }
                entry.asked_at = tree.clock;
                self.allowance = self.allowance.saturating_sub(1);
                if !self.has_question(tree, step) {
                    continue;
                }
                if width > 1 {
                    batch.push(step);
                    if batch.len() == width {
                        self.price(oracle, tree, &mut batch)?;
                    }
                } else if oracle.ask(&tree.question(tree.against_holder(step)))?.is_lt() {
                    self.lists[task][position].asked_at = IN_TREE;
                    self.pivot(tree, step);
                }
            }
        }
        self.price(oracle, tree, &mut batch)
    }

    /// Asks about a whole `batch`. A gain whose question an earlier pivot has changed is left to the next sweep.
    fn price(
        &mut self,
        oracle: &mut dyn Ask,
        tree: &mut Tree,
        batch: &mut Vec<Step>,
    ) -> Result<(), Halt> {
        let mut answers = Vec::new();
        ask_all(
            oracle,
            batch.iter().map(|&step| tree.question(tree.against_holder(step))),
            &mut answers,
        )?;
        let sides = |tree: &Tree, step| tree.against_holder(step).map(|step| tree.side(step));
        let gains = batch.drain(..).zip(answers).filter(|(_, answer)| answer.is_lt());
        for (step, as_asked) in Vec::from_iter(gains.map(|(step, _)| (step, sides(tree, step)))) {
            if sides(tree, step) == as_asked {
                self.pivot(tree, step);
            } else {
                self.heat(step, 0);
            }
        }
        Ok(())
    }

    fn pivot(&mut self, tree: &mut Tree, step: Step) {
        let former = tree.pivot(step);
        self.heat(former, tree.clock);
    }

    fn heat(&mut self, step: Step, asked_at: u32) {
        if let Some(entry) =
            self.lists[step.task].iter_mut().find(|entry| entry.node as usize == step.node)
        {
            *entry = Entry { asked_at, hot_until: self.sweeps + HOT_SWEEPS, ..*entry };
        }
    }
}
