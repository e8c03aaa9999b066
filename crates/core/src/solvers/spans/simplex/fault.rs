//! What leaves the basis: the steepest of the faults in the current solution.

use super::{Simplex, TOLERANCE, least};
use crate::solvers::spans::case::{Case, Row};
use crate::solvers::spans::simplex::basis::dot;

/// What breaks the current solution.
pub(super) enum Fault {
    /// With the line of its slack.
    Row(Row, Vec<f64>),
    Column(usize),
    /// The key of this group.
    Key(usize),
}

impl Simplex {
    /// Fills `key_shares` and `key_columns`.
    #[inline(always)]
    pub(super) fn share_out(&mut self, case: &Case) {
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
    pub(super) fn steepest_fault(&mut self, case: &Case) -> Option<Fault> {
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
