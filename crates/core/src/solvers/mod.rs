//! The searches. `docs/algorithms.md` describes each.

mod ascent;
mod auto;
mod front;
mod incumbent;
pub(crate) mod kernel;
pub mod paper;
pub(crate) mod ruled;
pub(crate) mod shunting;
pub(crate) mod spans;
pub(crate) mod subset_dp;
pub(crate) mod switching;
mod width;

pub(crate) use auto::auto;
pub(crate) use incumbent::Incumbent;
pub(crate) use width::check_width;
