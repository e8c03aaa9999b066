//! Replaying a schedule by moving cars between tracks, straight from the definition.

use itertools::Itertools;

use crate::{Couplings, Departure, Goal, ScheduleFault, Yard};

/// What a valid schedule yields.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shunted {
    /// The steps after the first hump. Pulling an empty track counts too.
    pub pulls: usize,
    /// Each car in each pull.
    pub cars_moved: usize,
    /// The outbound trains that have a car, in the yard's order.
    pub departures: Vec<Departure>,
}

/// Replays `steps`, each the track pulled (`None` for the first hump) and the track of each car
/// as it rolls.
///
/// ```
/// use tmp_brute::{Room, Yard, replay_schedule};
///
/// let mut yard = Yard::default();
/// yard.tracks = vec![Room::default(); 2];
/// yard.orders = vec![vec![1, 2, 3]];
/// let steps = [(None, vec![2, 2, 1]), (Some(2), vec![2, 1]), (Some(2), vec![1])];
/// assert_eq!(replay_schedule(&[3, 2, 1], &yard, steps)?.cars_moved, 3);
/// # Ok::<(), tmp_brute::ScheduleFault>(())
/// ```
///
/// # Errors
/// With the first fault found.
pub fn replay_schedule<To: AsRef<[usize]>>(
    train: &[usize],
    yard: &Yard,
    steps: impl IntoIterator<Item = (Option<usize>, To)>,
) -> Result<Shunted, ScheduleFault> {
    let mut tracks = Tracks::new(train, yard)?;
    for (pull, to) in steps {
        tracks.hump(pull, to.as_ref())?;
    }
    tracks.finish()
}

/// Every fault of a schedule, up to the first step that cannot be carried out at all. A train
/// that `couplings` names must be coupled in that order.
pub fn schedule_faults<To: AsRef<[usize]>>(
    train: &[usize],
    yard: &Yard,
    steps: impl IntoIterator<Item = (Option<usize>, To)>,
    couplings: &Couplings,
) -> Vec<ScheduleFault> {
    let mut faults = Vec::new();
    let last = Tracks::new(train, yard).and_then(|mut tracks| {
        for (pull, to) in steps {
            faults.extend(tracks.force(pull, to.as_ref())?);
        }
        faults.extend(tracks.couple(couplings).err().into_iter().flatten());
        Ok(())
    });
    faults.extend(last.err());
    faults
}

/// A replay under way, for a caller that needs to see the cars between steps.
#[derive(Clone, Debug)]
pub struct Tracks<'a> {
    train: &'a [usize],
    yard: &'a Yard,
    /// The cars on each track, from the head: first in first.
    cars: Vec<Vec<usize>>,
    steps: usize,
    cars_moved: usize,
}

impl<'a> Tracks<'a> {
    /// The yard with its standing cars, and the rest of `train` before the hump.
    ///
    /// # Errors
    /// As for [`Yard::start`].
    pub fn new(train: &'a [usize], yard: &'a Yard) -> Result<Self, ScheduleFault> {
        Ok(Self { train, yard, cars: yard.start(train.len())?, steps: 0, cars_moved: 0 })
    }

    /// The cars on `track`, first in first; none if there is no such track.
    pub fn cars_on(&self, track: usize) -> &[usize] {
        self.cars.get(track.wrapping_sub(1)).map_or(&[], Vec::as_slice)
    }

    /// The cars on the track `pull`, or else the inbound cars, as they would roll.
    #[doc(hidden)]
    pub fn rolling(&self, pull: Option<usize>) -> Vec<usize> {
        let inbound = || (self.yard.standing.len() + 1..=self.train.len()).collect();
        pull.map_or_else(inbound, |track| self.cars_on(track).to_vec())
    }

    /// Empties the track `pull`, or takes the inbound train, and rolls the i-th car to `to[i]`.
    ///
    /// # Errors
    /// If the step cannot be carried out. The replay is then of no further use.
    pub fn hump(&mut self, pull: Option<usize>, to: &[usize]) -> Result<(), ScheduleFault> {
        self.force(pull, to)?.into_iter().next().map_or(Ok(()), Err)
    }

    /// Like [`Tracks::hump`], but it goes on where a track is closed or too small, and returns
    /// those faults.
    ///
    /// # Errors
    /// If the step does not say where each car goes.
    #[doc(hidden)]
    pub fn force(
        &mut self,
        pull: Option<usize>,
        to: &[usize],
    ) -> Result<Vec<ScheduleFault>, ScheduleFault> {
        let (step, used) = (self.steps, pull.iter().chain(to).copied().unique());
        if let Some(track) = used.clone().find(|track| !(1..=self.cars.len()).contains(track)) {
            return Err(ScheduleFault::NoSuchTrack { step, track });
        }
        let cars = match (step, pull) {
            (0, Some(_)) => return Err(ScheduleFault::NoFirstHump),
            (1.., None) => return Err(ScheduleFault::NoPull { step }),
            _ => self.rolling(pull),
        };
        if cars.len() != to.len() {
            return Err(ScheduleFault::WrongSize { step, pull, planned: to.len(), cars });
        }
        if let Some(track) = pull {
            self.cars[track - 1].clear();
            self.cars_moved += cars.len();
        }
        cars.into_iter().zip(to).for_each(|(car, track)| self.cars[track - 1].push(car));
        let faults = used.filter_map(|track| self.misuse(track)).collect();
        self.steps += 1;
        Ok(faults)
    }

    /// What is wrong with `track`, which this step has used.
    fn misuse(&self, track: usize) -> Option<ScheduleFault> {
        let (step, room, cars) = (self.steps, self.yard.tracks[track - 1], self.cars_on(track));
        if room.closed {
            return Some(ScheduleFault::Closed { step, track });
        }
        if let Some(capacity) = room.capacity.filter(|&capacity| cars.len() > capacity) {
            return Some(ScheduleFault::TooManyCars { step, track, cars: cars.to_vec(), capacity });
        }
        let (limit, length) = (room.length?, self.yard.length_of(cars));
        let fault = || ScheduleFault::TooLong { step, track, cars: cars.to_vec(), length, limit };
        (length > limit.into()).then(fault)
    }

    /// Checks that the cars now stand as the yard asks.
    ///
    /// # Errors
    /// With the first fault found.
    pub fn finish(&self) -> Result<Shunted, ScheduleFault> {
        self.couple(&Couplings::new()).map_err(|mut faults| faults.swap_remove(0))
    }

    /// Like [`Tracks::finish`], but a train that `couplings` names must be coupled in that order.
    ///
    /// # Errors
    /// With every fault of the end.
    #[doc(hidden)]
    pub fn couple(&self, couplings: &Couplings) -> Result<Shunted, Vec<ScheduleFault>> {
        let pulls = self.steps.checked_sub(1).ok_or_else(|| vec![ScheduleFault::NoFirstHump])?;
        let goal = Goal::new(self.train, self.yard).map_err(|fault| vec![fault])?;
        let departures = goal.check(&self.cars, couplings)?;
        Ok(Shunted { pulls, cars_moved: self.cars_moved, departures })
    }
}
