//! The places of a few marks in one sorted row, which is most of the work in judging a sparse cut.

use crate::Backend;

/// Longer rows are searched, and not read through.
const SHORT_ROW: usize = 64;

/// For each of `marks`, how many entries of the ascending `row` are below it.
///
/// ```
/// use cmpopt_kernels::{Backend, graph::count_below};
///
/// assert_eq!(count_below(Backend::best(), &[2, 5, 9], [5, 6, 0]), [1, 2, 0]);
/// ```
#[inline]
pub fn count_below<const N: usize>(backend: Backend, row: &[u32], marks: [u32; N]) -> [u32; N] {
    #[cfg(target_arch = "x86_64")]
    if let crate::backend::Level::Avx512 | crate::backend::Level::Avx512Ifma = backend.0 {
        // SAFETY: a back end of these levels comes only from detecting the features.
        return unsafe { avx512(row, marks) };
    }
    let _ = backend;
    if row.len() > SHORT_ROW {
        return searched(row, marks);
    }
    let mut below = [0; N];
    for &entry in row {
        for (count, mark) in below.iter_mut().zip(marks) {
            *count += u32::from(entry < mark);
        }
    }
    below
}

fn searched<const N: usize>(row: &[u32], marks: [u32; N]) -> [u32; N] {
    marks.map(|mark| row.partition_point(|&entry| entry < mark) as u32)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f,popcnt")]
fn avx512<const N: usize>(row: &[u32], marks: [u32; N]) -> [u32; N] {
    use std::arch::x86_64::*;
    if row.len() > 4 * SHORT_ROW {
        return searched(row, marks);
    }
    let mut below = [0; N];
    for chunk in row.chunks(16) {
        let present = ((1u32 << chunk.len()) - 1) as u16;
        // SAFETY: the mask admits only lanes within the chunk, and the others are not read.
        let entries = unsafe { _mm512_maskz_loadu_epi32(present, chunk.as_ptr().cast()) };
        for (count, mark) in below.iter_mut().zip(marks) {
            let mark = _mm512_set1_epi32(mark as i32);
            *count += _mm512_mask_cmplt_epu32_mask(present, entries, mark).count_ones();
        }
    }
    below
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_back_end_agrees_with_a_search() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..300 {
            let mut row = Vec::from_iter((0..length).map(|_| rng.u32(..)));
            row.sort_unstable();
            let member = row.get(length / 2).copied().unwrap_or(7);
            let marks = [0, member, member.wrapping_add(1), rng.u32(..), u32::MAX];
            for &backend in Backend::available() {
                assert_eq!(count_below(backend, &row, marks), searched(&row, marks), "{backend}");
            }
        }
    }
}
