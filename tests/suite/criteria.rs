//! Searches over criteria, against brute force.

use cmpopt::criteria::{
    Certificate, Criteria, Criterion, Family, Found, Integer, Optimizer, Rational, SearchOptions,
    Sign, Solution, optimizer_from_fn, search,
};
use cmpopt::instances::generate;
use cmpopt::oracle::{Batched, Budget, Feasible, Recorded, Transcript, from_totals_fn};
use cmpopt::{Error, Guarantee, Oracle, from_fn};
use cmpopt_tests::{family, liar, shared, strict};
use fastrand::Rng;

/// A small graph with criteria and hidden weights.
struct Case {
    vertices: usize,
    edges: Vec<[u32; 2]>,
    named: Vec<Criterion>,
    amounts: Vec<Vec<i64>>,
    weights: Vec<i64>,
}

impl Case {
    /// With `is_tame`, no edge can cost less than zero. Depending on the draw, amounts and weights are
    /// all zero, often tie, or need more than 128 bits to optimise at a ray.
    fn new(rng: &mut Rng, is_tame: bool) -> Self {
        let vertices = rng.u32(1..=6);
        let edges: Vec<_> =
            (0..rng.usize(..=10)).map(|_| [(); 2].map(|()| rng.u32(..vertices))).collect();
        let signs = &[Sign::Lower, Sign::Higher, Sign::Either][..3 - usize::from(is_tame)];
        let criterion = |at: usize| Criterion::new(at.to_string(), signs[rng.usize(..signs.len())]);
        let named: Vec<_> = (0..=edges.len() % 5).map(criterion).collect();
        let mut draw = |sign: Sign, most: i64| match sign {
            Sign::Lower => rng.i64(0..=most),
            Sign::Higher => rng.i64(-most..=0),
            Sign::Either => rng.i64(-most..=most),
        };
        let [most, heaviest] =
            [(); 2].map(|()| [0, 1, 2, 2, 9, 9, 1000, 1 << 50][draw(Sign::Lower, 7) as usize]);
        let weights = named.iter().map(|criterion| draw(criterion.sign, heaviest)).collect();
        let mut amount =
            |criterion: &Criterion| draw(if is_tame { criterion.sign } else { Sign::Either }, most);
        let amounts = edges.iter().map(|_| named.iter().map(&mut amount).collect()).collect();
        Self { vertices: vertices as usize, edges, named, amounts, weights }
    }

    fn criteria(&self) -> Criteria {
        Criteria::integer(self.named.clone(), self.amounts.concat()).unwrap()
    }

    fn sum(&self, edges: &[u32]) -> i128 {
        let terms =
            edges.iter().flat_map(|&edge| self.amounts[edge as usize].iter().zip(&self.weights));
        terms.map(|(&amount, &weight)| i128::from(amount) * i128::from(weight)).sum()
    }

    fn cut(&self, side: &[u32]) -> i128 {
        let crosses = |&edge: &u32| {
            let [u, v] = self.edges[edge as usize];
            side.contains(&u) != side.contains(&v)
        };
        self.sum(&Vec::from_iter((0..self.edges.len() as u32).filter(crosses)))
    }

    /// Every path from `at` to the last vertex that extends `path` and avoids `seen`.
    fn paths(&self, seen: &[u32], path: &[u32], both_ways: bool) -> Vec<Vec<u32>> {
        let at = seen[seen.len() - 1];
        if at as usize + 1 == self.vertices {
            return vec![path.to_vec()];
        }
        let mut paths = Vec::new();
        for (&[u, v], edge) in self.edges.iter().zip(0..) {
            let next = if u == at { v } else { u };
            if (u == at || both_ways && v == at) && !seen.contains(&next) {
                paths.extend(self.paths(
                    &[seen, &[next]].concat(),
                    &[path, &[edge]].concat(),
                    both_ways,
                ));
            }
        }
        paths
    }
}

/// Searches `known`, whose members are `all`, and checks the result and its certificate.
fn agrees(known: &Family, all: &[Vec<u32>], cost: impl Fn(&[u32]) -> i128, seed: u64) {
    let judge = strict(from_fn(|a, b| cost(a).cmp(&cost(b))), known.elements(), known);
    let judge = Batched::new(judge, [1, 1, 3, 64][seed as usize / 4 % 4]);
    let found =
        search(known, judge, &SearchOptions::default().seed(seed).explore(seed as usize % 3 * 4));
    let Some(least) = all.iter().map(|member| cost(member)).min() else {
        return assert!(matches!(found.unwrap_err().failure.cause, Error::NoSolution(_)));
    };
    let Found { leader, guarantee, certificate, .. } = found.unwrap();
    assert!(all.contains(&leader.solution.elements), "seed {seed}");
    assert_eq!(
        (cost(&leader.solution.elements), guarantee),
        (least, Guarantee::Exact),
        "seed {seed}"
    );
    let stored = Certificate::from_json(&certificate.unwrap().to_json()).unwrap();
    assert_eq!(stored.verify(known).unwrap().gap, 0.0);
}

const CASES: u64 = 2000;

#[test]
fn rows_forests_and_matchings_agree_with_brute_force() {
    for seed in 0..CASES {
        let case = Case::new(&mut Rng::with_seed(seed), false);
        let Case { vertices, ref edges, .. } = case;
        let matchings = Family::matchings(vertices, edges, case.criteria()).unwrap();
        let any = family(edges.len(), &&matchings);
        let of_size = |size| Vec::from_iter(any.iter().filter(|set| set.len() == size).cloned());
        let largest = of_size(any.iter().map(Vec::len).max().unwrap());
        let named =
            |side: usize| (0..6).filter(|&v| edges.iter().any(|edge| edge[side] == v)).count();
        let forests = Family::forests(vertices, edges, case.criteria()).unwrap();
        for (all, known) in [
            ((0..edges.len() as u32).map(|row| vec![row]).collect(), Family::rows(case.criteria())),
            (family(edges.len(), &&forests), forests),
            (largest, Family::largest_matchings(vertices, edges, case.criteria()).unwrap()),
            (of_size(named(0).min(named(1))), Family::assignments(edges, case.criteria()).unwrap()),
            (any.clone(), matchings),
        ] {
            agrees(&known, &all, |set| case.sum(set), seed);
        }
    }
}

#[test]
fn paths_agree_with_brute_force_or_have_a_negative_cycle() {
    let mut refused = 0;
    for seed in 0..2 * CASES {
        let case = Case::new(&mut Rng::with_seed(seed), seed % 2 == 0);
        let both_ways = seed % 4 == 0;
        let paths = if both_ways { Family::undirected_paths } else { Family::paths };
        match paths(case.vertices, &case.edges, [0, case.vertices as u32 - 1], case.criteria()) {
            Ok(known) => {
                agrees(&known, &case.paths(&[0], &[], both_ways), |walk| case.sum(walk), seed)
            }
            Err(error) => {
                let text = error.to_string();
                let cycle: Vec<usize> =
                    serde_json::from_str(&text[text.find('[').unwrap()..=text.find(']').unwrap()])
                        .unwrap();
                let criterion: usize = text.split('"').nth(1).unwrap().parse().unwrap();
                let total: i64 = cycle.iter().map(|&edge| case.amounts[edge][criterion]).sum();
                let harmless = if total < 0 { Sign::Higher } else { Sign::Lower };
                assert!(total != 0 && case.named[criterion].sign != harmless, "{text}");
                let mut turns = cycle.iter().zip(cycle.iter().cycle().skip(1));
                assert!(turns.all(|(&a, &b)| case.edges[a][1] == case.edges[b][0]), "{text}");
                refused += 1;
            }
        }
    }
    assert!((100..CASES).contains(&refused));
}

/// Long searches place landmarks, whose bounds are worked out in floating point.
#[test]
fn routes_across_grids_are_shortest_at_any_scale() {
    let grid = generate::graph("grid:rows=20,columns=20", 0).unwrap();
    let edges = grid.edges();
    for seed in 0..24 {
        let mut rng = Rng::with_seed(seed);
        let mut ceiling = |_| [2, 9, 1000, 1 << 45][rng.usize(..4)];
        let ceilings: [i64; 4] = std::array::from_fn(&mut ceiling);
        let amounts = Vec::from_iter(edges.iter().map(|_| ceilings.map(|most| rng.i64(0..=most))));
        let weights = ceilings.map(|most| rng.i64(1..=9) * ((1 << 45) / most));
        let costs = Vec::from_iter(amounts.iter().map(|amounts| dot(amounts, &weights)));
        let mut distances = [i64::MAX / 2; 400];
        distances[0] = 0;
        for (&[u, v], cost) in edges.iter().zip(&costs).cycle().take(400 * edges.len()) {
            for [tail, head] in [[u as usize, v as usize], [v as usize, u as usize]] {
                distances[head] = distances[head].min(distances[tail] + cost);
            }
        }
        let named = (0..4).map(|at| Criterion::lower(at.to_string())).collect();
        let criteria = Criteria::integer(named, amounts.concat()).unwrap();
        let routes = Family::undirected_paths(400, edges, [0, 399], criteria).unwrap();
        let cost = |path: &[u32]| path.iter().map(|&edge| costs[edge as usize]).sum::<i64>();
        let judge = from_fn(|a, b| cost(a).cmp(&cost(b)));
        let found = search(&routes, judge, &SearchOptions::default()).unwrap();
        assert_eq!(cost(&found.leader.solution.elements), distances[399], "seed {seed}");
        assert_eq!(found.certificate.unwrap().verify(&routes).unwrap().gap, 0.0);
    }
}

#[test]
fn cuts_agree_with_brute_force() {
    for seed in 0..CASES {
        let case = Case::new(&mut Rng::with_seed(seed), true);
        let known = Family::cuts(case.vertices, &case.edges, case.criteria()).unwrap();
        agrees(&known, &family(case.vertices, &&known), |side| case.cut(side), seed);
    }
    let either = Criteria::integer(vec![Criterion::new("x", Sign::Either)], [1]).unwrap();
    assert!(Family::cuts(2, &[[0, 1]], either).unwrap_err().to_string().contains("edge 0"));
}

#[test]
fn the_cut_optimiser_agrees_with_stoer_and_wagner_on_larger_graphs() {
    for seed in 0..300 {
        let spec = ["ring:cliques=5,size=4,links=2", "grid:rows=2,columns=15", "gnp:n=25,p=0.3"]
            [seed as usize % 3];
        let graph = generate::graph(spec, seed).unwrap();
        let mut rng = Rng::with_seed(seed);
        let costs: Vec<i64> = graph.edges().iter().map(|_| rng.i64(1..=3)).collect();
        let criteria = Criteria::integer(vec![Criterion::lower("x")], costs.clone()).unwrap();
        let known = Family::cuts(graph.vertices(), graph.edges(), criteria).unwrap();
        let wide: Vec<i128> = costs.into_iter().map(i128::from).collect();
        let least = cmpopt::instances::reference::min_cut_weight(
            graph.vertices(),
            graph.edges(),
            Some(&wide),
        );
        assert_eq!((&known).optimize(&[1.into()]).unwrap().totals[0], least.unwrap());
    }
}

/// A table with `rows` of `count` amounts up to `most`, each of either sign, and hidden weights.
fn table(rows: usize, count: usize, most: i64, seed: u64) -> (Vec<Vec<i64>>, Family, Vec<i64>) {
    let mut rng = Rng::with_seed(seed);
    let mut row = |most: i64| Vec::from_iter((0..count).map(|_| rng.i64(-most..=most)));
    let amounts: Vec<_> = (0..rows).map(|_| row(most)).collect();
    let named = (0..count).map(|at| Criterion::new(at.to_string(), Sign::Either)).collect();
    let known = Family::rows(Criteria::integer(named, amounts.concat()).unwrap());
    (amounts, known, row(if most < 10 { 2 } else { 1000 }))
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn by_weights(weights: &[i64]) -> impl Oracle<Error = std::convert::Infallible> {
    let cost =
        |totals: &[f64]| dot(weights, &Vec::from_iter(totals.iter().map(|&total| total as i64)));
    from_totals_fn(move |a, b| cost(a).cmp(&cost(b)))
}

#[test]
fn degenerate_cones_keep_all_of_their_rays() {
    for seed in 0..300 {
        let (amounts, known, weights) = table(60, 3 + seed as usize % 5, 1, seed);
        let all: Vec<_> = (0..60).map(|row| vec![row]).collect();
        agrees(&known, &all, |row| dot(&amounts[row[0] as usize], &weights).into(), seed);
        // The cone kernel shares no code with the rays, and must find the same answers a proof.
        let found = search(&known, by_weights(&weights), &Default::default()).unwrap();
        let mut generators = Vec::new();
        let above = |a: &Solution, b: &[Rational]| {
            Vec::from_iter(a.totals.iter().zip(b).map(|(a, b)| a.to_f64() - b.to_f64()))
        };
        for answer in found.certificate.unwrap().answers {
            generators.extend(above(&answer.worse, &answer.better.totals));
            if answer.tie {
                generators.extend(above(&answer.better, &answer.worse.totals));
            }
        }
        let best = &found.leader.solution.totals;
        let rows: Vec<f64> = amounts
            .iter()
            .flat_map(|row| above(&Solution::new(vec![], row.clone()), best))
            .collect();
        let vectors = |all| cmpopt::kernels::cone::Rows::new(weights.len(), all).unwrap();
        let cone = cmpopt::kernels::cone::Cone::new(&vectors(&generators));
        assert!(!cone.contains(&vectors(&rows)).contains(&false), "seed {seed}");
    }
}

/// The share of its size by which `leader` misses the best of `amounts`.
fn regret(amounts: &[Vec<i64>], weights: &[i64], leader: &Solution) -> f64 {
    let own = &amounts[leader.elements[0] as usize];
    let least = amounts.iter().map(|row| dot(row, weights)).min().unwrap();
    let size: i64 = own.iter().zip(weights).map(|(a, b)| (a * b).abs()).sum();
    (dot(own, weights) - least) as f64 / size as f64
}

#[test]
fn gaps_and_trade_offs_hold_for_the_true_weights() {
    let mut saved = 0;
    let mut bounded = 0;
    for seed in 0..200 {
        let (amounts, known, weights) = table(300, 4, 1000, seed);
        let whole = search(&known, by_weights(&weights), &Default::default()).unwrap();
        let near =
            search(&known, by_weights(&weights), &SearchOptions::default().epsilon(0.2)).unwrap();
        let gap = near.leader.gap.unwrap();
        assert!(regret(&amounts, &weights, &near.leader.solution) <= gap && gap <= 0.2);
        assert!(near.certificate.unwrap().verify(&known).unwrap().gap <= 0.2);
        saved += whole.comparisons as i64 - near.comparisons as i64;

        let budget = Budget::new(by_weights(&weights), seed % whole.comparisons);
        let leader = search(&known, budget, &Default::default()).unwrap_err().leader.unwrap();
        assert!(leader.gap.is_none_or(|gap| regret(&amounts, &weights, &leader.solution) <= gap));
        bounded += usize::from(leader.gap.is_some());
        if let Some(range) = whole.leader.trade_off(0, 1) {
            assert!(range.contains(&(weights[0] as f64 / weights[1] as f64)), "seed {seed}");
        }
    }
    assert!(saved > 400 && bounded > 60, "{saved} {bounded}");
}

#[test]
fn past_the_limit_on_rays_nothing_is_called_exact() {
    let mut sampled = 0;
    let mut wrong = 0;
    for seed in 0..100 {
        let (amounts, known, weights) = table(100, 5, [1, 1000][seed as usize % 2], seed);
        let found =
            search(&known, by_weights(&weights), &SearchOptions::default().max_rays(4)).unwrap();
        if found.certificate.is_none() {
            assert_eq!((found.guarantee, found.leader.gap), (Guarantee::Sampled(300), None));
            sampled += 1;
            wrong += usize::from(regret(&amounts, &weights, &found.leader.solution) > 0.0);
        }
    }
    assert!(sampled >= 50 && wrong <= 2, "{wrong} of {sampled}");
}

#[test]
fn an_inexact_optimiser_must_say_so() {
    let mut caught = 0;
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let amounts: Vec<Vec<i64>> =
            (0..500).map(|_| (0..3).map(|_| rng.i64(1000..1200)).collect()).collect();
        // It returns the worst row that is within 1% of the best.
        let sloppy = |tolerance| {
            optimizer_from_fn(["a", "b", "c"].map(Criterion::lower).into(), tolerance, |weights| {
                let cost = |row: usize| {
                    weights.iter().zip(&amounts[row]).map(|(w, &x)| w.clone() * x).sum::<Integer>()
                };
                let bar = (0..500).map(cost).min().unwrap() * 101;
                let row = (0..500)
                    .filter(|&row| cost(row) * 100 <= bar)
                    .max_by_key(|&row| cost(row))
                    .unwrap();
                Ok(Solution::new(vec![row as u32], amounts[row].clone()))
            })
        };
        let weights = [3, 1, 2];
        let found = search(sloppy(0.01), by_weights(&weights), &Default::default()).unwrap();
        let Guarantee::Approximate { error, .. } = found.guarantee else { panic!("called exact") };
        assert!(regret(&amounts, &weights, &found.leader.solution) <= error && error < 0.021);
        found.certificate.unwrap().verify(sloppy(0.01)).unwrap();
        let undeclared = search(sloppy(0.0), by_weights(&weights), &Default::default());
        caught += usize::from(
            undeclared.is_err_and(|why| why.to_string().contains("contradicts itself")),
        );
    }
    assert!(caught > 70, "{caught}");
}

#[test]
fn any_answers_end_in_a_feasible_result() {
    for seed in 0..200 {
        let (_, known, _) = table(80, 4, [1, 1000][seed as usize / 8 % 2], seed);
        let options = SearchOptions::default().max_rays([0, 1000][seed as usize / 16 % 2]);
        let found = search(&known, liar(seed), &options).unwrap();
        (&known).check(&found.leader.solution.elements).unwrap();
    }
}

#[test]
fn a_tampered_certificate_is_rejected() {
    let (amounts, known, weights) = table(200, 3, 1000, 1);
    let sound =
        search(&known, by_weights(&weights), &Default::default()).unwrap().certificate.unwrap();
    let rejects = |why: &str, tamper: &dyn Fn(&mut Certificate)| {
        let mut certificate = sound.clone();
        tamper(&mut certificate);
        let error = certificate.verify(&known).unwrap_err().to_string();
        assert!(error.contains(why), "{error}");
    };
    rejects("beats the winner", &|proof| proof.answers.truncate(3));
    rejects("beats the winner", &|proof| proof.winner = Solution::new(vec![0], amounts[0].clone()));
    rejects("other totals", &|proof| proof.winner.elements[0] += 1);
    rejects("no element", &|proof| proof.winner.elements[0] = 999);
    rejects("one total for each", &|proof| proof.answers[0].worse.totals.clear());
    rejects("other criteria", &|proof| proof.criteria[0].sign = Sign::Lower);
    rejects("contradict", &|proof| {
        let mut turned = proof.answers[0].clone();
        std::mem::swap(&mut turned.better, &mut turned.worse);
        proof.answers.push(turned);
    });
    let edited = sound.to_json().replacen("false", "true", 1);
    assert!(Certificate::from_json(&edited).unwrap_err().to_string().contains("checksum"));
}

#[test]
fn a_transcript_tells_solutions_apart_by_their_totals() {
    let (_, known, weights) = table(200, 3, 1000, 2);
    let folder = tempfile::tempdir().unwrap();
    let run = |budget| {
        let mut transcript = Transcript::open(folder.path().join("answers"), "").unwrap();
        let nameless = optimizer_from_fn((&known).criteria().to_vec(), 0.0, |weights| {
            Ok(Solution::new(vec![7], (&known).optimize(weights)?.totals))
        });
        let judge = Recorded::new(Budget::new(by_weights(&weights), budget), &mut transcript);
        search(nameless, judge, &Default::default()).unwrap().leader.solution.totals
    };
    let best =
        (&known).optimize(&Vec::from_iter(weights.iter().map(|&weight| weight.into()))).unwrap();
    assert_eq!([run(99), run(0)], [best.totals.clone(), best.totals]);
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn knapsacks_agree_with_their_pareto_fronts() {
    for name in ["3D-100", "4D-50", "5D-40", "6D-30"] {
        let knapsack =
            cmpopt_tests::Knapsack::read(&shared(&format!("data/criteria/knapsack-{name}_1.in")));
        let mut rng = Rng::with_seed(1);
        let weights: Vec<i64> = knapsack.front[0].iter().map(|_| -rng.i64(1..=1000)).collect();
        let found = search(&knapsack, by_weights(&weights), &Default::default()).unwrap();
        let totals: Vec<i64> =
            found.leader.solution.totals.iter().map(|total| total.to_f64() as i64).collect();
        let least = knapsack.front.iter().map(|point| dot(point, &weights)).min();
        assert_eq!((Some(dot(&totals, &weights)), found.guarantee), (least, Guarantee::Exact));
        assert!(found.comparisons <= 6 * weights.len() as u64);
    }
}
