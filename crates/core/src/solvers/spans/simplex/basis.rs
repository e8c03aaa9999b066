//! The working basis of the simplex.
//!
//! Each group has a *key* entry, whose share is whatever its other entries leave. What remains of
//! a basis is the overload and the other entries in use, which are its *columns*, against as many
//! tight rows. A new column or row takes a new *slot*, and [`Basis::fold`] closes the holes.

use super::inverse::Inverse;
use super::line::{LANES, Line};
use super::rows::Rows;
use super::sketch::Sketch;
use crate::solvers::spans::circle::Gap;
use crate::solvers::spans::lp::{Kept, Lp, Row};

/// The slot of the overload.
pub(super) const OVERLOAD: usize = 0;
/// A peak that has more of the weight than all others together is what the overload measures.
const LEAST_OTHER_WEIGHT: f64 = 0.5;

#[derive(Clone, Copy)]
pub(super) struct Column {
    pub(super) slot: usize,
    pub(super) group: usize,
    pub(super) entry: Member,
    pub(super) key: Member,
}

/// An entry, with what every pivot asks about it.
#[derive(Clone, Copy)]
pub(super) struct Member {
    pub(super) index: u32,
    pub(super) gap: Gap,
    pub(super) is_barred: bool,
}

impl Member {
    #[inline(always)]
    pub(super) fn new(lp: &Lp, entry: usize) -> Self {
        Self { index: entry as u32, gap: lp.gaps[entry], is_barred: !lp.allows(entry) }
    }
}

/// Slots of columns, each with how often it counts.
pub(super) type Mix = Vec<(usize, f64)>;

#[derive(Clone)]
pub(super) struct Basis {
    /// By group: its key, and the number of its columns.
    pub(super) keys: Vec<u32>,
    pub(super) splits: Vec<u32>,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Rows,
    /// By slot: the overload or the share, and the sketch of the line.
    pub(super) values: Line,
    pub(super) sketches: Vec<Sketch>,
    inverse: Inverse,
    /// By peak: what the keys leave of its limit, less that of the peak before.
    pub(super) room_steps: Line,
}

impl Basis {
    /// The basis in which the load of `peak` alone decides the overload.
    pub(super) fn new(lp: &Lp, keys: Vec<u32>, peak: u32) -> Self {
        let mut rows = Rows::new(lp);
        rows.push(Row::Load(peak), 1.0);
        let mut values = Line::zeros(1);
        values[OVERLOAD] = -lp.room(Row::Load(peak), &keys) as f64;
        Self {
            room_steps: room_steps(lp, &keys),
            splits: vec![0; keys.len()],
            keys,
            columns: Vec::new(),
            values,
            sketches: vec![rows.sketch([(0, -1.0)])],
            rows,
            inverse: Inverse::new(-1.0),
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let slots = self.sketches.capacity() * (size_of::<Sketch>() + size_of::<Column>());
        let lines = self.values.bytes() + self.room_steps.bytes();
        2 * size_of_val(&self.keys[..]) + slots + lines + self.rows.bytes() + self.inverse.bytes()
    }

    /// The pivots since the last fold.
    pub(super) fn updates(&self) -> usize {
        self.inverse.updates()
    }

    /// The entries in use, with their shares.
    pub(super) fn shares(&self) -> Vec<(usize, f64)> {
        let mut shares = Vec::with_capacity(self.keys.len() + self.columns.len());
        shares.extend(self.keys.iter().map(|&key| (key as usize, 1.0)));
        for column in &self.columns {
            shares[column.group].1 -= self.values[column.slot];
            shares.push((column.entry.index as usize, self.values[column.slot]));
        }
        shares
    }

    /// How the sum of the entries' shares times their `coefficients` follows the columns.
    #[inline(always)]
    pub(super) fn mix(&self, coefficient: impl Fn(Member) -> i32) -> Mix {
        let mut mix = Mix::new();
        for column in &self.columns {
            let times = coefficient(column.entry) - coefficient(column.key);
            if times != 0 {
                mix.push((column.slot, f64::from(times)));
            }
        }
        mix
    }

    #[inline(always)]
    pub(super) fn sketch(&self, mix: &[(usize, f64)]) -> Sketch {
        let mut sketch = Sketch::default();
        mix.iter().for_each(|&(slot, times)| sketch.add_times(times, &self.sketches[slot]));
        sketch
    }

    #[inline(always)]
    pub(super) fn line(&self, mix: &[(usize, f64)]) -> Line {
        let mut line = self.inverse.line(mix, self.rows.slots());
        self.rows.clear_holes(&mut line);
        line
    }

    /// By slot: how far each value falls when the rows must make room for these `elements`.
    #[inline(always)]
    pub(super) fn falls(&self, elements: &Line) -> Line {
        self.inverse.times(elements, self.sketches.len())
    }

    /// The same for the slack of the row in `slot`.
    #[inline(always)]
    pub(super) fn falls_for_slack(&self, slot: usize) -> Line {
        self.inverse.of_row(slot, self.sketches.len())
    }

    /// Makes `entry` the key of its group, and leaves the values to the caller.
    #[inline(always)]
    pub(super) fn set_key(&mut self, lp: &Lp, entry: usize) {
        let group = lp.group_of[entry] as usize;
        let old = std::mem::replace(&mut self.keys[group], entry as u32);
        relieve(&mut self.room_steps, lp.gaps[old as usize], -1.0);
        relieve(&mut self.room_steps, lp.gaps[entry], 1.0);
        if self.splits[group] > 0 {
            let columns = self.columns.iter_mut().filter(|column| column.group == group);
            columns.for_each(|column| column.key = Member::new(lp, entry));
        }
    }

    /// Gives `entry` a column in a new slot, whose line is empty. Returns the slot.
    #[inline(always)]
    pub(super) fn push(&mut self, lp: &Lp, entry: usize) -> usize {
        let (slot, group) = (self.sketches.len(), lp.group_of[entry] as usize);
        let [entry, key] = [entry, self.keys[group] as usize].map(|it| Member::new(lp, it));
        self.columns.push(Column { slot, group, entry, key });
        self.splits[group] += 1;
        self.sketches.push(Sketch::default());
        self.values.grow(slot + 1);
        slot
    }

    /// Drops the column with this index. Its slot stays, and means nothing.
    #[inline(always)]
    pub(super) fn remove(&mut self, index: usize) -> Column {
        self.splits[self.columns[index].group] -= 1;
        self.columns.swap_remove(index)
    }

    /// One step of Gauss–Jordan elimination: adds `line` and its `value` to those of each slot, as
    /// often as `by_column` says.
    #[inline(always)]
    pub(super) fn eliminate(&mut self, by_column: Line, line: Line, value: f64) {
        self.values.add_times(value, &by_column.0);
        let change = self.rows.sketch_line(&line);
        for (sketch, &times) in self.sketches.iter_mut().zip(by_column.iter()) {
            sketch.add_times(times, &change);
        }
        self.inverse.update(by_column, line);
    }

    /// Holds `peak` to its limit whatever the overload, unless most of the weight is on it. That
    /// changes nothing about which cases can be refuted. Returns the factor by which the duals
    /// rise.
    ///
    /// A branch that forces a peak to be full would otherwise hold the overload at 0 in every case
    /// below it, where it could no longer tell a good branch from a bad one.
    pub(super) fn make_firm(&mut self, peak: u32) -> Option<f64> {
        if self.rows.is_firm(peak) {
            return None;
        }
        let mut other_weight = 1.0;
        if let Some(row) = self.rows.slot_of(peak) {
            let overload = self.line(&[(OVERLOAD, 1.0)]);
            other_weight += overload[row];
            if other_weight < LEAST_OTHER_WEIGHT {
                return None;
            }
            let mut by_column = self.falls_for_slack(row);
            by_column.scale(-1.0 / other_weight);
            self.eliminate(by_column, overload, self.values[OVERLOAD]);
        }
        self.rows.firm.push(peak);
        Some(1.0 / other_weight)
    }

    /// Takes the numbers of a narrower `lp`, which has `kept` the entries and the peaks in use.
    pub(super) fn narrow(&mut self, lp: &Lp, kept: &Kept) {
        let mut renumbered = vec![None; kept.entries.last().map_or(0, |last| last + 1)];
        kept.entries.iter().enumerate().for_each(|(new, &old)| renumbered[old] = Some(new as u32));
        let renumber = |old: u32| renumbered.get(old as usize).copied().flatten();
        self.keys = self.keys.iter().copied().filter_map(renumber).collect();
        self.splits = vec![0; self.keys.len()];
        for column in &mut self.columns {
            let entry = renumber(column.entry.index).expect("an entry in use stays") as usize;
            column.group = lp.group_of[entry] as usize;
            column.entry = Member::new(lp, entry);
            column.key = Member::new(lp, self.keys[column.group] as usize);
            self.splits[column.group] += 1;
        }
        self.room_steps = room_steps(lp, &self.keys);
        self.rows.narrow(&kept.peaks);
    }

    /// Closes the holes, and writes a new table of the inverse.
    #[inline(always)]
    pub(super) fn fold(&mut self) {
        let count = self.columns.len() + 1;
        // By new slot: the old one. Only the columns past the end move.
        let mut slots = vec![None; count];
        slots[OVERLOAD] = Some(OVERLOAD);
        for column in self.columns.iter().filter(|column| column.slot < count) {
            slots[column.slot] = Some(column.slot);
        }
        let holes = slots.iter_mut().enumerate().filter(|(_, old)| old.is_none());
        let late = self.columns.iter_mut().filter(|column| column.slot >= count);
        for ((hole, old), column) in holes.zip(late) {
            self.values[hole] = self.values[column.slot];
            self.sketches[hole] = self.sketches[column.slot];
            *old = Some(std::mem::replace(&mut column.slot, hole));
        }
        self.sketches.truncate(count);
        self.values[count..].fill(0.0);
        self.values.0.truncate(count.div_ceil(LANES));
        let slots: Vec<_> = slots.into_iter().flatten().collect();
        self.inverse.fold(&self.rows.sort(), &slots);
    }
}

fn room_steps(lp: &Lp, keys: &[u32]) -> Line {
    let mut steps = Line::zeros(lp.peaks() + 1);
    let mut before = keys.len() as i32;
    for (step, &limit) in steps.iter_mut().zip(&lp.limits) {
        *step = f64::from(limit - std::mem::replace(&mut before, limit));
    }
    keys.iter().for_each(|&key| relieve(&mut steps, lp.gaps[key as usize], 1.0));
    steps
}

/// Adds `share` to the room of the peaks in `gap`, given the `steps` of the room.
#[inline(always)]
fn relieve(steps: &mut [f64], gap: Gap, share: f64) {
    steps[0] += f64::from(gap.wraps()) * share;
    steps[gap.from as usize] += share;
    steps[gap.to as usize] -= share;
}
