//! The circle of positions, and the spans and gaps on it.

use std::ops::{Add, Range, Sub};

use itertools::Itertools;

use crate::{Car, Certificate, Train};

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

    /// What spans that leave out these `gaps` put on each of `positions`.
    pub(super) fn whole_loads(gaps: impl Iterator<Item = Self>, positions: usize) -> Vec<i32> {
        let (mut loads, mut load) = (vec![0; positions + 1], 0);
        for gap in gaps {
            loads[gap.from as usize] -= 1;
            loads[gap.to as usize] += 1;
            load += i32::from(!gap.wraps());
        }
        loads.pop();
        for change in &mut loads {
            load += *change;
            *change = load;
        }
        loads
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
    pub(super) fn loads(&self, shares: &[(usize, f64)]) -> Vec<f64> {
        let (mut loads, mut load) = (vec![0.0; self.positions() + 1], self.destinations() as f64);
        for &(span, share) in shares {
            let gap = self.gaps[span];
            loads[gap.from as usize] -= share;
            loads[gap.to as usize] += share;
            load -= f64::from(gap.wraps()) * share;
        }
        loads.pop();
        for change in &mut loads {
            load += *change;
            *change = load;
        }
        loads[0] += 1.0;
        loads
    }

    /// The car at which `span` starts.
    pub(super) fn start(&self, span: usize) -> Car {
        Car::at(self.train.start_of(span))
    }

    /// The load of each position under one span a destination.
    pub(super) fn whole_loads(&self, choice: &[u32]) -> Vec<i32> {
        let gaps = choice.iter().map(|&span| self.gaps[span as usize]);
        let mut loads = Gap::whole_loads(gaps, self.positions());
        loads[0] += 1;
        loads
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

    /// The weights that `pairs` give to their positions.
    pub(super) fn from_pairs(circle: &Circle, pairs: &[(usize, u64)]) -> Self {
        let mut totals = vec![0; circle.positions() + 1];
        pairs.iter().for_each(|&(position, weight)| totals[position + 1] = weight);
        for position in 1..totals.len() {
            totals[position] += totals[position - 1];
        }
        Self::new(circle, totals)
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

    pub(super) fn excesses(&self, circle: &Circle) -> Excesses {
        let mut by_span = Vec::with_capacity(circle.gaps.len());
        let mut lightest = Vec::with_capacity(circle.destinations());
        for (spans, &least) in circle.groups().zip(&self.lightest) {
            let gaps = circle.gaps[spans.clone()].iter();
            by_span.extend(gaps.map(|gap| self.sum() - gap.weight(&self.totals) - least));
            lightest.extend(spans.into_iter().find(|&span| by_span[span] == 0).map(|s| s as u32));
        }
        Excesses { by_span, lightest }
    }

    /// The most excess that the spans of a plan on `tracks` tracks can have together.
    pub(super) fn slack(&self, tracks: usize) -> u64 {
        (tracks as u64 * self.sum()).saturating_sub(self.demand)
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
        Certificate::Weights(rounded.as_ref().unwrap_or(self).pairs())
    }

    /// The positions that have weight, each with its weight.
    pub(super) fn pairs(&self) -> Vec<(usize, u64)> {
        let weights = self.totals.windows(2).map(|pair| pair[1] - pair[0]).enumerate();
        weights.filter(|&(_, weight)| weight > 0).collect()
    }

    /// These weights on the train whose runs begin at `starts` and that has `cars` cars.
    pub(super) fn expand(mut self, starts: &[u32], cars: usize) -> Self {
        let through =
            |p: usize| self.through(starts.partition_point(|&start| start as usize <= p) - 1);
        self.totals = std::iter::once(0).chain((0..=cars).map(through)).collect();
        self
    }
}

/// How much more each span weighs than the lightest of its destination.
pub(super) struct Excesses {
    pub(super) by_span: Vec<u64>,
    /// The lightest span of each destination.
    pub(super) lightest: Vec<u32>,
}

impl Excesses {
    /// Spare spans on every shortlist, so that a train of few destinations has some at any breadth.
    const LEAST_SPARES: usize = 16;

    /// The least excess that lets in the lightest spans, and `breadth` times as many besides.
    pub(super) fn cutoff(&self, breadth: f32) -> u64 {
        let spares = (self.lightest.len() as f32 * breadth) as usize + Self::LEAST_SPARES;
        let listed = (self.lightest.len() + spares + 1).min(self.by_span.len());
        self.by_span.iter().copied().k_smallest_relaxed(listed).next_back().unwrap_or(0)
    }
}
