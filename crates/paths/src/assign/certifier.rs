//! Conic certificates for perfect matchings: the prices of all cells in an optimal tree.

use cmpopt_conic::ellipsoid::{Certifier, Proof, Refuted};
use cmpopt_core::driver::{Base, Run};
use cmpopt_core::{Element, from_fn};
use cmpopt_kernels::rug::{Integer, Rational};

use super::cells::Step;
use super::closing::Closer;
use super::{Assignments, Tree, first_assignment, insertion};

/// The perfect matchings of this many rows.
pub(super) struct Square(pub usize);

impl Certifier for Square {
    fn dimension(&self) -> usize {
        self.0 * self.0
    }

    fn certify(
        &self,
        weights: &[Rational],
        proof: &mut Proof<'_>,
    ) -> Result<Vec<Element>, Refuted> {
        let scale = weights.iter().fold(Integer::from(1), |lcm, weight| lcm.lcm(weight.denom()));
        let costs: Vec<Integer> = weights
            .iter()
            .map(|weight| Rational::from(weight * &scale).into_numer_denom().0)
            .collect();
        let cost =
            |cells: &[Element]| cells.iter().map(|&cell| &costs[cell as usize]).sum::<Integer>();
        let family = Assignments::new(self.0, self.0);
        let mut tree = Tree::new(first_assignment(&family).expect("no cell is forbidden"));
        let mut known = Run::new(from_fn(|a, b| cost(a).cmp(&cost(b))));
        // With no allowance to run out of, every cell prices out at the end.
        insertion::insert_cells(&mut known, &mut tree, u32::MAX)
            .expect("known weights always answer");
        let cells = tree.exchange.to_vec();
        for cell in 0..self.dimension() {
            let step = Step { node: cell / self.0, task: cell % self.0 };
            if !tree.has(step)
                && let Some([a, b]) = tree.cycles(tree.against_holder(step), &mut Closer::default())
            {
                let edits = tree.exchange.change([&a, &b]).edits;
                let [with, without] = edits.map(|edit| edit.apply(&cells));
                proof.claim(&without, &with)?;
            }
        }
        Ok(cells)
    }
}
