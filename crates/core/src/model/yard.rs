//! The tracks that a yard has, and the trains to form on them.

use crate::{Destination, Track};

/// What one track holds. A new one holds anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Room {
    pub(crate) capacity: Option<usize>,
    pub(crate) length: Option<u64>,
}

impl Room {
    /// No limit.
    pub fn new() -> Self {
        Self::default()
    }

    /// At most `cars` cars.
    #[must_use]
    pub fn capacity(self, cars: usize) -> Self {
        Self { capacity: Some(cars), ..self }
    }

    /// At most `length`, in the unit of [`Yard::car_lengths`].
    #[must_use]
    pub fn length(self, length: u64) -> Self {
        Self { length: Some(length), ..self }
    }
}

/// The tracks on which [`shunt`](crate::shunt) sorts, and the outbound trains that it forms.
///
/// ```
/// use tmp_core::{Destination, Room, Yard};
///
/// let [kiel, ulm, hof] = [0, 1, 2].map(Destination::from_index);
/// let yard = Yard::with_rooms([Room::new(), Room::new().capacity(20), Room::new().capacity(8)])
///     .outbound([kiel, ulm])
///     .outbound([hof]);
/// assert_eq!(yard.tracks(), 3);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Yard {
    pub(crate) rooms: Vec<Room>,
    pub(crate) outbound: Vec<Vec<Destination>>,
    pub(crate) car_lengths: Vec<u64>,
}

impl Yard {
    /// The most tracks that a yard may have.
    pub const MAX_TRACKS: usize = 10_000;
    /// The most outbound trains that a yard may form at once.
    pub const MAX_OUTBOUND: usize = 1_000;
    /// The most pulls that a schedule may have.
    pub const MAX_PULLS: usize = 10_000;

    /// A yard of `tracks` tracks that hold anything.
    pub fn new(tracks: usize) -> Self {
        Self::with_rooms(std::iter::repeat_n(Room::new(), tracks))
    }

    /// A yard with a track for each of `rooms`.
    pub fn with_rooms(rooms: impl IntoIterator<Item = Room>) -> Self {
        // One track too many is enough for the error.
        let rooms = rooms.into_iter().take(Self::MAX_TRACKS + 1).collect();
        Self { rooms, outbound: Vec::new(), car_lengths: Vec::new() }
    }

    /// Adds an outbound train that takes `destinations`. Without any, all cars leave as one train.
    #[must_use]
    pub fn outbound(mut self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        self.outbound.push(destinations.into_iter().collect());
        self
    }

    /// The length of each car in arrival order, which a track with a length needs.
    #[must_use]
    pub fn car_lengths(self, lengths: impl IntoIterator<Item = u64>) -> Self {
        Self { car_lengths: lengths.into_iter().collect(), ..self }
    }

    /// The number of tracks.
    pub fn tracks(&self) -> usize {
        self.rooms.len()
    }
}

/// Why a [`Yard`] does not go with a train. Outbound trains are indexed from 0.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum YardError {
    /// There is no track.
    #[error("the yard has no tracks")]
    NoTracks,
    /// There are more than [`Yard::MAX_TRACKS`].
    #[error("the yard has more than {} tracks, the limit", Yard::MAX_TRACKS)]
    TooManyTracks,
    /// There are more than [`Yard::MAX_OUTBOUND`].
    #[error("the yard has more than {} outbound trains, the limit", Yard::MAX_OUTBOUND)]
    TooManyOutbound,
    /// More than [`Yard::MAX_PULLS`] were allowed.
    #[error("a schedule has at most {} pulls, the limit", Yard::MAX_PULLS)]
    TooManyPulls,
    /// This track's capacity is 0.
    #[error("track {0} must hold at least one car")]
    ZeroCapacity(Track),
    /// This outbound train takes no destination.
    #[error("outbound train {} takes no destination", .0 + 1)]
    EmptyOutbound(usize),
    /// An outbound train names a destination that the inbound train does not have.
    #[error("an outbound train takes destination {0}, which the train does not have")]
    UnknownDestination(Destination),
    /// No outbound train takes this destination.
    #[error("no outbound train takes destination {0}")]
    NotTaken(Destination),
    /// Two outbound trains take this destination.
    #[error("two outbound trains take destination {0}")]
    TakenTwice(Destination),
    /// The options' rules limit the tracks, which only the yard may do.
    #[error("the limits of a yard's tracks belong to the yard, and not to the rules")]
    LimitInRules,
}
