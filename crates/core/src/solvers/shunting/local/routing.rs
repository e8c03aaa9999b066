//! A design with a lane for each car. The cars are always in order, but bins may overflow, and a
//! car may be without a lane. Both have their price in the *energy*.

use std::ops::Range;
use std::sync::Arc;

use itertools::Itertools;

use super::bins::{Bins, Trip, load, members};
use super::design::{Design, Line, Variant};
use super::lanes::{Key, Lanes, NO_LANE, key};
use super::setup::Setup;
use crate::solvers::shunting::job::CARS;
use crate::solvers::shunting::routes::{self, Routes};
use crate::{Car, Effort, Schedule};

/// The energy of a pull that moves a car, and of a track that a train takes. They only break ties.
const A_PULL: f64 = 1.0 / 64.0;
const A_TRACK: f64 = 1.0 / 4096.0;

/// A car without a lane counts like this many too many, so that any lane through a full bin or two
/// is better.
const WITHOUT_LANE: f64 = 4.0;

/// The penalty of a car too many among `pulls` pulls. It must outweigh the detour round a full
/// track, which can take every pull.
pub(super) fn rate_for(pulls: usize) -> f64 {
    const LEAST: f64 = 2.0;
    const FOR_A_PULL: f64 = 1.25;
    LEAST + FOR_A_PULL * pulls as f64
}

#[derive(Clone)]
pub(super) struct Routing<'a> {
    pub(super) setup: &'a Setup<'a>,
    pub(super) design: Design,
    routes: Arc<Routes>,
    /// By group.
    pub(super) lanes: Vec<Arc<Lanes>>,
    /// By car, its lane in its group.
    pub(super) taken: Vec<u32>,
    pub(super) bins: Bins,
    /// By group, its cars that have no lane.
    pub(super) unplaced: Vec<usize>,
    /// By group, the cars moved on the lanes.
    pub(super) moved: Vec<usize>,
    /// The penalty of one car too many in a bin.
    pub(super) rate: f64,
}

impl<'a> Routing<'a> {
    /// `design` with no car on a lane, unless it takes too much memory.
    pub(super) fn new(setup: &'a Setup<'a>, design: Design, rate: f64) -> Option<Self> {
        let job = setup.job;
        let homes = design.lines.iter().map(|line| &line.homes[..]).collect_vec();
        let routes = Arc::new(setup.routes(&design.pulls, &homes)?);
        let mut routing = Self {
            setup,
            lanes: homes.iter().map(|homes| Arc::new(Lanes::new(&routes, homes))).collect(),
            routes,
            taken: vec![NO_LANE; job.sizes.len()],
            bins: Bins::new(&design.pulls, &job.rooms, job.total, rate),
            rate,
            unplaced: job.groups.iter().map(|group| group.total[CARS] as usize).collect(),
            moved: vec![0; job.groups.len()],
            design,
        };
        for cars in job.open.iter().map(|&track| job.standing_on(track)).filter(|it| !it.is_empty())
        {
            routing.bins.shift(
                Trip::default(),
                routing.first_bin(cars[0]),
                load(job.size_of(cars)),
            );
        }
        Some(routing)
    }

    /// The routing of `schedule`. A car whose route is not among the shortest gets no lane.
    pub(super) fn of(setup: &'a Setup<'a>, schedule: &Schedule) -> Option<Self> {
        let mut routing =
            Self::new(setup, Design::of(setup.job, schedule), rate_for(schedule.effort().pulls))?;
        let mut trips =
            setup.items.iter().map(|it| Trip { pulls: 0, home: it.origin }).collect_vec();
        for (step, hump) in schedule.humps().iter().enumerate() {
            for (car, to) in hump.cars.iter().zip(&hump.to) {
                let trip = &mut trips[car.index()];
                trip.pulls |= step.checked_sub(1).map_or(0, |pull| 1 << pull);
                trip.home = Some(to.index() as u16);
            }
        }
        for (index, group) in setup.job.groups.iter().enumerate() {
            group.cars().for_each(|car| routing.put_on(index, car, trips[car.index()]));
        }
        Some(routing)
    }

    /// The routing of `variant` in which each car keeps its route, where that still exists and its
    /// group's line is the same.
    pub(super) fn carried_to(&self, variant: Variant) -> Option<Self> {
        let Variant { design, sources } = variant;
        if design.pulls == self.design.pulls {
            let mut routing = self.clone();
            design
                .lines
                .into_iter()
                .enumerate()
                .for_each(|(group, line)| routing.set_line(group, line));
            return Some(routing);
        }
        let mut renumbered = vec![None; self.design.pulls.len()];
        for (pull, source) in sources.into_iter().enumerate() {
            source.inspect(|&source| renumbered[source] = Some(1 << pull));
        }
        let mut routing = Self::new(self.setup, design, self.rate)?;
        for group in 0..self.lanes.len() {
            if routing.design.lines[group] == self.design.lines[group] {
                for (car, trip) in self.trips(group) {
                    let pulls: Option<_> = members(trip.pulls).map(|pull| renumbered[pull]).sum();
                    pulls.inspect(|&pulls| routing.put_on(group, car, Trip { pulls, ..trip }));
                }
            }
        }
        Some(routing)
    }

    fn set_line(&mut self, group: usize, line: Line) {
        let old = &self.design.lines[group];
        if line.homes != old.homes {
            self.clear(group, 0..line.order.len());
            self.lanes[group] = Arc::new(Lanes::new(&self.routes, &line.homes));
        } else {
            let changed = old.order.iter().zip(&line.order).positions(|(old, new)| old != new);
            if let Some((first, last)) = changed.minmax().into_option() {
                self.clear(group, first..last + 1);
            }
        }
        self.design.lines[group] = line;
    }

    /// The cars of the block at `place` in the line of `group`.
    pub(super) fn block(&self, group: usize, place: usize) -> &'a [Car] {
        &self.setup.job.groups[group].blocks[self.design.lines[group].order[place]]
    }

    /// The first and the last key that cars of that block take.
    pub(super) fn span(&self, group: usize, place: usize) -> Option<(Key, Key)> {
        let lanes = self.block(group, place).iter().map(|&car| (self.taken[car.index()], car));
        let keys = lanes.filter(|it| it.0 != NO_LANE).map(|(lane, car)| key(lane as usize, car));
        keys.minmax().into_option()
    }

    /// The keys that the other blocks of `group` leave to those at `places`.
    pub(super) fn stretch(&self, group: usize, places: Range<usize>) -> Range<Key> {
        let mut later = places.end..self.design.lines[group].order.len();
        let before = (0..places.start).rev().find_map(|place| self.span(group, place));
        let after = later.find_map(|place| self.span(group, place));
        before.map_or(0, |(_, last)| last + 1)..after.map_or(Key::MAX, |(first, _)| first)
    }

    /// A standing car is in its first bin whether it has a lane or not.
    pub(super) fn first_bin(&self, car: Car) -> Trip {
        let Some(origin) = self.setup.items[car.index()].origin else { return Trip::default() };
        match self.design.pulls.iter().position(|&track| track == usize::from(origin)) {
            Some(pull) => Trip { pulls: 1 << pull, home: None },
            None => Trip { pulls: 0, home: Some(origin) },
        }
    }

    #[inline]
    pub(super) fn trip_on(&self, group: usize, car: Car, lane: u32) -> Trip {
        if lane == NO_LANE { self.first_bin(car) } else { self.lanes[group][lane as usize].trip() }
    }

    /// Gives `car` the lane of `trip`, if there is one for it.
    fn put_on(&mut self, group: usize, car: Car, trip: Trip) {
        let (lanes, item) = (&self.lanes[group], &self.setup.items[car.index()]);
        if let Some(lane) = lanes.find(trip).filter(|&lane| lanes[lane].takes(item)) {
            self.put(group, car, lane as u32);
        }
    }

    /// Moves `car` to `lane`, which may be [`NO_LANE`].
    #[inline]
    pub(super) fn put(&mut self, group: usize, car: Car, lane: u32) {
        let old = std::mem::replace(&mut self.taken[car.index()], lane);
        if old == lane {
            return;
        }
        let [from, to] = [old, lane].map(|lane| self.trip_on(group, car, lane));
        self.bins.shift(from, to, self.setup.items[car.index()].size);
        let fare = |lane: u32| {
            if lane == NO_LANE { 0 } else { self.lanes[group][lane as usize].fare as usize }
        };
        self.moved[group] = self.moved[group] + fare(lane) - fare(old);
        self.unplaced[group] += usize::from(lane == NO_LANE);
        self.unplaced[group] -= usize::from(old == NO_LANE);
    }

    /// Takes the lanes from the blocks at `places` in the line of `group`.
    pub(super) fn clear(&mut self, group: usize, places: Range<usize>) {
        for place in places {
            self.block(group, place).iter().for_each(|&car| self.put(group, car, NO_LANE));
        }
    }

    /// The cars of `group` that have a lane, with their trips.
    fn trips(&self, group: usize) -> impl Iterator<Item = (Car, Trip)> {
        let cars = self.setup.job.groups[group].cars();
        let placed = cars.filter(|car| self.taken[car.index()] != NO_LANE);
        placed.map(move |car| (car, self.trip_on(group, car, self.taken[car.index()])))
    }

    pub(super) fn raise_penalties(&mut self, factor: f64) {
        self.rate *= factor;
        self.bins.raise_penalties(factor);
    }

    /// The penalty of a car without a lane.
    pub(super) fn without_lane(&self) -> f64 {
        WITHOUT_LANE * self.rate
    }

    /// The part of the energy that a schedule does not have.
    pub(super) fn penalty(&self) -> f64 {
        self.bins.penalty() + self.without_lane() * self.unplaced.iter().sum::<usize>() as f64
    }

    /// The penalty in cars too many.
    pub(super) fn strain(&self) -> f64 {
        self.penalty() / self.rate
    }

    pub(super) fn cars_moved(&self) -> usize {
        self.moved.iter().sum()
    }

    pub(super) fn energy(&self) -> f64 {
        let ties = A_PULL * self.effort().pulls as f64 + A_TRACK * self.tracks() as f64;
        self.cars_moved() as f64 + self.penalty() + ties
    }

    /// Whether some car of `group` is in a bin that overflows.
    pub(super) fn is_crowded(&self, group: usize) -> bool {
        let pulls = self.trips(group).fold(0, |pulls, (_, trip)| pulls | trip.pulls);
        let mut homes = self.design.lines[group].homes.iter().map(|&home| Some(home as u16));
        homes.any(|home| self.bins.overflow_on(Trip { pulls, home }))
    }

    pub(super) fn cars_in_pull(&self, pull: usize) -> usize {
        let room = self.setup.job.rooms[self.design.pulls[pull]];
        (room[CARS] as f64 - self.bins.pulls[pull][CARS]) as usize
    }

    pub(super) fn effort(&self) -> Effort {
        let pulls =
            (0..self.design.pulls.len()).filter(|&pull| self.cars_in_pull(pull) > 0).count();
        Effort { pulls, cars_moved: self.cars_moved() }
    }

    /// The tracks that the trains take.
    pub(super) fn tracks(&self) -> usize {
        let job = self.setup.job;
        let homes = self.design.lines[..job.parts.len()].iter().flat_map(|line| &line.homes);
        homes.filter(|&&home| self.bins.homes[home][CARS] < job.rooms[home][CARS] as f64).count()
    }

    /// The schedule, for a routing without penalty.
    pub(super) fn schedule(&self) -> Option<Schedule> {
        let mut trips = vec![(Vec::new(), 0); self.taken.len()];
        for (car, trip) in (0..self.lanes.len()).flat_map(|group| self.trips(group)) {
            trips[car.index()] = (members(trip.pulls).map(|it| it as u16).collect(), trip.home?);
        }
        let trip = |car: Car| (&trips[car.index()].0[..], usize::from(trips[car.index()].1));
        routes::schedule(self.setup.job, &self.design.pulls, trip)
    }
}
