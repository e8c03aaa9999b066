//! The room that is left in each *bin*: each pull, and each track as it stands in the end. A bin may
//! overflow, at a penalty that is counted in cars moved.

use crate::solvers::shunting::job::{CARS, LENGTH, Size};

/// A [`Size`] in floating point. Whole numbers add up exactly there, and a schedule is checked in
/// integers anyway.
pub(super) type Load = [f64; 2];

pub(super) fn load(size: Size) -> Load {
    size.map(|amount| amount as f64)
}

/// A set of pulls, with later ones as higher bits.
pub(super) type Pulls = u128;

/// The members of a set, ascending.
#[inline]
pub(super) fn members(mut set: Pulls) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let first = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        first
    })
}

/// The bins that one car is in.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Trip {
    pub(super) pulls: Pulls,
    pub(super) home: Option<u16>,
}

/// What a bin that overflows at all pays besides, in cars too many. Without it a search would keep
/// small overflows for the sake of a move.
const ANY_OVERFLOW: f64 = 0.2;

#[derive(Clone)]
pub(super) struct Bins {
    /// By pull and by track. The room is negative where a bin overflows.
    pub(super) pulls: Vec<Load>,
    pub(super) homes: Vec<Load>,
    /// The penalty of a unit of overflow, by number and by length.
    rates: Load,
    /// The penalty of any overflow.
    base: f64,
}

#[inline]
fn plus(a: Load, b: Load) -> Load {
    [a[CARS] + b[CARS], a[LENGTH] + b[LENGTH]]
}

impl Bins {
    /// Empty bins for cars of `total` size, where each average car too many costs `rate`.
    pub(super) fn new(pulls: &[usize], rooms: &[Size], total: Size, rate: f64) -> Self {
        let cars_in_a_unit = [1.0, total[CARS] as f64 / total[LENGTH].max(1) as f64];
        Self {
            pulls: pulls.iter().map(|&track| load(rooms[track])).collect(),
            homes: rooms.iter().copied().map(load).collect(),
            rates: cars_in_a_unit.map(|cars| cars * rate),
            base: rate * ANY_OVERFLOW,
        }
    }

    pub(super) fn raise_penalties(&mut self, factor: f64) {
        (self.rates, self.base) = (self.rates.map(|rate| rate * factor), self.base * factor);
    }

    #[inline]
    fn penalty_of(&self, free: Load) -> f64 {
        let [cars, length] = [CARS, LENGTH].map(|by| -free[by] * self.rates[by]);
        let excess = if cars > length { cars } else { length };
        if excess > 0.0 { self.base + excess } else { 0.0 }
    }

    pub(super) fn penalty(&self) -> f64 {
        self.pulls.iter().chain(&self.homes).map(|&free| self.penalty_of(free)).sum()
    }

    /// Whether some bin of `trip` overflows.
    pub(super) fn overflow_on(&self, trip: Trip) -> bool {
        let home = trip.home.map(|home| self.homes[usize::from(home)]);
        members(trip.pulls)
            .map(|pull| self.pulls[pull])
            .chain(home)
            .any(|it| self.penalty_of(it) > 0.0)
    }

    /// By how much the penalty would grow if a car of `size` changed its trip.
    #[inline]
    pub(super) fn price(&self, from: Trip, to: Trip, size: Load) -> f64 {
        let change = |free: Load, by: Load| self.penalty_of(plus(free, by)) - self.penalty_of(free);
        let mut price = 0.0;
        for (trip, other, by) in [(from, to, size), (to, from, size.map(|amount| -amount))] {
            members(trip.pulls & !other.pulls)
                .for_each(|pull| price += change(self.pulls[pull], by));
            if let Some(home) = trip.home.filter(|_| trip.home != other.home) {
                price += change(self.homes[usize::from(home)], by);
            }
        }
        price
    }

    /// Changes the trip of a car of `size`.
    #[inline]
    pub(super) fn shift(&mut self, from: Trip, to: Trip, size: Load) {
        for (trip, other, by) in [(from, to, size), (to, from, size.map(|amount| -amount))] {
            members(trip.pulls & !other.pulls)
                .for_each(|it| self.pulls[it] = plus(self.pulls[it], by));
            if let Some(home) = trip.home.map(usize::from) {
                self.homes[home] = plus(self.homes[home], by);
            }
        }
    }
}
