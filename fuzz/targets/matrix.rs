//! Every matrix reader gives a sound matrix or an error. The first byte chooses the options.
#![no_main]

use cmpopt_instances::Text;
use cmpopt_instances::matrix::MatrixFormat::*;
use cmpopt_instances::matrix::{CostOptions, Costs, Matrix, MatrixOptions};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, bytes)) = input.split_first() else { return };
    let Ok(text) = Text::read("file", bytes) else { return };
    let formats = [Rows, Brackets, MatrixMarket, Sms, OrLibrary, OrLibrarySparse, Printed];
    let options = MatrixOptions::default()
        .format(formats.get(usize::from(choice & 7)).copied())
        .header((choice & 8 != 0).then_some(choice & 16 != 0))
        .row_names((choice & 32 != 0).then_some(choice & 64 != 0))
        .costs(choice & 128 != 0);
    let Ok(matrix) = Matrix::read(&text, &options) else { return };
    if matrix.rows().max(matrix.columns()) > 100 {
        return;
    }
    (0..matrix.rows()).for_each(|row| drop(matrix.row_name(row)));
    (0..matrix.columns()).for_each(|column| drop(matrix.column_name(column)));
    if let Ok(weights) =
        Costs::new(&matrix, &CostOptions::default()).and_then(|costs| costs.weights(false))
    {
        assert_eq!(weights.scaled().len(), matrix.rows() * matrix.columns());
    }
});
