//! An assignment, and its exchange graph.
//!
//! The smaller side are the agents, and the larger the tasks. An arc from one agent to another means
//! that the first takes the second's task. One more node, the pool, holds all the tasks that are free
//! and takes any other at no cost. A cycle is then another assignment, and the present one is optimal
//! when no cycle is negative.

use cmpopt_core::driver::{Change, Edit};
use cmpopt_core::{Element, NONE};
use cmpopt_kernels::graph::Buckets;

use super::Assignments;

/// An arc: `node` takes `task` from its holder.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
    /// The agent that has each task, or else the pool.
    holder: Vec<usize>,
    /// The assignment, ascending.
    pub cells: Vec<Element>,
}

impl<'a> Exchange<'a> {
    /// With every task free.
    pub fn unassigned(family: &'a Assignments) -> Self {
        let agents = family.rows().min(family.columns());
        let tasks = family.rows().max(family.columns());
        // In a full square the tasks are the rows, so that a tournament's cells are side by side.
        let is_full_square = agents == tasks && family.last_forbidden().is_none();
        let rows_are_agents = agents == family.rows() && !is_full_square;
        let mut exchange = Self {
            family,
            agents,
            tasks,
            strides: if rows_are_agents { [tasks, 1] } else { [1, agents] },
            allowed: None,
            all_tasks: (0..tasks as u32).collect(),
            task_of: vec![0; agents],
            holder: vec![agents; tasks],
            cells: Vec::new(),
        };
        if family.last_forbidden().is_some() {
            let steps = (0..agents).flat_map(|agent| exchange.steps(agent));
            let allowed = steps.filter(|&step| exchange.allows(step));
            let pairs = allowed.map(|step| (step.node as u32, step.task as u32));
            exchange.allowed = Some(Buckets::new(agents, pairs));
        }
        exchange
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

    /// The pool's steps have [`NONE`].
    #[inline]
    pub fn cell(&self, step: Step) -> Element {
        if self.is_pool(step.node) {
            return NONE;
        }
        (step.node * self.strides[0] + step.task * self.strides[1]) as Element
    }

    #[inline]
    pub fn allows(&self, step: Step) -> bool {
        self.family.allows(self.cell(step))
    }

    /// The allowed steps of `node`, that to its own task included.
    pub fn steps(&self, node: usize) -> impl Iterator<Item = Step> + Clone {
        let listed = self.allowed.as_ref().filter(|_| !self.is_pool(node));
        let tasks = listed.map_or(&self.all_tasks[..], |allowed| allowed.get(node as u32));
        tasks.iter().map(move |&task| Step { node, task: task as usize })
    }

    /// The question that compares two cycles. An empty one is the assignment itself.
    pub fn change(&self, cycles: [&[Step]; 2]) -> Change<'_> {
        Change { base: &self.cells, edits: cycles.map(|cycle| self.edit(cycle)) }
    }

    fn edit(&self, cycle: &[Step]) -> Edit {
        let of_agents = cycle.iter().filter(|step| !self.is_pool(step.node));
        let mut edit = Edit::with_capacity(cycle.len());
        for &step in of_agents {
            edit.removed.push(self.cell(self.step_to(step.node, step.node)));
            edit.added.push(self.cell(step));
        }
        edit
    }

    /// Moves the tasks round a cycle, or several. The pool takes those that are left.
    pub fn rotate(&mut self, cycle: &[Step]) {
        for step in cycle.iter().filter(|step| step.node < self.agents) {
            self.holder[self.task_of[step.node]] = self.agents;
        }
        self.take(cycle);
        self.list_cells();
    }

    /// Gives each step's task to its node. [`list_cells`](Self::list_cells) must follow.
    pub fn take(&mut self, steps: &[Step]) {
        for &Step { node, task } in steps {
            self.holder[task] = node;
            if node < self.agents {
                self.task_of[node] = task;
            }
        }
    }

    /// Brings `cells` and the pool's task up to date.
    pub fn list_cells(&mut self) {
        self.task_of.truncate(self.agents);
        self.cells = (0..self.agents).map(|agent| self.cell(self.step_to(agent, agent))).collect();
        self.cells.sort_unstable();
        self.task_of.extend(self.holder.iter().position(|&holder| holder == self.agents));
    }
}
