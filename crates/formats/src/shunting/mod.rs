//! Yard files, and schedules of pulls in every format.
//!
//! A [`YardSpec`] is a yard in its owner's names, and outlives the day's cars. A [`Site`] joins it
//!
//! To shunt a train, use the crate `tmp-planner`, which verifies each schedule before it is written.

mod load;
mod obstacle;
mod site;
mod yard;
mod yard_file;

pub use load::Load;
pub use site::{Outbound, Site};
pub use yard::{OutboundSpec, TrackSpec, YardSpec};
pub use yard_file::MAX_YARD_BYTES;
