//! `repeat KERNEL BACKEND TIMES` runs a kernel on a small fixed input, and prints how many elements that has.
//!
//! Two runs that differ in `TIMES` give the instructions for an element, under any tool that counts them.

use std::error::Error;
use std::hint::black_box;

use cmpopt_kernels::Backend;
use cmpopt_kernels::cone::{Cone, Rows};
use cmpopt_kernels::cut::{CutGraph, Layout, VertexSet};
use cmpopt_kernels::modular::{Determinants, Prime};
use fastrand::Rng;

type Outcome = Result<(), Box<dyn Error>>;

fn main() -> Outcome {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [kernel, backend, times] = &arguments[..] else {
        return Err("usage: repeat cut|cone|determinants BACKEND TIMES".into());
    };
    let named = Backend::available().iter().find(|own| own.to_string() == *backend);
    let backend = *named.ok_or("this CPU has no such back end")?;
    let run = match kernel.as_str() {
        "cut" => cut,
        "cone" => cone,
        "determinants" => determinants,
        _ => return Err("there is no such kernel".into()),
    };
    run(backend, times.parse()?, &mut Rng::with_seed(0))
}

/// The work on a bit matrix does not depend on its edges, so it has none.
fn cut(backend: Backend, times: usize, rng: &mut Rng) -> Outcome {
    const VERTICES: usize = 4096;
    let graph = CutGraph::with_layout(VERTICES, &[], Layout::BitMatrix(backend))?;
    let side = VertexSet::from_members(VERTICES, (0..VERTICES as u32).filter(|_| rng.bool()));
    for _ in 0..times {
        black_box(graph.cut_value(black_box(&side)));
    }
    println!("{VERTICES} a vertex of {VERTICES}");
    Ok(())
}

/// Generators and points are random, on one side of a plane.
fn cone(backend: Backend, times: usize, rng: &mut Rng) -> Outcome {
    const DIMENSION: usize = 16;
    const POINTS: usize = 200;
    let mut draw = |count: usize| {
        let entry = |at| if at % DIMENSION == 0 { 1.0 + rng.f64() } else { rng.f64() - 0.5 };
        Vec::from_iter((0..count * DIMENSION).map(entry))
    };
    let generators = draw(4 * DIMENSION);
    let points = draw(POINTS);
    for _ in 0..times {
        let cone = Cone::with_backend(&Rows::new(DIMENSION, &generators)?, backend);
        black_box(cone.contains(&Rows::new(DIMENSION, &points)?));
    }
    println!("{POINTS} a point in {DIMENSION} dimensions");
    Ok(())
}

fn determinants(backend: Backend, times: usize, rng: &mut Rng) -> Outcome {
    const SIZE: usize = 32;
    const MATRICES: usize = 16;
    let prime = Prime::new((1 << 50) - 27).ok_or("that is no prime")?;
    let entries = Vec::from_iter((0..MATRICES * SIZE * SIZE).map(|_| rng.u64(..prime.get())));
    for _ in 0..times {
        black_box(Determinants::new(prime, SIZE).backend(backend).of(&entries));
    }
    println!("{MATRICES} a matrix of size {SIZE}");
    Ok(())
}
