//! The searches. `docs/algorithms.md` describes each.

pub(crate) mod kernel;
pub mod paper;
mod race;
pub(crate) mod ruled;
pub(crate) mod spans;
pub(crate) mod subset_dp;
mod width;

pub(crate) use race::Race;
pub(crate) use width::check_width;
