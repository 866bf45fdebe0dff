//! TSPLIB, as a matrix of distances. Where there is no edge, as from a city to itself, it has `inf`.

use super::Matrix;
use super::costs::MAX_COST_SIDE;
use crate::text::Fault;
use crate::tsplib::Tsplib;
use crate::{Reading, Text, memory};

pub(super) fn read(matrix: &mut Matrix, text: &Text) -> Result<(), Fault> {
    let file = Tsplib::read(text)?;
    let size = file.cities;
    if !file.has_distances() {
        return Err(Fault::new("this TSPLIB file has no distances"));
    }
    if size > MAX_COST_SIDE {
        let limit = format!("the limit of {MAX_COST_SIDE} for a TSPLIB matrix");
        return Err(Fault::new(format!("{size} cities are past {limit}")));
    }
    memory::ensure(size * size, 64, "distances")?;
    let mut cells = vec![None; size * size];
    for ([u, v], distance) in file.edges() {
        cells[u as usize * size + v as usize] = distance;
        if !file.is_directed {
            cells[v as usize * size + u as usize] = distance;
        }
    }
    for (at, cell) in cells.into_iter().enumerate() {
        let written = cell.map_or("inf".into(), |distance| distance.to_string());
        matrix.push(1, [(at / size) as u32, (at % size) as u32], &written)?;
    }
    matrix.rows = size;
    matrix.columns = size;
    matrix.reading = Reading::of("TSPLIB");
    matrix.notes.extend(file.notes);
    matrix.notes.push("TSPLIB has no edge from a city to itself, so the diagonal is inf".into());
    Ok(())
}
