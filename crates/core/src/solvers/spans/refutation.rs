//! The integer checks by which multipliers of the rows refute a node of the tree, or rule out its
//! dear entries (reduced-cost fixing).

use super::lp::{Lp, Reason, Row};
use crate::Leaf;

/// The sizes of the largest integer multiplier that are tried, smallest first for a short proof.
/// The first two are multiples of most small denominators.
const SCALES: [f64; 4] = [12.0, 720.0, 1e6, 1e9];
/// The size for ruling out entries. Rounding to it loses some millionths of a track.
const FINE_SCALE: f64 = 1e6;

/// Entries of which no plan below a node has any.
pub(super) struct Fixing {
    pub(super) entries: Vec<usize>,
    /// Refutes the case that a plan has one, once that is added with the multiplier `excess`.
    pub(super) leaf: Leaf,
    pub(super) excess: u64,
}

/// The sum of some rows of an LP, each a whole number of times.
struct Sum<'a> {
    lp: &'a Lp<'a>,
    multipliers: Vec<(Row, u64)>,
    /// The running totals of the multipliers of the peaks, from 0, and the other rows.
    totals: Vec<i64>,
    listed: Vec<(&'a [i32], i128)>,
}

impl<'a> Sum<'a> {
    /// With about these `multipliers`, of which the largest becomes `scale`.
    fn new(lp: &'a Lp<'a>, multipliers: &[(Row, f64)], scale: f64) -> Self {
        let unit = scale / multipliers.iter().map(|&(_, value)| value).fold(0.0, f64::max);
        let rounded = multipliers.iter().map(|&(row, y)| (row, (y * unit + 0.5).min(scale) as u64));
        let multipliers: Vec<_> = rounded.filter(|&(_, multiplier)| multiplier > 0).collect();
        let (mut totals, mut listed) = (vec![0; lp.peaks() + 1], Vec::new());
        for &(row, multiplier) in &multipliers {
            match row {
                Row::Load(peak) => totals[peak as usize + 1] += multiplier as i64,
                Row::Listed(_) => listed.push((lp.coefficients(row), i128::from(multiplier))),
            }
        }
        let mut sum = 0;
        for total in &mut totals {
            sum += *total;
            *total = sum;
        }
        Self { lp, multipliers, totals, listed }
    }

    fn cost(&self, entry: usize) -> i128 {
        let weight = self.totals[self.lp.peaks()] - self.lp.gaps[entry].weight(&self.totals);
        let extras = self.listed.iter().map(|&(row, times)| i128::from(row[entry]) * times);
        i128::from(weight) + extras.sum::<i128>()
    }

    /// By group: the cost of its cheapest allowed entry.
    fn cheapest(&self) -> impl Iterator<Item = i128> {
        self.lp.groups.iter().map(|group| {
            let allowed = group.clone().filter(|&entry| self.lp.allows(entry));
            allowed.map(|entry| self.cost(entry)).min().expect("no branch bars a whole group")
        })
    }

    /// What the cheapest allowed entries leave of the limit.
    fn slack(&self) -> i128 {
        let limit = |&(row, times): &(Row, u64)| i128::from(times) * i128::from(self.lp.limit(row));
        self.multipliers.iter().map(limit).sum::<i128>() - self.cheapest().sum::<i128>()
    }

    /// The multipliers as a certificate has them, over a `common` divisor.
    fn leaf(&self, common: u64) -> Leaf {
        let (lp, mut leaf) = (self.lp, Leaf::default());
        leaf.weights.reserve_exact(self.multipliers.len() - self.listed.len());
        for (row, weight) in self.multipliers.iter().map(|&(row, times)| (row, times / common)) {
            match row {
                Row::Load(peak) => {
                    leaf.weights.push((lp.positions[peak as usize] as usize, weight))
                }
                Row::Listed(index) => match &lp.listed[index as usize].reason {
                    Reason::Count(depth) => leaf.counts.push((*depth, weight)),
                    Reason::Cut(subtour) => leaf.cuts.push(subtour.cut(lp.circle, weight)),
                },
            }
        }
        leaf.weights.sort_unstable();
        leaf
    }
}

/// A leaf from about these `multipliers`, if integers near them refute `lp`.
pub(super) fn refute(lp: &Lp, multipliers: &[(Row, f64)]) -> Option<Leaf> {
    let mut sums = SCALES.into_iter().map(|scale| Sum::new(lp, multipliers, scale));
    let sum = sums.find(|sum| sum.slack() < 0)?;
    Some(sum.leaf(sum.multipliers.iter().fold(0, |common, &(_, times)| gcd(common, times))))
}

/// The allowed entries whose excess under about these `multipliers` is more than the slack.
pub(super) fn fix_by_reduced_cost(lp: &Lp, multipliers: &[(Row, f64)]) -> Option<Fixing> {
    let sum = Sum::new(lp, multipliers, FINE_SCALE);
    let excess = u64::try_from(sum.slack().max(0) + 1).ok()?;
    let mut entries = Vec::new();
    for (group, cheapest) in lp.groups.iter().zip(sum.cheapest()) {
        let is_dear = |&entry: &usize| sum.cost(entry) - cheapest >= i128::from(excess);
        entries.extend(group.clone().filter(|&entry| lp.allows(entry)).filter(is_dear));
    }
    Some(Fixing { entries, leaf: sum.leaf(1), excess })
}

fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
