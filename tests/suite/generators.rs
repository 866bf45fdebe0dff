use cmpopt::instances::generate::{graph, graph_size, is_numbered_at_random};
use cmpopt::instances::graph::EdgeList;
use cmpopt::instances::reference::min_cut_weight;

fn degrees(graph: &EdgeList) -> Vec<usize> {
    let mut degrees = vec![0; graph.vertices()];
    graph.edges().as_flattened().iter().for_each(|&end| degrees[end as usize] += 1);
    degrees
}

fn mean_degree(graph: &EdgeList) -> f64 {
    2.0 * graph.edges().len() as f64 / graph.vertices() as f64
}

fn weights(graph: &EdgeList) -> Vec<f64> {
    graph.weights().unwrap().iter().map(|weight| weight.to_string().parse().unwrap()).collect()
}

#[track_caller]
fn assert_near(found: f64, expected: f64, share: f64) {
    assert!((found / expected - 1.0).abs() <= share, "{found} is not {expected}");
}

#[test]
fn families_are_simple_seeded_and_of_the_stated_size() {
    for (spec, vertices, edges) in [
        ("gnp:n=200,p=0.25", 200, 4700..5250),
        ("gnp:n=1e3,degree=10", 1000, 4700..5300),
        ("gnp:n=9,p=1", 9, 36..37),
        ("gnp:n=1,p=0", 1, 0..1),
        ("planted:n=11,p=1,cut=30", 11, 55..56),
        ("ring:cliques=3,size=5,links=4", 15, 42..43),
        ("bipartite:left=3,right=4", 7, 12..13),
        ("grid:rows=3,columns=4", 12, 17..18),
        ("hypercube:dimension=4", 16, 32..33),
        ("powerlaw:n=100,links=3", 100, 294..295),
        ("rmat:scale=8,degree=10", 256, 1280..1281),
        ("rmat:scale=4,degree=4", 16, 32..33),
        ("hyperbolic:n=500,degree=8", 500, 1500..2700),
        ("geometric:n=500,degree=8", 500, 1800..2200),
        ("delaunay:n=3", 3, 3..4),
        ("blocks:n=500,count=7,degree=8", 500, 1800..2200),
        ("clusters:count=5,size=20", 100, 440..560),
        ("torus:rows=3,columns=4", 12, 24..25),
        ("chords:n=21", 21, 24..25),
        ("wheel:n=6", 6, 10..11),
        ("windmill:blades=3,size=4", 13, 30..31),
        ("paley:n=13", 13, 39..40),
        ("wheel:n=6,twice=6,shuffle=YES", 12, 26..27),
    ] {
        let made = graph(spec, 1).unwrap();
        assert_eq!(made, graph(&format!("{spec},seed=1"), 2).unwrap());
        assert!(made.vertices() == vertices && edges.contains(&made.edges().len()), "{spec}");
        assert_eq!(graph_size(spec).unwrap()[0], vertices);
        assert!(made.into_simple().notes().is_empty(), "{spec}");
    }
    assert_ne!(graph("gnp:n=20,p=0.5", 1), graph("gnp:n=20,p=0.5", 2));
}

#[test]
fn regular_graphs_of_every_degree() {
    for (n, degree) in (1..20).flat_map(|n| (0..n).map(move |degree| (n, degree))) {
        match graph(&format!("regular:n={n},degree={degree}"), 0) {
            Ok(made) => {
                let made = made.into_simple();
                let ends = made.edges().as_flattened();
                assert!(
                    (0..n).all(|v| ends.iter().filter(|&&end| end == v).count() == degree as usize)
                );
            }
            Err(_) => assert_eq!(n * degree % 2, 1),
        }
    }
}

#[test]
fn mistakes_are_named() {
    for (spec, cause) in [
        ("gmp:n=3", "no family \"gmp\""),
        ("gnp:n=3", "needs p="),
        ("gnp:n=3,p=2", "p must be from 0 to 1"),
        ("gnp:n=3,p=nan", "p must be"),
        ("gnp:n=3,q=1", "no key \"q\""),
        ("gnp:n=1e7,p=0.5", "past the limit"),
        ("planted:n=4,p=1,cut=5", "cut must be"),
        ("planted:n=10,degree=3,cut=1,halves=regular", "multiple of 4"),
        ("planted:n=10,p=1,cut=1,halves=regular", "degree=D in place of p"),
        ("grid:rows=2,columns=2,shuffle=maybe", "must be yes or no"),
        ("grid:rows=2,columns=2,weights=5..3", "A..B or lognormal"),
        ("grid:rows=2,columns=2,sigma=1", "for weights=lognormal"),
        ("torus:rows=2,columns=9", "rows must be"),
        ("rmat:scale=4,degree=9", "degree must be"),
        ("rmat:scale=25,degree=99", "past the limit"),
        ("hyperbolic:n=99,degree=8,exponent=2", "exponent must be"),
        ("blocks:n=100,count=50,degree=9", "too few pairs"),
        ("paley:n=21", "must be a prime"),
        ("gnp:n=4e7,p=0,twice=1", "past the limit"),
    ] {
        let error = graph(spec, 0).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn rmat_fills_its_quadrants_as_graph500_does() {
    // So sparse that hardly a pair is drawn twice.
    let made = graph("rmat:scale=18,degree=0.5,shuffle=no", 0).unwrap();
    for bit in [0, 9, 17] {
        let share = |ones| {
            let has = |ends: &&[u32; 2]| (ends[0] >> bit & 1) + (ends[1] >> bit & 1) == ones;
            made.edges().iter().filter(has).count() as f64 / made.edges().len() as f64
        };
        assert_near(share(0), 0.57, 0.02);
        assert_near(share(1), 0.38, 0.02);
        assert_near(share(2), 0.05, 0.06);
    }
    let usual = graph("rmat:scale=13,degree=16", 0).unwrap();
    assert!(mean_degree(&usual) == 16.0 && degrees(&usual).into_iter().max() > Some(1000));
}

#[test]
fn hyperbolic_graphs_have_their_mean_degree_and_their_tail() {
    for exponent in [2.6, 3.0, 4.0] {
        let made = graph(&format!("hyperbolic:n=100000,degree=10,exponent={exponent}"), 0).unwrap();
        assert_near(mean_degree(&made), 10.0, 0.05);
        // Hill's estimator, on the highest degrees.
        let mut degrees = degrees(&made);
        degrees.sort_unstable_by(|a, b| b.cmp(a));
        let logs = degrees[..500].iter().map(|&degree| (degree as f64 / degrees[500] as f64).ln());
        assert_near(1.0 + 500.0 / logs.sum::<f64>(), exponent, 0.1);
    }
}

#[test]
fn geometric_graphs_have_their_mean_degree_even_where_the_border_matters() {
    assert_near(mean_degree(&graph("geometric:n=20000,degree=12", 0).unwrap()), 12.0, 0.01);
    assert_near(mean_degree(&graph("geometric:n=2000,degree=400", 0).unwrap()), 400.0, 0.03);
}

#[test]
fn a_delaunay_graph_is_a_triangulation() {
    let made = graph("delaunay:n=500", 0).unwrap().into_simple();
    let has = |u: u32, v: u32| made.edges().binary_search(&[u.min(v), u.max(v)]).is_ok();
    let triangles = |&[u, v]: &[u32; 2]| (0..500).filter(|&w| has(u, w) && has(v, w)).count();
    // By Euler's formula, this many edges are on the hull. All others are in two triangles.
    let hull = 3 * 500 - 3 - made.edges().len();
    assert!((3..40).contains(&hull));
    assert!(made.edges().iter().filter(|edge| triangles(edge) < 2).count() <= hull);
}

#[test]
fn blocks_mix_as_stated() {
    let made = graph("blocks:n=10000,count=10,degree=12,mixing=0.25,shuffle=no", 0).unwrap();
    let between = made.edges().iter().filter(|[u, v]| u / 1000 != v / 1000).count();
    assert_near(mean_degree(&made), 12.0, 0.02);
    assert_near(between as f64 / made.edges().len() as f64, 0.25, 0.03);
}

#[test]
fn shapes_and_planted_cuts_have_their_minimum_cut() {
    for (spec, least_degree, cut) in [
        ("torus:rows=5,columns=7", 4, 4),
        ("paley:n=29", 14, 14),
        ("wheel:n=30", 3, 3),
        ("chords:n=50", 2, 2),
        ("windmill:blades=4,size=5", 5, 5),
        ("torus:rows=5,columns=7,twice=3", 4, 3),
        ("planted:n=2000,degree=6,cut=5,halves=regular", 6, 5),
    ] {
        let made = graph(spec, 0).unwrap();
        assert_eq!(degrees(&made).into_iter().min(), Some(least_degree), "{spec}");
        assert_eq!(min_cut_weight(made.vertices(), made.edges(), None), Some(cut), "{spec}");
    }
}

#[test]
fn weights_are_uniform_in_their_range_or_lognormal() {
    let mut uniform = weights(&graph("gnp:n=100,p=1,weights=50..60", 0).unwrap());
    assert_near(uniform.iter().sum::<f64>() / 4950.0, 55.0, 0.01);
    uniform.sort_by(f64::total_cmp);
    assert_eq!([uniform[0], uniform[4949]], [50.0, 60.0]);
    let lognormal = weights(&graph("gnp:n=100,p=1,weights=lognormal,sigma=3", 0).unwrap());
    let logs = lognormal.iter().map(|weight| (weight / 1e6).ln());
    assert!((logs.clone().sum::<f64>() / 4950.0).abs() < 0.15);
    assert_near((logs.map(|log| log * log).sum::<f64>() / 4950.0).sqrt(), 3.0, 0.04);
}

#[test]
fn a_shuffle_changes_the_numbering_and_nothing_else() {
    let specs =
        ["no", "yes"].map(|word| format!("grid:rows=9,columns=7,weights=1e9,shuffle={word}"));
    let [own, shuffled] = specs.each_ref().map(|spec| graph(spec, 0).unwrap());
    assert_eq!(specs.map(|spec| is_numbered_at_random(&spec)), [Some(false), Some(true)]);
    assert!(shuffled.edges().iter().filter(|[u, v]| [1, 7].contains(&u.abs_diff(*v))).count() < 20);
    // A vertex is known by the weights of its edges.
    let vertices = |graph: &EdgeList| {
        let mut all = vec![Vec::new(); 63];
        for (ends, &weight) in graph.edges().iter().zip(graph.weights().unwrap()) {
            ends.iter().for_each(|&end| all[end as usize].push(weight));
        }
        all.iter_mut().for_each(|weights| weights.sort());
        all.sort();
        all
    };
    assert_eq!(vertices(&own), vertices(&shuffled));
}

/// Stored studies name their instances by specification and seed.
#[test]
fn a_specification_gives_the_graph_that_it_always_gave() {
    let fingerprint = |spec: &str| {
        let made = graph(&format!("{spec},weights=99"), 7).unwrap();
        let weights = weights(&made).into_iter().map(|weight| weight as u32);
        let numbers = made.edges().as_flattened().iter().copied().chain(weights);
        numbers.fold(0u32, |print, number| print.wrapping_mul(31).wrapping_add(number))
    };
    let recorded = [
        ("gnp:n=99,degree=7", 3940683475),
        ("regular:n=50,degree=6", 1327797912),
        ("planted:n=61,p=0.3,cut=9", 1377877961),
        ("ring:cliques=4,size=5,links=3", 1877963774),
        ("bipartite:left=20,right=30,p=0.2", 1582049359),
        ("grid:rows=4,columns=5", 2205064149),
        ("hypercube:dimension=4", 3669544657),
        ("powerlaw:n=80,links=3", 1245643248),
    ];
    assert_eq!(recorded.map(|(spec, _)| (spec, fingerprint(spec))), recorded);
}
