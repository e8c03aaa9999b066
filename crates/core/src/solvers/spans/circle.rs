//! The circle of positions, and the spans and gaps on it.

use std::ops::{Add, Range, Sub};

use crate::{Certificate, Train};

/// The positions that a span leaves out: `from..to`, round the break if `from > to`.
///
/// As an edge between slots, the span runs from `to` to `from`. Slot n + 1 stands for slot 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gap {
    pub(super) from: u32,
    pub(super) to: u32,
}

impl Gap {
    /// Whether the gap holds the break, so that its span stays on one track.
    #[inline]
    pub(super) fn wraps(self) -> bool {
        self.from > self.to
    }

    #[inline]
    pub(super) fn contains(self, position: u32) -> bool {
        position.wrapping_sub(self.from) < self.width()
    }

    /// The length, if the circle had 2³² positions.
    #[inline]
    pub(super) fn width(self) -> u32 {
        self.to.wrapping_sub(self.from)
    }

    /// The gap's weight, given the running `totals` of the weights from 0.
    #[inline]
    pub(super) fn weight<T>(self, totals: &[T]) -> T
    where
        T: Copy + Add<Output = T> + Sub<Output = T>,
    {
        let lap = totals[usize::from(self.wraps()) * (totals.len() - 1)];
        totals[self.to as usize] + lap - totals[self.from as usize]
    }
}

/// A contracted train as a circle: position 0 is the break and 1..=n are the cars.
pub(super) struct Circle<'a> {
    pub(super) train: &'a Train,
    /// By span.
    pub(super) gaps: Vec<Gap>,
    /// The destination of each span.
    pub(super) owners: Vec<u32>,
}

impl<'a> Circle<'a> {
    pub(super) fn new(train: &'a Train) -> Self {
        let mut gaps = Vec::with_capacity(train.cars());
        let mut owners = Vec::with_capacity(train.cars());
        for destination in 0..train.destinations() {
            let cars = train.positions_of(destination);
            let mut previous = cars[cars.len() - 1];
            for &start in cars {
                gaps.push(Gap { from: previous + 1, to: start });
                owners.push(destination as u32);
                previous = start;
            }
        }
        Self { train, gaps, owners }
    }

    pub(super) fn positions(&self) -> usize {
        self.gaps.len() + 1
    }

    pub(super) fn destinations(&self) -> usize {
        self.train.destinations()
    }

    /// The spans of each destination.
    pub(super) fn groups(&self) -> impl ExactSizeIterator<Item = Range<usize>> + '_ {
        (0..self.destinations()).map(|destination| self.train.spans_of(destination))
    }

    /// The load of each position when each span is taken with its share; each destination's
    /// shares add up to 1.
    pub(super) fn loads(&self, shares: impl Iterator<Item = (usize, f64)>, loads: &mut Vec<f64>) {
        loads.clear();
        loads.resize(self.positions() + 1, 0.0);
        let mut load = self.destinations() as f64;
        for (span, share) in shares {
            let gap = self.gaps[span];
            loads[gap.from as usize] -= share;
            loads[gap.to as usize] += share;
            load -= if gap.wraps() { share } else { 0.0 };
        }
        loads.pop();
        for change in loads.iter_mut() {
            load += *change;
            *change = load;
        }
        loads[0] += 1.0;
    }

    /// The load of each position under one span a destination.
    pub(super) fn whole_loads(&self, choice: &[u32]) -> Vec<u32> {
        let mut loads = Vec::new();
        self.loads(choice.iter().map(|&span| (span as usize, 1.0)), &mut loads);
        // Sums of ones are exact.
        loads.into_iter().map(|load| load as u32).collect()
    }
}

/// Integer weights on the positions, as running totals from 0, with the bound that they prove.
#[derive(Clone)]
pub(crate) struct Weights {
    totals: Vec<u64>,
    /// The weight of each destination's lightest span.
    lightest: Vec<u64>,
    /// w₀ plus the lightest spans.
    demand: u64,
}

impl Weights {
    /// The sum of the weights that a search works with. Times any t it fits in 64 bits.
    const FINE: u64 = 1 << 40;

    /// Weights in proportion to `shares`, of which one at least is positive.
    pub(super) fn from_shares(circle: &Circle, shares: &[f32]) -> Self {
        let scale = Self::FINE as f32 / shares.iter().sum::<f32>();
        let mut total = 0;
        let totals = shares.iter().map(|&share| {
            total += (share * scale) as i64 as u64;
            total
        });
        Self::new(circle, std::iter::once(0).chain(totals).collect())
    }

    /// All the weight on the break, which proves one track.
    pub(super) fn trivial(circle: &Circle) -> Self {
        Self::new(circle, (0..=circle.positions()).map(|p| u64::from(p > 0)).collect())
    }

    fn new(circle: &Circle, totals: Vec<u64>) -> Self {
        let sum = totals[totals.len() - 1];
        let heaviest = |gaps: &[Gap]| gaps.iter().map(|gap| gap.weight(&totals)).fold(0, u64::max);
        let lightest: Vec<_> =
            circle.groups().map(|spans| sum - heaviest(&circle.gaps[spans])).collect();
        let demand = totals[1] + lightest.iter().sum::<u64>();
        Self { totals, lightest, demand }
    }

    /// W, the sum of the weights.
    pub(crate) fn sum(&self) -> u64 {
        self.totals[self.totals.len() - 1]
    }

    /// The weight of the positions up to and with `position`.
    pub(crate) fn through(&self, position: usize) -> u64 {
        self.totals[position + 1]
    }

    pub(crate) fn lightest(&self) -> &[u64] {
        &self.lightest
    }

    /// The number of tracks that these weights prove, in exact arithmetic.
    pub(super) fn bound(&self) -> usize {
        self.demand.div_ceil(self.sum()) as usize
    }

    /// The bound before rounding up, to steer by.
    pub(super) fn value(&self) -> f64 {
        self.demand as f64 / self.sum() as f64
    }

    /// How much more than its destination's lightest span `span` weighs, as a share of W.
    pub(super) fn excess(&self, circle: &Circle, span: usize) -> f32 {
        let weight = self.sum() - circle.gaps[span].weight(&self.totals);
        (weight - self.lightest[circle.owners[span] as usize]) as i64 as f32 / self.sum() as f32
    }

    /// The same bound from few and small weights, found by rounding the running totals.
    pub(super) fn certificate(&self, circle: &Circle) -> Certificate {
        let margin = self.value() - (self.bound() - 1) as f64;
        let wanted = ((circle.destinations() as f64).sqrt() / margin).min(1e15) as u64;
        let coarsest = (self.sum() / wanted.max(1)).max(1).ilog2();
        let rounded = (1..=coarsest).rev().step_by(2).find_map(|shift| {
            let coarse =
                Self::new(circle, self.totals.iter().map(|total| total >> shift).collect());
            (coarse.bound() == self.bound()).then_some(coarse)
        });
        let totals = &rounded.as_ref().unwrap_or(self).totals;
        let weights = totals.windows(2).map(|pair| pair[1] - pair[0]).enumerate();
        Certificate::Weights(weights.filter(|&(_, weight)| weight > 0).collect())
    }

    /// These weights on the train whose runs begin at `starts` and that has `cars` cars.
    pub(super) fn expand(mut self, starts: &[u32], cars: usize) -> Self {
        let through =
            |p: usize| self.through(starts.partition_point(|&start| start as usize <= p) - 1);
        self.totals = std::iter::once(0).chain((0..=cars).map(through)).collect();
        self
    }
}
