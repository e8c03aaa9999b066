//! Routing one group afresh, in the room that the others leave.
//!
//! Each block gets a stretch of the group's lanes. A sweep extends a stretch from its start, and
//! moves each car on to a later lane wherever that lowers the energy. Dynamic programming over the
//! blocks keeps some of the ends that no earlier end beats.

use std::ops::Range;

use super::bins::{Bins, Load};
use super::lanes::{Key, Lanes, NO_LANE, key, lane_at};
use super::routing::Routing;
use crate::run::Meter;
use crate::solvers::shunting::job::Kind;
use crate::{Car, StopReason};

/// A move must gain more than rounding errors can.
const SMALLEST_GAIN: f64 = 1e-6;
/// Of the ends that leave more cars without a lane than need be, one is kept for so many others.
const WHOLE_ENDS_FOR_A_SHORT: usize = 3;

/// The work of pricing one move, of starting a sweep, and of sorting one end.
const WORK_A_PRICE: usize = 5;
const WORK_A_START: usize = 24;
const WORK_AN_END: usize = 8;

/// Where a block's stretch ends: just before `next`.
#[derive(Clone, Copy)]
struct End {
    next: Key,
    energy: f64,
    unplaced: usize,
    /// The end of the block before, in its layer.
    parent: usize,
}

/// The ends that are kept for one block.
#[derive(Default)]
struct Layer {
    ends: Vec<End>,
    /// For each end in turn, the lanes of the block's cars.
    taken: Vec<u32>,
    /// For each end in turn, the room that is left in the pulls and on the group's homes.
    free: Vec<Load>,
}

struct Sweep<'a> {
    routing: &'a Routing<'a>,
    group: usize,
    lanes: &'a Lanes,
    is_together: bool,
    without_lane: f64,
    bins: Bins,
    homes: &'a [usize],
    /// The lanes of the present block's cars.
    taken: Vec<u32>,
    work: usize,
}

/// Gives lanes to the blocks of `group` at `places`, which have none, keeping `width` ends for each block. It gives up, and
/// leaves them without, once they would add more than `ceiling` to the energy.
pub(super) fn reroute(
    routing: &mut Routing,
    group: usize,
    places: Range<usize>,
    width: usize,
    ceiling: f64,
    meter: &mut Meter,
) -> Result<(), StopReason> {
    let (setup, line) = (routing.setup, &routing.design.lines[group]);
    let stretch = routing.stretch(group, places.clone());
    let blocks: Vec<_> = places.map(|place| routing.block(group, place)).collect();
    let mut sweep = Sweep {
        lanes: &routing.lanes[group],
        routing,
        group,
        is_together: setup.job.groups[group].kind == Kind::Together,
        without_lane: routing.without_lane(),
        bins: routing.bins.clone(),
        homes: &line.homes,
        taken: Vec::new(),
        work: 0,
    };
    let mut layers = vec![Layer::default()];
    sweep.keep(End { next: stretch.start, energy: 0.0, unplaced: 0, parent: 0 }, &mut layers[0]);
    let mut ends = Vec::new();
    for (index, cars) in blocks.iter().enumerate() {
        ends.clear();
        for parent in 0..layers[index].ends.len() {
            sweep.run(&layers[index], parent, cars, stretch.end, |_, end| {
                ends.extend((end.energy <= ceiling).then_some(end))
            });
            meter.spend(std::mem::take(&mut sweep.work))?;
        }
        if ends.is_empty() {
            return Ok(());
        }
        sweep.work += ends.len() * WORK_AN_END;
        select(&mut ends, if index + 1 == blocks.len() { 1 } else { width });
        let layer = sweep.repeat(&layers[index], cars, &mut ends);
        layers[index].free = Vec::new();
        layers.push(layer);
    }
    meter.spend(sweep.work)?;
    let mut end = 0;
    for (cars, layer) in blocks.iter().zip(&layers[1..]).rev() {
        let taken = &layer.taken[end * cars.len()..];
        cars.iter().zip(taken).for_each(|(&car, &lane)| routing.put(group, car, lane));
        end = layer.ends[end].parent;
    }
    Ok(())
}

/// Keeps up to about `width` of the ends that no earlier one beats, evenly spread. The cheapest is
/// always among them.
fn select(ends: &mut Vec<End>, width: usize) {
    ends.sort_unstable_by(|a, b| a.next.cmp(&b.next).then(a.energy.total_cmp(&b.energy)));
    let mut least = f64::INFINITY;
    ends.retain(|end| {
        end.energy < least - SMALLEST_GAIN && {
            least = end.energy;
            true
        }
    });
    let fewest_unplaced = ends[ends.len() - 1].unplaced;
    let (short, whole) =
        ends.split_at(ends.iter().position(|end| end.unplaced <= fewest_unplaced).unwrap_or(0));
    let spread = |ends: &[End], count: usize| -> Vec<End> {
        let (count, last) = (count.min(ends.len()), ends.len().saturating_sub(1));
        (0..count).map(|index| ends[last - index * last / (count - 1).max(1)]).collect()
    };
    *ends = [spread(short, width / WHOLE_ENDS_FOR_A_SHORT), spread(whole, width)].concat();
}

impl Sweep<'_> {
    fn keep(&self, end: End, layer: &mut Layer) {
        layer.ends.push(end);
        layer.taken.extend(&self.taken);
        layer.free.extend(&self.bins.pulls);
        layer.free.extend(self.homes.iter().map(|&home| self.bins.homes[home]));
    }

    /// Sweeps again as far as the chosen `ends`, to note the lanes and the room at each.
    fn repeat(&mut self, before: &Layer, cars: &[Car], ends: &mut [End]) -> Layer {
        let mut layer = Layer::default();
        ends.sort_unstable_by_key(|end| (end.parent, end.next));
        for mut siblings in ends.chunk_by(|a, b| a.parent == b.parent) {
            self.run(
                before,
                siblings[0].parent,
                cars,
                siblings[siblings.len() - 1].next,
                |sweep, end| {
                    if siblings.first().is_some_and(|it| it.next == end.next) {
                        sweep.keep(end, &mut layer);
                        siblings = &siblings[1..];
                    }
                },
            );
        }
        layer
    }

    /// Sweeps `cars` from the end `parent` of the layer `before` until just before `last`, and visits the start
    /// and each place at which the energy falls.
    fn run(
        &mut self,
        before: &Layer,
        parent: usize,
        cars: &[Car],
        last: Key,
        mut visit: impl FnMut(&Self, End),
    ) {
        let from = before.ends[parent];
        let start = End {
            energy: from.energy + self.without_lane * cars.len() as f64,
            unplaced: from.unplaced + cars.len(),
            parent,
            ..from
        };
        let (mut end, first) = (start, lane_at(from.next));
        self.restore(before, parent, cars.len());
        visit(self, end);
        // A car saves at most its fare and all penalties that the block pays.
        let (mut highest_fare, mut penalties) = (f64::INFINITY, 0.0);
        for at in first..self.lanes.len().min(lane_at(last) + 1) {
            if self.is_together && at > first && self.lanes.beside(at).start == at {
                self.restore(before, parent, cars.len());
                (end, highest_fare, penalties) = (start, f64::INFINITY, 0.0);
            }
            let (lane, energy_before) = (&self.lanes[at], end.energy);
            self.work += 1;
            if lane.fare >= highest_fare + penalties - SMALLEST_GAIN {
                continue;
            }
            self.work += cars.len() / 2;
            for (index, &car) in cars.iter().enumerate() {
                let (item, old) = (&self.routing.setup.items[car.index()], self.taken[index]);
                let saving = self.fare(old) - lane.fare;
                if saving + penalties < SMALLEST_GAIN
                    || !(from.next..last).contains(&key(at, car))
                    || !lane.takes(item)
                {
                    continue;
                }
                let trip = self.routing.trip_on(self.group, car, old);
                let price = self.bins.price(trip, lane.trip(), item.size);
                self.work += WORK_A_PRICE;
                if price < saving - SMALLEST_GAIN {
                    self.bins.shift(trip, lane.trip(), item.size);
                    (self.taken[index], penalties) = (at as u32, (penalties + price).max(0.0));
                    end.unplaced -= usize::from(old == NO_LANE);
                    (end.next, end.energy) = (key(at, car) + 1, end.energy + price - saving);
                    visit(self, end);
                }
            }
            if end.energy < energy_before {
                highest_fare = self.taken.iter().map(|&lane| self.fare(lane)).fold(0.0, f64::max);
            }
        }
    }

    #[inline]
    fn fare(&self, lane: u32) -> f64 {
        if lane == NO_LANE { self.without_lane } else { self.lanes[lane as usize].fare }
    }

    fn restore(&mut self, before: &Layer, parent: usize, cars: usize) {
        let bins = self.bins.pulls.len() + self.homes.len();
        let (pulls, homes) = before.free[parent * bins..].split_at(self.bins.pulls.len());
        self.bins.pulls.copy_from_slice(pulls);
        self.homes.iter().zip(homes).for_each(|(&home, &free)| self.bins.homes[home] = free);
        self.taken.clear();
        self.taken.resize(cars, NO_LANE);
        self.work += WORK_A_START;
    }
}
