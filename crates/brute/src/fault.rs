//! The ways in which a schedule can be wrong.

/// Why a schedule is not valid. Step 0 is the first hump, and step s is the s-th pull.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum ScheduleFault {
    #[error("the yard gives {lengths} lengths and the train has {cars} cars")]
    WrongLengths { lengths: usize, cars: usize },
    #[error("car {car} is not taken by exactly one outbound train")]
    NotOneOutbound { car: usize },
    #[error("the schedule must begin by humping the inbound train")]
    NoFirstHump,
    #[error("step {step} pulls no track")]
    NoPull { step: usize },
    #[error("step {step} names track {track}, which the yard does not have")]
    NoSuchTrack { step: usize, track: usize },
    #[error("step {step} gives {planned} tracks, and cars {cars:?} roll")]
    WrongSize { step: usize, pull: Option<usize>, planned: usize, cars: Vec<usize> },
    #[error("after step {step}, track {track} holds cars {cars:?}, and its capacity is {capacity}")]
    TooManyCars { step: usize, track: usize, cars: Vec<usize>, capacity: usize },
    #[error(
        "after step {step}, cars {cars:?} on track {track} have a length of {length}, and the track of {limit}"
    )]
    TooLong { step: usize, track: usize, cars: Vec<usize>, length: u128, limit: u64 },
    #[error("in the end, track {track} holds cars {cars:?}, which may not share a track")]
    Mixed { track: usize, cars: [usize; 2] },
    #[error("in the end, cars {cars:?} of one outbound train stand on tracks {tracks:?}")]
    Scattered { cars: [usize; 2], tracks: [usize; 2] },
    #[error(
        "in the end, destination {destination} is split on track {track}: cars {between:?} part car {before} from car {after}"
    )]
    Split { track: usize, destination: usize, before: usize, between: Vec<usize>, after: usize },
    #[error("in the end, destination {first} must stand before {second} on track {track}")]
    OutOfOrder { track: usize, first: usize, second: usize },
    #[error("car {car} cannot stand on track {track} at the start")]
    CannotStand { car: usize, track: usize },
    #[error("car {car} is reserved, and is unknown, reserved twice, or one too many for its train")]
    CannotReserve { car: usize },
    #[error("step {step} uses track {track}, which is closed")]
    Closed { step: usize, track: usize },
    #[error("in the end, not every car stands on a track exactly once")]
    CarsLost,
    #[error("in the end, outbound train {} stands on tracks {tracks:?}, and may have {allowed}", .outbound + 1)]
    TooManyTracks { outbound: usize, tracks: Vec<usize>, allowed: usize },
    #[error("outbound train {} may not end on track {track}", .outbound + 1)]
    WrongTrack { outbound: usize, track: usize },
    #[error("outbound train {} is said to couple tracks {stated:?}, and stands on {tracks:?}", .outbound + 1)]
    WrongCoupling { outbound: usize, stated: Vec<usize>, tracks: Vec<usize> },
    #[error("in the end, the block of destination {destination} stands on tracks {tracks:?}")]
    BlockScattered { destination: usize, tracks: Vec<usize> },
}
