//! What leaves the basis: the steepest of the violations in the current solution.

use super::basis::{Basis, Member, Mix, OVERLOAD};
use super::line::Line;
use super::{Run, TOLERANCE};
use crate::solvers::spans::lp::Row;

/// What breaks the current solution.
pub(super) enum Violation {
    /// The share of the column with this index.
    Column(usize),
    /// The share of its key.
    Key(usize),
    Row(Slack),
}

/// What is left of the limit of a row that is not tight.
pub(super) struct Slack {
    pub(super) row: Row,
    /// How it follows the columns, and the slot of a tight row whose limit it falls with.
    pub(super) mix: Mix,
    pub(super) neighbour: Option<usize>,
}

impl Run<'_> {
    /// The violation that is largest for the length of its line in the inverse, and its value. Of the
    /// loads only the highest is considered, and the listed rows only when nothing else is wrong.
    #[inline(always)]
    pub(super) fn steepest_violation(&mut self) -> Option<(Violation, f64)> {
        let basis = &self.simplex.basis;
        let (values, key_shares) = (&basis.values[..], &mut self.key_shares[..]);
        basis.columns.iter().for_each(|column| key_shares[column.group] = 1.0);
        self.by_peak.0.clone_from(&basis.room_steps.0);
        let (steps, mut first_step) = (&mut self.by_peak[..], 0.0);
        for column in &basis.columns {
            let (share, gap, key_gap) = (values[column.slot], column.entry.gap, column.key.gap);
            key_shares[column.group] -= share;
            steps[gap.from as usize] += share;
            steps[gap.to as usize] -= share;
            steps[key_gap.from as usize] -= share;
            steps[key_gap.to as usize] += share;
            first_step += f64::from(i32::from(gap.wraps()) - i32::from(key_gap.wraps())) * share;
        }
        steps[0] += first_step + values[OVERLOAD];

        let mut steepest = Steepest::default();
        let wrong =
            |member: Member, share: f64| if member.is_barred { share.abs() } else { -share };
        for (index, column) in basis.columns.iter().enumerate() {
            let (share, key_share) = (values[column.slot], key_shares[column.group]);
            let (own, keys) = (wrong(column.entry, share), wrong(column.key, key_share));
            if own > TOLERANCE || keys > TOLERANCE {
                // The key's line is the sum of its group's, and most groups have only one.
                let length = basis.sketches[column.slot].squared_length();
                if own >= keys {
                    steepest.consider(share, length, || Violation::Column(index));
                } else {
                    steepest.consider(key_share, length, || Violation::Key(index));
                }
            }
        }

        let mut broken = Some(self.fullest_peak()).filter(|&(_, room)| room < -TOLERANCE);
        if broken.is_none() && steepest.violation.is_none() {
            broken = self.worst_listed_row();
        }
        if let Some((row, room)) = broken {
            let basis = &self.simplex.basis;
            let slack = self.slack(basis, row);
            let mut sketch = basis.sketch(&slack.mix);
            sketch.add_times(-1.0, &basis.rows.sketch(slack.neighbour.map(|slot| (slot, 1.0))));
            steepest.consider(room, sketch.squared_length() + 1.0, || Violation::Row(slack));
        }
        steepest.violation
    }

    /// The load with the least room, and that room, given its steps in `by_peak`.
    #[inline(always)]
    fn fullest_peak(&mut self) -> (Row, f64) {
        let (basis, rooms): (_, &mut Line) = (&self.simplex.basis, &mut self.by_peak);
        rooms.accumulate();
        rooms[self.lp.peaks()..].fill(f64::INFINITY);
        basis.rows.firm.iter().for_each(|&peak| rooms[peak as usize] -= basis.values[OVERLOAD]);
        let (peak, room) = rooms.least();
        (Row::Load(peak as u32), room)
    }

    /// The cut or count that is broken by most, and its room.
    #[inline(always)]
    fn worst_listed_row(&mut self) -> Option<(Row, f64)> {
        let (lp, shares) = (self.lp, self.simplex.shares());
        let rooms = lp.listed_rows().map(|row| {
            *self.work += shares.len() as u64;
            let coefficients = lp.coefficients(row);
            let used = shares.iter().map(|&(entry, share)| f64::from(coefficients[entry]) * share);
            (row, lp.limit(row) as f64 - used.sum::<f64>())
        });
        // Their coefficients are larger than those of loads, and so is their rounding error.
        rooms.filter(|&(_, room)| room < -10.0 * TOLERANCE).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// A load differs from that of a tight neighbour in few columns, so its line is made of few.
    #[inline(always)]
    fn slack(&self, basis: &Basis, row: Row) -> Slack {
        let neighbour = if let Row::Load(peak) = row { basis.rows.neighbour(peak) } else { None };
        let (Row::Load(peak), Some((other, slot))) = (row, neighbour) else {
            let mix = basis.mix(|member| -self.lp.coefficient(row, member.index as usize));
            return Slack { row, mix, neighbour: None };
        };
        let mut mix = basis.mix(|Member { gap, .. }| {
            i32::from(gap.contains(peak)) - i32::from(gap.contains(other))
        });
        if basis.rows.is_firm(peak) != basis.rows.is_firm(other) {
            mix.push((OVERLOAD, if basis.rows.is_firm(peak) { -1.0 } else { 1.0 }));
        }
        Slack { row, mix, neighbour: Some(slot) }
    }
}

/// The best violation so far by the steepest-edge rule, with its value.
#[derive(Default)]
struct Steepest {
    score: f64,
    violation: Option<(Violation, f64)>,
}

impl Steepest {
    #[inline(always)]
    fn consider(&mut self, value: f64, squared_length: f64, violation: impl FnOnce() -> Violation) {
        if self.violation.is_none() || value * value > self.score * squared_length {
            *self = Self {
                score: value * value / squared_length,
                violation: Some((violation(), value)),
            };
        }
    }
}
