//! The weighted cut from plain comparisons, with the edges known and with them hidden.

mod families;
mod graphs;
mod truth;
