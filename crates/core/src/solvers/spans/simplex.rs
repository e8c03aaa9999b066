//! A dual simplex for the linear program of a case: minimise the highest overload z.
//!
//! Each destination has a *key* span, whose share is whatever its other spans leave. The basis is
//! then only z and the other spans in use, against as many tight rows, and its inverse is small
//! enough to keep dense. Nothing here is trusted: [`Case::refute`] checks every refutation.

use pulp::{Arch, Simd, WithSimd};

use super::rows::{Case, Row};
use crate::Leaf;

/// Shares and loads this close to their limits count as feasible.
const TOLERANCE: f64 = 1e-7;
const SMALLEST_PIVOT: f64 = 1e-7;
/// The largest basis, which bounds the inverse at 32 MiB.
const MOST_ROWS: usize = 2048;
/// Column 0 of the basis.
const OVERLOAD: u32 = u32::MAX;

pub(super) enum Outcome {
    /// No row is broken.
    Solved,
    Refuted(Leaf),
    /// The pivots ran out; calling again goes on.
    Paused,
    /// The basis is too large or too inexact to go on.
    Stuck,
}

/// A dual feasible basis. Adding rows and barring spans keeps it so.
#[derive(Clone)]
pub(super) struct Basis {
    keys: Vec<u32>,
    columns: Vec<u32>,
    rows: Vec<Row>,
    /// What the key spans leave of each row's limit.
    room: Vec<f64>,
    /// One line a column, one entry a row.
    inverse: Vec<Vec<f64>>,
}

impl Basis {
    pub(super) fn bytes(&self) -> usize {
        4 * self.keys.len() + 8 * self.rows.len() * (self.rows.len() + 5)
    }
}

pub(super) struct Simplex {
    pub(super) basis: Basis,
    /// Tiny costs that break the many ties.
    costs: Vec<f64>,
    /// By row of the basis.
    duals: Vec<f64>,
    /// By span: its cost under the duals, less that of its key.
    reduced: Vec<f64>,
    /// By column of the basis.
    values: Vec<f64>,
    /// By destination: the share of its key.
    key_shares: Vec<f64>,
    rates: Vec<f64>,
    scratch: Vec<f64>,
    pub(super) work: u64,
    pub(super) pivots: u64,
}

/// What breaks the current solution.
enum Fault {
    Row(Row),
    /// A column that is negative (+1), or positive and barred (−1).
    Column(usize, f64),
    /// The same for the key of a destination.
    Key(usize, f64),
}

impl Simplex {
    pub(super) fn new(case: &Case, costs: Vec<f64>) -> Self {
        Self {
            basis: Self::first_basis(case, &costs),
            reduced: vec![0.0; costs.len()],
            rates: vec![0.0; costs.len()],
            costs,
            duals: Vec::new(),
            values: Vec::new(),
            key_shares: Vec::new(),
            scratch: Vec::new(),
            work: 0,
            pivots: 0,
        }
    }

    pub(super) fn reset(&mut self, case: &Case) {
        self.basis = Self::first_basis(case, &self.costs);
    }

    /// All the weight on the middle position.
    fn first_basis(case: &Case, costs: &[f64]) -> Basis {
        let row = Row::Load(case.circle.positions() as u32 / 2);
        let cost = |span: usize| costs[span] + f64::from(case.coefficient(row, span));
        let cheapest = |spans: std::ops::Range<usize>| {
            spans.min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0) as u32
        };
        let keys: Vec<_> = case.circle.groups().map(cheapest).collect();
        let room = vec![room(case, &keys, row)];
        Basis { keys, columns: vec![OVERLOAD], rows: vec![row], room, inverse: vec![vec![-1.0]] }
    }

    /// z, which only rises as pivots go on.
    pub(super) fn overload(&self) -> f64 {
        self.values[0]
    }

    /// The spans in use, with their shares.
    pub(super) fn shares(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let keys = self.basis.keys.iter().zip(&self.key_shares);
        let others = self.basis.columns.iter().zip(&self.values).skip(1);
        keys.chain(others).map(|(&span, &share)| (span as usize, share))
    }

    pub(super) fn tight_rows(&self) -> impl Iterator<Item = (Row, f64)> + '_ {
        self.basis.rows.iter().copied().zip(self.duals.iter().copied())
    }

    /// The work of one pivot.
    pub(super) fn cost(&self) -> u64 {
        (4 * self.costs.len() + self.basis.rows.len().pow(2) / 2) as u64 + 100
    }

    pub(super) fn solve(&mut self, case: &Case, pivots: u64) -> Outcome {
        Arch::new().dispatch(Pivots { simplex: self, case, pivots })
    }

    #[inline(always)]
    fn run(&mut self, case: &Case, pivots: u64) -> Outcome {
        self.price(case);
        let mut tried = TOLERANCE;
        for pivot in 0.. {
            self.work += self.cost();
            self.pivots += 1;
            self.evaluate(case);
            if self.overload() > tried {
                tried = 2.0 * self.overload();
                if let Some(leaf) = case.refute(&self.tight_rows().collect::<Vec<_>>()) {
                    return Outcome::Refuted(leaf);
                }
            }
            if pivot == pivots {
                break;
            }
            let (column, sign) = match self.worst_fault(case) {
                None => return Outcome::Solved,
                Some(Fault::Row(row)) => {
                    if self.basis.rows.len() == MOST_ROWS || self.basis.rows.contains(&row) {
                        return Outcome::Stuck;
                    }
                    self.add_row(case, row);
                    (self.basis.rows.len() - 1, 1.0)
                }
                Some(Fault::Column(column, sign)) => (column, sign),
                Some(Fault::Key(destination, sign)) => match self.demote_key(case, destination) {
                    Some(column) => (column, sign),
                    None => continue,
                },
            };
            if let Some(outcome) = self.pivot(case, column, sign) {
                return outcome;
            }
        }
        Outcome::Paused
    }

    /// The duals and reduced costs, afresh.
    #[inline(always)]
    fn price(&mut self, case: &Case) {
        let Basis { keys, columns, inverse, .. } = &self.basis;
        let key = |span: usize| keys[case.circle.owners[span] as usize] as usize;
        let mut duals: Vec<_> = inverse[0].iter().map(|entry| -entry).collect();
        for (&span, line) in columns.iter().zip(inverse).skip(1) {
            add_times(&mut duals, self.costs[key(span as usize)] - self.costs[span as usize], line);
        }
        self.fill_rates(case, &duals);
        for (span, reduced) in self.reduced.iter_mut().enumerate() {
            let key = self.basis.keys[case.circle.owners[span] as usize] as usize;
            *reduced = self.rates[span] + self.costs[span] - self.costs[key];
        }
        self.duals = duals;
    }

    /// By span: the sum of its coefficients times `multipliers`, less that of its key.
    #[inline(always)]
    fn fill_rates(&mut self, case: &Case, multipliers: &[f64]) {
        let totals = &mut self.scratch;
        totals.clear();
        totals.resize(case.circle.positions() + 1, 0.0);
        for (&row, &multiplier) in self.basis.rows.iter().zip(multipliers) {
            if let Row::Load(position) = row {
                totals[position as usize + 1] = -multiplier;
            }
        }
        let mut sum = 0.0;
        for total in totals.iter_mut() {
            sum += *total;
            *total = sum;
        }
        for (rate, gap) in self.rates.iter_mut().zip(&case.circle.gaps) {
            *rate = gap.weight(totals);
        }
        for (&row, &multiplier) in self.basis.rows.iter().zip(multipliers) {
            for (rate, &coefficient) in self.rates.iter_mut().zip(case.listed(row)) {
                *rate += multiplier * f64::from(coefficient);
            }
        }
        totals.clear();
        totals.extend(self.basis.keys.iter().map(|&key| self.rates[key as usize]));
        for (rate, &owner) in self.rates.iter_mut().zip(&case.circle.owners) {
            *rate -= totals[owner as usize];
        }
    }

    #[inline(always)]
    fn evaluate(&mut self, case: &Case) {
        self.values.clear();
        for line in &self.basis.inverse {
            self.values.push(dot(line, &self.basis.room));
        }
        self.key_shares.clear();
        self.key_shares.resize(self.basis.keys.len(), 1.0);
        for (&span, value) in self.basis.columns.iter().zip(&self.values).skip(1) {
            self.key_shares[case.circle.owners[span as usize] as usize] -= value;
        }
    }

    #[inline(always)]
    fn worst_fault(&mut self, case: &Case) -> Option<Fault> {
        let mut worst = (TOLERANCE, None);
        let mut consider = |amount: f64, fault: Fault| {
            if amount > worst.0 {
                worst = (amount, Some(fault));
            }
        };
        let sign = |span: u32, share: f64| {
            if share < 0.0 || case.allows(span as usize) { 1.0 } else { -1.0 }
        };
        for (destination, (&key, &share)) in
            self.basis.keys.iter().zip(&self.key_shares).enumerate()
        {
            let sign = sign(key, share);
            consider(-sign * share, Fault::Key(destination, sign));
        }
        for (column, (&span, &share)) in
            self.basis.columns.iter().zip(&self.values).enumerate().skip(1)
        {
            let sign = sign(span, share);
            consider(-sign * share, Fault::Column(column, sign));
        }
        let mut loads = std::mem::take(&mut self.scratch);
        case.circle.loads(self.shares(), &mut loads);
        let (mut peak, mut highest) = (0, f64::MIN);
        for (position, &load) in loads.iter().enumerate() {
            if load > highest {
                (peak, highest) = (position, load);
            }
        }
        self.scratch = loads;
        let over = highest - case.tracks as f64 - self.overload();
        // A new row makes every later pivot dearer, so a fault in the basis gets the preference.
        consider(0.3 * over, Fault::Row(Row::Load(peak as u32)));
        if worst.1.is_some() {
            return worst.1;
        }
        self.work += ((case.cuts.len() + case.counts.len()) * self.basis.keys.len()) as u64;
        let excess = |row: Row| {
            let coefficients = case.listed(row);
            let sum: f64 = self.shares().map(|(span, x)| f64::from(coefficients[span]) * x).sum();
            (sum - case.limit(row) as f64, row)
        };
        let broken =
            case.listed_rows().map(excess).filter(|&(excess, _)| excess > 10.0 * TOLERANCE);
        broken.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, row)| Fault::Row(row))
    }

    /// The entry of the basis matrix for `row` and the column of `span`.
    #[inline(always)]
    fn entry(&self, case: &Case, row: Row, span: u32) -> f64 {
        if span == OVERLOAD {
            return if matches!(row, Row::Load(_)) { -1.0 } else { 0.0 };
        }
        let key = self.basis.keys[case.circle.owners[span as usize] as usize];
        f64::from(case.coefficient(row, span as usize) - case.coefficient(row, key as usize))
    }

    /// Borders the basis with `row` and its slack, which the next pivot must remove.
    #[inline(always)]
    fn add_row(&mut self, case: &Case, row: Row) {
        let mut border = vec![0.0; self.basis.rows.len()];
        for (&span, line) in self.basis.columns.iter().zip(&self.basis.inverse) {
            add_times(&mut border, -self.entry(case, row, span), line);
        }
        border.push(1.0);
        let basis = &mut self.basis;
        basis.inverse.iter_mut().for_each(|line| line.push(0.0));
        basis.inverse.push(border);
        basis.columns.push(OVERLOAD);
        basis.rows.push(row);
        basis.room.push(room(case, &basis.keys, row));
        self.duals.push(0.0);
    }

    /// Makes another span the key of `destination`, and returns the column of the old key, if it
    /// is still in use.
    #[inline(always)]
    fn demote_key(&mut self, case: &Case, destination: usize) -> Option<usize> {
        let spans = case.circle.train.spans_of(destination);
        let Basis { columns, inverse, keys, .. } = &mut self.basis;
        let (mut line, mut sibling) = (vec![0.0; columns.len()], None);
        for (column, &span) in columns.iter().enumerate() {
            if spans.contains(&(span as usize)) {
                add_times(&mut line, -1.0, &inverse[column]);
                sibling = Some(column);
            }
        }
        let key = match sibling {
            Some(column) => {
                inverse[column] = line;
                std::mem::replace(&mut columns[column], keys[destination])
            }
            None => {
                let allowed = spans.clone().filter(|&span| case.allows(span));
                allowed.min_by(|&a, &b| self.reduced[a].total_cmp(&self.reduced[b]))? as u32
            }
        };
        for index in 0..self.basis.rows.len() {
            self.basis.room[index] -= self.entry(case, self.basis.rows[index], key);
        }
        self.basis.keys[destination] = key;
        let shift = self.reduced[key as usize];
        self.reduced[spans].iter_mut().for_each(|reduced| *reduced -= shift);
        sibling
    }

    /// Takes `column` out of the basis. Returns an outcome if nothing can replace it.
    #[inline(always)]
    fn pivot(&mut self, case: &Case, column: usize, sign: f64) -> Option<Outcome> {
        let direction: Vec<_> =
            self.basis.inverse[column].iter().map(|entry| sign * entry).collect();
        self.fill_rates(case, &direction);

        // Of the candidates that reach zero first, to within rounding, take the steepest.
        let spans = self.rates.len();
        let mut candidates = Vec::new();
        let mut reach = f64::MAX;
        let mut consider = |index: usize, slack: f64, rate: f64| {
            candidates.push((index, slack.max(0.0) / -rate, -rate));
            (slack.max(0.0) + 1e-13) / -rate
        };
        for (span, (&reduced, &rate)) in self.reduced.iter().zip(&self.rates).enumerate() {
            if (rate < -SMALLEST_PIVOT) & (reduced <= reach * -rate) && case.allows(span) {
                reach = reach.min(consider(span, reduced, rate));
            }
        }
        for (index, (&dual, &rate)) in self.duals.iter().zip(&direction).enumerate() {
            if (rate < -SMALLEST_PIVOT) & (dual <= reach * -rate) {
                reach = reach.min(consider(spans + index, dual, rate));
            }
        }
        let first = candidates.into_iter().filter(|&(_, step, _)| step <= reach);
        let Some((entering, step, _)) = first.max_by(|a, b| a.2.total_cmp(&b.2)) else {
            let ray: Vec<_> = self.basis.rows.iter().copied().zip(direction).collect();
            return Some(case.refute(&ray).map_or(Outcome::Stuck, Outcome::Refuted));
        };
        add_times(&mut self.duals, step, &direction);
        add_times(&mut self.reduced, step, &self.rates);

        let entries: Vec<_> = match entering.checked_sub(spans) {
            Some(_) => Vec::new(),
            None => {
                self.basis.rows.iter().map(|&row| self.entry(case, row, entering as u32)).collect()
            }
        };
        let along = |line: &[f64]| {
            entering.checked_sub(spans).map_or_else(|| dot(line, &entries), |row| line[row])
        };
        let basis = &mut self.basis;
        let mut pivot_line = std::mem::take(&mut basis.inverse[column]);
        let scale = 1.0 / along(&pivot_line);
        pivot_line.iter_mut().for_each(|entry| *entry *= scale);
        for line in basis.inverse.iter_mut().filter(|line| !line.is_empty()) {
            let times = along(line);
            add_times(line, -times, &pivot_line);
        }
        if let Some(row) = entering.checked_sub(spans) {
            basis.inverse.swap_remove(column);
            basis.columns.swap_remove(column);
            for line in basis.inverse.iter_mut().chain([&mut basis.room, &mut self.duals]) {
                line.swap_remove(row);
            }
            basis.rows.swap_remove(row);
        } else {
            basis.inverse[column] = pivot_line;
            basis.columns[column] = entering as u32;
        }
        None
    }
}

fn room(case: &Case, keys: &[u32], row: Row) -> f64 {
    let used: i64 = keys.iter().map(|&key| i64::from(case.coefficient(row, key as usize))).sum();
    (case.limit(row) - used) as f64
}

#[inline(always)]
fn add_times(target: &mut [f64], times: f64, source: &[f64]) {
    if times.abs() > 1e-14 {
        for (target, source) in target.iter_mut().zip(source) {
            *target += times * source;
        }
    }
}

/// In eight fixed lanes, so that every processor computes the same bits.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|i| sums[i] + a[i] * b[i]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    let half: [f64; 4] = std::array::from_fn(|i| sums[i] + sums[i + 4]);
    rest + (half[0] + half[2]) + (half[1] + half[3])
}

struct Pivots<'a> {
    simplex: &'a mut Simplex,
    case: &'a Case<'a>,
    pivots: u64,
}

impl WithSimd for Pivots<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Outcome {
        self.simplex.run(self.case, self.pivots)
    }
}
