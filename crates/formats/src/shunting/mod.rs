//! Yard files, and schedules of pulls in every format.
//!
//! A [`YardSpec`] is a yard in its owner's names, and outlives the day's cars. A [`Site`] joins it
//! with the day's cars, and a [`Step`] shows one trip over the hump there.
//!
//! To shunt a train, use the crate `tmp-planner`, which verifies each schedule before it is written.

mod instance;
mod obstacle;
mod report;
mod seconds;
mod site;
mod spec;
mod step;
#[doc(hidden)]
pub mod write;
mod yard;
mod yard_file;

#[doc(hidden)]
pub use crate::claim::read_claims;
#[doc(hidden)]
pub use crate::claim::schedule::ScheduleClaim;
#[doc(hidden)]
pub use crate::claim::schedule::{
    ClaimedBounds, ClaimedDeparture, ClaimedMoves, ClaimedProof, ClaimedStep,
};
pub use crate::write::load::Load;
pub use instance::Outbound;
#[doc(hidden)]
pub use report::ShuntReport;
pub use seconds::{Seconds, SecondsError};
pub use site::Site;
pub use spec::{LeadSpec, OutboundSpec, StaySpec, TimeSpec, TrackSpec};
pub use step::{Cut, Step};
pub use yard::YardSpec;
#[doc(hidden)]
pub use yard_file::MAX_YARD_BYTES;

/// The most trains or tracks that one message names.
const MOST_NAMED: usize = 12;
