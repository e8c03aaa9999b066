//! Simulated annealing over the cars' lanes. A step moves one car to another lane that keeps the
//! order of the blocks.

use std::sync::Arc;

use rand::RngExt;

use super::Rng;
use super::lanes::{Key, NO_LANE, key, lane_at};
use super::routing::Routing;
use crate::run::Meter;
use crate::solvers::shunting::job::Kind;
use crate::{Car, StopReason};

/// The last temperature, at which a car is hardly ever moved once more than need be.
const COLDEST: f64 = 0.15;
/// A step that would raise the energy by this many times the temperature is never taken.
const HOPELESS: f64 = 12.0;
/// The work of a step.
const WORK_A_STEP: usize = 10;

/// Cools from `hottest` over `passes` steps for each car of `groups`, and leaves `routing` at the best that it
/// has seen: one without penalty if there was any.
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
        (penalty > 0.0, penalty + routing.moved as f64)
    };
    let (mut best, mut best_taken) = (merit(routing), routing.taken.clone());
    let (mut temperature, cooling) = (hottest, (COLDEST / hottest).powf(1.0 / passes as f64));
    let job = routing.setup.job;
    for _ in 0..passes {
        for &group in groups {
            pass(routing, group, temperature, rng);
            meter.spend(WORK_A_STEP * job.groups[group].total[0] as usize)?;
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

/// Tries a step for each car of `group`.
fn pass(routing: &mut Routing, group: usize, temperature: f64, rng: &mut Rng) {
    let (cars, lanes) = (&routing.setup.job.groups[group], Arc::clone(&routing.lanes[group]));
    let keys = |routing: &Routing, block: &[Car]| -> Option<(Key, Key)> {
        let placed = block.iter().filter(|car| routing.taken[car.index()] != NO_LANE);
        let keys = placed.map(|&car| key(routing.taken[car.index()] as usize, car));
        keys.fold(None, |span, key| {
            Some(span.map_or((key, key), |(low, high)| (key.min(low), key.max(high))))
        })
    };
    let (mut low, without_lane) = (0, routing.without_lane());
    for place in 0..if lanes.len() == 0 { 0 } else { cars.blocks.len() } {
        let order = &routing.design.lines[group].order;
        let block = &cars.blocks[order[place]];
        let next = order[place + 1..].iter().find_map(|&it| keys(routing, &cars.blocks[it]));
        let high = next.map_or(Key::MAX, |next| next.0);
        let mut among = lane_at(low)..lanes.len().min(lane_at(high) + 1);
        if cars.kind == Kind::Together {
            let lane = keys(routing, block)
                .map_or_else(|| rng.random_range(among.clone()), |it| lane_at(it.0));
            let home = lanes.beside(lane);
            among = among.start.max(home.start)..among.end.min(home.end);
        }
        for &car in block {
            let (item, old) = (&routing.setup.items[car.index()], routing.taken[car.index()]);
            // A standing car can take few of the lanes, so it looks on from the one that is drawn.
            let drawn = rng.random_range(among.clone());
            let lane =
                (drawn..among.end).chain(among.start..drawn).find(|&it| lanes[it].takes(item));
            let Some(lane) =
                lane.filter(|&it| it as u32 != old && (low..high).contains(&key(it, car)))
            else {
                continue;
            };
            let old_fare = if old == NO_LANE { without_lane } else { lanes[old as usize].fare };
            let price =
                routing.bins.price(routing.trip_on(group, car, old), lanes[lane].trip(), item.size);
            let rise = lanes[lane].fare - old_fare + price;
            if rise <= 0.0
                || rise < HOPELESS * temperature
                    && rng.random::<f32>() < (-(rise / temperature) as f32).exp()
            {
                routing.put(group, car, lane as u32);
            }
        }
        low = keys(routing, block).map_or(low, |span| span.1 + 1);
    }
}
