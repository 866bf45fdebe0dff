use cmpopt::instances::generate::graph;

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
    ] {
        let made = graph(spec, 1).unwrap();
        assert_eq!(made, graph(&format!("{spec},seed=1"), 2).unwrap());
        assert!(made.vertices() == vertices && edges.contains(&made.edges().len()), "{spec}");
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
    ] {
        let error = graph(spec, 0).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}
