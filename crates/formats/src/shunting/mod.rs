//! Yard files, and schedules of pulls in every format.
//!
//! A [`YardSpec`] is a yard in its owner's names, and outlives the day's cars. A [`Site`] joins it
//! with one train. A [`ShuntReport`] adds what the solver found there, for the functions of
//! [`write`](mod@write), and shows each [`Step`] alone. [`read_claims`] reads schedules back.
//!
//! To shunt a train, use the crate `tmp-planner`, which verifies each schedule before it is written.

mod instance;
mod obstacle;
mod report;
mod seconds;
mod site;
mod spec;
mod step;
pub mod write;
mod yard;
mod yard_file;

pub use crate::claim::read_claims;
pub use crate::claim::schedule::ScheduleClaim;
pub use crate::claim::schedule::{
    ClaimedBounds, ClaimedDeparture, ClaimedMoves, ClaimedProof, ClaimedStep,
};
pub use crate::write::load::Load;
pub use instance::Outbound;
pub use report::ShuntReport;
pub use seconds::{Seconds, SecondsError};
pub use site::Site;
pub use spec::{LeadSpec, OutboundSpec, StaySpec, TimeSpec, TrackSpec};
pub use step::{Cut, Step};
pub use yard::YardSpec;
pub use yard_file::MAX_YARD_BYTES;

/// The most trains or tracks that one message names.
const MOST_NAMED: usize = 12;
