//! An assignment, and its exchange graph.
//!
//! The smaller side are the agents, and the larger the tasks. An arc from one agent to another means
//! that the first takes the second's task. One more node, the pool, holds all the tasks that are free
//! and takes any other at no cost. A cycle is then another assignment, and the present one is optimal
//! when no cycle is negative.

use cmpopt_kernels::graph::Buckets;
use cmpopt_oracle::Element;
use cmpopt_oracle::driver::{Change, Edit, Edited, Halt};

use super::Assignments;

/// An arc: `node` takes `task` from its holder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Step {
    pub node: usize,
    pub task: usize,
}

pub(super) struct Exchange<'a> {
    family: &'a Assignments,
    pub agents: usize,
    pub tasks: usize,
    /// What an agent and a task each add to the number of their cell.
    strides: [usize; 2],
    /// The tasks that each agent may take, unless it may take all.
    allowed: Option<Buckets<u32>>,
    all_tasks: Vec<u32>,
    /// The task of each agent, and last some free one if there is a pool.
    pub task_of: Vec<usize>,
    pub holder: Vec<usize>,
    /// The assignment, ascending.
    pub cells: Vec<Element>,
    pub edits: [Edit; 2],
}

impl<'a> Exchange<'a> {
    /// Finds some assignment, with no question.
    pub fn new(family: &'a Assignments) -> Result<Self, Halt> {
        let [rows, columns] = [family.rows(), family.columns()];
        let agents = rows.min(columns);
        let tasks = rows.max(columns);
        let mut exchange = Self {
            family,
            agents,
            tasks,
            strides: if rows <= columns { [columns, 1] } else { [1, columns] },
            allowed: None,
            all_tasks: (0..tasks as u32).collect(),
            task_of: Vec::new(),
            holder: vec![agents; tasks],
            cells: Vec::new(),
            edits: Default::default(),
        };
        if family.last_forbidden().is_some() {
            let steps =
                (0..agents).flat_map(|node| (0..tasks).map(move |task| Step { node, task }));
            let allowed = steps.filter(|&step| exchange.allows(step));
            exchange.allowed = Some(Buckets::new(
                agents,
                allowed.map(|step| (step.node as u32, step.task as u32)),
            ));
        }
        for agent in 0..agents {
            exchange.admit(agent).map_err(|rivals| {
                let [agent, task] = if rows <= columns { ["row", "column"] } else { ["column", "row"] };
                Halt::no_solution(match rivals {
                    1 => format!("no assignment avoids the forbidden cells: a {agent} has no other"),
                    _ => format!(
                        "no assignment avoids the forbidden cells: {rivals} {agent}s compete for one {task} fewer"
                    ),
                })
            })?;
        }
        exchange.refresh();
        Ok(exchange)
    }

    /// Gives `agent` a task along a shortest augmenting path. If there is none, the agents that were
    /// searched have too few tasks among them (Hall), and their number is the error.
    fn admit(&mut self, agent: usize) -> Result<(), usize> {
        self.task_of.push(0);
        let mut reached_from = vec![None; agent + 1];
        let mut queue = vec![agent];
        let mut searched = 0;
        while let Some(&node) = queue.get(searched) {
            searched += 1;
            let free = self.steps(node).find(|&step| self.head(step) == self.agents);
            if let Some(last) = free {
                let earlier = |step: &Step| {
                    reached_from[step.node].map(|node| Step { node, task: self.task_of[step.node] })
                };
                let path: Vec<Step> = std::iter::successors(Some(last), earlier).collect();
                self.take(&path);
                return Ok(());
            }
            for rival in self.steps(node).map(|step| self.head(step)) {
                if reached_from[rival].is_none() {
                    reached_from[rival] = Some(node);
                    queue.push(rival);
                }
            }
        }
        Err(queue.len())
    }

    /// The agents, and the pool if there is one.
    pub fn nodes(&self) -> usize {
        self.agents + usize::from(self.agents < self.tasks)
    }

    /// Whether no cell is forbidden.
    pub fn is_complete(&self) -> bool {
        self.allowed.is_none()
    }

    #[inline]
    pub fn is_pool(&self, node: usize) -> bool {
        node == self.agents
    }

    #[inline]
    pub fn head(&self, step: Step) -> usize {
        self.holder[step.task]
    }

    /// The step by which `node` takes the task of `other`.
    #[inline]
    pub fn step_to(&self, node: usize, other: usize) -> Step {
        Step { node, task: self.task_of[other] }
    }

    #[inline]
    pub fn cell(&self, step: Step) -> Element {
        (step.node * self.strides[0] + step.task * self.strides[1]) as Element
    }

    #[inline]
    pub fn allows(&self, step: Step) -> bool {
        self.is_pool(step.node) || self.family.allows(self.cell(step))
    }

    /// The allowed steps of `node`, that to its own task included.
    pub fn steps(&self, node: usize) -> impl Iterator<Item = Step> + Clone {
        let listed = self.allowed.as_ref().filter(|_| !self.is_pool(node));
        let tasks = listed.map_or(&self.all_tasks[..], |allowed| allowed.get(node as u32));
        tasks.iter().map(move |&task| Step { node, task: task as usize })
    }

    /// The question that compares two cycles. An empty one is the assignment itself.
    pub fn question(&mut self, cycles: [&[Step]; 2]) -> Edited<'_> {
        let mut edits = std::mem::take(&mut self.edits);
        for (edit, cycle) in edits.iter_mut().zip(cycles) {
            edit.clear();
            self.write(cycle, edit);
        }
        self.edits = edits;
        Edited { base: &self.cells, edits: self.edits.each_ref() }
    }

    /// The same in memory of its own.
    pub fn change(&self, cycles: [&[Step]; 2]) -> Change<'_> {
        let mut edits: [Edit; 2] = Default::default();
        for (edit, cycle) in edits.iter_mut().zip(cycles) {
            self.write(cycle, edit);
        }
        Change { base: &self.cells, edits }
    }

    #[inline]
    fn write(&self, cycle: &[Step], edit: &mut Edit) {
        for &step in cycle.iter().filter(|step| step.node < self.agents) {
            edit.removed.push(self.cell(self.step_to(step.node, step.node)));
            edit.added.push(self.cell(step));
        }
    }

    /// Moves the tasks round a cycle, or several. The pool takes those that are left.
    pub fn rotate(&mut self, cycle: &[Step]) {
        for step in cycle.iter().filter(|step| step.node < self.agents) {
            self.holder[self.task_of[step.node]] = self.agents;
        }
        self.take(cycle);
        self.refresh();
    }

    fn take(&mut self, steps: &[Step]) {
        for &Step { node, task } in steps {
            self.holder[task] = node;
            if node < self.agents {
                self.task_of[node] = task;
            }
        }
    }

    fn refresh(&mut self) {
        self.task_of.truncate(self.agents);
        self.cells = (0..self.agents).map(|agent| self.cell(self.step_to(agent, agent))).collect();
        self.cells.sort_unstable();
        self.task_of.extend(self.holder.iter().position(|&holder| holder == self.agents));
    }
}
