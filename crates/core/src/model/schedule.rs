//! Which car rolls to which track, at the first hump and at each pull.

use itertools::Itertools;

use crate::{Car, Cost, Destination, Instance, Measure, Track, YardState};

/// An amount of shunting work. Less is better, pulls first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Effort {
    /// The times that a track is emptied and humped again.
    pub pulls: usize,
    /// Each car in each pull. The first hump does not count.
    pub cars_moved: usize,
}

impl Effort {
    /// The same as a [`Cost`]: pulls first or, where a number of pulls is `allowed`, cars first.
    #[doc(hidden)]
    pub fn cost(self, allowed: Option<usize>) -> Cost {
        let (pulls, cars) = (self.pulls as u64, self.cars_moved as u64);
        match allowed {
            None => Cost::of(Measure::Pulls, pulls).then(Measure::CarsMoved, cars),
            Some(_) => Cost::of(Measure::CarsMoved, cars).then(Measure::Pulls, pulls),
        }
    }

    /// The pulls and the cars moved of `cost`, if it counts both.
    #[doc(hidden)]
    pub fn of(cost: Cost) -> Option<Self> {
        let count = |measure| usize::try_from(cost.get(measure)?).ok();
        Some(Self { pulls: count(Measure::Pulls)?, cars_moved: count(Measure::CarsMoved)? })
    }
}

/// One trip over the hump.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Hump {
    /// The track that is emptied; `None` for the inbound train.
    pub pull: Option<Track>,
    /// The cars as they roll.
    pub cars: Vec<Car>,
    /// The track of each of those cars.
    pub to: Vec<Track>,
}

/// An outbound train as it stands in the end.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Departure {
    /// The first of its tracks.
    pub track: Track,
    /// Its destinations, from the head.
    pub order: Vec<Destination>,
    /// Its cars, from the head.
    pub cars: Vec<Car>,
    /// Its index among the yard's outbound trains, from 0.
    pub outbound: usize,
    /// The tracks that it has to itself, in the order of coupling from the head.
    pub tracks: Vec<Track>,
}

/// The humps that form every outbound train. In one from [`shunt`](crate::shunt), no pull is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    humps: Vec<Hump>,
    departures: Vec<Departure>,
}

impl Schedule {
    /// The schedule of `steps`, each the track that is pulled (`None` for the first hump) and the
    /// track of each car as it rolls.
    ///
    /// # Errors
    /// If they are no valid schedule for `instance`. `tmp-brute` says why in detail.
    pub fn new(
        instance: &Instance,
        steps: impl IntoIterator<Item = (Option<Track>, Vec<Track>)>,
    ) -> Result<Self, ScheduleError> {
        let mut builder = ScheduleBuilder::new(instance);
        steps.into_iter().try_for_each(|(pull, to)| builder.step(pull, to))?;
        builder.finish()
    }

    /// The first hump, and then each pull.
    pub fn humps(&self) -> &[Hump] {
        &self.humps
    }

    /// The outbound trains that have a car, in the yard's order.
    pub fn departures(&self) -> &[Departure] {
        &self.departures
    }

    /// The pulls and the cars moved.
    pub fn effort(&self) -> Effort {
        let pulls = &self.humps[1..];
        Effort { pulls: pulls.len(), cars_moved: pulls.iter().map(|pull| pull.cars.len()).sum() }
    }
}

/// Why steps do not make a [`Schedule`]. Step 0 is the first hump.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ScheduleError {
    /// This step does not name an open track to pull and one for each car, or it overfills one.
    #[error("step {0} of the schedule cannot be carried out")]
    Impossible(usize),
    /// After the last step some car is not where it may end.
    #[error("the schedule does not form every train")]
    Unfinished,
}

/// Writes a [`Schedule`] by moving the cars.
pub(crate) struct ScheduleBuilder<'a> {
    instance: &'a Instance,
    state: YardState,
    humps: Vec<Hump>,
}

impl<'a> ScheduleBuilder<'a> {
    pub(crate) fn new(instance: &'a Instance) -> Self {
        Self { instance, state: instance.start(), humps: Vec::new() }
    }

    pub(crate) fn state(&self) -> &YardState {
        &self.state
    }

    /// Humps the inbound cars, or pulls the track of that index unless it is empty, and rolls each
    /// car `to` the track of that index.
    pub(crate) fn hump(
        &mut self,
        pull: Option<usize>,
        to: impl FnMut(Car) -> usize,
    ) -> Result<(), ScheduleError> {
        let pull = pull.map(Track::from_index);
        let to = self.state.rolling(pull).iter().copied().map(to).map(Track::from_index);
        let to = to.collect_vec();
        if pull.is_some() && to.is_empty() { Ok(()) } else { self.step(pull, to) }
    }

    fn step(&mut self, pull: Option<Track>, to: Vec<Track>) -> Result<(), ScheduleError> {
        let (instance, failure) = (self.instance, ScheduleError::Impossible(self.humps.len()));
        let targets = to.iter().copied().dedup().sorted_unstable().dedup().collect_vec();
        let is_open = |&track: &Track| {
            track.index() < instance.yard().tracks() && !instance.room(track).closed
        };
        let is_well_formed = pull.is_none() == self.humps.is_empty()
            && pull.iter().chain(&targets).all(is_open)
            && self.state.rolling(pull).len() == to.len();
        if !is_well_formed {
            return Err(failure);
        }
        let cars = self.state.hump(pull, &to);
        self.humps.push(Hump { pull, cars, to });
        instance.overfull(&self.state, targets).map_or(Ok(()), |_| Err(failure))
    }

    pub(crate) fn finish(self) -> Result<Schedule, ScheduleError> {
        let departures = self.instance.departures(&self.state).filter(|_| !self.humps.is_empty());
        Ok(Schedule { humps: self.humps, departures: departures.ok_or(ScheduleError::Unfinished)? })
    }
}
