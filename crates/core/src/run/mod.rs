//! What every run has: its options, its clock and threads, and the ways to fail.

mod control;
mod error;
mod meter;
mod options;

pub(crate) use control::Control;
pub use control::{Progress, Stop, StopReason};
pub use error::Error;
pub(crate) use meter::Meter;
pub use options::{Method, Options};
