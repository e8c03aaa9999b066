//! Humping and pulling a train, straight from the definition.

use std::collections::HashMap;

/// What the yard asks of a plan. The default asks nothing.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Rules {
    /// The most cars on one track.
    pub track_capacity: Option<usize>,
    /// The length of a track, and of each car.
    pub track_length: Option<(u64, Vec<u64>)>,
    /// Each list of destinations leaves in that relative order. Those not in the train are skipped.
    pub orders: Vec<Vec<usize>>,
}

impl Rules {
    /// The most of `cars` cars on a track: its capacity, or the number of shortest cars that fit
    /// its length, whichever is less.
    pub(crate) fn most_cars(&self, cars: usize) -> usize {
        let fitting = self.track_length.as_ref().map_or(cars, |(limit, lengths)| {
            let (mut lengths, mut total) = (lengths.clone(), 0);
            lengths.sort_unstable();
            let fits = |length: &&u64| {
                total += u128::from(**length);
                total <= u128::from(*limit)
            };
            lengths.iter().take_while(fits).count()
        });
        self.track_capacity.unwrap_or(cars).min(fitting)
    }
}

/// What a valid plan yields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outbound {
    /// The number of tracks that hold a car.
    pub tracks: usize,
    /// The destinations as they leave.
    pub order: Vec<usize>,
}

/// Why a plan is not valid.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum PlanFault {
    #[error("the plan has {planned} cars and the train has {cars}")]
    WrongSize { planned: usize, cars: usize },
    #[error("the rules give {lengths} lengths and the train has {cars} cars")]
    WrongLengths { lengths: usize, cars: usize },
    #[error("car {car} goes to track 0; tracks count from 1")]
    TrackZero { car: usize },
    #[error(
        "destination {destination} is split: cars {between:?} part car {before} from car {after}"
    )]
    Split { destination: usize, before: usize, between: Vec<usize>, after: usize },
    #[error("track {track} holds {cars} cars, and its capacity is {capacity}")]
    TooManyCars { track: usize, cars: usize, capacity: usize },
    #[error("the cars on track {track} have a length of {length}, and the track of {limit}")]
    TooLong { track: usize, length: u128, limit: u64 },
    #[error("destination {first} must leave before destination {second}")]
    OutOfOrder { first: usize, second: usize },
}

/// Humps car i of `train` to track `assignment[i]`, pulls the tracks in ascending order, and
/// checks the result.
///
/// # Errors
/// With the first fault found.
pub fn replay(train: &[usize], assignment: &[usize], rules: &Rules) -> Result<Outbound, PlanFault> {
    let cars = train.len();
    if assignment.len() != cars {
        return Err(PlanFault::WrongSize { planned: assignment.len(), cars });
    }
    if let Some((_, lengths)) = rules.track_length.as_ref().filter(|(_, each)| each.len() != cars) {
        return Err(PlanFault::WrongLengths { lengths: lengths.len(), cars });
    }
    if let Some(index) = assignment.iter().position(|&track| track == 0) {
        return Err(PlanFault::TrackZero { car: index + 1 });
    }
    let mut outbound: Vec<usize> = (0..cars).collect();
    outbound.sort_by_key(|&index| assignment[index]);

    // For each destination, the outbound place just after its cars.
    let mut ends = HashMap::new();
    let (mut order, mut place) = (Vec::new(), 0);
    for block in outbound.chunk_by(|&a, &b| train[a] == train[b]) {
        let destination = train[block[0]];
        if let Some(end) = ends.insert(destination, place + block.len()) {
            let between = outbound[end..place].iter().map(|index| index + 1).collect();
            let (before, after) = (outbound[end - 1] + 1, block[0] + 1);
            return Err(PlanFault::Split { destination, before, between, after });
        }
        order.push(destination);
        place += block.len();
    }

    let mut tracks = 0;
    for standing in outbound.chunk_by(|&a, &b| assignment[a] == assignment[b]) {
        let track = assignment[standing[0]];
        if let Some(capacity) = rules.track_capacity.filter(|&capacity| standing.len() > capacity) {
            return Err(PlanFault::TooManyCars { track, cars: standing.len(), capacity });
        }
        if let Some((limit, lengths)) = &rules.track_length {
            let length = standing.iter().map(|&index| u128::from(lengths[index])).sum();
            if length > u128::from(*limit) {
                return Err(PlanFault::TooLong { track, length, limit: *limit });
            }
        }
        tracks += 1;
    }

    for rule in &rules.orders {
        let present: Vec<_> = rule.iter().filter(|to| ends.contains_key(to)).collect();
        if let Some(pair) = present.windows(2).find(|pair| ends[pair[0]] >= ends[pair[1]]) {
            return Err(PlanFault::OutOfOrder { first: *pair[0], second: *pair[1] });
        }
    }
    Ok(Outbound { tracks, order })
}
