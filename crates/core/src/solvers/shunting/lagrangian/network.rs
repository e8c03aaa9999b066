//! One sequence of pulls, ready to be searched: its routes, and the limits that they share.

use std::ops::Range;

use itertools::Itertools;

use super::layout::{Layout, Scale};
use crate::Schedule;
use crate::solvers::shunting::job::{CARS, Job, LENGTH};
use crate::solvers::shunting::routes::{Routes, Sequence};

/// The cost of one car in one pull. Prices and prizes are fractions of it.
pub(in crate::solvers::shunting) const MOVE: i64 = 1 << 16;
/// More than any real cost, and small enough to be added to itself.
pub(in crate::solvers::shunting) const NEVER: i64 = 1 << 61;

/// The fewest cars moved that a bound of `cost` proves.
pub(in crate::solvers::shunting) fn cars_moved(cost: i64) -> usize {
    (cost.max(0) as u64).div_ceil(MOVE as u64) as usize
}

/// The cars that one pull can take, by number or by length.
#[derive(Clone, Copy)]
pub(in crate::solvers::shunting) struct Limit {
    pub(in crate::solvers::shunting) pull: usize,
    pub(in crate::solvers::shunting) by: usize,
    pub(in crate::solvers::shunting) room: u64,
}

/// The route of each unit of one outbound train.
pub(in crate::solvers::shunting) type Routing = Vec<u32>;

pub(in crate::solvers::shunting) struct Network<'a> {
    pub(in crate::solvers::shunting) job: &'a Job<'a>,
    /// By outbound train.
    pub(in crate::solvers::shunting) layouts: &'a [Layout],
    pub(in crate::solvers::shunting) scale: Scale,
    pub(in crate::solvers::shunting) sequence: &'a Sequence,
    pub(in crate::solvers::shunting) routes: Routes,
    pub(in crate::solvers::shunting) limits: Vec<Limit>,
    /// By pull, its place in `limits`.
    limits_by_pull: Vec<Range<usize>>,
    /// By route, a bit for each of its pulls that has a limit. Past 64 pulls some share a bit,
    /// which only a search that proves nothing can bear.
    crowded: Vec<u64>,
}

impl<'a> Network<'a> {
    pub(in crate::solvers::shunting) fn new(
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
        let bit = |&pull: &u16| u64::from(!limits_by_pull[pull as usize].is_empty()) << (pull % 64);
        let bits = |route| routes.pulls(route).iter().fold(0, |bits, pull| bits | bit(pull));
        let crowded = (0..routes.len()).map(bits).collect();
        Self { job, layouts, scale, sequence, routes, limits, limits_by_pull, crowded }
    }

    /// What one car pays on `route`, before prices.
    #[inline]
    pub(in crate::solvers::shunting) fn fare(&self, route: usize) -> i64 {
        self.routes.pulls(route).len() as i64 * MOVE
    }

    /// The indices of the limits that a car on `route` counts towards.
    #[inline]
    pub(in crate::solvers::shunting) fn limits_on(
        &self,
        route: usize,
    ) -> impl Iterator<Item = usize> {
        let pulls = self.routes.pulls(route).iter();
        pulls.flat_map(|&pull| self.limits_by_pull[pull as usize].clone())
    }

    /// Whether a car that may take route `a` never gains by taking `b`.
    #[inline]
    pub(in crate::solvers::shunting) fn outdoes(&self, a: usize, b: usize) -> bool {
        self.fare(a) <= self.fare(b) && self.crowded[a] & !self.crowded[b] == 0
    }

    /// The cost of `routing` for `part`, and what it adds to each limit.
    pub(in crate::solvers::shunting) fn usage(
        &self,
        part: usize,
        routing: &Routing,
    ) -> (i64, Vec<u64>) {
        let (mut cost, mut loads) = (0, vec![0; self.limits.len()]);
        for (unit, &route) in self.layouts[part].units.iter().zip(routing) {
            cost += unit.weight[CARS] * self.fare(route as usize);
            for limit in self.limits_on(route as usize) {
                loads[limit] += unit.size[self.limits[limit].by];
            }
        }
        (cost, loads)
    }

    /// The schedule of a routing for each outbound train, unless a track overflows.
    pub(in crate::solvers::shunting) fn schedule(&self, routings: &[Routing]) -> Option<Schedule> {
        let mut taken = vec![0; self.job.train.cars()];
        for ((part, layout), routing) in self.job.parts.iter().zip(self.layouts).zip(routings) {
            for (unit, &route) in layout.units.iter().zip(routing) {
                let cars = &part.cars[unit.position as usize - 1..][..unit.size[CARS] as usize];
                cars.iter().for_each(|car| taken[car.index()] = route);
            }
        }
        self.sequence.schedule(self.job, &self.routes, &taken)
    }
}

/// For each route, the later ones on which a destination that begins there may end: those that no
/// route in between outdoes.
pub(in crate::solvers::shunting) struct Onward {
    routes: Vec<u32>,
    /// By route, its place in `routes`.
    spans: Vec<Range<usize>>,
}

impl Onward {
    pub(in crate::solvers::shunting) fn new(
        routes: usize,
        outdoes: impl Fn(usize, usize) -> bool,
    ) -> Self {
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
    pub(in crate::solvers::shunting) fn from(
        &self,
        route: usize,
    ) -> impl Iterator<Item = usize> + Clone {
        self.routes[self.spans[route].clone()].iter().map(|&route| route as usize)
    }

    pub(in crate::solvers::shunting) fn len(&self) -> usize {
        self.routes.len()
    }
}
