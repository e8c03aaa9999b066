//! One sequence of pulls, ready to be searched: its routes, and the limits that they share.

use std::ops::Range;

use itertools::Itertools;

use super::branching::Sequence;
use super::layout::{Layout, Scale};
use crate::solvers::shunting::job::{CARS, Job, LENGTH};
use crate::solvers::shunting::routes::{self, Routes};
use crate::{Car, Schedule};

/// The cost of one car in one pull. Prices and prizes are fractions of it.
pub(super) const MOVE: i64 = 1 << 16;
/// More than any real cost, and small enough to be added to itself.
pub(super) const NEVER: i64 = 1 << 61;

/// The fewest cars moved that a bound of `cost` proves.
pub(super) fn cars_moved(cost: i64) -> usize {
    (cost.max(0) as u64).div_ceil(MOVE as u64) as usize
}

/// The cars that one pull can take, by number or by length.
#[derive(Clone, Copy)]
pub(super) struct Limit {
    pub(super) pull: usize,
    pub(super) by: usize,
    pub(super) room: u64,
}

/// The route of each unit of one outbound train.
pub(super) type Routing = Vec<u32>;

pub(super) struct Network<'a> {
    pub(super) job: &'a Job<'a>,
    /// By outbound train.
    pub(super) layouts: &'a [Layout],
    pub(super) scale: Scale,
    pub(super) sequence: &'a Sequence,
    pub(super) routes: Routes,
    pub(super) limits: Vec<Limit>,
    /// By pull, its place in `limits`.
    limits_by_pull: Vec<Range<usize>>,
    /// By route, a bit for each of its pulls that has a limit.
    crowded: Vec<u64>,
}

impl<'a> Network<'a> {
    pub(super) fn new(
        job: &'a Job<'a>,
        layouts: &'a [Layout],
        scale: Scale,
        sequence: &'a Sequence,
        routes: Routes,
    ) -> Self {
        let largest = [CARS, LENGTH].map(|by| job.rooms.iter().map(|room| room[by]).max());
        let (mut limits, mut limits_by_pull) = (Vec::new(), Vec::new());
        for (pull, track) in sequence.pulls.iter().enumerate() {
            let from = limits.len();
            for by in [CARS, LENGTH] {
                let room = track.map(|track| job.rooms[track][by]).or(largest[by]);
                let room = room.filter(|&room| room < job.total[by]);
                limits.extend(room.map(|room| Limit { pull, by, room }));
            }
            limits_by_pull.push(from..limits.len());
        }
        let bit = |&pull: &u16| u64::from(!limits_by_pull[pull as usize].is_empty()) << pull;
        let bits = |route| routes.pulls(route).iter().fold(0, |bits, pull| bits | bit(pull));
        let crowded = (0..routes.len()).map(bits).collect();
        Self { job, layouts, scale, sequence, routes, limits, limits_by_pull, crowded }
    }

    /// What one car pays on `route`, before prices.
    #[inline]
    pub(super) fn fare(&self, route: usize) -> i64 {
        self.routes.pulls(route).len() as i64 * MOVE
    }

    /// The indices of the limits that a car on `route` counts towards.
    #[inline]
    pub(super) fn limits_on(&self, route: usize) -> impl Iterator<Item = usize> {
        let pulls = self.routes.pulls(route).iter();
        pulls.flat_map(|&pull| self.limits_by_pull[pull as usize].clone())
    }

    /// Whether a car that may take route `a` never gains by taking `b`.
    #[inline]
    pub(super) fn outdoes(&self, a: usize, b: usize) -> bool {
        self.fare(a) <= self.fare(b) && self.crowded[a] & !self.crowded[b] == 0
    }

    /// The routes that end on the home of `part`.
    pub(super) fn routes_of(&self, part: usize) -> Range<usize> {
        self.routes.reaching(self.sequence.homes[part])
    }

    /// The schedule of a routing for each outbound train, unless a track overflows.
    pub(super) fn schedule(&self, routings: &[Routing]) -> Option<Schedule> {
        let mut trips = vec![(0, 0); self.job.cars()];
        for (index, (part, routing)) in self.job.parts.iter().zip(routings).enumerate() {
            let home = self.sequence.homes[index]?;
            for (unit, &route) in self.layouts[index].units.iter().zip(routing) {
                let cars = &part.cars[unit.position as usize - 1..][..unit.size[CARS] as usize];
                cars.iter().for_each(|car| trips[car.index()] = (route as usize, home));
            }
        }
        let pulls: Vec<usize> = self.sequence.pulls.iter().copied().collect::<Option<_>>()?;
        let trip = |car: Car| (self.routes.pulls(trips[car.index()].0), trips[car.index()].1);
        routes::schedule(self.job, &pulls, trip)
    }
}

/// For each route, the later ones on which a destination that begins there may end: those that no
/// route in between outdoes.
pub(super) struct Onward {
    routes: Vec<u32>,
    /// By route, its place in `routes`.
    spans: Vec<Range<usize>>,
}

impl Onward {
    pub(super) fn new(routes: usize, outdoes: impl Fn(usize, usize) -> bool) -> Self {
        let mut onward = Self { routes: Vec::new(), spans: vec![0..0; routes] };
        for (route, next) in (0..routes).rev().tuple_windows().map(|(next, route)| (route, next)) {
            let from = onward.routes.len();
            onward.routes.push(next as u32);
            for at in onward.spans[next].clone() {
                let later = onward.routes[at];
                if !outdoes(next, later as usize) {
                    onward.routes.push(later);
                }
            }
            onward.spans[route] = from..onward.routes.len();
        }
        onward
    }

    #[inline]
    pub(super) fn from(&self, route: usize) -> impl Iterator<Item = usize> + Clone {
        self.routes[self.spans[route].clone()].iter().map(|&route| route as usize)
    }

    pub(super) fn len(&self) -> usize {
        self.routes.len()
    }
}
