//! Programs written against the Rust API of each release.

#[path = "9636a91/api.rs"]
mod first;
mod lists;
#[path = "c782554/api.rs"]
mod second;
