//! A cheapest way to reach every vertex from a root, as the intersection of two matroids: the arcs
//! form a forest, and each vertex but the root is entered at most once.

use cmpopt::matroids::{Goal, Graphic, IntersectionOptions, Partition, intersect};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arcs = [[0, 1], [0, 2], [1, 2], [2, 1], [1, 3], [2, 3], [3, 4], [4, 3], [2, 4], [4, 0]];
    let costs = [9, 7, 1, 4, 6, 8, 2, 1, 9, 1];
    let cost = |set: &[u32]| set.iter().map(|&arc| costs[arc as usize]).sum::<i32>();

    let forests = Graphic::new(5, &arcs)?;
    let entries = Partition::new(arcs.iter().map(|arc| arc[1]).collect(), vec![0, 1, 1, 1, 1])?;
    let judge = cmpopt::from_fn(|a, b| cost(a).cmp(&cost(b)));
    let found =
        intersect(&forests, &entries, judge, &IntersectionOptions::default().goal(Goal::Largest))?;

    assert_eq!((found.solution.len(), cost(&found.solution)), (4, 18));
    let tree: Vec<_> = found.solution.iter().map(|&arc| arcs[arc as usize]).collect();
    println!("{tree:?} costs {}, after {} comparisons", cost(&found.solution), found.comparisons);
    Ok(())
}
