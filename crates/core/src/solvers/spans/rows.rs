//! The inequalities of the exact search, and the integer check that closes a case.

use std::ops::RangeInclusive;

use super::circle::Circle;
use super::tour::Sets;
use crate::{Car, Cut, Leaf};

/// An inequality over the spans, in the form Σ coefficient · share ≤ limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Row {
    /// The load of this position is at most the tracks.
    Load(u32),
    /// One of [`Case::cuts`].
    Cut(u32),
    /// One of [`Case::counts`].
    Count(u32),
}

/// A row that is written out.
pub(super) struct Listed<T> {
    pub(super) coefficients: Vec<i32>,
    pub(super) limit: i64,
    pub(super) about: T,
}

/// The slots and the destination of a connectivity cut.
pub(super) type Island = (Vec<RangeInclusive<usize>>, usize);

/// What holds at a node of the tree.
pub(super) struct Case<'a> {
    pub(super) circle: &'a Circle<'a>,
    pub(super) tracks: usize,
    /// By span: how many branches above rule it out.
    pub(super) barred: Vec<u32>,
    /// Valid in every case.
    pub(super) cuts: Vec<Listed<Island>>,
    /// The count branches above, each with its depth.
    pub(super) counts: Vec<Listed<usize>>,
}

impl<'a> Case<'a> {
    pub(super) fn new(circle: &'a Circle<'a>, tracks: usize) -> Self {
        let barred = vec![0; circle.gaps.len()];
        Self { circle, tracks, barred, cuts: Vec::new(), counts: Vec::new() }
    }

    #[inline]
    pub(super) fn allows(&self, span: usize) -> bool {
        self.barred[span] == 0
    }

    /// The coefficients of a row that is not a load.
    #[inline]
    pub(super) fn listed(&self, row: Row) -> &[i32] {
        match row {
            Row::Load(_) => &[],
            Row::Cut(index) => &self.cuts[index as usize].coefficients,
            Row::Count(index) => &self.counts[index as usize].coefficients,
        }
    }

    #[inline]
    pub(super) fn coefficient(&self, row: Row, span: usize) -> i32 {
        match row {
            Row::Load(position) => i32::from(!self.circle.gaps[span].contains(position)),
            _ => self.listed(row)[span],
        }
    }

    pub(super) fn limit(&self, row: Row) -> i64 {
        match row {
            Row::Load(position) => self.tracks as i64 - i64::from(position == 0),
            Row::Cut(index) => self.cuts[index as usize].limit,
            Row::Count(index) => self.counts[index as usize].limit,
        }
    }

    pub(super) fn listed_rows(&self) -> impl Iterator<Item = Row> + use<> {
        let counts = (0..self.counts.len() as u32).map(Row::Count);
        counts.chain((0..self.cuts.len() as u32).map(Row::Cut))
    }

    /// A leaf from about these `multipliers`, if integers near them refute the case.
    pub(super) fn refute(&self, multipliers: &[(Row, f64)]) -> Option<Leaf> {
        let largest = multipliers.iter().map(|&(_, value)| value).fold(0.0, f64::max);
        [12.0, 720.0, 1e6, 1e11].into_iter().find_map(|scale| {
            let rounded =
                multipliers.iter().map(|&(row, y)| (row, (y / largest * scale).round() as u64));
            let whole: Vec<_> = rounded.filter(|&(_, multiplier)| multiplier > 0).collect();
            self.is_refuted_by(&whole).then(|| self.leaf(&whole))
        })
    }

    /// Whether the cheapest allowed spans break the sum of the rows, in exact arithmetic.
    fn is_refuted_by(&self, multipliers: &[(Row, u64)]) -> bool {
        let mut totals = vec![0i128; self.circle.positions() + 1];
        let mut listed = Vec::new();
        let mut limit = 0;
        for &(row, multiplier) in multipliers {
            limit += i128::from(multiplier) * i128::from(self.limit(row));
            match row {
                Row::Load(position) => totals[position as usize + 1] += i128::from(multiplier),
                _ => listed.push((self.listed(row), i128::from(multiplier))),
            }
        }
        for position in 1..totals.len() {
            totals[position] += totals[position - 1];
        }
        let cost = |span: usize| {
            let extra: i128 =
                listed.iter().map(|&(row, times)| i128::from(row[span]) * times).sum();
            totals[totals.len() - 1] - self.circle.gaps[span].weight(&totals) + extra
        };
        let cheapest =
            |spans: std::ops::Range<usize>| spans.filter(|&s| self.allows(s)).map(cost).min();
        self.circle.groups().map(cheapest).sum::<Option<i128>>().is_none_or(|sum| sum > limit)
    }

    fn leaf(&self, multipliers: &[(Row, u64)]) -> Leaf {
        let mut leaf = Leaf::default();
        let common = multipliers.iter().fold(0, |common, &(_, weight)| gcd(common, weight));
        for (row, weight) in multipliers.iter().map(|&(row, weight)| (row, weight / common)) {
            match row {
                Row::Load(position) => leaf.weights.push((position as usize, weight)),
                Row::Count(index) => leaf.counts.push((self.counts[index as usize].about, weight)),
                Row::Cut(index) => {
                    let (slots, destination) = &self.cuts[index as usize].about;
                    let car = Car::at(self.circle.train.positions_of(*destination)[0]);
                    leaf.cuts.push(Cut { slots: slots.clone(), car, weight });
                }
            }
        }
        leaf.weights.sort_unstable();
        leaf
    }

    /// Cuts that `shares` break: one for each part of their graph that does not reach slot 1.
    pub(super) fn broken_cuts(&self, shares: &[(usize, f64)], most: usize) -> Vec<Listed<Island>> {
        const NOISE: f64 = 1e-5;
        let gaps = &self.circle.gaps;
        let mut loads = Vec::new();
        self.circle.loads(shares.iter().copied(), &mut loads);
        let mut parts = Sets::new(loads.len() + 1);
        parts.join(1, loads.len());
        for (slot, &load) in loads.iter().enumerate() {
            if load < self.tracks as f64 - NOISE {
                parts.join(slot, slot + 1);
            }
        }
        let taken = || shares.iter().filter(|&&(_, share)| share > NOISE);
        for &(span, _) in taken() {
            parts.join(gaps[span].from as usize, gaps[span].to as usize);
        }

        let main = parts.find(1);
        let mut islands: Vec<_> = taken()
            .map(|&(span, share)| (parts.find(gaps[span].to as usize), share, span))
            .filter(|&(part, ..)| part != main)
            .collect();
        islands.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        islands.dedup_by_key(|island| island.0);
        let cut = |&(part, _, span): &(usize, f64, usize)| {
            let inside: Vec<_> = (0..=loads.len()).map(|slot| parts.find(slot) == part).collect();
            self.cut(&inside, self.circle.owners[span] as usize)
        };
        islands.iter().take(most).map(cut).collect()
    }

    /// (spans that leave) + (idle edges that leave) ≥ (`destination` starts `inside`), where a
    /// position has as many idle edges as its load is below the tracks.
    fn cut(&self, inside: &[bool], destination: usize) -> Listed<Island> {
        let mut slots = Vec::new();
        let mut exits = vec![0; inside.len()];
        let mut first = 0;
        for slot in 1..inside.len() {
            match (inside[slot - 1], inside[slot]) {
                (false, true) => first = slot,
                (true, false) => slots.push(first..=slot - 1),
                _ => {}
            }
            exits[slot] = slots.len() as i32;
        }
        let spans = self.circle.gaps.iter().zip(&self.circle.owners);
        let coefficients = spans.map(|(gap, &owner)| {
            let (starts, ends) = (inside[gap.to as usize], inside[gap.from as usize]);
            slots.len() as i32 - gap.weight(&exits) - i32::from(starts && !ends)
                + i32::from(starts && owner as usize == destination)
        });
        Listed {
            coefficients: coefficients.collect(),
            limit: self.tracks as i64 * slots.len() as i64,
            about: (slots, destination),
        }
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
