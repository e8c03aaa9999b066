//! What it costs to give a destination a stretch of the line.
//!
//! The line is one copy of the outbound train for each route. A stretch begins on one route just
//! before some unit and ends on another just behind one. Each unit takes its cheapest copy in it.

use super::layout::{Scale, Unit};
use super::network::{NEVER, Onward};
use crate::solvers::shunting::job::{CARS, LENGTH};

/// What units pay on the routes, prices included.
#[derive(Default)]
pub(super) struct Fares {
    /// By route, for each of a unit's weights.
    rates: Vec<[i64; 2]>,
    /// By route, for the shortest car and for the longest.
    extremes: Vec<[i64; 2]>,
}

impl Fares {
    pub(super) fn new(rates: Vec<[i64; 2]>, scale: Scale) -> Self {
        let extremes = |rate: &[i64; 2]| scale.extremes.map(|car| rate[CARS] + car * rate[LENGTH]);
        Self { extremes: rates.iter().map(extremes).collect(), rates }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.rates.is_empty()
    }

    #[inline]
    pub(super) fn of(&self, unit: &Unit, route: usize) -> i64 {
        let (weight, rate) = (unit.weight, self.rates[route]);
        weight[CARS] * rate[CARS] + weight[LENGTH] * rate[LENGTH]
    }

    /// Whether every unit pays no more on route `a` than on `b`.
    pub(super) fn outdoes(&self, a: usize, b: usize) -> bool {
        let (a, b) = (self.extremes[a], self.extremes[b]);
        a[0] <= b[0] && a[1] <= b[1]
    }
}

/// One end of a destination's stretch: a route, and the index of one of the destination's units.
#[derive(Clone, Copy, Default)]
pub(super) struct Place {
    pub(super) route: usize,
    pub(super) unit: usize,
}

/// The routes, of those worth taking, on which `unit` has a copy from `start` to `end` inclusive.
#[inline]
pub(super) fn copies(
    onward: &Onward,
    start: Place,
    end: Place,
    unit: usize,
) -> impl Iterator<Item = usize> + Clone {
    let first = (unit >= start.unit).then_some(start.route);
    let between = onward.from(start.route).take_while(move |&route| route < end.route);
    let last = (unit <= end.unit && end.route > start.route).then_some(end.route);
    first.into_iter().chain(between).chain(last)
}

/// Space for one destination's running sums.
#[derive(Default)]
pub(super) struct Arcs {
    units: Vec<Tally>,
    cheapest: Vec<i64>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    /// The unit's cost on the first route, on the best route between, and on the last.
    first: i64,
    between: i64,
    last: i64,
    /// The units from this one on, when they cannot take the last route.
    rest: i64,
    /// The same with the way on, for the best end that is not before this unit.
    ending_later: i64,
}

impl Arcs {
    /// Visits each end worth trying for a stretch from `start`, with its cost. The unit at the end
    /// takes the end's route.
    #[inline]
    pub(super) fn ends(
        &mut self,
        fares: &Fares,
        onward: &Onward,
        units: &[Unit],
        start: Place,
        mut visit: impl FnMut(Place, i64),
    ) {
        let on_first =
            |(index, unit)| if index < start.unit { NEVER } else { fares.of(unit, start.route) };
        self.cheapest.clear();
        self.cheapest.extend(units.iter().enumerate().map(on_first));
        if start.unit == 0 {
            visit(Place { route: start.route, unit: units.len() - 1 }, self.cheapest.iter().sum());
        }
        for route in onward.from(start.route) {
            let with_route = units.iter().zip(&self.cheapest);
            let mut cost: i64 = with_route.map(|(unit, &c)| c.min(fares.of(unit, route))).sum();
            for (index, (unit, cheapest)) in units.iter().zip(&mut self.cheapest).enumerate().rev()
            {
                let (without, here) = (*cheapest, fares.of(unit, route));
                *cheapest = without.min(here);
                if cost < NEVER / 2 {
                    visit(Place { route, unit: index }, cost - *cheapest + here);
                    cost += without - *cheapest;
                }
            }
        }
    }

    /// For every start on `route` at once: the least cost of a stretch that ends on a later route,
    /// plus `then` of its end. Two scans of the units do for each last route.
    #[inline]
    pub(super) fn least(
        &mut self,
        fares: &Fares,
        onward: &Onward,
        units: &[Unit],
        route: usize,
        then: impl Fn(Place) -> i64,
    ) -> &[i64] {
        let tally =
            |unit| Tally { first: fares.of(unit, route), between: NEVER, ..Tally::default() };
        self.units.clear();
        self.units.extend(units.iter().map(tally));
        self.cheapest.clear();
        self.cheapest.resize(units.len(), NEVER);
        for route in onward.from(route) {
            let (mut rest, mut ending_later) = (0, NEVER);
            for (index, (unit, tally)) in units.iter().zip(&mut self.units).enumerate().rev() {
                tally.last = fares.of(unit, route);
                let early = tally.first.min(tally.between);
                let ending_here = rest + then(Place { route, unit: index });
                ending_later = ending_later.min(ending_here) + early.min(tally.last);
                rest += early;
                (tally.rest, tally.ending_later) = (rest, ending_later);
            }
            // The units before the start, and the same with the way on for the best end among them.
            let (mut passed, mut ending_earlier) = (0, NEVER);
            for (index, (tally, least)) in self.units.iter_mut().zip(&mut self.cheapest).enumerate()
            {
                *least = (*least).min(passed + tally.ending_later).min(ending_earlier + tally.rest);
                passed += tally.last.min(tally.between);
                let ending_here = passed + then(Place { route, unit: index });
                ending_earlier = ending_here.min(ending_earlier + tally.between);
                tally.between = tally.between.min(tally.last);
            }
        }
        &self.cheapest
    }
}
