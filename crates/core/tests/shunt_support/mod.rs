//! One case of shunting, for the solver and for the verifier.

#![allow(dead_code, reason = "each test program uses a part")]

pub(crate) mod keys;

use std::time::Duration;

use itertools::Itertools;
use tmp_core::{Car, Destination, Options, OutboundTrain, Room, Rules, ShuntStatus, Shunting};
use tmp_core::{Stay, Track, Train, Yard, shunt};

/// Destinations are indices, numbered by first car.
#[derive(Debug)]
pub(crate) struct Case {
    pub(crate) cars: Vec<usize>,
    pub(crate) yard: tmp_brute::Yard,
}

pub(crate) fn ids(list: &[usize]) -> Vec<Destination> {
    list.iter().map(|&to| Destination::from_index(to)).collect()
}

fn tracks(numbers: &[usize]) -> Vec<Track> {
    numbers.iter().map(|&number| Track::from_number(number).unwrap()).collect()
}

pub(crate) fn room(room: &tmp_brute::Room) -> Room {
    let open = if room.closed { Room::new().closed() } else { Room::new() };
    room.length.into_iter().fold(room.capacity.into_iter().fold(open, Room::capacity), Room::length)
}

fn outbound(destinations: &[usize], terms: &tmp_brute::Terms) -> OutboundTrain {
    let train = OutboundTrain::new(ids(destinations))
        .first(ids(&terms.first))
        .last(ids(&terms.last))
        .tracks(terms.tracks.unwrap_or(1))
        .reserve(terms.reserved.iter().map(|&car| Car::from_number(car).unwrap()));
    let train = terms.orders.iter().fold(train, |train, order| train.order(ids(order)));
    let train = terms.on.iter().fold(train, |train, on| train.on(tracks(on)));
    terms.max_cars.into_iter().fold(train, OutboundTrain::max_cars)
}

impl Case {
    pub(crate) fn new(labels: impl IntoIterator<Item = usize>, tracks: usize) -> Self {
        let cars = Train::new(labels).unwrap().iter().map(|(_, to)| to.index()).collect();
        let mut yard = tmp_brute::Yard::default();
        yard.tracks = vec![tmp_brute::Room::default(); tracks];
        Self { cars, yard }
    }

    pub(crate) fn destinations(&self) -> usize {
        self.cars.iter().max().unwrap() + 1
    }

    pub(crate) fn solver_yard(&self) -> Yard {
        let given = &self.yard;
        let stay = Stay::new().destinations(ids(&given.stay.destinations));
        let stay = stay.together(ids(&given.stay.together));
        let timed = |(at, room)| {
            given.times.tracks.get(at).into_iter().copied().fold(room, Room::milliseconds)
        };
        let yard = Yard::with_rooms(given.tracks.iter().map(room).enumerate().map(timed))
            .standing(tracks(&given.standing))
            .car_lengths(given.lengths.iter().copied())
            .stay(if given.stay.others { stay.others() } else { stay });
        let terms = given.terms.iter().cloned().chain(std::iter::repeat_with(Default::default));
        let trains = given.outbound.iter().zip(terms).map(|(list, terms)| outbound(list, &terms));
        trains.fold(yard, Yard::form)
    }

    /// Solves the case, and replays the schedule if there is one.
    pub(crate) fn shunt(&self, pulls: Option<usize>, options: Options) -> Shunting {
        let rules = self.yard.orders.iter().fold(Rules::new(), |all, list| all.order(ids(list)));
        let train = Train::new(&self.cars).unwrap();
        let shunting = shunt(&train, &self.solver_yard(), pulls, &options.rules(rules)).unwrap();
        let Some(schedule) = &shunting.schedule else { return shunting };

        let numbers = |tracks: &[Track]| tracks.iter().map(|on| on.number()).collect_vec();
        let mut replay = tmp_brute::Tracks::new(&self.cars, &self.yard).unwrap();
        for hump in schedule.humps() {
            replay.hump(hump.pull.map(Track::number), &numbers(&hump.to)).unwrap();
        }
        let couplings = schedule.departures().iter().map(|it| (it.outbound, numbers(&it.tracks)));
        let (replayed, effort) = (replay.couple(&couplings.collect()).unwrap(), schedule.effort());
        assert_eq!((replayed.pulls, replayed.cars_moved), (effort.pulls, effort.cars_moved));
        for (seen, said) in replayed.departures.iter().zip_eq(schedule.departures()) {
            assert_eq!((seen.track, &ids(&seen.order)), (said.track.number(), &said.order));
        }
        shunting
    }

    /// Checks the answer under each number of pulls against `least`, the fewest cars moved there by
    /// the search of all moves, and then the answer for the fewest pulls. Returns those, if any.
    pub(crate) fn agrees(&self, least: &[Option<usize>], options: &Options) -> Option<usize> {
        let options = || options.clone().threads(1).time_limit(Duration::from_secs(600));
        let outcome = |shunting: &Shunting| {
            let effort = shunting.schedule.as_ref().map(|schedule| schedule.effort());
            (shunting.status, effort.map(|effort| (effort.pulls, effort.cars_moved)))
        };
        let expected = |moved: Option<usize>| match moved {
            None => (ShuntStatus::Infeasible, None),
            Some(_) => (ShuntStatus::Optimal, least.iter().position(|&it| it == moved).zip(moved)),
        };
        let fewest = least.iter().position(Option::is_some);
        for (pulls, &moved) in least.iter().enumerate() {
            let shunting = self.shunt(Some(pulls), options());
            assert_eq!(outcome(&shunting), expected(moved), "{pulls} pulls for {self:?}");
            assert!(fewest.is_none_or(|it| shunting.lower_bound.pulls <= it), "{self:?}");
        }
        let (moved, shunting) = (least[fewest?], self.shunt(None, options()));
        assert_eq!(outcome(&shunting), expected(moved), "{self:?}");
        let schedule = shunting.schedule.unwrap();
        assert_eq!(shunting.lower_bound, schedule.effort(), "{self:?}");
        if fewest == Some(0) {
            let taken = schedule.departures().iter().map(|train| train.tracks.len()).sum();
            assert_eq!(Some(taken), tmp_brute::fewest_tracks(&self.cars, &self.yard), "{self:?}");
        }
        fewest
    }
}
