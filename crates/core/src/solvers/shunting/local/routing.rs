//! A design with a lane for each car. The cars are always in order, but bins may overflow, and a
//! car may be without a lane. Both have their price in the *energy*.

use std::sync::Arc;

use itertools::Itertools;

use super::bins::{Bins, CAR_TOO_MANY, OVERFLOW, Trip, load, members};
use super::design::{Design, Line, Variant};
use super::lanes::{Lanes, NO_LANE};
use super::setup::Setup;
use crate::solvers::shunting::job::CARS;
use crate::solvers::shunting::routes::{self, Routes};
use crate::{Car, Effort, Schedule};

/// The energy of a pull that moves a car, and of a track that a train takes. They only break ties.
const A_PULL: f64 = 1.0 / 64.0;
const A_TRACK: f64 = 1.0 / 4096.0;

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
    pub(super) moved: usize,
}

impl<'a> Routing<'a> {
    /// `design` with no car on a lane, unless it takes too much memory.
    pub(super) fn new(setup: &'a Setup<'a>, design: Design) -> Option<Self> {
        let job = setup.job;
        let homes = design.lines.iter().map(|line| &line.homes[..]).collect_vec();
        let routes = Arc::new(setup.routes(&design.pulls, &homes)?);
        let mut routing = Self {
            setup,
            lanes: homes.iter().map(|homes| Arc::new(Lanes::new(&routes, homes))).collect(),
            routes,
            taken: vec![NO_LANE; job.sizes.len()],
            bins: Bins::new(&design.pulls, &job.rooms, job.total),
            unplaced: job.groups.iter().map(|group| group.total[CARS] as usize).collect(),
            moved: 0,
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
        let mut routing = Self::new(setup, Design::of(setup.job, schedule))?;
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
        let mut routing = Self::new(self.setup, design)?;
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
        if line != self.design.lines[group] {
            self.clear(group);
            if line.homes != self.design.lines[group].homes {
                self.lanes[group] = Arc::new(Lanes::new(&self.routes, &line.homes));
            }
            self.design.lines[group] = line;
        }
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
        self.moved = self.moved + fare(lane) - fare(old);
        self.unplaced[group] += usize::from(lane == NO_LANE);
        self.unplaced[group] -= usize::from(old == NO_LANE);
    }

    pub(super) fn clear(&mut self, group: usize) {
        self.setup.job.groups[group].cars().for_each(|car| self.put(group, car, NO_LANE));
    }

    /// The cars of `group` that have a lane, with their trips.
    fn trips(&self, group: usize) -> impl Iterator<Item = (Car, Trip)> {
        let cars = self.setup.job.groups[group].cars();
        let placed = cars.filter(|car| self.taken[car.index()] != NO_LANE);
        placed.map(move |car| (car, self.trip_on(group, car, self.taken[car.index()])))
    }

    /// The energy of a car without a lane: more than a long route through two full bins.
    pub(super) fn without_lane(&self) -> f64 {
        2.0 * (OVERFLOW + CAR_TOO_MANY) + self.design.pulls.len() as f64
    }

    /// The part of the energy that a schedule does not have.
    pub(super) fn penalty(&self) -> f64 {
        self.bins.penalty() + self.without_lane() * self.unplaced.iter().sum::<usize>() as f64
    }

    pub(super) fn energy(&self) -> f64 {
        let ties = A_PULL * self.effort().pulls as f64 + A_TRACK * self.tracks() as f64;
        self.moved as f64 + self.penalty() + ties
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
        Effort { pulls, cars_moved: self.moved }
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
