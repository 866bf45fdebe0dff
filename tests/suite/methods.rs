//! Each method in a list keeps the promise of that list.

use std::path::Path;

use cmpopt::conic::{ChooseMethod, ChooseOptions, Points, choose};
use cmpopt::criteria::{Criteria, Criterion, Family, SearchMethod, SearchOptions, search};
use cmpopt::cuts::{MinCutMethod, MinCutOptions, min_cut};
use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::oracle::from_totals_fn;
use cmpopt::paths::{AssignMethod, AssignOptions, assign};
use cmpopt::subspace::{LearnMethod, LearnOptions, subset_sum};
use cmpopt::{Guarantee, from_fn};
use cmpopt_study::{Profile, Workload};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn weights() -> Weights {
    [7i64, 12, 20, 3].into_iter().collect()
}

#[test]
fn every_way_to_choose_is_exact_and_has_a_certificate() -> Outcome {
    let points = Points::integer(1, [7, 12, 20, 3])?;
    for &method in ChooseMethod::ALL {
        let options = ChooseOptions::default().method(method.name().parse()?);
        let choice = choose(&points, Linear::new(&weights()), &options)?;
        assert_eq!((choice.best, choice.guarantee), (3, Guarantee::Exact));
        choice.certificate.unwrap().verify(&points)?;
    }
    assert!(ChooseMethod::ALL.len() >= 3);
    Ok(())
}

#[test]
fn every_way_to_cut_assign_and_sum_is_right() -> Outcome {
    let edges = [[0, 1], [1, 2], [0, 2], [2, 3]];
    let cut = |s: &[u32]| edges.iter().filter(|[u, v]| s.contains(u) != s.contains(v)).count();
    for &method in MinCutMethod::ALL {
        let options = MinCutOptions::default().method(method.name().parse()?);
        assert_eq!(min_cut(4, from_fn(|a, b| cut(a).cmp(&cut(b))), &options)?.side, [3]);
    }
    let weights = weights();
    for &method in AssignMethod::ALL {
        let options = AssignOptions::default().method(method.name().parse()?);
        let found = assign(2, Linear::new(&weights), &options)?;
        assert_eq!((found.solution, found.guarantee), (vec![0, 3], Guarantee::Exact));
    }
    for &method in LearnMethod::ALL {
        let options = LearnOptions::default().method(method.name().parse()?);
        let judge = Linear::new(&weights).target(weights.total(&[1, 2]));
        assert_eq!(subset_sum(4, judge, &options)?.witness, Some(vec![1, 2]));
    }
    Ok(())
}

#[test]
fn every_search_over_criteria_has_a_certificate_or_an_estimate() -> Outcome {
    let names = vec![Criterion::lower("minutes"), Criterion::lower("toll")];
    let rows = Family::rows(Criteria::integer(names, [20, 9, 30, 2, 55, 0])?);
    for &method in SearchMethod::ALL {
        let judge = from_totals_fn(|a, b| (a[0] + 4.0 * a[1]).total_cmp(&(b[0] + 4.0 * b[1])));
        let found = search(&rows, judge, &SearchOptions::default().method(method.name().parse()?))?;
        assert_eq!(found.leader.solution.elements, [1]);
        assert_eq!(found.certificate.is_none(), method == SearchMethod::Robust);
        assert_eq!(found.estimate.is_some(), method == SearchMethod::Robust);
    }
    Ok(())
}

#[test]
fn every_method_of_a_studied_problem_passes_its_check() -> Outcome {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("released/inputs/profile.toml");
    let profile = Profile::open(&path)?;
    for cell in profile.cells().filter(|cell| cell.method == cell.problem.methods()[0]) {
        for &method in cell.problem.methods() {
            let mut cell = cell.clone();
            cell.method = method.into();
            let workload = Workload::new(&cell, profile.folder())?;
            assert_eq!(workload.check(&workload.solve()?.1), Ok(()), "{cell:?}");
        }
    }
    Ok(())
}
