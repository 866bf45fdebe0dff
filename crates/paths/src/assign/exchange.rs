//! An assignment, and its exchange graph.
//!
//! The smaller side are the agents, and the larger the tasks. An arc from one agent to another means
//! that the first takes the second's task. One more node, the pool, holds all the tasks that are free
//! and takes any other at no cost. A cycle is then another assignment, and the present one is optimal
//! when no cycle is negative.

use cmpopt_core::driver::{Base, Changed, Edit};
use cmpopt_core::order::ones;
use cmpopt_core::{Element, NONE};

use super::Assignments;
use super::cells::{Cells, Step};

pub(super) struct Exchange {
    is_complete: bool,
    pub agents: usize,
    pub tasks: usize,
    /// What an agent and a task each add to the number of their cell.
    pub strides: [usize; 2],
    /// The tasks that each node may take.
    pub allowed: Cells,
    /// The task of each agent, and last one that is free if there is a pool.
    pub task_of: Vec<usize>,
    /// The agent that has each task, or else the pool.
    holder: Vec<usize>,
}

impl Exchange {
    /// With every task free.
    pub fn unassigned(family: &Assignments) -> Self {
        let agents = family.rows().min(family.columns());
        let tasks = family.rows().max(family.columns());
        let mut exchange = Self {
            is_complete: family.last_forbidden().is_none(),
            agents,
            tasks,
            strides: if agents == family.rows() { [tasks, 1] } else { [1, agents] },
            allowed: Cells::all(agents + usize::from(agents < tasks), tasks),
            task_of: vec![0; agents],
            holder: vec![agents; tasks],
        };
        if !exchange.is_complete {
            for step in exchange.allowed.clone().steps() {
                exchange.allowed.set(step, family.allows(exchange.cell(step)));
            }
        }
        exchange
    }

    /// The agents, and the pool if there is one.
    pub fn nodes(&self) -> usize {
        self.agents + usize::from(self.agents < self.tasks)
    }

    /// Whether no cell is forbidden.
    pub fn is_complete(&self) -> bool {
        self.is_complete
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
        self.allowed.contains(step)
    }

    /// The allowed steps of `node`, that to its own task included.
    pub fn steps(&self, node: usize) -> impl Iterator<Item = Step> {
        ones(self.allowed.row(node)).map(move |task| Step { node, task })
    }

    /// The question that compares two cycles. An empty one is the assignment itself.
    pub fn change(&self, cycles: [&[Step]; 2]) -> Changed<'_, Self> {
        Changed { base: self, edits: cycles.map(|cycle| self.edit(cycle)) }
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
        self.find_free_task();
    }

    /// Gives each step's task to its node.
    pub fn take(&mut self, steps: &[Step]) {
        for &Step { node, task } in steps {
            self.holder[task] = node;
            if node < self.agents {
                self.task_of[node] = task;
            }
        }
    }

    /// Brings the pool's task up to date.
    pub fn find_free_task(&mut self) {
        self.task_of.truncate(self.agents);
        if self.agents < self.tasks {
            self.task_of.extend(self.holder.iter().position(|&holder| holder == self.agents));
        }
    }
}

impl Base for Exchange {
    fn contains(&self, cell: Element) -> bool {
        let agent = cell as usize / self.strides[0].max(1) % self.agents.max(1);
        agent < self.agents && self.cell(self.step_to(agent, agent)) == cell
    }

    /// Ascending.
    fn to_vec(&self) -> Vec<Element> {
        let mut cells =
            Vec::from_iter((0..self.agents).map(|agent| self.cell(self.step_to(agent, agent))));
        cells.sort_unstable();
        cells
    }
}
