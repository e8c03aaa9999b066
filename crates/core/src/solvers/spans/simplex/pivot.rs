//! What enters the basis: the reduced costs, the ratio test and the exchange.

use super::{Outcome, Simplex, TOLERANCE, least};
use crate::solvers::spans::case::{Case, Row};
use crate::solvers::spans::simplex::basis::{Entering, add_times};

/// Dividing by less than this would ruin the inverse.
const SMALLEST_PIVOT: f64 = 1e-7;
/// Added to each reduced cost in the ratio test, so that of those at zero the steepest wins.
const NUDGE: f64 = 1e-13;

impl Simplex {
    /// The duals and reduced costs, afresh.
    #[inline(always)]
    pub(super) fn price(&mut self, case: &Case) {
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

    /// Gives `group` another key, and returns the column of the old one, if it is still in use.
    #[inline(always)]
    pub(super) fn demote_key(&mut self, case: &Case, group: usize) -> Option<usize> {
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
    pub(super) fn pivot(&mut self, case: &Case, column: usize) -> Option<Outcome> {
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
