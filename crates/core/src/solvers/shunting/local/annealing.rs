//! Simulated annealing over the cars' lanes. A step moves one car to another lane that keeps the
//! order of the blocks, or has two cars of one block exchange their lanes.

use std::ops::Range;
use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::Rng;
use super::lanes::{Key, Lanes, NO_LANE, key, lane_at};
use super::routing::Routing;
use crate::run::Meter;
use crate::solvers::shunting::job::{CARS, Kind};
use crate::{Car, StopReason};

/// The last temperature, at which a car is hardly ever moved once more than need be.
const COLDEST: f64 = 0.18;
/// A step that would raise the energy by this many times the temperature is never taken.
const HOPELESS: f64 = 12.0;
/// Among many lanes most are far from a car's own. So a step draws one for each so many, up to a
/// limit, and takes the one that differs in the fewest pulls.
const LANES_A_DRAW: usize = 8;
const MOST_DRAWS: usize = 3;
/// One pass in so many tries exchanges.
const PASSES_FOR_EXCHANGES: usize = 3;
/// The work of a step.
const WORK_A_STEP: usize = 12;

/// Cools from `hottest` over `passes` steps for each car of `groups`, and leaves `routing` at the
/// best that it has seen: one without penalty if there was any.
pub(super) fn anneal(
    routing: &mut Routing,
    groups: &[usize],
    hottest: f64,
    passes: usize,
    rng: &mut Rng,
    meter: &mut Meter,
) -> Result<(), StopReason> {
    let merit = |routing: &Routing| {
        let penalty = routing.penalty();
        (penalty > 0.0, penalty + routing.cars_moved() as f64)
    };
    let (job, mut best, mut best_taken) =
        (routing.setup.job, merit(routing), routing.taken.clone());
    let (mut temperature, cooling) =
        (hottest, (COLDEST / hottest).min(1.0).powf(1.0 / passes as f64));
    for pass in 0..passes {
        for &group in groups {
            let (lanes, exchanges) =
                (Arc::clone(&routing.lanes[group]), pass % PASSES_FOR_EXCHANGES == 1);
            Pass { routing, group, lanes: &lanes, temperature, rng }.run(exchanges);
            meter.spend(WORK_A_STEP * job.groups[group].total[CARS] as usize)?;
        }
        let now = merit(routing);
        if now < best {
            best = now;
            best_taken.clone_from(&routing.taken);
        }
        temperature *= cooling;
    }
    for &group in groups {
        job.groups[group].cars().for_each(|car| routing.put(group, car, best_taken[car.index()]));
    }
    Ok(())
}

/// One step for each car of a group.
struct Pass<'p, 'a> {
    routing: &'p mut Routing<'a>,
    group: usize,
    lanes: &'p Lanes,
    temperature: f64,
    rng: &'p mut Rng,
}

impl Pass<'_, '_> {
    fn run(&mut self, exchanges: bool) {
        let group = &self.routing.setup.job.groups[self.group];
        for place in 0..group.blocks.len() {
            let block = self.routing.block(self.group, place);
            let stretch = self.routing.stretch(self.group, place..place + 1);
            let mut among = lane_at(stretch.start)..self.lanes.len().min(lane_at(stretch.end) + 1);
            if among.is_empty() {
                return;
            }
            if group.kind == Kind::Together {
                let first = self.routing.span(self.group, place).map(|(first, _)| lane_at(first));
                let home = self
                    .lanes
                    .beside(first.unwrap_or_else(|| self.rng.random_range(among.clone())));
                among = among.start.max(home.start)..among.end.min(home.end);
            }
            for &car in block {
                if exchanges {
                    let other = *block.choose(self.rng).unwrap_or(&car);
                    self.try_exchange(car, other, &stretch);
                } else {
                    self.try_move(car, among.clone(), &stretch);
                }
            }
        }
    }

    fn may_take(&self, car: Car, lane: u32, stretch: &Range<Key>) -> bool {
        lane != NO_LANE
            && stretch.contains(&key(lane as usize, car))
            && self.lanes[lane as usize].takes(&self.routing.setup.items[car.index()])
    }

    fn accepts(&mut self, rise: f64) -> bool {
        let steps = rise / self.temperature;
        rise <= 0.0 || steps < HOPELESS && self.rng.random::<f32>() < (-steps as f32).exp()
    }

    fn try_move(&mut self, car: Car, among: Range<usize>, stretch: &Range<Key>) {
        let (routing, lanes) = (&*self.routing, self.lanes);
        let (item, old) = (&routing.setup.items[car.index()], routing.taken[car.index()]);
        let trip = routing.trip_on(self.group, car, old);
        let distance = |&lane: &usize| {
            (lane as u32 == old, (lanes[lane].trip().pulls ^ trip.pulls).count_ones())
        };
        let draws = (0..MOST_DRAWS.min(1 + among.len() / LANES_A_DRAW))
            .map(|_| self.rng.random_range(among.start as u32..among.end as u32) as usize);
        let drawn = draws.min_by_key(distance).unwrap_or(among.start);
        // A standing car can take few of the lanes, so it looks on from the one that is drawn.
        let lane = (drawn..among.end).chain(among.start..drawn).find(|&it| lanes[it].takes(item));
        let Some(lane) = lane.filter(|&it| it as u32 != old && stretch.contains(&key(it, car)))
        else {
            return;
        };
        let old_fare =
            if old == NO_LANE { routing.without_lane() } else { lanes[old as usize].fare };
        let rise =
            lanes[lane].fare - old_fare + routing.bins.price(trip, lanes[lane].trip(), item.size);
        if self.accepts(rise) {
            self.routing.put(self.group, car, lane as u32);
        }
    }

    /// An exchange moves only the difference of two lengths, which can fill a track to the metre.
    fn try_exchange(&mut self, car: Car, other: Car, stretch: &Range<Key>) {
        let [lane, other_lane] = [car, other].map(|car| self.routing.taken[car.index()]);
        if lane == other_lane
            || !self.may_take(car, other_lane, stretch)
            || !self.may_take(other, lane, stretch)
        {
            return;
        }
        let [size, other_size] = [car, other].map(|car| self.routing.setup.items[car.index()].size);
        let [from, to] = [lane, other_lane].map(|lane| self.lanes[lane as usize].trip());
        let rise =
            self.routing.bins.price(from, to, std::array::from_fn(|by| size[by] - other_size[by]));
        if self.accepts(rise) {
            self.routing.put(self.group, car, other_lane);
            self.routing.put(self.group, other, lane);
        }
    }
}
