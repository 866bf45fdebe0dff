use cmpopt::conic::ellipsoid::{Certifier, Proof, Refuted, certified_optimum};
use cmpopt::conic::envelope::{
    approximate_bound, basic_subsequence, boolean_bound, envelope, is_conically_independent,
};
use cmpopt::conic::{
    Certificate, CertificateError, ChooseMethod, ChooseOptions, Points, Preference, audit, choose,
};
use cmpopt::instances::simulated::Linear;
use cmpopt::instances::table::Table;
use cmpopt::instances::{Decimal, Text, Weights};
use cmpopt::kernels::rug::Rational;
use cmpopt::oracle::{Budget, Checked};
use cmpopt::{Error, Guarantee, from_fn};
use cmpopt_problems::Numbers;
use cmpopt_problems::command::Options;
use cmpopt_tests::{answers, liar, members};
use fastrand::Rng;
use rayon::prelude::*;

const METHODS: [ChooseMethod; 3] =
    [ChooseMethod::Guided, ChooseMethod::Sieve, ChooseMethod::Ellipsoid];

/// Points of one of several awkward kinds, and weights with zeros and near-ties.
fn case(rng: &mut Rng) -> (Vec<Vec<f64>>, Vec<f64>) {
    let d = rng.usize(1..6);
    let kind = rng.u8(..5);
    let line: Vec<f64> = (0..d).map(|_| rng.i8(-3..4).into()).collect();
    let point = |_| {
        let step = f64::from(rng.i8(-9..9));
        let coordinate = |at: usize| match kind {
            0 => f64::from(rng.bool()),
            1 => rng.i8(-2..3).into(),
            2 => step * line[at] + 1.0,
            3 => f64::from(rng.i8(-1..2)) + 1e-12 * f64::from(rng.i8(-2..3)),
            _ => rng.f64() * 1000f64.powi(at as i32),
        };
        (0..d).map(coordinate).collect()
    };
    let points = (0..[1, 2, 7, 25, 60][(kind as usize + d) % 5]).map(point).collect();
    (
        points,
        (0..d).map(|_| [0.0, 1.0, -1.0, 1.0 + 1e-12, rng.f64() - 0.5][rng.usize(..5)]).collect(),
    )
}

fn exact_costs(points: &[Vec<f64>], weights: &[f64]) -> Vec<Rational> {
    let exact = |x: &f64| Rational::from_f64(*x).unwrap();
    points
        .iter()
        .map(|point| point.iter().zip(weights).map(|(x, w)| exact(x) * exact(w)).sum())
        .collect()
}

#[test]
fn all_methods_agree_with_a_full_scan() {
    cmpopt_tests::at_each_width(|| {
        (0..2000).into_par_iter().for_each(|seed| {
            let (listed, weights) = case(&mut Rng::with_seed(seed));
            let points = Points::real(weights.len(), listed.concat()).unwrap();
            let costs = exact_costs(&listed, &weights);
            let known = if weights[0] < 0.0 { Preference::Higher(0) } else { Preference::Lower(0) };
            for method in METHODS {
                let judge = Checked::new(
                    from_fn(|a, b| costs[a[0] as usize].cmp(&costs[b[0] as usize])),
                    &points,
                );
                let options = ChooseOptions::default()
                    .method(method)
                    .seed(seed)
                    .preferences(Vec::from_iter((seed % 3 == 0).then_some(known)));
                let choice = choose(&points, judge, &options)
                    .unwrap_or_else(|failure| panic!("{method}, seed {seed}: {failure}"));
                assert_eq!(
                    Some(&costs[choice.best as usize]),
                    costs.iter().min(),
                    "{method}, seed {seed}"
                );
                assert_eq!(
                    choice.certificate.unwrap().verify(&points),
                    Ok(()),
                    "{method}, seed {seed}"
                );
            }
        });
    });
}

#[test]
fn the_approximate_sieve_is_within_epsilon_and_asks_less() {
    let mut asked = [0, 0];
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let on_sphere = |_| {
            let raw: Vec<f64> = (0..4).map(|_| rng.f64() - 0.5).collect();
            let length = raw.iter().map(|x| x * x).sum::<f64>().sqrt();
            raw.into_iter().map(|x| x / length).collect::<Vec<_>>()
        };
        let listed: Vec<_> = (0..1001).map(on_sphere).collect();
        let points = Points::real(4, listed[1..].concat()).unwrap();
        let costs = exact_costs(&listed[1..], &listed[0]);
        for (total, epsilon) in asked.iter_mut().zip([1e-9, 0.3]) {
            let options = ChooseOptions::default()
                .method(ChooseMethod::Sieve)
                .epsilon(Some(epsilon))
                .seed(seed);
            let choice = choose(
                &points,
                from_fn(|a, b| costs[a[0] as usize].cmp(&costs[b[0] as usize])),
                &options,
            )
            .unwrap();
            assert_eq!(choice.guarantee, Guarantee::WithinEpsilon { epsilon, failure: 0.0 });
            assert!(
                costs[choice.best as usize].to_f64()
                    <= costs.iter().min().unwrap().to_f64() + epsilon
            );
            *total += choice.comparisons;
        }
    }
    assert!(asked[1] < asked[0]);
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn real_tables() {
    for (path, known) in answers("choices") {
        let table = Table::read(&Text::open(path).unwrap(), &Default::default()).unwrap();
        for objective in known["objectives"].as_array().unwrap() {
            let named = objective["weights"].as_object().unwrap();
            let options =
                Options::new(table.clone(), &Vec::from_iter(named.keys().cloned()), None).unwrap();
            assert_eq!(objective["rows_skipped"], table.rows() - options.numeric.rows.len());
            let decimal =
                |number: &serde_json::Value| number.to_string().parse::<Decimal>().unwrap();
            let Numbers::Narrow(costs) =
                options.costs(&Vec::from_iter(named.values().map(decimal)))
            else {
                panic!("these costs fit machine words");
            };
            let points = options.points().unwrap();
            METHODS.par_iter().for_each(|&method| {
                let choice = choose(
                    &points,
                    Checked::new(Linear::new(&costs), &points),
                    &ChooseOptions::default().method(method),
                )
                .unwrap();
                assert_eq!(objective["rows"][0], choice.best + 1);
                assert_eq!(costs.total(&[choice.best]), decimal(&objective["minimum"]));
                assert!(method != ChooseMethod::Guided || choice.comparisons <= 25);
            });
        }
    }
}

fn boolean_case(d: usize, count: usize, seed: u64) -> (Points, Weights) {
    let mut rng = Rng::with_seed(seed);
    let weights: Vec<i64> = (0..d).map(|_| rng.i64(-1_000_000..1_000_000)).collect();
    let sets: Vec<_> = (0..count).map(|_| members(rng.u64(..1 << d))).collect();
    let costs =
        sets.iter().map(|set| set.iter().map(|&at| weights[at as usize]).sum::<i64>()).collect();
    (Points::boolean(d, sets).unwrap(), costs)
}

#[test]
fn guided_search_takes_under_five_questions_a_dimension_on_any_number_of_threads() {
    let (points, costs) = boolean_case(16, 20_000, 1);
    let [one, three] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| choose(&points, Linear::new(&costs), &ChooseOptions::default()).unwrap())
    });
    assert_eq!(one, three);
    assert!(
        one.comparisons <= 80
            && costs.scaled().iter().min() == Some(&costs.scaled()[one.best as usize])
    );
}

#[test]
fn a_tampered_certificate_is_rejected() {
    let (points, costs) = boolean_case(8, 100, 2);
    let proof = choose(&points, Linear::new(&costs), &ChooseOptions::default())
        .unwrap()
        .certificate
        .unwrap();
    let text = proof.to_json(&points);
    assert_eq!(Certificate::verify_json(&text, &points).as_ref(), Ok(&proof));

    let forged = |change: &dyn Fn(&mut Certificate)| {
        let mut forged = proof.clone();
        change(&mut forged);
        Certificate::verify_json(&forged.to_json(&points), &points).unwrap_err()
    };
    let loser = (0..100).max_by_key(|&at| costs.scaled()[at as usize]).unwrap();
    assert!(matches!(forged(&|c| c.winner = loser), CertificateError::Unproved(_)));
    assert!(matches!(forged(&|c| c.answers.truncate(3)), CertificateError::Unproved(_)));
    assert!(matches!(forged(&|c| c.answers[0].worse = 100), CertificateError::OtherPoints(_)));
    let both_ways = |c: &mut Certificate| {
        let mut reversed = c.answers[0];
        std::mem::swap(&mut reversed.better, &mut reversed.worse);
        c.answers.push(reversed);
    };
    assert_eq!(forged(&both_ways), CertificateError::Contradictory);
    let renamed = text.replace("\"columns\":[]", "\"columns\":[\"x\"]");
    assert_eq!(Certificate::verify_json(&renamed, &points), Err(CertificateError::Checksum));
    assert_eq!(
        Certificate::from_json(&text.replace("\"version\":1", "\"version\":2")),
        Err(CertificateError::Version(2))
    );
}

#[test]
fn an_audit_tells_a_linear_judge_from_one_with_an_ideal_point() {
    let points = Points::integer(2, (0..400).flat_map(|at| [at / 20, at % 20])).unwrap();
    let costs: [fn(i64, i64) -> i64; 2] =
        [|x, y| 3 * x - 7 * y, |x, y| (x - 9).pow(2) + (y - 12).pow(2)];
    let violations = costs.map(|cost| {
        let cost = |row: &[u32]| cost(i64::from(row[0]) / 20, i64::from(row[0]) % 20);
        let mut judge = from_fn(|a, b| cost(a).cmp(&cost(b)));
        let proof =
            choose(&points, &mut judge, &ChooseOptions::default()).unwrap().certificate.unwrap();
        let report = audit(&points, &proof, 30, 0, judge).unwrap();
        assert_eq!(report.asked, 30);
        report.violations.len()
    });
    assert!(violations[0] == 0 && violations[1] > 0);
}

#[test]
fn envelopes_and_bounds() {
    let points = Points::integer(2, [0, 0, 1, 0, 2, 0, 2, 1, 5, 3, 0, 1]).unwrap();
    assert_eq!(basic_subsequence(&points, &[0, 1, 2, 3, 4, 5]), Ok(vec![0, 1, 3, 5]));
    assert_eq!(is_conically_independent(&points, &[0, 1, 5]), Ok(true));
    assert_eq!(is_conically_independent(&points, &[0, 1, 2]), Ok(false));
    assert_eq!(envelope(&points, &[0, 2, 1]).unwrap().lineality(), 1);
    assert!(envelope(&points, &[6]).is_err());
    assert_eq!((boolean_bound(1), boolean_bound(2), approximate_bound(1, 1.0)), (3, 9, Some(5)));

    let (cube, costs) = boolean_case(7, 500, 3);
    let mut order: Vec<u32> = (0..500).collect();
    order.sort_by_key(|&at| costs.scaled()[at as usize]);
    assert!(basic_subsequence(&cube, &order).unwrap().len() <= boolean_bound(7));
    let proven = ChooseOptions::default()
        .method(ChooseMethod::Sieve)
        .conic_dimension(Some(boolean_bound(7)));
    assert_eq!(
        costs.total(&[choose(&cube, Linear::new(&costs), &proven).unwrap().best]),
        costs.total(&order[..1])
    );
}

#[test]
fn lies_and_budgets_end_in_a_point_or_an_error() {
    cmpopt_tests::at_each_width(|| {
        (0..400).into_par_iter().for_each(|seed| {
            let (listed, weights) = case(&mut Rng::with_seed(seed));
            let points = Points::real(weights.len(), listed.concat()).unwrap();
            for method in METHODS {
                let judge = Budget::new(
                    Checked::new(liar(seed), &points),
                    if seed % 5 == 0 { 3 } else { u64::MAX },
                );
                let best = match choose(&points, judge, &ChooseOptions::default().method(method)) {
                    Ok(choice) => choice.best,
                    Err(failure) => {
                        assert!(
                            matches!(failure.cause, Error::Contradiction(_) | Error::Budget(3)),
                            "{failure}"
                        );
                        failure.best.unwrap()[0]
                    }
                };
                assert!((best as usize) < points.len());
            }
        });
        let nothing = choose(&Points::integer(3, []).unwrap(), liar(0), &ChooseOptions::default());
        assert!(matches!(nothing.unwrap_err().cause, Error::NoSolution(_)));
    });
}

/// Subsets of six items, with claims about only the first few.
struct Partial {
    claimed: u32,
}

impl Certifier for Partial {
    fn dimension(&self) -> usize {
        6
    }

    fn certify(&self, weights: &[Rational], proof: &mut Proof<'_>) -> Result<Vec<u32>, Refuted> {
        let toggled = |toggle: u32| -> Vec<u32> {
            (0..6).filter(|&item| (weights[item as usize] < 0) != (item == toggle)).collect()
        };
        (0..self.claimed).try_for_each(|item| proof.claim(&toggled(6), &toggled(item)))?;
        Ok(toggled(6))
    }
}

#[test]
fn the_ellipsoid_returns_its_certificate_and_is_exact_only_if_that_proves_something() {
    let cost = |set: &[u32]| set.iter().map(|&item| 2 * item as i32 - 5).sum::<i32>();
    let judge = || cmpopt::from_fn(|a, b| cost(a).cmp(&cost(b)));
    for claimed in 0..6 {
        let found = certified_optimum(&Partial { claimed }, judge(), &Default::default()).unwrap();
        assert_eq!(found.optimum.guarantee, Guarantee::Unproved, "{claimed} claims");
    }
    let found = certified_optimum(&Partial { claimed: 6 }, judge(), &Default::default()).unwrap();
    assert_eq!(
        (found.optimum.solution, found.optimum.guarantee),
        (vec![0, 1, 2], Guarantee::Exact)
    );
    assert_eq!(found.certificate.len(), 6);
    assert!(found.certificate.iter().all(|answer| cost(&answer.better) < cost(&answer.worse)));
}

#[test]
fn wide_tables_whose_rivals_go_untested_for_a_while_are_still_exact() {
    (0..4).into_par_iter().for_each(|seed| {
        let mut rng = Rng::with_seed(seed);
        let d = 34 + 11 * seed as usize;
        // Few columns vary, so that answers soon imply much.
        let cell = |at, rng: &mut Rng| if at % 7 == 0 { rng.i8(-4..5).into() } else { 0.0 };
        let row = |_| Vec::from_iter((0..d).map(|at| cell(at, &mut rng)));
        let listed = Vec::from_iter((0..300).map(row));
        let costs = exact_costs(&listed, &Vec::from_iter((0..d).map(|_| rng.i8(-9..9).into())));
        let points = Points::real(d, listed.concat()).unwrap();
        let judge = from_fn(|a, b| costs[a[0] as usize].cmp(&costs[b[0] as usize]));
        let choice = choose(&points, judge, &ChooseOptions::default()).unwrap();
        assert_eq!(Some(&costs[choice.best as usize]), costs.iter().min());
        choice.certificate.unwrap().verify(&points).unwrap();
    });
}
