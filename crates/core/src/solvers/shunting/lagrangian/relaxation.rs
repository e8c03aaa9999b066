//! The Lagrangian bound on the cars moved by one sequence of pulls.
//!
//! A prize stands in for "each destination once", and a price for each limit. The cheapest walks,
//! plus all prizes, less the price of all room, are a lower bound.

use itertools::Itertools;

use super::arcs::Fares;
use super::layout::Layout;
use super::network::{MOVE, NEVER, Network, Onward};
use super::walks::{Terms, Walks};
use crate::StopReason;
use crate::run::Meter;
use crate::solvers::ascent::Ascent;
use crate::solvers::shunting::job::CARS;

/// The highest prize and the highest price of a car, in moves. They keep all sums within 64 bits.
const HIGHEST_PRIZE: f64 = (1 << 18) as f64;
const HIGHEST_PRICE: f64 = (1 << 10) as f64;
/// A first stride of a price, in moves. Good prices are mostly below one move.
const PRICE_STRIDE: f64 = 0.25;
/// Multipliers that were good for a similar sequence need shorter strides, by this factor.
const WARM_STRIDE: f64 = 0.4;
/// A gain is not worth going on for below this share of a move, or this share of the bound.
const SMALLEST_GAIN: i64 = MOVE / 32;
const SMALLEST_SHARE: i64 = 2000;
/// An ascent ends after about this much work, a tenth of a second, so that other searches get their
/// turn. It still makes as many passes as its patience, or it would gain nothing.
const MOST_WORK: u64 = 1 << 25;
/// The first ascent gets this many times as much, since all later ones start from its prizes.
const COLD_START: u64 = 6;

/// Prizes and prices in moves, in a form that carries over to other sequences.
#[derive(Clone)]
pub(super) struct Multipliers {
    /// For the free destinations of each outbound train in turn.
    prizes: Vec<f64>,
    /// By pull, for an average car by number and by length.
    prices: Vec<[f64; 2]>,
    /// Whether an ascent has improved them.
    is_warm: bool,
}

impl Multipliers {
    /// Most cars take one pull, so a destination is worth about its cars.
    pub(super) fn new(layouts: &[Layout], pulls: usize) -> Self {
        Self { prizes: free_cars(layouts).collect(), prices: vec![[0.0; 2]; pulls], is_warm: false }
    }
}

fn free_cars(layouts: &[Layout]) -> impl Iterator<Item = f64> {
    layouts.iter().flat_map(|layout| {
        let cars = |&to: &usize| layout.units_of(to).iter().map(|at| at.size[CARS] as f64).sum();
        layout.free.iter().map(cars)
    })
}

/// How hard to look for good multipliers.
#[derive(Clone, Copy)]
pub(super) struct Aim {
    /// A bound of this much is enough.
    pub(super) ceiling: i64,
    /// The passes without a gain after which to give up.
    pub(super) patience: usize,
}

pub(super) struct Relaxation<'a> {
    pub(super) network: &'a Network<'a>,
    /// By limit, for each unit of weight.
    prices: Vec<i64>,
    pub(super) fares: Fares,
    onward: Onward,
    /// By outbound train and destination.
    pub(super) prizes: Vec<Vec<i64>>,
    /// By outbound train.
    pub(super) walks: Vec<Walks<'a>>,
}

impl<'a> Relaxation<'a> {
    /// Improves `multipliers`, and returns the relaxation at the best that it found.
    pub(super) fn new(
        network: &'a Network<'a>,
        multipliers: &mut Multipliers,
        aim: Aim,
        meter: &mut Meter,
    ) -> Result<Self, StopReason> {
        let layouts = network.layouts;
        let walks = |(part, layout)| Walks::new(layout, network.routes_of(part));
        let mut relaxation = Self {
            network,
            prices: Vec::new(),
            fares: Fares::default(),
            onward: Onward::new(0, |_, _| true),
            prizes: layouts.iter().map(|layout| vec![0; layout.destinations()]).collect(),
            walks: layouts.iter().enumerate().map(walks).collect(),
        };
        let prices = network.limits.iter().map(|limit| multipliers.prices[limit.pull][limit.by]);
        let start = multipliers.prizes.iter().copied().chain(prices).collect_vec();
        let strides = free_cars(layouts).map(f64::sqrt);
        let strides = strides.chain(network.limits.iter().map(|_| PRICE_STRIDE));
        let factor = if multipliers.is_warm { WARM_STRIDE } else { 1.0 };
        let ascent = Ascent::new(start, strides.map(|stride| stride * factor).collect());
        let best = relaxation.ascend(
            ascent,
            aim,
            if multipliers.is_warm { MOST_WORK } else { COLD_START * MOST_WORK },
            meter,
        )?;

        let (prizes, prices) = best.split_at(multipliers.prizes.len());
        multipliers.prizes.copy_from_slice(prizes);
        for (limit, price) in network.limits.iter().zip(prices) {
            multipliers.prices[limit.pull][limit.by] = price.abs().min(HIGHEST_PRICE);
        }
        multipliers.is_warm = true;
        Ok(relaxation)
    }

    fn ascend(
        &mut self,
        mut ascent: Ascent,
        aim: Aim,
        work: u64,
        meter: &mut Meter,
    ) -> Result<Vec<f64>, StopReason> {
        let (mut best, mut best_bound) = (Vec::new(), i64::MIN);
        let (mut last_gain, mut idle, began) = (i64::MIN, 0, meter.spent());
        for passes in 1.. {
            self.evaluate(ascent.point(), meter)?;
            let bound = self.bound();
            if bound > best_bound {
                (best, best_bound) = (ascent.point().to_vec(), bound);
            }
            idle += 1;
            if bound >= last_gain.saturating_add(SMALLEST_GAIN.max(bound / SMALLEST_SHARE)) {
                (last_gain, idle) = (bound, 0);
            }
            let is_spent = passes >= aim.patience && meter.spent() - began > work;
            let is_done = bound >= aim.ceiling.min(NEVER / 2) || idle >= aim.patience || is_spent;
            meter.spend(ascent.cost())?;
            if is_done || !ascent.advance(&self.slope(ascent.point())) {
                if bound < best_bound {
                    self.evaluate(&best, meter)?;
                }
                break;
            }
        }
        Ok(best)
    }

    /// A price is the absolute value of its coordinate, so the ascent needs no constraint.
    fn evaluate(&mut self, point: &[f64], meter: &mut Meter) -> Result<(), StopReason> {
        let network = self.network;
        let mut point = point.iter();
        for (layout, prizes) in network.layouts.iter().zip(&mut self.prizes) {
            for (&to, prize) in layout.free.iter().zip(point.by_ref()) {
                prizes[to] = (prize.clamp(-HIGHEST_PRIZE, HIGHEST_PRIZE) * MOVE as f64) as i64;
            }
        }
        let prices = network.limits.iter().zip(point).map(|(limit, price)| {
            (price.abs().min(HIGHEST_PRICE) * MOVE as f64 / network.scale.car[limit.by]) as i64
        });
        self.prices = prices.collect();
        if self.fares.is_empty() || !self.prices.is_empty() {
            let fare = |route| {
                let mut fare = [network.fare(route), 0];
                network
                    .limits_on(route)
                    .for_each(|at| fare[network.limits[at].by] += self.prices[at]);
                fare
            };
            self.fares = Fares::new((0..network.routes.len()).map(fare).collect(), network.scale);
            self.onward = Onward::new(network.routes.len(), |a, b| self.fares.outdoes(a, b));
        }
        for (walks, prizes) in self.walks.iter_mut().zip(&self.prizes) {
            walks.fill(Terms { fares: &self.fares, onward: &self.onward, prizes }, meter)?;
        }
        Ok(())
    }

    /// The least that `part` pays in fares and prices.
    pub(super) fn least(&self, part: usize) -> i64 {
        (self.walks[part].cheapest() + self.prizes[part].iter().sum::<i64>()).min(NEVER)
    }

    /// The price of `room` in the limit of this index.
    #[inline]
    pub(super) fn worth(&self, limit: usize, room: u64) -> i64 {
        self.prices[limit] * self.network.scale.weigh(room, self.network.limits[limit].by)
    }

    /// No schedule of this sequence costs less.
    pub(super) fn bound(&self) -> i64 {
        let paid = (0..self.walks.len()).fold(0, |sum, part| NEVER.min(sum + self.least(part)));
        let limits = self.network.limits.iter().enumerate();
        paid - limits.map(|(index, limit)| self.worth(index, limit.room)).sum::<i64>()
    }

    /// A subgradient: the destinations that the cheapest walks skip, and the room that they lack.
    fn slope(&self, point: &[f64]) -> Vec<f64> {
        let network = self.network;
        let (mut slope, mut loads) = (Vec::new(), vec![0; network.limits.len()]);
        for ((layout, walks), prizes) in network.layouts.iter().zip(&self.walks).zip(&self.prizes) {
            let mut missing = vec![1.0; layout.destinations()];
            let terms = Terms { fares: &self.fares, onward: &self.onward, prizes };
            walks.follow(terms, |index, unit, route| {
                missing[unit.destination as usize] -= f64::from(index == 0);
                for limit in network.limits_on(route) {
                    loads[limit] += unit.weight[network.limits[limit].by];
                }
            });
            slope.extend(layout.free.iter().map(|&to| missing[to]));
        }
        let prices = &point[slope.len()..];
        slope.extend(network.limits.iter().zip(loads).zip(prices).map(|((limit, load), price)| {
            let over = (load - network.scale.weigh(limit.room, limit.by)) as f64;
            let over = over / network.scale.car[limit.by];
            price.signum() * if price.abs() > HIGHEST_PRICE { -over.abs() } else { over }
        }));
        slope
    }
}
