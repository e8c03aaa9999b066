//! The way to the verifier for schedules, and back to the user's names.

use std::collections::HashMap;
use std::time::Duration;

use itertools::Itertools;
use tmp_brute::{Room, ScheduleFault, Shunted, Tracks};
use tmp_core::{Car, Destination, Effort, Hump, Obstacle, Schedule, ShuntStatus, Track};
use tmp_formats::Length;
use tmp_formats::shunting::{ClaimedMoves, ClaimedStep, ShuntReport, Site, TrackSpec};
use tmp_formats::write::certificate_json;

use crate::audit::{Fault, parse_certificate};
use crate::{Error, Planner};

/// A train in its yard as the verifier sees it. A destination is its index.
pub(crate) struct Replay<'a> {
    site: &'a Site,
    train: Vec<usize>,
    yard: tmp_brute::Yard,
}

impl<'a> Replay<'a> {
    pub(crate) fn new(site: &'a Site) -> Self {
        let indices = |list: &Vec<Destination>| list.iter().map(|to| to.index()).collect();
        let room = |track: &TrackSpec| {
            let mut room = Room::default();
            (room.capacity, room.length) = (track.capacity, track.length.map(Length::millionths));
            room
        };
        let mut yard = tmp_brute::Yard::default();
        yard.tracks = site.yard().tracks().iter().map(room).collect();
        yard.lengths = site.car_lengths().to_vec();
        yard.outbound = site.outbound().iter().map(|train| indices(&train.destinations)).collect();
        yard.orders = site.orders().iter().map(indices).collect();
        let train = site.consist().train().iter().map(|(_, to)| to.index()).collect();
        Self { site, train, yard }
    }

    /// Replays a schedule of our own, and checks the cars that it lists along the way.
    fn schedule(&self, schedule: &Schedule) -> Result<Shunted, Fault> {
        let mut tracks = Tracks::new(&self.train, &self.yard).map_err(|fault| fault.to_string())?;
        let numbers = |cars: &[Car]| cars.iter().map(|car| car.number()).collect_vec();
        for (step, Hump { pull, cars, to, .. }) in schedule.humps().iter().enumerate() {
            let pull = pull.map(Track::number);
            if numbers(cars) != self.rolling(&tracks, pull) {
                return Err(format!("other cars roll in step {step}"));
            }
            let to = to.iter().map(|track| track.number()).collect_vec();
            tracks.hump(pull, &to).map_err(|fault| fault.to_string())?;
        }
        let replayed = tracks.finish().map_err(|fault| fault.to_string())?;
        let agree = |(ours, theirs): (&tmp_core::Departure, &tmp_brute::Departure)| {
            ours.track.number() == theirs.track
                && ours.order.iter().map(|to| to.index()).eq(theirs.order.iter().copied())
                && numbers(&ours.cars) == tracks.cars_on(theirs.track)
        };
        let (ours, theirs, effort) =
            (schedule.departures(), &replayed.departures, schedule.effort());
        if ours.len() != theirs.len() || !ours.iter().zip(theirs).all(agree) {
            Err("other trains are formed".to_owned())
        } else if (effort.pulls, effort.cars_moved) != (replayed.pulls, replayed.cars_moved) {
            Err("the schedule takes other work".to_owned())
        } else {
            Ok(replayed)
        }
    }

    /// Replays the steps of a file.
    pub(crate) fn steps(&self, steps: Vec<ClaimedStep>) -> Result<Shunted, Fault> {
        let in_the_end = |fault| self.explain(&fault, "the end");
        let mut tracks = Tracks::new(&self.train, &self.yard).map_err(in_the_end)?;
        for (index, ClaimedStep { number, pull, moves, .. }) in steps.into_iter().enumerate() {
            let step = match (index, pull) {
                (0, None) => "the first hump".to_owned(),
                (0, Some(_)) => return Err(ScheduleFault::NoFirstHump.to_string()),
                (_, None) => return Err(format!("step {number} names no track to pull")),
                (_, Some(track)) => format!("pull {number} (from track {})", self.track(track)),
            };
            let to = match moves {
                ClaimedMoves::InOrder(to) => to,
                ClaimedMoves::ByCar(rows) => self.line_up(&tracks, pull, &rows, &step)?,
            };
            tracks.hump(pull, &to).map_err(|fault| self.explain(&fault, &step))?;
        }
        tracks.finish().map_err(in_the_end)
    }

    /// The numbers of the cars that roll next.
    fn rolling(&self, tracks: &Tracks, pull: Option<usize>) -> Vec<usize> {
        pull.map_or_else(|| (1..=self.train.len()).collect(), |from| tracks.cars_on(from).to_vec())
    }

    /// The track of each car as it rolls, if the `rows` of `step` name just those cars, once each.
    fn line_up(
        &self,
        tracks: &Tracks,
        pull: Option<usize>,
        rows: &[(usize, Car, Track)],
        step: &str,
    ) -> Result<Vec<usize>, Fault> {
        let rolling = self.rolling(tracks, pull);
        let places: HashMap<usize, usize> = rolling.iter().copied().zip(0..).collect();
        let mut given = vec![None; rolling.len()];
        for &(line, car, track) in rows {
            let named = || self.cars(&[car.number()]);
            let Some(&place) = places.get(&car.number()) else {
                let holds_it = |&track: &usize| tracks.cars_on(track).contains(&car.number());
                let home = (1..=self.yard.tracks.len()).find(holds_it).unwrap_or_default();
                let (car, home) = (named(), self.track(home));
                return Err(format!(
                    "line {line}: {step} lists {car}, which stands on track {home}"
                ));
            };
            if let Some((first, _)) = given[place].replace((line, track.number())) {
                return Err(format!("lines {first} and {line}: {step} lists {} twice", named()));
            }
        }
        let lost =
            given.iter().positions(Option::is_none).map(|place| rolling[place]).collect_vec();
        if !lost.is_empty() {
            return Err(format!("{step} has no row for {}", self.cars(&lost)));
        }
        Ok(given.into_iter().flatten().map(|(_, track)| track).collect())
    }

    /// The pulls that the JSON `certificate` proves by the cars of the train of index `outbound`.
    pub(crate) fn proved_pulls(&self, outbound: usize, certificate: &str) -> Result<usize, Fault> {
        let certificate = parse_certificate(certificate)?;
        tmp_brute::proved_pulls(&self.train, &self.yard, outbound, &certificate)
            .map_err(|fault| fault.to_string())
    }

    pub(crate) fn track(&self, number: usize) -> String {
        let name = |track| self.site.track_name(track).into_owned();
        Track::from_number(number).map_or_else(|| number.to_string(), name)
    }

    fn cars(&self, numbers: &[usize]) -> String {
        let cars = numbers.iter().copied().filter_map(Car::from_number).collect_vec();
        self.site.consist().name_cars(&cars)
    }

    fn label(&self, destination: usize) -> &str {
        self.site.consist().label(Destination::from_index(destination))
    }

    /// The outbound train of the car with `number`.
    fn taker(&self, number: usize) -> &str {
        let to = Destination::from_index(self.train[number - 1]);
        let train = self.site.outbound().iter().find(|train| train.destinations.contains(&to));
        train.map_or("no train", |train| &train.title)
    }

    /// The last of `cars`, for which the track with `number` has no room.
    fn excess(&self, number: usize, cars: &[usize]) -> String {
        let room = self.yard.tracks[number - 1];
        let mut length = 0u128;
        let overflows = |(place, &car): (usize, &usize)| {
            length += u128::from(self.yard.lengths.get(car - 1).copied().unwrap_or(0));
            room.capacity.is_some_and(|capacity| place >= capacity)
                || room.length.is_some_and(|limit| length > u128::from(limit))
        };
        let first = cars.iter().enumerate().position(overflows).unwrap_or(0);
        format!("there is no room for {}", self.cars(&cars[first..]))
    }

    fn explain(&self, fault: &ScheduleFault, step: &str) -> Fault {
        match *fault {
            ScheduleFault::NoSuchTrack { track, .. } => {
                format!("{step} names track {track}, and the yard has {}", self.yard.tracks.len())
            }
            ScheduleFault::WrongSize { planned, ref cars, .. } if planned < cars.len() => {
                format!("{step} gives no track for {}", self.cars(&cars[planned..]))
            }
            ScheduleFault::WrongSize { ref cars, .. } if cars.is_empty() => {
                format!("{step} gives tracks for cars, and that track is empty")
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

    fn explain_end(&self, fault: &ScheduleFault) -> Fault {
        let cause = match *fault {
            ScheduleFault::Mixed { track, cars } => {
                let [first, other] =
                    cars.map(|car| format!("{} for {}", self.cars(&[car]), self.taker(car)));
                format!("track {} holds both {first} and {other}", self.track(track))
            }
            ScheduleFault::Scattered { cars, tracks } => {
                let [first, other] = [0, 1].map(|at| {
                    format!("{} on track {}", self.cars(&[cars[at]]), self.track(tracks[at]))
                });
                format!("{} is not on one track: it has {first} and {other}", self.taker(cars[0]))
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

/// The work of a schedule that takes no search, if there is one. It is replayed, so
/// that no verdict rests on the solver.
pub(crate) fn first_effort(site: &Site) -> Result<Option<Effort>, Error> {
    let (shunting, _) =
        Planner::new().threads(1).time_limit(Duration::ZERO).search_yard(site, None)?;
    let schedule =
        shunting.schedule.filter(|schedule| Replay::new(site).schedule(schedule).is_ok());
    Ok(schedule.map(|schedule| schedule.effort()))
}

/// Checks a result of our own before anyone sees it.
pub(super) fn check(report: &ShuntReport) -> Result<(), Fault> {
    let (replay, shunting) = (Replay::new(&report.site), &report.shunting);
    let bound = shunting.lower_bound;
    if let Some(proof) = &shunting.certificate {
        let proved = replay.proved_pulls(proof.outbound, &certificate_json(&proof.certificate))?;
        if proved < proof.pulls {
            return Err(format!("the certificate proves only {proved} pulls"));
        }
    }
    let is_allowed = |pulls| report.pulls_asked.is_none_or(|asked| pulls <= asked);
    let follows = match (&shunting.schedule, shunting.status) {
        (Some(schedule), status) => {
            let Shunted { pulls, cars_moved, .. } = replay.schedule(schedule)?;
            let meets_bounds = cars_moved == bound.cars_moved
                && (pulls == bound.pulls || report.pulls_asked.is_some());
            is_allowed(pulls)
                && bound.pulls <= pulls
                && bound.cars_moved <= cars_moved
                && (status == ShuntStatus::Feasible
                    || status == ShuntStatus::Optimal && meets_bounds)
        }
        (None, ShuntStatus::Infeasible) => match shunting.obstacle {
            Some(Obstacle::TooFewPulls { needed, .. }) => {
                !is_allowed(needed) || needed > tmp_core::Yard::MAX_PULLS
            }
            ref obstacle => obstacle.is_some(),
        },
        (None, status) => status == ShuntStatus::Unknown,
    };
    if follows { Ok(()) } else { Err("its status does not follow from its bounds".to_owned()) }
}
