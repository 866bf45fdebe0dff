//! Every solver against brute force and real data, and every reader against awkward input.

mod adapters;
mod assignments;
mod balance;
mod batches;
mod choose;
mod criteria;
mod cut_primitives;
mod cuts;
mod dialects;
mod embedding;
mod generators;
mod graph_files;
mod matrices;
mod matroids;
mod methods;
mod paths;
mod petgraph;
mod robust;
mod sampling;
mod subspace;
mod tables;
mod tastes;
mod threads;
mod weighted_cuts;
