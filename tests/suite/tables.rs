use cmpopt::instances::table::Table;
use cmpopt::instances::{InputError, Text};
use proptest::prelude::*;

use crate::graph_files::{mutated, seeded};

/// Each kept row's number and price.
fn prices(bytes: &[u8]) -> Result<String, InputError> {
    let table = Table::read(&Text::read("t.csv", bytes)?, &Default::default())?;
    let numeric = table.numeric(&[table.column("unit_price")?])?;
    let show = |(number, row)| format!("{row}:{number}");
    Ok(numeric.columns[0].iter().zip(&numeric.rows).map(show).collect::<Vec<_>>().join(" "))
}

const SAMPLES: &[&str] = &[
    "name,unit_price\n\"a, b\",1200.5\nc,\nd,-3\n",
    "Offers in May;\r\n\r\nName;Unit Price\r\na;1.200,5\r\n;\r\nc;\r\nd;-3\r\n",
    "#\tUNIT_PRICE\tnote\n1\t1,200.50\n2\t\tx\n3\t−3\t\"two\nlines\"\n",
];

#[test]
fn tables_as_people_save_them() {
    for text in SAMPLES {
        assert_eq!(prices(text.as_bytes()).unwrap(), "0:1200.5 2:-3", "{text}");
    }
    assert_eq!(prices(b"unit price\n1\n2.5\n").unwrap(), "0:1 1:2.5");
}

#[test]
fn a_row_of_totals_is_left_out_if_it_adds_up() {
    assert_eq!(prices(b"a,unit_price\nx,1\ny,2\nTotal,3\n").unwrap(), "0:1 1:2");
    assert!(
        prices(b"a,unit_price\nShell,1\nEsso,2\nTotal,4\n").unwrap_err().cause.contains("--totals")
    );
}

#[test]
fn faults_name_the_cell() {
    for (text, message) in [
        (
            "a,unit_price\n1,2\n\n2,ask\n",
            "t.csv: line 4: column \"unit_price\": \"ask\" is not a number",
        ),
        ("a,unit_price\n1,2\n1,2,3\n", "line 3: 3 cells where the header has 2"),
        ("a,b\n1,2\n", "no column \"unit_price\"; there are \"a\", \"b\""),
        ("unit_price,unit_price\n1,2\n", "more than one column"),
    ] {
        let error = prices(text.as_bytes()).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(10_000))]

    #[test]
    fn mutated_tables_give_numbers_or_an_error(bytes in mutated(SAMPLES)) {
        prop_assert!(prices(&bytes).err().is_none_or(|error| error.to_string().starts_with("t.csv: ")));
    }
}
