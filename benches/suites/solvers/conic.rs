//! The best row of a table. Throughput is in rows.

use std::sync::LazyLock;

use cmpopt::conic::{Choice, ChooseMethod, ChooseOptions, Preference, choose};
use cmpopt::instances::Weights;
use cmpopt::instances::simulated::Linear;
use cmpopt::oracle::Batched;
use cmpopt_benches::tables::Table;

use crate::harness::{Suite, is_present, thread_counts};

const REAL_TABLES: [(&str, &str); 2] = [
    ("mpg", "choices/mpg.csv mpg,cylinders,displacement,horsepower,weight,acceleration,model_year"),
    ("diamonds", "choices/diamonds.csv.gz carat,depth,table,price,x,y,z"),
];
/// How many objectives a mean is taken over.
const OBJECTIVES: usize = 10;

fn check(costs: &Weights, choice: &Choice) -> u64 {
    assert_eq!(Some(&costs.scaled()[choice.best as usize]), costs.scaled().iter().min());
    choice.comparisons
}

pub fn run(suite: &mut Suite) {
    use ChooseMethod::{Ellipsoid, Guided, Robust, Sieve};
    for (rows, columns, methods) in [
        (2000, "6 1000", &[Guided, Sieve, Ellipsoid, Robust][..]),
        (50_000, "8 1000", &[Robust]),
        (200_000, "6 1000", &[Guided, Sieve]),
        (2000, "16 2", &[Guided, Sieve, Ellipsoid]),
        (2000, "50 1000", &[Guided]),
    ] {
        let workload = &format!("random {rows} {columns}");
        let table = LazyLock::new(|| Table::new(workload));
        let costs = LazyLock::new(|| table.costs(0, false));
        for &method in methods {
            let options = ChooseOptions::default().method(method);
            let is_swept = rows > 2000 && method == Sieve;
            for threads in if is_swept { thread_counts() } else { vec![1] } {
                suite.case(&format!("conic/{method}"), workload, rows).threads(threads).solve(
                    || choose(&table.points, Linear::new(&costs), &options).unwrap(),
                    |choice| check(&costs, &choice),
                );
            }
        }
    }
    for (name, workload) in REAL_TABLES.into_iter().filter(|table| is_present(table.1)) {
        let table = LazyLock::new(|| Table::new(workload));
        let solve = |seed: u64, has_signs: bool, width: usize| {
            let costs = table.costs(seed, has_signs);
            let signs = (0..table.points.dimension()).filter(|_| has_signs).map(Preference::Lower);
            let options = ChooseOptions::default().preferences(signs.collect());
            let judge = Batched::new(Linear::new(&costs), width);
            let choice = choose(&table.points, judge, &options).unwrap();
            [check(&costs, &choice), choice.rounds]
        };
        for (signs, has_signs) in [("known signs", true), ("unknown signs", false)] {
            suite
                .case("conic/guided", &format!("{name}/{signs}"), OBJECTIVES)
                .mean_comparisons(|seed| solve(seed, has_signs, 1)[0]);
        }
        suite.case("conic/guided", name, 1).batches(|width| solve(0, false, width));
    }
}
