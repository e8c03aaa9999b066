//! Cars in a yard as the verifier sees them, and its faults in the user's names.

use itertools::Itertools;
use tmp_brute::{Room, ScheduleFault, Terms};
use tmp_core::{Car, Destination, Track};
use tmp_formats::Length;
use tmp_formats::shunting::{Outbound, Site, TrackSpec};

use super::Fault;

/// A site in plain numbers. A destination is its index, and cars and tracks count from 1. The
/// verifier deals the cars itself.
pub(crate) struct YardSubject<'a> {
    pub(crate) site: &'a Site,
    pub(crate) train: Vec<usize>,
    pub(crate) yard: tmp_brute::Yard,
}

fn indices(destinations: &[Destination]) -> Vec<usize> {
    destinations.iter().map(|to| to.index()).collect()
}

impl<'a> YardSubject<'a> {
    pub(crate) fn new(site: &'a Site) -> Self {
        let (consist, spec) = (site.consist(), site.yard());
        let find = |names: &Vec<String>| {
            names.iter().filter_map(|name| consist.find(name)).map(Destination::index).collect()
        };
        let room = |track: &TrackSpec| {
            let mut room = Room::default();
            (room.capacity, room.length) = (track.capacity, track.length.map(Length::millionths));
            room.closed = track.closed;
            room
        };
        let terms = |train: &Outbound| {
            let (wanted, mut terms) = (&spec.outbound()[train.index], Terms::default());
            let number = |name: &String| spec.find_track(name).map(Track::number);
            (terms.first, terms.last) = (find(&wanted.first), find(&wanted.last));
            (terms.tracks, terms.max_cars) = (wanted.tracks, wanted.max_cars);
            terms.orders = vec![find(&wanted.order)];
            terms.on = wanted.on.as_ref().map(|on| on.iter().filter_map(number).collect());
            terms.reserved = train.reserved.iter().map(|car| car.number()).collect();
            terms
        };
        let origins = consist.train().iter().map_while(|(car, _)| site.instance().origin_of(car));

        let mut yard = tmp_brute::Yard::default();
        yard.tracks = spec.tracks().iter().map(room).collect();
        yard.lengths = site.car_lengths().to_vec();
        yard.standing = origins.map(Track::number).collect();
        yard.orders = consist.rules().orders.iter().map(find).collect();
        if !spec.outbound().is_empty() {
            yard.outbound = site.outbound().iter().map(|it| indices(&it.destinations)).collect();
            yard.terms = site.outbound().iter().map(terms).collect();
        }
        yard.stay.destinations = find(&spec.stay().destinations);
        yard.stay.together = find(&spec.stay().together);
        yard.stay.others = spec.stay().others;
        Self { site, train: consist.train().iter().map(|(_, to)| to.index()).collect(), yard }
    }

    /// Checks that the solver's trains are the verifier's, given the cars on each track.
    pub(crate) fn compare_departures<'t>(
        ours: &[tmp_core::Departure],
        theirs: &[tmp_brute::Departure],
        cars_on: impl Fn(usize) -> &'t [usize],
    ) -> Result<(), Fault> {
        let agree = |(ours, theirs): (&tmp_core::Departure, &tmp_brute::Departure)| {
            let cars = theirs.tracks.iter().flat_map(|&track| cars_on(track)).copied();
            (ours.outbound, ours.track.number()) == (theirs.outbound, theirs.track)
                && ours.tracks.iter().map(|track| track.number()).eq(theirs.tracks.iter().copied())
                && indices(&ours.order) == theirs.order
                && ours.cars.iter().map(|car| car.number()).eq(cars)
        };
        match ours.len() == theirs.len() && ours.iter().zip(theirs).all(agree) {
            true => Ok(()),
            false => Err("other trains are formed".to_owned()),
        }
    }

    /// The order of coupling that the solver gives for each of its trains.
    pub(crate) fn couplings(ours: &[tmp_core::Departure]) -> tmp_brute::Couplings {
        let numbers = |tracks: &[Track]| tracks.iter().map(|track| track.number()).collect();
        ours.iter().map(|train| (train.outbound, numbers(&train.tracks))).collect()
    }

    pub(crate) fn track(&self, number: usize) -> String {
        let name = |track| self.site.track_name(track).into_owned();
        Track::from_number(number).map_or_else(|| number.to_string(), name)
    }

    pub(crate) fn tracks(&self, numbers: &[usize]) -> String {
        let noun = if numbers.len() == 1 { "track" } else { "tracks" };
        format!("{noun} {}", numbers.iter().map(|&number| self.track(number)).join(", "))
    }

    pub(crate) fn cars(&self, numbers: &[usize]) -> String {
        let cars = numbers.iter().copied().filter_map(Car::from_number).collect_vec();
        self.site.consist().name_cars(&cars)
    }

    pub(super) fn label(&self, destination: usize) -> &str {
        self.site.consist().label(Destination::from_index(destination))
    }

    fn title(&self, outbound: usize) -> &str {
        self.site.outbound().get(outbound).map_or("a train", |train| &train.title)
    }

    fn taker(&self, number: usize) -> Option<&str> {
        Some(&self.site.taker(Car::from_number(number)?)?.title)
    }

    /// The car with `number`, and what becomes of it.
    fn fate(&self, number: usize) -> String {
        let car = self.cars(&[number]);
        match self.taker(number) {
            Some(train) => format!("{car} for {train}"),
            None if self.yard.stay.together.contains(&self.train[number - 1]) => {
                format!("{car} of a block that stays together")
            }
            None => format!("{car} that stays"),
        }
    }

    /// The last of `cars`, for which the track with `number` has no room.
    fn excess(&self, number: usize, cars: &[usize]) -> String {
        let mut length = 0;
        let fits = |&(count, &car): &(usize, &usize)| {
            length += self.yard.length_of(&[car]);
            self.yard.tracks[number - 1].holds(count, length)
        };
        let fitting = (1..).zip(cars).take_while(fits).count();
        format!("there is no room for {}", self.cars(&cars[fitting..]))
    }

    /// A `fault` of the step that is called `step`.
    pub(crate) fn explain(&self, fault: &ScheduleFault, step: &str) -> Fault {
        match *fault {
            ScheduleFault::NoSuchTrack { track, .. } => {
                format!("{step} names track {track}, and the yard has {}", self.yard.tracks.len())
            }
            ScheduleFault::Closed { track, .. } => {
                format!("{step} uses track {}, which is closed", self.track(track))
            }
            ScheduleFault::WrongSize { planned, ref cars, .. } if planned < cars.len() => {
                format!("{step} gives no track for {}", self.cars(&cars[planned..]))
            }
            ScheduleFault::WrongSize { ref cars, .. } if cars.is_empty() => {
                format!("{step} gives tracks for cars, and has none")
            }
            ScheduleFault::WrongSize { planned, ref cars, .. } => {
                format!("{step} gives tracks for {planned} cars, and has only {}", self.cars(cars))
            }
            ScheduleFault::TooManyCars { track, ref cars, capacity, .. } => format!(
                "after {step}, track {} has {} cars and holds {capacity}: {}",
                self.track(track),
                cars.len(),
                self.excess(track, cars)
            ),
            ScheduleFault::TooLong { track, ref cars, length, limit, .. } => format!(
                "after {step}, the cars on track {} have a length of {}, and the track of {}: {}",
                self.track(track),
                Length::from_millionths(length.try_into().unwrap_or(u64::MAX)),
                Length::from_millionths(limit),
                self.excess(track, cars)
            ),
            _ => self.explain_end(fault),
        }
    }

    /// A `fault` in how the cars stand when all work is done.
    pub(crate) fn explain_end(&self, fault: &ScheduleFault) -> Fault {
        let cause = match *fault {
            ScheduleFault::Mixed { track, cars } => {
                let [first, other] = cars.map(|car| self.fate(car));
                format!("track {} holds both {first} and {other}", self.track(track))
            }
            ScheduleFault::Scattered { cars, tracks } => {
                let [first, other] = [0, 1].map(|at| {
                    format!("{} on track {}", self.cars(&[cars[at]]), self.track(tracks[at]))
                });
                let train = self.taker(cars[0]).unwrap_or("a train");
                format!("{train} is not on one track: it has {first} and {other}")
            }
            ScheduleFault::TooManyTracks { outbound, ref tracks, allowed } => {
                let (train, tracks) = (self.title(outbound), self.tracks(tracks));
                format!("{train} stands on {tracks}, and may have only {allowed}")
            }
            ScheduleFault::WrongTrack { outbound, track } => {
                let (train, track) = (self.title(outbound), self.track(track));
                format!("{train} stands on track {track}, where it may not end")
            }
            ScheduleFault::WrongCoupling { outbound, ref stated, ref tracks } => {
                let [stated, tracks] = [stated, tracks].map(|list| self.tracks(list));
                format!("{} stands on {tracks}, and `outbound` says {stated}", self.title(outbound))
            }
            ScheduleFault::BlockScattered { destination, ref tracks } => {
                let (label, tracks) = (self.label(destination), self.tracks(tracks));
                format!("{label} is to stay together, and stands on {tracks}")
            }
            ScheduleFault::Split { track, destination, before, ref between, after } => format!(
                "destination {} is split on track {}: between {} and {} {} {}",
                self.label(destination),
                self.track(track),
                self.cars(&[before]),
                self.cars(&[after]),
                if between.len() == 1 { "stands" } else { "stand" },
                self.cars(between),
            ),
            ScheduleFault::OutOfOrder { track, first, second } => {
                let late = self.train.iter().positions(|&to| to == first).map(|index| index + 1);
                format!(
                    "{} must stand before {} on track {}, and {} must come in earlier",
                    self.label(first),
                    self.label(second),
                    self.track(track),
                    self.cars(&late.collect_vec())
                )
            }
            _ => return fault.to_string(),
        };
        format!("after the last step, {cause}")
    }
}
