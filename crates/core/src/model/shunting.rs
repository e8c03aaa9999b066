//! What a run of shunting found, and what it proved.

use crate::{Car, Certificate, Destination, Effort, Schedule, StopReason, Track};

/// The best schedule of a run, the bounds that it proved, and why it stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shunting {
    /// What is proved.
    pub status: ShuntStatus,
    /// The best schedule, unless the status is infeasible or unknown.
    pub schedule: Option<Schedule>,
    /// No schedule has fewer pulls. None moves fewer cars within the pulls allowed or, if no
    /// number was given, within those of `schedule`.
    pub lower_bound: Effort,
    /// A proof of a bound on pulls. Track limits and shared tracks can raise `lower_bound` above
    /// what it proves; the rest then stands on the search.
    pub certificate: Option<PullCertificate>,
    /// Why there is no schedule, if the status is infeasible.
    pub obstacle: Option<Obstacle>,
    /// Why the run ended early, if it did. It can also end unproved without a stop, when the
    /// case is too large for the exact search and the other searches find nothing new.
    pub stopped: Option<StopReason>,
}

impl From<Schedule> for Shunting {
    /// A schedule from anywhere, of which nothing is proved but that it is valid.
    fn from(schedule: Schedule) -> Self {
        Self {
            status: ShuntStatus::Feasible,
            schedule: Some(schedule),
            lower_bound: Effort::default(),
            certificate: None,
            obstacle: None,
            stopped: None,
        }
    }
}

/// What a run of shunting, or of flat switching, proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ShuntStatus {
    /// The schedule meets both bounds or, where a number of pulls was given, that on cars moved.
    Optimal,
    /// There is a schedule, and there may be a better one.
    Feasible,
    /// There is no schedule.
    Infeasible,
    /// No schedule was found, and there may be one.
    Unknown,
}

/// A proof that one outbound train needs more routes than fewer pulls can give.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PullCertificate {
    /// The index of the outbound train.
    pub outbound: usize,
    /// A bound on the tracks that its cars alone, under its order rules, need in one stage.
    pub certificate: Certificate,
    /// The pulls that this proves.
    pub pulls: usize,
}

/// Why no schedule exists. Outbound trains are indexed from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum Obstacle {
    #[error("{outbound} outbound trains need a track each, and the yard has {tracks}")]
    #[non_exhaustive]
    TooFewTracks { outbound: usize, tracks: usize },
    #[error("the train has {cars} cars, and the yard holds {capacity}")]
    #[non_exhaustive]
    TooManyCars { cars: usize, capacity: usize },
    #[error("the train has a length of {length}, and all tracks together of {room}")]
    #[non_exhaustive]
    TooLong { length: u64, room: u64 },
    #[error("outbound train {} fits on no track", .outbound + 1)]
    #[non_exhaustive]
    NoTrackFits { outbound: usize },
    #[error("{} outbound trains fit on only {} of the tracks", .outbound.len(), .tracks.len())]
    #[non_exhaustive]
    TooFewFit { outbound: Vec<usize>, tracks: Vec<Track> },
    #[error("the train is not sorted, and one track cannot change the order of its cars")]
    OneTrack,
    #[error("at least {needed} pulls are needed")]
    #[non_exhaustive]
    TooFewPulls { needed: usize },
    #[error("outbound train {} needs at least {needed} tracks, and may have {allowed}", .outbound + 1)]
    #[non_exhaustive]
    NeedsMoreTracks { outbound: usize, needed: usize, allowed: usize },
    #[error("the block of destination {destination}, which must stay together, fits on no track")]
    #[non_exhaustive]
    BlockFitsNowhere { destination: Destination },
    #[error("the trains and the cars that stay need {needed} tracks, and {open} are open")]
    #[non_exhaustive]
    TooFewOpen { needed: usize, open: usize },
    #[error("the trains and the cars that stay cannot share out the tracks so that all fit")]
    NoPlacement,
    #[error("there is too little room to move the cars into order, however long the work goes on")]
    NoRoomToWork,
    #[error("car {car} has to move, and does not fit on the lead")]
    #[non_exhaustive]
    LeadTooShort { car: Car },
}
