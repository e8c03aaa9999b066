//! The inequalities of the exact search, and the integer check that closes a case.
//!
//! The variables are the entries of a [`Shortlist`]. A *group* is the entries of one destination;
//! a destination without entries has only one span left, and counts in the limits of the rows.

use std::ops::Range;

use super::circle::{Circle, Gap};
use super::cuts::Island;
use super::shortlist::Shortlist;
use crate::Leaf;

/// The sizes of the largest integer multiplier that are tried, smallest first for a short proof.
/// The first two are multiples of most small denominators.
const SCALES: [f64; 4] = [12.0, 720.0, 1e6, 1e9];

/// An inequality over the entries, in the form Σ coefficient · share ≤ limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Row {
    /// The load of this peak is at most the tracks.
    Load(u32),
    /// One of [`Case::cuts`].
    Cut(u32),
    /// One of [`Case::counts`].
    Count(u32),
}

/// A row that is written out.
pub(super) struct Listed<T> {
    /// By entry.
    pub(super) coefficients: Vec<i32>,
    pub(super) limit: i64,
    pub(super) about: T,
}

/// What holds at a node of the tree.
pub(super) struct Case<'a> {
    pub(super) circle: &'a Circle<'a>,
    pub(super) tracks: usize,
    /// By entry: its span, its gap over peaks, and its group.
    pub(super) spans: Vec<u32>,
    pub(super) gaps: Vec<Gap>,
    pub(super) group_of: Vec<u32>,
    pub(super) groups: Vec<Range<usize>>,
    /// The spans of the destinations without entries.
    pub(super) fixed: Vec<u32>,
    /// By peak: its position, and how many groups may have a span over it.
    positions: Vec<u32>,
    pub(super) limits: Vec<i32>,
    /// By entry: how many branches above rule it out.
    pub(super) barred: Vec<u32>,
    /// Valid in every case.
    pub(super) cuts: Vec<Listed<Island>>,
    /// The count branches above, each with its depth.
    pub(super) counts: Vec<Listed<usize>>,
}

impl<'a> Case<'a> {
    /// The case that each destination has its span of `choice`, or one that `likely` accepts.
    pub(super) fn new(
        circle: &'a Circle<'a>,
        tracks: usize,
        choice: &[u32],
        likely: impl Fn(usize) -> bool,
    ) -> Self {
        let list = Shortlist::new(circle, choice, likely);
        let Shortlist { entries, peaks } = &list;
        let (mut groups, mut group_of) = (Vec::new(), Vec::with_capacity(entries.len()));
        let mut fixed: Vec<_> = choice.iter().copied().map(Some).collect();
        for group in list.groups() {
            fixed[group[0].owner as usize] = None;
            let members = group_of.len()..group_of.len() + group.len();
            group_of.resize(members.end, groups.len() as u32);
            groups.push(members);
        }
        let limits = peaks.iter().map(|peak| (tracks + groups.len()) as i32 - peak.bare).collect();
        Self {
            circle,
            tracks,
            spans: entries.iter().map(|entry| entry.span).collect(),
            gaps: entries.iter().map(|entry| entry.gap).collect(),
            group_of,
            groups,
            fixed: fixed.into_iter().flatten().collect(),
            positions: peaks.iter().map(|peak| peak.position).collect(),
            limits,
            barred: vec![0; entries.len()],
            cuts: Vec::new(),
            counts: Vec::new(),
        }
    }

    pub(super) fn entries(&self) -> usize {
        self.spans.len()
    }

    pub(super) fn peaks(&self) -> usize {
        self.limits.len()
    }

    /// The entries of the group that `entry` is in.
    #[inline]
    pub(super) fn siblings(&self, entry: usize) -> Range<usize> {
        self.groups[self.group_of[entry] as usize].clone()
    }

    #[inline]
    pub(super) fn allows(&self, entry: usize) -> bool {
        self.barred[entry] == 0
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
    pub(super) fn coefficient(&self, row: Row, entry: usize) -> i32 {
        match row {
            Row::Load(peak) => i32::from(!self.gaps[entry].contains(peak)),
            _ => self.listed(row)[entry],
        }
    }

    pub(super) fn limit(&self, row: Row) -> i64 {
        match row {
            Row::Load(peak) => self.limits[peak as usize].into(),
            Row::Cut(index) => self.cuts[index as usize].limit,
            Row::Count(index) => self.counts[index as usize].limit,
        }
    }

    /// What is left of the limit of `row` when each group takes its entry of `picks`.
    pub(super) fn room(&self, row: Row, picks: &[u32]) -> i64 {
        let used = picks.iter().map(|&entry| i64::from(self.coefficient(row, entry as usize)));
        self.limit(row) - used.sum::<i64>()
    }

    pub(super) fn listed_rows(&self) -> impl Iterator<Item = Row> + use<> {
        let counts = (0..self.counts.len() as u32).map(Row::Count);
        counts.chain((0..self.cuts.len() as u32).map(Row::Cut))
    }

    /// The position of a row that is a load.
    pub(super) fn position(&self, row: Row) -> Option<usize> {
        if let Row::Load(peak) = row { Some(self.positions[peak as usize] as usize) } else { None }
    }

    /// The spans of all destinations with their shares, given the `shares` of entries.
    pub(super) fn span_shares(&self, shares: &[(usize, f64)]) -> Vec<(usize, f64)> {
        let fixed = self.fixed.iter().map(|&span| (span as usize, 1.0));
        fixed.chain(shares.iter().map(|&(e, share)| (self.spans[e] as usize, share))).collect()
    }

    /// The span of each destination when each group takes its entry of `picks`.
    pub(super) fn choice(&self, picks: &[u32]) -> Vec<u32> {
        let picked = picks.iter().map(|&entry| self.spans[entry as usize]);
        let mut choice: Vec<_> = picked.chain(self.fixed.iter().copied()).collect();
        // Spans are numbered by destination.
        choice.sort_unstable();
        choice
    }

    /// A leaf from about these `multipliers`, if integers near them refute the case.
    pub(super) fn refute(&self, multipliers: &[(Row, f64)]) -> Option<Leaf> {
        let largest = multipliers.iter().map(|&(_, value)| value).fold(0.0, f64::max);
        SCALES.into_iter().find_map(|scale| {
            let rounded =
                multipliers.iter().map(|&(row, y)| (row, (y / largest * scale).round() as u64));
            let whole: Vec<_> = rounded.filter(|&(_, multiplier)| multiplier > 0).collect();
            self.is_refuted_by(&whole).then(|| self.leaf(&whole))
        })
    }

    /// Whether the cheapest allowed entries break the sum of the rows, in exact arithmetic.
    fn is_refuted_by(&self, multipliers: &[(Row, u64)]) -> bool {
        let mut totals = vec![0i128; self.peaks() + 1];
        let mut listed = Vec::new();
        let mut limit = 0;
        for &(row, multiplier) in multipliers {
            limit += i128::from(multiplier) * i128::from(self.limit(row));
            match row {
                Row::Load(peak) => totals[peak as usize + 1] += i128::from(multiplier),
                _ => listed.push((self.listed(row), i128::from(multiplier))),
            }
        }
        for peak in 1..totals.len() {
            totals[peak] += totals[peak - 1];
        }
        let cost = |entry: usize| {
            let extra: i128 =
                listed.iter().map(|&(row, times)| i128::from(row[entry]) * times).sum();
            totals[totals.len() - 1] - self.gaps[entry].weight(&totals) + extra
        };
        let cheapest =
            |group: &Range<usize>| group.clone().filter(|&e| self.allows(e)).map(cost).min();
        self.groups.iter().map(cheapest).sum::<Option<i128>>().is_none_or(|sum| sum > limit)
    }

    fn leaf(&self, multipliers: &[(Row, u64)]) -> Leaf {
        let mut leaf = Leaf::default();
        let common = multipliers.iter().fold(0, |common, &(_, weight)| gcd(common, weight));
        for (row, weight) in multipliers.iter().map(|&(row, weight)| (row, weight / common)) {
            match row {
                Row::Load(peak) => {
                    leaf.weights.push((self.positions[peak as usize] as usize, weight))
                }
                Row::Count(index) => leaf.counts.push((self.counts[index as usize].about, weight)),
                Row::Cut(index) => {
                    leaf.cuts.push(self.cuts[index as usize].about.cut(self.circle, weight))
                }
            }
        }
        leaf.weights.sort_unstable();
        leaf
    }

    /// Adds up to `most` cuts that the `shares` of entries break, and returns whether it added any.
    pub(super) fn add_broken_cuts(&mut self, shares: &[(usize, f64)], most: usize) -> bool {
        let islands = Island::find(self.circle, self.tracks, &self.span_shares(shares), most);
        let found = !islands.is_empty();
        for island in islands {
            let (coefficient, limit) = island.inequality(self.circle, self.tracks);
            let fixed: i64 = self.fixed.iter().map(|&span| i64::from(coefficient(span))).sum();
            let coefficients = self.spans.iter().copied().map(coefficient).collect();
            self.cuts.push(Listed { coefficients, limit: limit - fixed, about: island });
        }
        found
    }
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
