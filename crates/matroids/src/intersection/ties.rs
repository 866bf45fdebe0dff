//! Breaks ties as if each element were lighter by a hair, and the lower numbers by far more.
//!
//! Every shortest path is then the only one, and so its set is independent in both matroids.

use std::cmp::Ordering;

use cmpopt_core::driver::{Ask, Halt};
use cmpopt_core::{Candidate, Difference, Element, Question};

pub(super) struct WithoutTies<'o>(pub &'o mut dyn Ask);

fn by_lowest_element(question: &dyn Question) -> Ordering {
    let mut difference = Difference::default();
    difference.read(question);
    let lowest = |side: &[Element]| side.iter().copied().min().unwrap_or(Element::MAX);
    lowest(&difference.only_a).cmp(&lowest(&difference.only_b))
}

impl Ask for WithoutTies<'_> {
    fn ask(&mut self, question: &dyn Question) -> Result<Ordering, Halt> {
        Ok(self.0.ask(question)?.then_with(|| by_lowest_element(question)))
    }

    fn ask_batch(
        &mut self,
        questions: &[&dyn Question],
        answers: &mut Vec<Ordering>,
    ) -> Result<(), Halt> {
        let start = answers.len();
        self.0.ask_batch(questions, answers)?;
        for (answer, &question) in answers[start..].iter_mut().zip(questions) {
            *answer = answer.then_with(|| by_lowest_element(question));
        }
        Ok(())
    }

    fn width(&self) -> usize {
        self.0.width()
    }

    fn recorded(&self) -> Vec<[Candidate; 2]> {
        self.0.recorded()
    }

    fn enter(&mut self, phase: &'static str) -> &'static str {
        self.0.enter(phase)
    }

    fn count_down(&mut self, count: usize, things: &'static str) {
        self.0.count_down(count, things);
    }
}
