//! What enters the basis: the reduced costs, the ratio test and the exchange.

use std::ops::Range;

use super::basis::Member;
use super::line::{LANES, Line};
use super::violation::{Slack, Violation};
use super::{Outcome, Run, TOLERANCE};
use crate::solvers::spans::refutation::refute;

/// Dividing by less than this would ruin the inverse.
const SMALLEST_PIVOT: f64 = 1e-7;
/// Added to each reduced cost in the ratio test, so that of those at zero the steepest wins.
const NUDGE: f64 = 1e-13;

/// What has left the basis, and must be brought to zero.
struct Leaving {
    line: Line,
    value: f64,
    /// Its group, unless it is the slack of a row.
    group: Option<usize>,
}

/// What takes its place.
#[derive(Clone, Copy)]
enum Entering {
    Entry(usize),
    /// The slack of the row in this slot, which is then no longer tight.
    Slack(usize),
}

impl Run<'_> {
    /// Takes in the entries that have been barred since the last run.
    #[inline(always)]
    pub(super) fn bar(&mut self) {
        let (lp, simplex) = (self.lp, &mut *self.simplex);
        for (entry, reduced) in simplex.reduced.iter_mut().enumerate().take(lp.entries()) {
            *reduced = if lp.allows(entry) { *reduced } else { f64::INFINITY };
        }
        for column in &mut simplex.basis.columns {
            column.entry = Member::new(lp, column.entry.index as usize);
            column.key = Member::new(lp, column.key.index as usize);
        }
        (0..lp.groups.len()).for_each(|group| self.replace_barred_key(group));
    }

    /// If the key of `group` is barred and has the whole share, gives that to the cheapest entry.
    #[inline(always)]
    fn replace_barred_key(&mut self, group: usize) {
        let (lp, simplex) = (self.lp, &mut *self.simplex);
        let (basis, reduced) = (&mut simplex.basis, &mut simplex.reduced);
        let key = basis.keys[group] as usize;
        if lp.allows(key) || basis.splits[group] > 0 {
            return;
        }
        let heir = lp.siblings(key).min_by(|&a, &b| reduced[a].total_cmp(&reduced[b]));
        let heir = heir.expect("a group has entries");
        let mut elements = Line::zeros(basis.rows.slots());
        basis.rows.add_elements(lp, heir, key, &mut elements);
        basis.values.add_times(-1.0, &basis.falls(&elements).0);
        basis.set_key(lp, heir);
        rebase(reduced, lp.siblings(heir), heir);
    }

    /// Mends `violation`, which has this `value`. Returns an outcome if nothing can.
    #[inline(always)]
    pub(super) fn pivot(&mut self, violation: Violation, value: f64) -> Option<Outcome> {
        let Leaving { line, mut value, group } = self.take_out(violation, value);
        self.direction.0.clone_from(&line.0);
        self.direction.scale(-value.signum());
        self.fill_rates();
        self.elements.reset(0);
        let ending = self.ratio_test(&mut value, group);
        let (lp, basis, elements) = (self.lp, &mut self.simplex.basis, &mut self.elements);
        let Some((entering, step)) = ending else {
            let leaf = refute(lp, &basis.rows.with(&self.direction));
            return Some(leaf.map_or(Outcome::Stuck, Outcome::Refuted));
        };
        basis.rows.duals.add_times(step, &self.direction.0);
        self.simplex.reduced.add_times(step, &self.rates.0);
        if !elements.is_empty() {
            basis.values.add_times(-1.0, &basis.falls(elements).0);
        }

        let (mut by_column, pivot);
        match entering {
            Entering::Entry(entry) => {
                let key = basis.keys[lp.group_of[entry] as usize] as usize;
                elements.reset(basis.rows.slots());
                basis.rows.add_elements(lp, entry, key, elements);
                let slot = basis.push(lp, entry);
                (by_column, pivot) = (basis.falls(elements), line.dot(elements));
                by_column[slot] = -1.0;
            }
            Entering::Slack(slot) => {
                basis.rows.remove(slot);
                (by_column, pivot) = (basis.falls_for_slack(slot), line[slot]);
            }
        }
        by_column.scale(-1.0 / pivot);
        basis.eliminate(by_column, line, value);
        if let Some(group) = group {
            self.replace_barred_key(group);
        }
        None
    }

    #[inline(always)]
    fn take_out(&mut self, violation: Violation, value: f64) -> Leaving {
        let basis = &mut self.simplex.basis;
        match violation {
            Violation::Column(index) => {
                let column = basis.remove(index);
                let line = basis.line(&[(column.slot, 1.0)]);
                Leaving { line, value, group: Some(column.group) }
            }
            Violation::Key(index) => {
                let key = basis.columns[index].key.index;
                let line = basis.line(&basis.mix(|member| i32::from(member.index == key)));
                let heir = basis.remove(index);
                basis.set_key(self.lp, heir.entry.index as usize);
                Leaving { line, value, group: Some(heir.group) }
            }
            Violation::Row(Slack { row, mix, neighbour }) => {
                let slot = basis.rows.push(row, 0.0);
                let mut line = basis.line(&mix);
                line[slot] = 1.0;
                if let Some(neighbour) = neighbour {
                    line[neighbour] -= 1.0;
                }
                Leaving { line, value, group: None }
            }
        }
    }

    /// By entry: the sum of its coefficients times the direction, less that of its key.
    #[inline(always)]
    fn fill_rates(&mut self) {
        let (lp, basis) = (self.lp, &self.simplex.basis);
        self.by_peak.grow(lp.peaks() + 2);
        basis.rows.fill_totals(&self.direction, &mut self.by_peak);
        let (totals, rates) = (&self.by_peak[..=lp.peaks()], &mut self.rates[..]);
        // An entry's span has all the weight but that of its gap.
        for (rate, gap) in rates.iter_mut().zip(&lp.gaps) {
            *rate = totals[gap.from as usize] - totals[gap.to as usize];
        }
        // The weights that the overload moves always add up to 1, so only firm ones change a lap.
        if !basis.rows.firm.is_empty() {
            for (rate, gap) in rates.iter_mut().zip(&lp.gaps) {
                *rate -= f64::from(gap.wraps()) * totals[lp.peaks()];
            }
        }
        for (slot, row) in basis.rows.listed() {
            let multiplier = self.direction[slot];
            for (rate, &coefficient) in rates.iter_mut().zip(lp.coefficients(row)) {
                *rate += multiplier * f64::from(coefficient);
            }
        }
        let key_rates = &mut self.key_rates[..];
        for (key_rate, &key) in key_rates.iter_mut().zip(&basis.keys) {
            *key_rate = rates[key as usize];
        }
        for (rate, &group) in rates.iter_mut().zip(&lp.group_of) {
            *rate -= key_rates[group as usize];
        }
    }

    /// What ends a step of the duals, and that step.
    ///
    /// An entry that mends less than the violation's `value` even with its whole group's share becomes
    /// the key, and the step goes on. The elements of such entries are summed. The violation's own
    /// `group` has no whole share to give.
    #[inline(always)]
    fn ratio_test(&mut self, value: &mut f64, group: Option<usize>) -> Option<(Entering, f64)> {
        let direction = &self.direction;
        let (lp, simplex) = (self.lp, &mut *self.simplex);
        let (basis, reduced) = (&mut simplex.basis, &mut simplex.reduced);
        fill_steps(&mut self.steps, &basis.rows.duals, direction);
        let (row, row_step) = self.steps.least();
        fill_steps(&mut self.steps, reduced, &self.rates);
        loop {
            let (entry, step) = self.steps.least();
            if row_step <= step {
                let step = basis.rows.duals[row].max(0.0) / -direction[row];
                return row_step.is_finite().then_some((Entering::Slack(row), step));
            }
            let (mends, own) = (-self.rates[entry], lp.group_of[entry] as usize);
            let is_split = basis.splits[own] > 0 || group == Some(own);
            if is_split || mends > value.abs() - TOLERANCE {
                return Some((Entering::Entry(entry), reduced[entry].max(0.0) / mends));
            }
            *value -= mends.copysign(*value);
            *self.work += (lp.entries() / LANES + basis.rows.slots()) as u64 / 2;
            self.elements.grow(basis.rows.slots());
            basis.rows.add_elements(lp, entry, basis.keys[own] as usize, &mut self.elements);
            basis.set_key(lp, entry);
            rebase(reduced, lp.siblings(entry), entry);
            rebase(&mut self.rates, lp.siblings(entry), entry);
            for sibling in lp.siblings(entry) {
                self.steps[sibling] = step_to_zero(reduced[sibling], self.rates[sibling]);
            }
        }
    }
}

/// Counts the `numbers` of a `group` from that of its new `key`.
#[inline(always)]
fn rebase(numbers: &mut [f64], group: Range<usize>, key: usize) {
    let shift = numbers[key];
    numbers[group].iter_mut().for_each(|number| *number -= shift);
}

#[inline(always)]
fn fill_steps(steps: &mut Line, values: &Line, rates: &Line) {
    steps.0.resize(rates.0.len(), [0.0; LANES]);
    for ((step, &value), &rate) in steps.iter_mut().zip(values.iter()).zip(rates.iter()) {
        *step = step_to_zero(value, rate);
    }
}

/// The step at which `value` falls to zero; infinite if it does not fall.
#[inline(always)]
fn step_to_zero(value: f64, rate: f64) -> f64 {
    let step = (if value > 0.0 { value } else { 0.0 } + NUDGE) / -rate;
    if rate < -SMALLEST_PIVOT { step } else { f64::INFINITY }
}
