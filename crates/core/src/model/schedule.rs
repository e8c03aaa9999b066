//! Which car rolls to which track, at the first hump and at each pull.

use itertools::Itertools;

use crate::{Car, Destination, Track, Train};

/// An amount of shunting work. Less is better, pulls first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Effort {
    /// The times that a track is emptied and humped again.
    pub pulls: usize,
    /// Each car in each pull. The first hump does not count.
    pub cars_moved: usize,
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
    /// The track that it has to itself.
    pub track: Track,
    /// Its destinations, from the first car in.
    pub order: Vec<Destination>,
    /// Its cars, first in first.
    pub cars: Vec<Car>,
}

/// The humps that form every outbound train. No pull is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Schedule {
    humps: Vec<Hump>,
    departures: Vec<Departure>,
}

impl Schedule {
    /// The first hump, and then each pull.
    pub fn humps(&self) -> &[Hump] {
        &self.humps
    }

    /// The outbound trains, in the yard's order.
    pub fn departures(&self) -> &[Departure] {
        &self.departures
    }

    /// The pulls and the cars moved.
    pub fn effort(&self) -> Effort {
        let pulls = &self.humps[1..];
        Effort { pulls: pulls.len(), cars_moved: pulls.iter().map(|pull| pull.cars.len()).sum() }
    }
}

/// Writes a [`Schedule`] by moving the cars.
pub(crate) struct Shunter<'a> {
    train: &'a Train,
    standing: Vec<Vec<Car>>,
    humps: Vec<Hump>,
}

impl<'a> Shunter<'a> {
    /// Humps the inbound train, each car `to` the track of that index.
    pub(crate) fn start(train: &'a Train, tracks: usize, to: impl FnMut(Car) -> usize) -> Self {
        let mut shunter = Self { train, standing: vec![Vec::new(); tracks], humps: Vec::new() };
        shunter.roll(None, train.iter().map(|(car, _)| car).collect(), to);
        shunter
    }

    /// Pulls `track` unless it is empty, and returns the number of cars moved.
    pub(crate) fn pull(&mut self, track: usize, to: impl FnMut(Car) -> usize) -> usize {
        let cars = std::mem::take(&mut self.standing[track]);
        let moved = cars.len();
        if moved > 0 {
            self.roll(Some(Track::from_index(track)), cars, to);
        }
        moved
    }

    fn roll(&mut self, pull: Option<Track>, cars: Vec<Car>, mut to: impl FnMut(Car) -> usize) {
        let to = cars.iter().map(|&car| Track::from_index(to(car))).collect_vec();
        for (&car, track) in cars.iter().zip(&to) {
            self.standing[track.index()].push(car);
        }
        self.humps.push(Hump { pull, cars, to });
    }

    /// Ends the work, with each outbound train on its track of `homes`.
    pub(crate) fn finish(mut self, homes: &[usize]) -> Schedule {
        let depart = |&home: &usize| {
            let cars = std::mem::take(&mut self.standing[home]);
            let order = cars.iter().map(|&car| self.train.destination_of(car)).dedup().collect();
            Departure { track: Track::from_index(home), order, cars }
        };
        let departures = homes.iter().map(depart).collect();
        Schedule { humps: self.humps, departures }
    }
}
