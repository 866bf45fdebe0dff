use cmpopt::instances::matrix::{Costs, Matrix, MatrixOptions};
use cmpopt::instances::{InputError, Text, Values};
use cmpopt::kernels::smith::{IntMatrix, NullSpace, decompose, invariant_factors};
use cmpopt_tests::{answers, costs};
use proptest::prelude::*;

use crate::graph_files::{mutated, seeded};

fn matrix(bytes: &[u8]) -> Result<Matrix, InputError> {
    Matrix::read(&Text::read("m", bytes)?, &MatrixOptions::default().costs(true))
}

fn values(bytes: &[u8]) -> Result<String, InputError> {
    Ok(Values::read(&Text::read("v", bytes)?, &Default::default())?
        .numbers
        .iter()
        .map(|number| format!("{number} "))
        .collect())
}

const MATRICES: &[&str] = &[
    "0 -3\n3 0\n",
    "Costs\n;a;b\nx;0;-3,0\ny;3;0\n",
    "a,b\n0,-6/2\n3e0,0\n",
    "2 2 M\n2 1 3\n1 2 -3\n0 0 0\n",
    "%%MatrixMarket matrix coordinate integer skew-symmetric\n2 2 1\n2 1 3\n",
    "%%MatrixMarket matrix array real general\n2 2\n0\n3.0\n-3\n0\n",
    " 2\n 0 -3 3\n 0\n",
];
const LISTS: &[&str] = &[
    "1.5\n-2\n30\n",
    "1.5, -2, 30",
    "1.5 -2\n30",
    "value\n1.5\n-2\n30\n",
    "id;name;weight\n1;a;1,5\n2;b;-2\n3;c;30\n",
    "a 1.5\nb -2\nc 30\n",
];

#[test]
fn all_formats_give_the_same_matrix_and_list() {
    for text in MATRICES {
        assert_eq!(
            matrix(text.as_bytes()).unwrap().integers().unwrap(),
            IntMatrix::from_rows(2, [[0, -3], [3, 0]]).unwrap(),
            "{text}"
        );
    }
    for text in LISTS {
        assert_eq!(values(text.as_bytes()).unwrap(), "1.5 -2 30 ", "{text}");
    }
    assert_eq!(
        matrix(b"0.5 1/3\n").unwrap().scaled_rows().unwrap(),
        IntMatrix::from_rows(2, [[3, 2]]).unwrap()
    );
}

#[test]
fn faults_are_named() {
    for (text, message) in [
        ("1 2\n3\n", "line 2: 1 number where the first row has 2"),
        ("2\n4 5 6\n", "2 by 2 costs promised, 3 found"),
        ("2 2 M\n1 1 1\n", "cut short"),
        ("2 2 M\n1 1 1\n1 1 2\n0 0 0\n", "line 3: line 2 has given this entry"),
        ("9999999 2 M\n0 0 0\n", "past the limit"),
        ("1 x\n2 3\n", "line 1: \"x\" is not a number"),
        ("#N/A,1\n2,3\n", "line 1: a cell has no cost"),
    ] {
        let error = costs(&Text::read("m", text.as_bytes()).unwrap()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
    assert!(
        matrix(b"1 0.5\n").unwrap().integers().unwrap_err().cause.contains("not a whole number")
    );
    assert!(values(b"1,5\n2\n3,25\n").unwrap_err().cause.contains("could be several numbers"));
    for (rows, cause) in [("a,\nb,14\nc,15", "row 1 has no"), ("a,3\nb,\nc,15", "row 2 has no")] {
        let error = values(format!("item,value\n{rows}\n").as_bytes()).unwrap_err();
        assert!(error.cause.contains(cause), "{error}");
    }
}

#[test]
#[ignore = "needs the public data in ../shared"]
fn published_smith_forms() {
    for (path, known) in answers("smith") {
        let a = Matrix::read(&Text::open(path).unwrap(), &Default::default())
            .unwrap()
            .integers()
            .unwrap();
        let runs = known["invariant_factors"].as_array().unwrap().iter();
        let expected: Vec<u64> = runs
            .flat_map(|run| {
                vec![run["value"].as_u64().unwrap(); run["count"].as_u64().unwrap() as usize]
            })
            .collect();
        let smith = decompose(&a);
        let kernel = NullSpace::of(&a);
        assert!(invariant_factors(&a) == expected && smith.factors == expected);
        assert_eq!(
            smith.left.multiply(&a).unwrap().multiply(&smith.right).unwrap(),
            smith.diagonal()
        );
        assert_eq!(kernel.basis().rows(), a.columns() - expected.len());
    }
}

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn mutated_matrices_give_a_matrix_or_an_error(bytes in mutated(MATRICES)) {
        if let Ok(read) = matrix(&bytes) {
            prop_assert!(read.scaled_rows().ok().is_none_or(|scaled| scaled.rows() == read.rows()));
            let costs = Costs::new(&read, &Default::default());
            prop_assert!(costs.ok().is_none_or(|costs| costs.numbers().count() == read.rows() * read.columns()));
        }
    }

    #[test]
    fn mutated_lists_give_numbers_or_an_error(bytes in mutated(LISTS)) {
        prop_assert!(values(&bytes).err().is_none_or(|error| error.to_string().starts_with("v: ")));
    }
}
