//! The linear program of a case: minimise the highest overload z.
//!
//! The method is Lemke's dual simplex with generalised upper bounds (Dantzig and Van Slyke, 1967),
//! which keeps the basis small enough for a dense inverse: see [`Basis`]. Rows enter the basis
//! only when they are broken. The leaving column is chosen by dual steepest edge (Forrest and
//! Goldfarb, 1992), and the entering one by the long-step ratio test, where changing a group's key
//! takes the place of flipping a bound.
//!
//! Nothing here is trusted: [`Case::refute`] checks every refutation in integers.

use std::array::from_fn;

use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::basis::{Basis, Entering, add_times, dot};
use super::case::{Case, Row};
use crate::Leaf;

/// Shares and loads this close to their limits count as feasible.
const TOLERANCE: f64 = 1e-7;
/// Dividing by less than this would ruin the inverse.
const SMALLEST_PIVOT: f64 = 1e-7;
/// Added to each reduced cost in the ratio test, so that of those at zero the steepest wins.
const NUDGE: f64 = 1e-13;
/// The most that the tie-breaking costs can move z.
const NOISE: f64 = 1e-5;
/// A row with a dual above this holds z where it is, and they are few if at most one in so many does.
const HOLDING_DUAL: f64 = 1e-3;
const FEW_HOLDING: usize = 4;
/// The work of one call, about a millisecond, and its least and most pivots. A call begins by
/// pricing afresh, which costs as much as a pivot and keeps rounding error from piling up.
const STINT: (u64, u64, u64) = (1 << 19, 8, 64);

pub(super) enum Outcome {
    /// No row is broken.
    Solved,
    Refuted(Leaf),
    /// The pivots ran out; calling again goes on.
    Paused,
    /// The basis is too large or too inexact to go on.
    Stuck,
}

pub(super) struct Simplex {
    /// Dual feasible. Adding rows and barring entries keeps it so.
    pub(super) basis: Basis,
    /// The basis at which the current call began.
    start: Basis,
    most_rows: usize,
    arch: Arch,
    /// By entry: tiny costs that break the many ties.
    costs: Vec<f64>,
    /// By row of the basis.
    duals: Vec<f64>,
    /// By entry: its cost under the duals, less that of its key.
    reduced: Vec<f64>,
    /// By entry: how fast a step of the duals changes `reduced`, and the step that brings it to 0.
    rates: Vec<f64>,
    steps: Vec<f64>,
    /// By group: the share of its key, and one of its columns if it has any.
    key_shares: Vec<f64>,
    key_columns: Vec<Option<u32>>,
    scratch: Vec<f64>,
    pub(super) work: u64,
    pub(super) pivots: u64,
}

/// What breaks the current solution.
enum Fault {
    /// With the line of its slack.
    Row(Row, Vec<f64>),
    Column(usize),
    /// The key of this group.
    Key(usize),
}

impl Simplex {
    /// A simplex that gives up when its basis would pass `most_rows` rows.
    pub(super) fn new(case: &Case, most_rows: usize, arch: Arch, rng: &mut ChaCha8Rng) -> Self {
        let most = NOISE / case.circle.destinations() as f64;
        let costs: Vec<_> = (0..case.entries()).map(|_| most * rng.random::<f64>()).collect();
        Self {
            basis: Self::first_basis(case, &costs),
            start: Basis::default(),
            most_rows,
            arch,
            reduced: vec![0.0; costs.len()],
            rates: vec![0.0; costs.len()],
            steps: vec![0.0; costs.len()],
            costs,
            duals: Vec::new(),
            key_shares: Vec::new(),
            key_columns: Vec::new(),
            scratch: Vec::new(),
            work: 0,
            pivots: 0,
        }
    }

    pub(super) fn reset(&mut self, case: &Case) {
        self.basis = Self::first_basis(case, &self.costs);
    }

    /// All the weight on the middle peak.
    fn first_basis(case: &Case, costs: &[f64]) -> Basis {
        let row = Row::Load(case.peaks() as u32 / 2);
        let cost = |entry: usize| costs[entry] + f64::from(case.coefficient(row, entry));
        let cheapest = |group: &std::ops::Range<usize>| {
            group.clone().min_by(|&a, &b| cost(a).total_cmp(&cost(b))).unwrap_or(0) as u32
        };
        Basis::new(case, case.groups.iter().map(cheapest).collect(), row)
    }

    /// z, which only rises as pivots go on.
    pub(super) fn overload(&self) -> f64 {
        self.basis.values[0]
    }

    /// The entries in use, with their shares.
    #[inline(always)]
    pub(super) fn shares(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        let keys = self.basis.keys.iter().zip(&self.key_shares);
        let others = self.basis.columns.iter().zip(&self.basis.values).skip(1);
        keys.chain(others).map(|(&entry, &share)| (entry as usize, share))
    }

    /// The rows of the basis, with their duals.
    pub(super) fn tight_rows(&self) -> impl Iterator<Item = (Row, f64)> + '_ {
        self.basis.rows.iter().copied().zip(self.duals.iter().copied())
    }

    /// The work of one pivot: passes over the entries and the peaks, and one over the inverse.
    fn cost(&self, case: &Case) -> u64 {
        (3 * (case.entries() + case.peaks()) + self.basis.rows.len().pow(2) / 3) as u64 + 300
    }

    /// The pivots to make between two looks at the clock.
    pub(super) fn stint(&self, case: &Case) -> u64 {
        let (work, least, most) = STINT;
        (work / self.cost(case)).clamp(least, most)
    }

    /// Far more pivots than a solution takes: past these, the simplex is going round in circles.
    pub(super) fn ample_pivots(case: &Case) -> u64 {
        1000 + 50 * case.entries() as u64
    }

    /// Counts the work of so many `pivots`, for what others do with the basis.
    pub(super) fn charge(&mut self, case: &Case, pivots: u64) {
        self.work += pivots * self.cost(case);
    }

    /// Makes up to `pivots` pivots.
    pub(super) fn solve(&mut self, case: &Case, pivots: u64) -> Outcome {
        self.arch.dispatch(Pivots { simplex: self, case, pivots })
    }

    #[inline(always)]
    fn run(&mut self, case: &Case, pivots: u64) -> Outcome {
        self.price(case);
        let mut tried = TOLERANCE;
        let mut may_step_back = self.overload() < -NOISE;
        if may_step_back {
            self.start.clone_from(&self.basis);
        }
        for pivot in 0.. {
            if may_step_back && self.overload().abs() < NOISE {
                may_step_back = self.step_back(case);
            }
            self.share_out(case);
            if self.overload() > tried {
                tried = 2.0 * self.overload();
                if let Some(leaf) = case.refute(&self.tight_rows().collect::<Vec<_>>()) {
                    return Outcome::Refuted(leaf);
                }
            }
            if pivot == pivots {
                break;
            }
            self.charge(case, 1);
            self.pivots += 1;
            let column = match self.steepest_fault(case) {
                None => return Outcome::Solved,
                Some(Fault::Row(row, line)) => {
                    if self.basis.rows.len() >= self.most_rows || self.basis.rows.contains(&row) {
                        return Outcome::Stuck;
                    }
                    self.duals.push(0.0);
                    self.basis.add_row(case, row, line)
                }
                Some(Fault::Column(column)) => column,
                Some(Fault::Key(group)) => match self.demote_key(case, group) {
                    Some(column) => column,
                    None => continue,
                },
            };
            if let Some(outcome) = self.pivot(case, column) {
                return outcome;
            }
        }
        Outcome::Paused
    }

    /// Where a few rows alone hold z at 0, goes back to the start and makes them firm. Returns
    /// whether it did.
    #[inline(always)]
    fn step_back(&mut self, case: &Case) -> bool {
        let holding: Vec<_> = self.tight_rows().filter(|&(_, dual)| dual > HOLDING_DUAL).collect();
        let firm = self.start.firm.len();
        if FEW_HOLDING * holding.len() < self.start.rows.len() {
            for (row, _) in holding {
                if let Row::Load(peak) = row {
                    self.start.make_firm(peak);
                }
            }
        }
        let is_news = self.start.firm.len() > firm;
        if is_news {
            self.basis.clone_from(&self.start);
            self.price(case);
        }
        is_news
    }

    /// The duals and reduced costs, afresh.
    #[inline(always)]
    fn price(&mut self, case: &Case) {
        self.charge(case, 1);
        self.basis.evaluate();
        let basis = &self.basis;
        let mut duals: Vec<_> = basis.inverse[0].iter().map(|number| -number).collect();
        for (column, entry) in basis.entries() {
            let saving = self.costs[basis.key(case, entry)] - self.costs[entry];
            add_times(&mut duals, saving, &basis.inverse[column]);
        }
        self.fill_rates(case, &duals);
        for (entry, reduced) in self.reduced.iter_mut().enumerate() {
            let key = self.basis.key(case, entry);
            *reduced = self.rates[entry] + self.costs[entry] - self.costs[key];
        }
        self.duals = duals;
    }

    /// By entry: the sum of its coefficients times `multipliers`, less that of its key.
    #[inline(always)]
    fn fill_rates(&mut self, case: &Case, multipliers: &[f64]) {
        let totals = &mut self.scratch;
        totals.clear();
        totals.resize(case.peaks() + 1, 0.0);
        for (&row, &multiplier) in self.basis.rows.iter().zip(multipliers) {
            if let Row::Load(peak) = row {
                totals[peak as usize + 1] = -multiplier;
            }
        }
        let mut sum = 0.0;
        for total in totals.iter_mut() {
            sum += *total;
            *total = sum;
        }
        for (rate, gap) in self.rates.iter_mut().zip(&case.gaps) {
            *rate = gap.weight(totals);
        }
        for (&row, &multiplier) in self.basis.rows.iter().zip(multipliers) {
            for (rate, &coefficient) in self.rates.iter_mut().zip(case.listed(row)) {
                *rate += multiplier * f64::from(coefficient);
            }
        }
        totals.clear();
        totals.extend(self.basis.keys.iter().map(|&key| self.rates[key as usize]));
        for (rate, &group) in self.rates.iter_mut().zip(&case.group_of) {
            *rate -= totals[group as usize];
        }
    }

    /// Fills `key_shares` and `key_columns`.
    #[inline(always)]
    fn share_out(&mut self, case: &Case) {
        self.key_shares.clear();
        self.key_shares.resize(case.groups.len(), 1.0);
        self.key_columns.clear();
        self.key_columns.resize(case.groups.len(), None);
        for (column, entry) in self.basis.entries() {
            let group = case.group_of[entry] as usize;
            self.key_shares[group] -= self.basis.values[column];
            self.key_columns[group] = Some(column as u32);
        }
    }

    /// The fault that is largest for the length of its line in the inverse. Of the loads only the
    /// highest is considered, and the listed rows only when nothing else is wrong.
    #[inline(always)]
    fn steepest_fault(&mut self, case: &Case) -> Option<Fault> {
        let basis = &self.basis;
        let mut steepest = Steepest::default();
        let wrong =
            |entry: usize, share: f64| if case.allows(entry) { -share } else { share.abs() };
        for (group, (&key, &share)) in basis.keys.iter().zip(&self.key_shares).enumerate() {
            let amount = wrong(key as usize, share);
            if amount > TOLERANCE {
                let Some(column) = self.key_columns[group] else { return Some(Fault::Key(group)) };
                // The key's line is the sum of its group's, and most groups have only one.
                let line = &basis.inverse[column as usize];
                steepest.consider(amount, dot(line, line), Fault::Key(group));
            }
        }
        for (column, entry) in basis.entries() {
            let (amount, line) = (wrong(entry, basis.values[column]), &basis.inverse[column]);
            if amount > TOLERANCE {
                steepest.consider(amount, dot(line, line), Fault::Column(column));
            }
        }

        let mut loads = std::mem::take(&mut self.scratch);
        case.loads(self.shares(), &mut loads);
        loads
            .iter_mut()
            .zip(&case.limits)
            .for_each(|(load, &limit)| *load = f64::from(limit) - *load);
        basis.firm.iter().for_each(|&peak| loads[peak as usize] -= self.overload());
        let (peak, room) = least(&loads);
        self.scratch = loads;
        let mut broken = (-room - self.overload(), Row::Load(peak as u32));
        if broken.0 <= TOLERANCE && steepest.fault.is_none() {
            self.work += ((case.cuts.len() + case.counts.len()) * case.groups.len()) as u64;
            broken = self.worst_listed_row(case)?;
        }
        if let (amount @ TOLERANCE.., row) = broken {
            let line = self.basis.slack_line(case, row);
            steepest.consider(amount, dot(&line, &line), Fault::Row(row, line));
        }
        steepest.fault
    }

    /// The cut or count that is broken by most, and by how much.
    #[inline(always)]
    fn worst_listed_row(&self, case: &Case) -> Option<(f64, Row)> {
        let excess = |row: Row| {
            let coefficients = case.listed(row);
            let sum: f64 = self.shares().map(|(entry, x)| f64::from(coefficients[entry]) * x).sum();
            (sum - case.limit(row) as f64, row)
        };
        // Their coefficients are larger than those of loads, and so is their rounding error.
        let broken = case.listed_rows().map(excess).filter(|&(by, _)| by > 10.0 * TOLERANCE);
        broken.max_by(|a, b| a.0.total_cmp(&b.0))
    }

    /// Gives `group` another key, and returns the column of the old one, if it is still in use.
    #[inline(always)]
    fn demote_key(&mut self, case: &Case, group: usize) -> Option<usize> {
        let column = self.key_columns[group].map(|column| column as usize);
        if let Some(column) = column {
            self.basis.swap_key(case, column);
        } else {
            let allowed = case.groups[group].clone().filter(|&entry| case.allows(entry));
            let key = allowed.min_by(|&a, &b| self.reduced[a].total_cmp(&self.reduced[b]))?;
            self.basis.set_key(case, key);
            self.basis.evaluate();
        }
        rebase(&mut self.reduced, case, self.basis.keys[group] as usize);
        column
    }

    /// Takes `column` out of the basis. Returns an outcome if nothing can replace it.
    #[inline(always)]
    fn pivot(&mut self, case: &Case, column: usize) -> Option<Outcome> {
        let value = self.basis.values[column];
        let direction: Vec<_> =
            self.basis.inverse[column].iter().map(|number| -value.signum() * number).collect();
        self.fill_rates(case, &direction);
        let Some((entering, step)) = self.ratio_test(case, &direction, value.abs()) else {
            let ray: Vec<_> = self.basis.rows.iter().copied().zip(direction).collect();
            return Some(case.refute(&ray).map_or(Outcome::Stuck, Outcome::Refuted));
        };
        add_times(&mut self.duals, step, &direction);
        add_times(&mut self.reduced, step, &self.rates);
        self.basis.exchange(case, column, entering);
        if let Entering::Slack(row) = entering {
            self.duals.swap_remove(row);
        }
        None
    }

    /// What ends a step of the duals in `direction`, and that step. An entry that mends less than
    /// the `fault` even with its whole group's share becomes the key, and the step goes on.
    #[inline(always)]
    fn ratio_test(
        &mut self,
        case: &Case,
        direction: &[f64],
        mut fault: f64,
    ) -> Option<(Entering, f64)> {
        let row_steps: Vec<_> = self
            .duals
            .iter()
            .zip(direction)
            .map(|(&dual, &rate)| step_to_zero(dual, rate))
            .collect();
        let (row, row_step) = least(&row_steps);
        let mut changed = 0..case.entries();
        loop {
            self.fill_steps(case, changed);
            let (entry, step) = least(&self.steps);
            if row_step <= step {
                let step = self.duals[row].max(0.0) / -direction[row];
                return row_step.is_finite().then_some((Entering::Slack(row), step));
            }
            let mends = -self.rates[entry];
            let is_split = self.key_columns[case.group_of[entry] as usize].is_some();
            if is_split || mends > fault - TOLERANCE {
                return Some((Entering::Entry(entry), self.reduced[entry].max(0.0) / mends));
            }
            fault -= mends;
            self.work += (case.entries() / 8 + self.basis.rows.len()) as u64;
            self.basis.set_key(case, entry);
            rebase(&mut self.reduced, case, entry);
            rebase(&mut self.rates, case, entry);
            changed = case.siblings(entry);
        }
    }

    #[inline(always)]
    fn fill_steps(&mut self, case: &Case, entries: std::ops::Range<usize>) {
        let prices = self.reduced[entries.clone()].iter().zip(&self.rates[entries.clone()]);
        let places = self.steps[entries.clone()].iter_mut().zip(&case.barred[entries]);
        for ((step, &barred), (&reduced, &rate)) in places.zip(prices) {
            *step = step_to_zero(reduced, if barred == 0 { rate } else { 0.0 });
        }
    }
}

/// The best fault so far by the steepest-edge rule.
#[derive(Default)]
struct Steepest {
    score: f64,
    fault: Option<Fault>,
}

impl Steepest {
    #[inline(always)]
    fn consider(&mut self, amount: f64, squared_length: f64, fault: Fault) {
        let score = amount * amount / squared_length;
        if self.fault.is_none() || score > self.score {
            *self = Self { score, fault: Some(fault) };
        }
    }
}

/// Counts the `numbers` of a group from that of its new `key`.
#[inline(always)]
fn rebase(numbers: &mut [f64], case: &Case, key: usize) {
    let shift = numbers[key];
    numbers[case.siblings(key)].iter_mut().for_each(|number| *number -= shift);
}

/// The step at which `value` falls to zero; infinite if it does not fall.
#[inline(always)]
fn step_to_zero(value: f64, rate: f64) -> f64 {
    let step = (if value > 0.0 { value } else { 0.0 } + NUDGE) / -rate;
    if rate < -SMALLEST_PIVOT { step } else { f64::INFINITY }
}

/// The first of the least `numbers`, with its index; infinite if there are none.
#[inline(always)]
fn least(numbers: &[f64]) -> (usize, f64) {
    let lesser = |a: f64, b: f64| if b < a { b } else { a };
    let (chunks, rest) = numbers.as_chunks::<8>();
    let mut lanes = [f64::INFINITY; 8];
    for chunk in chunks {
        lanes = from_fn(|i| lesser(lanes[i], chunk[i]));
    }
    let least = lanes.iter().chain(rest).copied().fold(f64::INFINITY, lesser);
    let lacks_it = |chunk: &&[f64; 8]| chunk.iter().fold(true, |lacks, &x| lacks & (x != least));
    let skipped = 8 * chunks.iter().take_while(lacks_it).count();
    (skipped + numbers[skipped..].iter().position(|&x| x == least).unwrap_or(0), least)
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
