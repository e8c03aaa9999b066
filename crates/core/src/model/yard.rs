//! The tracks that a yard has, and the trains to form on them.

use crate::{Car, Destination, Error, Objective, OutboundTrain, RuleError, Stay, Times};
use crate::{Track, Train};

/// What one track holds. A new one holds anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Room {
    pub(crate) capacity: Option<usize>,
    pub(crate) length: Option<u64>,
    pub(crate) closed: bool,
    pub(crate) milliseconds: Option<u64>,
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

    /// Nothing enters or leaves the track, and its cars stay.
    #[must_use]
    pub fn closed(self) -> Self {
        Self { closed: true, ..self }
    }

    /// In a flat yard, the engine takes `milliseconds` to run in to the track and out again.
    #[must_use]
    pub fn milliseconds(self, milliseconds: u64) -> Self {
        Self { milliseconds: Some(milliseconds), ..self }
    }
}

/// The tracks of a yard, the cars that stand on them, and the outbound trains to form.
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
    pub(crate) standing: Vec<Track>,
    pub(crate) outbound: Vec<OutboundTrain>,
    pub(crate) stay: Stay,
    pub(crate) car_lengths: Vec<u64>,
    pub(crate) lead: Room,
    pub(crate) times: Option<Times>,
}

impl Yard {
    /// The most tracks that a yard may have.
    pub const MAX_TRACKS: usize = 10_000;
    /// The most outbound trains that a yard may form at once.
    pub const MAX_OUTBOUND: usize = 1_000;
    /// The most pulls that a schedule may have.
    pub const MAX_PULLS: usize = 10_000;
    /// The most tracks that [`switch`](crate::switch) takes.
    pub const MAX_FLAT_TRACKS: usize = 128;
    /// The most cars that [`switch`](crate::switch) takes.
    pub const MAX_FLAT_CARS: usize = 5_000;

    /// A yard of `tracks` tracks that hold anything.
    pub fn new(tracks: usize) -> Self {
        Self::with_rooms(std::iter::repeat_n(Room::new(), tracks))
    }

    /// A yard with a track for each of `rooms`.
    pub fn with_rooms(rooms: impl IntoIterator<Item = Room>) -> Self {
        // One track too many is enough for the error.
        let rooms = rooms.into_iter().take(Self::MAX_TRACKS + 1).collect();
        let (standing, outbound, car_lengths) = (Vec::new(), Vec::new(), Vec::new());
        let (stay, lead) = (Stay::new(), Room::new());
        Self { rooms, standing, outbound, stay, car_lengths, lead, times: None }
    }

    /// The first cars of the train are not inbound: they stand on `tracks`, one for each car. The
    /// cars of one track stand in the train's order, from the head.
    #[must_use]
    pub fn standing(self, tracks: impl IntoIterator<Item = Track>) -> Self {
        Self { standing: tracks.into_iter().collect(), ..self }
    }

    /// Adds an outbound train that takes `destinations`. Without any, all cars leave as one train.
    #[must_use]
    pub fn outbound(self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        self.form(OutboundTrain::new(destinations))
    }

    /// Adds an outbound train. Each car, oldest first, goes to the first train that names its
    /// destination and has room. A train that gets no car is skipped.
    #[must_use]
    pub fn form(mut self, train: OutboundTrain) -> Self {
        self.outbound.push(train);
        self
    }

    /// Lets cars stay that no outbound train takes. If the yard has no outbound train, the cars
    /// that `stay` does not cover leave as one.
    #[must_use]
    pub fn stay(self, stay: Stay) -> Self {
        Self { stay, ..self }
    }

    /// The length of each car in the train's order, which a track with a length needs.
    #[must_use]
    pub fn car_lengths(self, lengths: impl IntoIterator<Item = u64>) -> Self {
        Self { car_lengths: lengths.into_iter().collect(), ..self }
    }

    /// In a flat yard, the engine can draw out the capacity and the length of `room`, not counting
    /// itself. A hump takes no notice.
    #[must_use]
    pub fn lead(self, room: Room) -> Self {
        Self { lead: room, ..self }
    }

    /// What a move takes in a flat yard. A hump takes no notice.
    #[must_use]
    pub fn times(self, times: Times) -> Self {
        Self { times: Some(times), ..self }
    }

    /// Whether it has [`Yard::times`], or some track has [`Room::milliseconds`].
    #[doc(hidden)]
    pub fn has_times(&self) -> bool {
        self.times.is_some() || self.rooms.iter().any(|room| room.milliseconds.is_some())
    }

    /// The time of a move to the track `to`, after one to `from` unless it is the first. `cars`
    /// counts those on the engine on the way in, and those on the way out.
    ///
    /// # Panics
    /// If the yard has no track `to`.
    #[doc(hidden)]
    pub fn move_milliseconds(&self, from: Option<Track>, to: Track, cars: usize) -> u64 {
        let times = self.times.unwrap_or_default();
        let passed = from.map_or(0, Track::number).abs_diff(to.number());
        (times.each_move.saturating_add(self.rooms[to.index()].milliseconds.unwrap_or(0)))
            .saturating_add(times.each_car.saturating_mul(cars as u64))
            .saturating_add(times.ladder.saturating_mul(passed as u64))
    }

    /// The number of tracks.
    pub fn tracks(&self) -> usize {
        self.rooms.len()
    }

    /// Whether some limit counts the cars' lengths.
    pub(crate) fn has_lengths(&self) -> bool {
        self.rooms.iter().any(|room| room.length.is_some())
    }

    /// Checks that the yard keeps to the limits, and names only what it and `train` have.
    pub(super) fn check(&self, train: &Train) -> Result<(), Error> {
        self.check_tracks(train)?;
        if self.has_lengths() {
            self.check_lengths(train)?;
        }
        Ok(self.check_goal(train)?)
    }

    /// Checks what only a flat yard needs.
    pub(crate) fn check_flat(&self, train: &Train, objective: Objective) -> Result<(), Error> {
        let Times { each_move, each_car, ladder } = self.times.unwrap_or_default();
        let of_tracks = self.rooms.iter().filter_map(|room| room.milliseconds);
        let mut times = of_tracks.chain([each_move, each_car, ladder]);
        if self.tracks() > Self::MAX_FLAT_TRACKS {
            Err(YardError::TooManyFlatTracks.into())
        } else if train.cars() > Self::MAX_FLAT_CARS {
            Err(YardError::TooManyFlatCars.into())
        } else if self.standing.len() < train.cars() {
            Err(YardError::NotStanding(Car::from_index(self.standing.len())).into())
        } else if objective == Objective::Time && !self.has_times() {
            Err(YardError::NoTimes.into())
        } else if times.any(|time| time > Times::MAX_MILLISECONDS) {
            Err(YardError::TimeTooLong.into())
        } else if self.lead.length.is_some() {
            Ok(self.check_lengths(train)?)
        } else {
            Ok(())
        }
    }

    fn check_lengths(&self, train: &Train) -> Result<(), RuleError> {
        if self.car_lengths.len() != train.cars() {
            return Err(RuleError::LengthCount);
        }
        let total = self.car_lengths.iter().try_fold(0u64, |sum, &car| sum.checked_add(car));
        total.map(drop).ok_or(RuleError::LengthOverflow)
    }

    fn check_tracks(&self, train: &Train) -> Result<(), YardError> {
        let on = self.outbound.iter().flat_map(|outbound| outbound.on.iter().flatten());
        let unknown = self.standing.iter().chain(on).find(|track| track.index() >= self.tracks());
        if self.rooms.is_empty() {
            Err(YardError::NoTracks)
        } else if self.rooms.len() > Self::MAX_TRACKS {
            Err(YardError::TooManyTracks)
        } else if let Some(track) = self.rooms.iter().position(|room| room.capacity == Some(0)) {
            Err(YardError::ZeroCapacity(Track::from_index(track)))
        } else if let Some(&track) = unknown {
            Err(YardError::UnknownTrack(track))
        } else if self.standing.len() > train.cars() {
            Err(YardError::UnknownCar(Car::from_index(train.cars())))
        } else {
            Ok(())
        }
    }

    fn check_goal(&self, train: &Train) -> Result<(), YardError> {
        let is_empty = |it: &OutboundTrain| it.destinations().count() + it.reserved.len() == 0;
        let staying = self.stay.loose.iter().chain(&self.stay.together).copied();
        let mut named = self.outbound.iter().flat_map(OutboundTrain::destinations).chain(staying);
        if self.outbound.len() > Self::MAX_OUTBOUND {
            Err(YardError::TooManyOutbound)
        } else if let Some(index) = self.outbound.iter().position(is_empty) {
            Err(YardError::EmptyOutbound(index))
        } else if let Some(index) = self.outbound.iter().position(|it| it.tracks == 0) {
            Err(YardError::ZeroTracks(index))
        } else if let Some(to) = named.find(|to| to.index() >= train.destinations()) {
            Err(YardError::UnknownDestination(to))
        } else {
            Ok(())
        }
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
    /// No outbound train takes some car of this destination, and it may not stay.
    #[error("no outbound train takes destination {0}")]
    NotTaken(Destination),
    /// Two outbound trains take this destination, and the earlier has no `max_cars`.
    #[error("two outbound trains take destination {0}")]
    TakenTwice(Destination),
    /// The options' rules limit the tracks, which only the yard may do.
    #[error("the limits of a yard's tracks belong to the yard, and not to the rules")]
    LimitInRules,
    /// A car stands on this track, or a train may end on it, and the yard does not have it.
    #[error("the yard has no track {0}")]
    UnknownTrack(Track),
    /// This car stands on a track or is reserved, and the train does not have it.
    #[error("the train has no car {0}")]
    UnknownCar(Car),
    /// More stands on this track at the start than it holds.
    #[error("more cars stand on track {0} than it holds")]
    Overfull(Track),
    /// This outbound train may end on no tracks.
    #[error("outbound train {} must be allowed at least one track", .0 + 1)]
    ZeroTracks(usize),
    /// This car is reserved twice.
    #[error("car {0} is reserved twice")]
    ReservedTwice(Car),
    /// More cars are reserved for this outbound train than its `max_cars`.
    #[error("more cars are reserved for outbound train {} than it takes", .0 + 1)]
    TooManyReserved(usize),
    /// There are more than [`Yard::MAX_FLAT_TRACKS`].
    #[error(
        "the yard has more than {} tracks, the limit for flat switching",
        Yard::MAX_FLAT_TRACKS
    )]
    TooManyFlatTracks,
    /// There are more than [`Yard::MAX_FLAT_CARS`].
    #[error("the yard has more than {} cars, the limit for flat switching", Yard::MAX_FLAT_CARS)]
    TooManyFlatCars,
    /// This car is inbound, and a flat yard has only standing cars.
    #[error("car {0} stands on no track")]
    NotStanding(Car),
    /// The least time was asked for.
    #[error("the yard gives no times, so only the moves can be minimised")]
    NoTimes,
    /// Some time is more than [`Times::MAX_MILLISECONDS`].
    #[error("a time in the yard is more than a day, the limit")]
    TimeTooLong,
}
