//! A yard of real tracks, and the ways in which a schedule for it can be wrong.

/// What one track holds. The default holds anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Room {
    /// The most cars.
    pub capacity: Option<usize>,
    /// The most that the cars' lengths add up to.
    pub length: Option<u64>,
}

/// The tracks, and the trains to form on them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Yard {
    /// Track 1 comes first.
    pub tracks: Vec<Room>,
    /// The length of each car. It may be empty if no track has a length.
    pub lengths: Vec<u64>,
    /// The destinations of each outbound train. With none, all cars leave as one train.
    pub outbound: Vec<Vec<usize>>,
    /// Within each outbound train, each list of destinations stands in that relative order.
    pub orders: Vec<Vec<usize>>,
}

impl Yard {
    /// The index of the one outbound train that takes each car.
    pub(crate) fn outbound_of(&self, train: &[usize]) -> Result<Vec<usize>, ScheduleFault> {
        let mut takers = std::collections::HashMap::new();
        for (index, destinations) in self.outbound.iter().enumerate() {
            for &destination in destinations {
                let taker = takers.entry(destination).or_insert(Some(index));
                *taker = taker.filter(|&first| first == index);
            }
        }
        let taker = |(car, destination)| match takers.get(destination) {
            _ if self.outbound.is_empty() => Ok(0),
            Some(&Some(index)) => Ok(index),
            _ => Err(ScheduleFault::NotOneOutbound { car }),
        };
        (1..).zip(train).map(taker).collect()
    }
}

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
    #[error("in the end, track {track} holds cars {cars:?}, which leave in different trains")]
    Mixed { track: usize, cars: [usize; 2] },
    #[error("in the end, cars {cars:?} of one outbound train stand on tracks {tracks:?}")]
    Scattered { cars: [usize; 2], tracks: [usize; 2] },
    #[error(
        "in the end, destination {destination} is split on track {track}: cars {between:?} part car {before} from car {after}"
    )]
    Split { track: usize, destination: usize, before: usize, between: Vec<usize>, after: usize },
    #[error("in the end, destination {first} must stand before {second} on track {track}")]
    OutOfOrder { track: usize, first: usize, second: usize },
}
