//! Tables and lists give numbers or an error. The first byte chooses the options.
#![no_main]

use cmpopt_instances::table::{Table, TableOptions};
use cmpopt_instances::{Text, Values, ValuesOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let Ok(text) = Text::read("file", bytes) else { return };
    let header = (choice & 1 != 0).then_some(choice & 2 != 0);
    let column = (choice & 4 != 0).then(|| "2".into());
    if let Ok(values) =
        Values::read(&text, &ValuesOptions::default().header(header).column(column))
    {
        assert!(values.names.is_none_or(|names| names.len() == values.numbers.len()));
    }
    let Ok(mut table) = Table::read(&text, &TableOptions::default().header(header)) else {
        return;
    };
    let column = usize::from(choice >> 4) % table.header().len();
    let columns =
        if choice & 8 != 0 { table.categorical(column).unwrap_or_default() } else { vec![column] };
    if let Ok(numeric) = table.numeric(&columns) {
        assert!(numeric.columns.iter().all(|column| column.len() == numeric.rows.len()));
    }
});
