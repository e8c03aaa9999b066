//! The moves of a flat yard in every format.
//!
//! [`Site::flat`](crate::shunting::Site::flat) puts an inventory in its yard. A [`SwitchReport`]
//! adds what the solver found there, for the functions of [`write`](mod@write), and shows each
//! [`Scene`] alone. A [`RasProblem`] is an inventory and a yard in one file.
//!
//! To plan the moves, use the crate `tmp-planner`, which verifies each plan before it is written.

#[doc(hidden)]
pub mod amount;
mod ras;
mod report;
mod scene;
pub mod write;

pub use crate::claim::moves::{ClaimedWork, MovesClaim};
pub use ras::RasProblem;
pub use report::SwitchReport;
pub use scene::Scene;
