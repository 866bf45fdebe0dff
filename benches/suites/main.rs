//! The criterion suites, with a module for each kernel and for each solver crate.
//!
//! They are one program, since each further one would be linked with the whole library again.

mod harness;

mod kernels {
    pub mod cauchy_binet;
    pub mod cone;
    pub mod cut;
    pub mod determinants;
    pub mod smith;
}
mod readers;
mod solvers {
    pub mod conic;
    pub mod criteria;
    pub mod cuts;
    pub mod judges;
    pub mod matroids;
    pub mod oracle;
    pub mod paths;
    pub mod subspace;
}

fn main() {
    let suite = &mut harness::Suite::from_arguments();
    kernels::cut::run(suite);
    kernels::cone::run(suite);
    kernels::determinants::run(suite);
    kernels::cauchy_binet::run(suite);
    kernels::smith::run(suite);
    readers::run(suite);
    solvers::oracle::run(suite);
    solvers::judges::run(suite);
    solvers::cuts::run(suite);
    solvers::conic::run(suite);
    solvers::criteria::run(suite);
    solvers::matroids::run(suite);
    solvers::paths::run(suite);
    solvers::subspace::run(suite);
}
