//! One case of shunting, for the solver and for the verifier.

use itertools::Itertools;
use tmp_core::{Destination, Options, Room, Rules, Shunting, Train, Yard, shunt};

/// Destinations are indices, numbered by first car.
pub(crate) struct Case {
    pub(crate) cars: Vec<usize>,
    pub(crate) yard: tmp_brute::Yard,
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

    /// Solves the case, and replays the schedule if there is one.
    pub(crate) fn shunt(&self, pulls: Option<usize>, options: Options) -> Shunting {
        let ids = |list: &[usize]| list.iter().map(|&to| Destination::from_index(to)).collect_vec();
        let room = |room: &tmp_brute::Room| {
            let limited = room.capacity.map_or(Room::new(), |cars| Room::new().capacity(cars));
            room.length.map_or(limited, |length| limited.length(length))
        };
        let yard = Yard::with_rooms(self.yard.tracks.iter().map(room));
        let yard = self.yard.outbound.iter().fold(yard, |yard, list| yard.outbound(ids(list)));
        let yard = yard.car_lengths(self.yard.lengths.iter().copied());
        let rules = self.yard.orders.iter().fold(Rules::new(), |all, list| all.order(ids(list)));
        let train = Train::new(&self.cars).unwrap();
        let shunting = shunt(&train, &yard, pulls, &options.rules(rules)).unwrap();

        if let Some(schedule) = &shunting.schedule {
            let steps = schedule.humps().iter().map(|hump| {
                (
                    hump.pull.map(|on| on.number()),
                    hump.to.iter().map(|to| to.number()).collect_vec(),
                )
            });
            let replayed = tmp_brute::replay_schedule(&self.cars, &self.yard, steps).unwrap();
            let effort = schedule.effort();
            assert_eq!((replayed.pulls, replayed.cars_moved), (effort.pulls, effort.cars_moved));
            for (seen, said) in replayed.departures.iter().zip_eq(schedule.departures()) {
                assert_eq!((seen.track, &ids(&seen.order)), (said.track.number(), &said.order));
            }
        }
        shunting
    }
}
