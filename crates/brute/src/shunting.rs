//! Replaying a schedule by moving cars between tracks, straight from the definition.

use std::collections::BTreeMap;

use crate::{PlanFault, Rules, ScheduleFault, Yard, replay};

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

/// An outbound train as it stands in the end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departure {
    /// Its index in [`Yard::outbound`].
    pub outbound: usize,
    /// The track that it has to itself.
    pub track: usize,
    /// Its destinations, from the first car in.
    pub order: Vec<usize>,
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

/// A replay under way, for a caller that needs to see the cars between steps.
#[derive(Clone, Debug)]
pub struct Tracks<'a> {
    train: &'a [usize],
    yard: &'a Yard,
    /// The cars on each track, first in first, and their length.
    standing: Vec<(Vec<usize>, u128)>,
    steps: usize,
    cars_moved: usize,
}

impl<'a> Tracks<'a> {
    /// The empty yard, with `train` before the hump.
    ///
    /// # Errors
    /// If a track has a length and the cars do not have one each.
    pub fn new(train: &'a [usize], yard: &'a Yard) -> Result<Self, ScheduleFault> {
        let (lengths, cars) = (yard.lengths.len(), train.len());
        if yard.tracks.iter().any(|room| room.length.is_some()) && lengths != cars {
            return Err(ScheduleFault::WrongLengths { lengths, cars });
        }
        let standing = vec![(Vec::new(), 0); yard.tracks.len()];
        Ok(Self { train, yard, standing, steps: 0, cars_moved: 0 })
    }

    /// The cars on `track`, first in first; none if there is no such track.
    pub fn cars_on(&self, track: usize) -> &[usize] {
        self.standing.get(track.wrapping_sub(1)).map_or(&[], |(cars, _)| cars)
    }

    /// Empties the track `pull`, or takes the inbound train, and rolls the i-th car to `to[i]`.
    ///
    /// # Errors
    /// If the step cannot be carried out. The replay is then of no further use.
    pub fn hump(&mut self, pull: Option<usize>, to: &[usize]) -> Result<(), ScheduleFault> {
        let step = self.steps;
        let exists = |track: &&usize| (1..=self.standing.len()).contains(track);
        if let Some(&track) = pull.iter().chain(to).find(|track| !exists(track)) {
            return Err(ScheduleFault::NoSuchTrack { step, track });
        }
        let cars = match (step, pull) {
            (0, None) => (1..=self.train.len()).collect(),
            (0, Some(_)) => return Err(ScheduleFault::NoFirstHump),
            (_, None) => return Err(ScheduleFault::NoPull { step }),
            (_, Some(track)) => std::mem::take(&mut self.standing[track - 1]).0,
        };
        if cars.len() != to.len() {
            return Err(ScheduleFault::WrongSize { step, pull, planned: to.len(), cars });
        }
        for (&car, &track) in cars.iter().zip(to) {
            let (standing, length) = &mut self.standing[track - 1];
            standing.push(car);
            *length += u128::from(self.yard.lengths.get(car - 1).copied().unwrap_or(0));
        }
        to.iter().try_for_each(|&track| self.check_room(track))?;
        self.cars_moved += pull.map_or(0, |_| cars.len());
        self.steps += 1;
        Ok(())
    }

    fn check_room(&self, track: usize) -> Result<(), ScheduleFault> {
        let (step, room) = (self.steps, self.yard.tracks[track - 1]);
        let (cars, length) = (self.cars_on(track), self.standing[track - 1].1);
        if let Some(capacity) = room.capacity.filter(|&capacity| cars.len() > capacity) {
            return Err(ScheduleFault::TooManyCars { step, track, cars: cars.to_vec(), capacity });
        }
        if let Some(limit) = room.length.filter(|&limit| length > u128::from(limit)) {
            return Err(ScheduleFault::TooLong { step, track, cars: cars.to_vec(), length, limit });
        }
        Ok(())
    }

    /// Checks that each outbound train now stands alone and sorted on a track.
    ///
    /// # Errors
    /// With the first fault found.
    pub fn finish(&self) -> Result<Shunted, ScheduleFault> {
        let pulls = self.steps.checked_sub(1).ok_or(ScheduleFault::NoFirstHump)?;
        let outbound_of = self.yard.outbound_of(self.train)?;
        let mut homes = BTreeMap::new();
        for (track, (cars, _)) in (1..).zip(&self.standing) {
            let Some(&first) = cars.first() else { continue };
            let outbound = outbound_of[first - 1];
            if let Some(&other) = cars.iter().find(|&&car| outbound_of[car - 1] != outbound) {
                return Err(ScheduleFault::Mixed { track, cars: [first, other] });
            }
            if let Some(home) = homes.insert(outbound, track) {
                let cars = [self.cars_on(home)[0], first];
                return Err(ScheduleFault::Scattered { cars, tracks: [home, track] });
            }
        }
        let depart =
            |(outbound, track)| Ok(Departure { outbound, track, order: self.order_on(track)? });
        let departures = homes.into_iter().map(depart).collect::<Result<_, _>>()?;
        Ok(Shunted { pulls, cars_moved: self.cars_moved, departures })
    }

    /// A track is sorted if its cars, taken as a train, are a valid plan on one track.
    fn order_on(&self, track: usize) -> Result<Vec<usize>, ScheduleFault> {
        let cars = self.cars_on(track);
        let train: Vec<_> = cars.iter().map(|car| self.train[car - 1]).collect();
        let rules = Rules { orders: self.yard.orders.clone(), ..Rules::default() };
        let car = |place: usize| cars[place - 1];
        let sorted = replay(&train, &vec![1; train.len()], &rules);
        sorted.map(|outbound| outbound.order).map_err(|fault| match fault {
            PlanFault::Split { destination, before, between, after } => {
                let (before, after) = (car(before), car(after));
                let between = between.into_iter().map(car).collect();
                ScheduleFault::Split { track, destination, before, between, after }
            }
            PlanFault::OutOfOrder { first, second } => {
                ScheduleFault::OutOfOrder { track, first, second }
            }
            _ => unreachable!("one track without limits has no other fault"),
        })
    }

    pub(crate) fn cars_moved(&self) -> usize {
        self.cars_moved
    }
}
