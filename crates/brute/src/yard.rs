//! A yard of real tracks, and what is asked of it.

use crate::ScheduleFault;

/// What one track holds. The default holds anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Room {
    /// The most cars.
    pub capacity: Option<usize>,
    /// The most that the cars' lengths add up to.
    pub length: Option<u64>,
    /// Nothing enters or leaves it, and its cars stay.
    pub closed: bool,
}

impl Room {
    /// Whether it has space for that many cars, with that length in all.
    #[doc(hidden)]
    pub fn holds(self, cars: usize, length: u128) -> bool {
        self.capacity.is_none_or(|capacity| cars <= capacity)
            && self.length.is_none_or(|limit| length <= limit.into())
    }
}

/// The tracks, the cars that stand on them, and the trains to form.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Yard {
    /// Track 1 comes first.
    pub tracks: Vec<Room>,
    /// The length of each car. It may be empty if neither a track nor the lead has a length.
    pub lengths: Vec<u64>,
    /// The destinations of each outbound train. With none, the cars that [`Yard::stay`] does not
    /// cover leave as one train.
    pub outbound: Vec<Vec<usize>>,
    /// Within each outbound train, each list of destinations stands in that relative order.
    pub orders: Vec<Vec<usize>>,
    /// The track of each of the first cars of the train, which are then not inbound. The cars of
    /// one track stand in the train's order, from the head.
    pub standing: Vec<usize>,
    /// What else is asked of each of [`Yard::outbound`]. Those past its end have the default.
    pub terms: Vec<Terms>,
    /// The cars that may stay if no train takes them.
    pub stay: Stay,
    /// In a flat yard, what the engine may hold.
    pub lead: Room,
    /// In a flat yard, how long the engine takes.
    pub times: Times,
}

/// The parts of the time that a move takes in a flat yard, all in one unit. By default it is none.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Times {
    /// For each move.
    pub each_move: u64,
    /// For each car on the engine, on the way in and again on the way out.
    pub each_car: u64,
    /// For each track that the engine passes. It starts at track 0.
    pub ladder: u64,
    /// For the way in and out of each track, from track 1. Those past its end take none.
    pub tracks: Vec<u64>,
}

impl Times {
    /// A move to the track `to` after one to `from`, with `cars` on the two ways together.
    pub(crate) fn of_move(&self, from: usize, to: usize, cars: usize) -> u128 {
        let track = self.tracks.get(to - 1).copied().unwrap_or(0);
        let parts = [
            (self.each_move, 1),
            (track, 1),
            (self.each_car, cars),
            (self.ladder, from.abs_diff(to)),
        ];
        parts.into_iter().map(|(time, count)| u128::from(time) * count as u128).sum()
    }
}

/// What is asked of one outbound train. It also takes every destination that is named here. The
/// default is any one track, and any number of cars.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Terms {
    /// Each list of destinations stands in that relative order.
    pub orders: Vec<Vec<usize>>,
    /// These destinations lead it, in this order.
    pub first: Vec<usize>,
    /// These destinations end it, in this order.
    pub last: Vec<usize>,
    /// The most tracks on which it ends; one if `None`.
    pub tracks: Option<usize>,
    /// The only tracks on which it may end.
    pub on: Option<Vec<usize>>,
    /// The most cars that it is dealt.
    pub max_cars: Option<usize>,
    /// Cars that it is dealt before all others, unless they stand on a closed track.
    pub reserved: Vec<usize>,
}

impl Terms {
    pub(crate) fn most_tracks(&self) -> usize {
        self.tracks.unwrap_or(1)
    }

    pub(crate) fn may_end_on(&self, track: usize) -> bool {
        self.on.as_ref().is_none_or(|on| on.contains(&track))
    }
}

/// The cars that may stay. By default none may.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Stay {
    /// These stay in any order, on any tracks that have no train and no block of `together`.
    pub destinations: Vec<usize>,
    /// Each of these stays as one block on one track, which only other such blocks share.
    pub together: Vec<usize>,
    /// Every other destination stays like `destinations`.
    pub others: bool,
}

impl Yard {
    /// The cars on each track before any work, from the head, when there are `cars` in all.
    ///
    /// # Errors
    /// If a track has a length and the cars do not have one each, or a standing car has no place.
    pub fn start(&self, cars: usize) -> Result<Vec<Vec<usize>>, ScheduleFault> {
        let lengths = self.lengths.len();
        if self.has_lengths() && lengths != cars {
            return Err(ScheduleFault::WrongLengths { lengths, cars });
        }
        let mut tracks = vec![(Vec::new(), 0); self.tracks.len()];
        for (car, &track) in (1..).zip(&self.standing) {
            let fault = ScheduleFault::CannotStand { car, track };
            let Some((held, length)) = tracks.get_mut(track.wrapping_sub(1)) else {
                return Err(fault);
            };
            held.push(car);
            *length += self.length_of(&[car]);
            if car > cars || !self.tracks[track - 1].holds(held.len(), *length) {
                return Err(fault);
            }
        }
        Ok(tracks.into_iter().map(|(cars, _)| cars).collect())
    }

    /// The length of `cars` together; 0 if they have none.
    #[doc(hidden)]
    pub fn length_of(&self, cars: &[usize]) -> u128 {
        let lengths = cars.iter().filter_map(|car| self.lengths.get(car.wrapping_sub(1)));
        lengths.copied().map(u128::from).sum()
    }

    pub(crate) fn has_lengths(&self) -> bool {
        self.tracks.iter().chain([&self.lead]).any(|room| room.length.is_some())
    }

    pub(crate) fn terms_of(&self, outbound: usize) -> &Terms {
        static NOTHING: std::sync::LazyLock<Terms> = std::sync::LazyLock::new(Terms::default);
        self.terms.get(outbound).unwrap_or(&NOTHING)
    }
}
