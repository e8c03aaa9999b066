//! What every run has: its options, its clock and threads, and the ways to fail.

mod control;
mod error;
mod options;

pub(crate) use control::Control;
pub use control::{Progress, Stop, StopReason};
pub use error::Error;
pub use options::{Method, Options};
