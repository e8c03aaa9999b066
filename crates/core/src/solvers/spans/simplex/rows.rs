//! The tight rows of the basis, with their duals.

use super::line::Line;
use super::sketch::{Sketch, Tag};
use crate::solvers::spans::lp::{Lp, Row};

/// Stands for the slot of a peak that is not tight.
const NO_SLOT: u32 = u32::MAX;

/// A row keeps its slot when it is no longer tight, as a *hole*, until the next fold.
#[derive(Clone)]
pub(super) struct Rows {
    /// By slot. The peak of a row that is not a load is one past the last.
    rows: Vec<Row>,
    peaks: Vec<u32>,
    tags: Vec<Tag>,
    pub(super) duals: Line,
    holes: Vec<usize>,
    /// The slots of the tight rows that are not loads.
    listed: Vec<usize>,
    /// By peak.
    slots: Vec<u32>,
    /// The peaks whose limits the overload does not move.
    pub(super) firm: Vec<u32>,
    /// The rows that have been added, which numbers the tags.
    added: u64,
}

impl Rows {
    pub(super) fn new(lp: &Lp) -> Self {
        Self {
            rows: Vec::new(),
            peaks: Vec::new(),
            tags: Vec::new(),
            duals: Line::zeros(0),
            holes: Vec::new(),
            listed: Vec::new(),
            slots: vec![NO_SLOT; lp.peaks()],
            firm: Vec::new(),
            added: 0,
        }
    }

    pub(super) fn bytes(&self) -> usize {
        let slot = size_of::<(Row, u32, Tag, f64, usize)>();
        self.rows.capacity() * slot + size_of_val(&self.slots[..])
    }

    #[inline(always)]
    pub(super) fn slots(&self) -> usize {
        self.rows.len()
    }

    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.rows.len() - self.holes.len()
    }

    fn tight_slots(&self) -> impl Iterator<Item = usize> {
        (0..self.slots()).filter(|&slot| self.slot_of_row(self.rows[slot]) == Some(slot))
    }

    /// Each tight row with its number in `line`.
    pub(super) fn with(&self, line: &Line) -> Vec<(Row, f64)> {
        self.tight_slots().map(|slot| (self.rows[slot], line[slot])).collect()
    }

    #[inline(always)]
    pub(super) fn slot_of(&self, peak: u32) -> Option<usize> {
        self.slots.get(peak as usize).filter(|&&slot| slot != NO_SLOT).map(|&slot| slot as usize)
    }

    #[inline(always)]
    pub(super) fn slot_of_row(&self, row: Row) -> Option<usize> {
        match row {
            Row::Load(peak) => self.slot_of(peak),
            _ => self.listed.iter().copied().find(|&slot| self.rows[slot] == row),
        }
    }

    /// A tight peak near `peak`, and its slot. Only a ruined basis has none.
    #[inline(always)]
    pub(super) fn neighbour(&self, peak: u32) -> Option<(u32, usize)> {
        let around = (1..self.slots.len() as u32).flat_map(|by| [peak + by, peak.wrapping_sub(by)]);
        around.into_iter().find_map(|other| Some((other, self.slot_of(other)?)))
    }

    #[inline(always)]
    pub(super) fn is_firm(&self, peak: u32) -> bool {
        self.firm.contains(&peak)
    }

    /// Makes `row` tight in a new slot, and returns that.
    #[inline(always)]
    pub(super) fn push(&mut self, row: Row, dual: f64) -> usize {
        self.added += 1;
        self.place(row, Tag::new(self.added), dual)
    }

    #[inline(always)]
    fn place(&mut self, row: Row, tag: Tag, dual: f64) -> usize {
        let slot = self.slots();
        if let Row::Load(peak) = row {
            self.slots[peak as usize] = slot as u32;
            self.peaks.push(peak);
        } else {
            self.listed.push(slot);
            self.peaks.push(self.slots.len() as u32);
        }
        self.rows.push(row);
        self.tags.push(tag);
        self.duals.grow(slot + 1);
        self.duals[slot] = dual;
        slot
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, slot: usize) {
        match self.rows[slot] {
            Row::Load(peak) => self.slots[peak as usize] = NO_SLOT,
            _ => self.listed.retain(|&listed| listed != slot),
        }
        self.duals[slot] = 0.0;
        self.holes.push(slot);
    }

    /// Closes the holes and puts the rows in the order of the circle. Returns their old slots.
    pub(super) fn sort(&mut self) -> Vec<usize> {
        let loads = self.slots.iter().filter(|&&slot| slot != NO_SLOT).map(|&slot| slot as usize);
        let order: Vec<_> = loads.chain(self.listed.drain(..)).collect();
        let old = |&slot: &usize| (self.rows[slot], self.tags[slot], self.duals[slot]);
        let rows: Vec<_> = order.iter().map(old).collect();
        self.rows.clear();
        self.peaks.clear();
        self.tags.clear();
        self.duals.0.clear();
        self.holes.clear();
        for (row, tag, dual) in rows {
            self.place(row, tag, dual);
        }
        order
    }

    /// Ascending, with their duals.
    pub(super) fn tight_peaks(&self) -> impl Iterator<Item = (u32, f64)> {
        (0..self.slots.len() as u32)
            .filter_map(|peak| Some((peak, self.duals[self.slot_of(peak)?])))
    }

    /// Numbers the peaks by their place among those `kept`. A hole may get any.
    pub(super) fn narrow(&mut self, kept: &[u32]) {
        let renumber = |old: u32| kept.partition_point(|&peak| peak < old) as u32;
        for (row, peak) in self.rows.iter_mut().zip(&mut self.peaks) {
            *peak = renumber(*peak);
            if let Row::Load(old) = row {
                *old = *peak;
            }
        }
        self.firm.iter_mut().for_each(|peak| *peak = renumber(*peak));
        self.slots = kept.iter().map(|&old| self.slots[old as usize]).collect();
    }

    /// Wipes what rounding has left in the holes of `line`.
    #[inline(always)]
    pub(super) fn clear_holes(&self, line: &mut Line) {
        self.holes.iter().for_each(|&slot| line[slot] = 0.0);
    }

    /// Adds to the `elements` of each row what it gains when `entry` takes the place of `key`.
    #[inline(always)]
    pub(super) fn add_elements(&self, lp: &Lp, entry: usize, key: usize, elements: &mut Line) {
        let (gap, key_gap) = (lp.gaps[entry], lp.gaps[key]);
        let gain = |peak| i32::from(key_gap.contains(peak)) - i32::from(gap.contains(peak));
        for (element, &peak) in elements.iter_mut().zip(&self.peaks) {
            *element += f64::from(gain(peak));
        }
        for &slot in &self.listed {
            let coefficients = lp.coefficients(self.rows[slot]);
            let gain = coefficients[entry] - coefficients[key] - gain(self.peaks[slot]);
            elements[slot] += f64::from(gain);
        }
    }

    /// Sets `totals` to the running totals of the `multipliers` of the peaks, from 0.
    #[inline(always)]
    pub(super) fn fill_totals(&self, multipliers: &Line, totals: &mut Line) {
        totals.fill(0.0);
        for (&peak, multiplier) in self.peaks.iter().zip(multipliers.iter()) {
            totals[peak as usize + 1] += multiplier;
        }
        totals.accumulate();
    }

    /// The tight rows that are not loads, with their slots.
    #[inline(always)]
    pub(super) fn listed(&self) -> impl Iterator<Item = (usize, Row)> {
        self.listed.iter().map(|&slot| (slot, self.rows[slot]))
    }

    /// The sketch of the line that has these numbers in these slots.
    #[inline(always)]
    pub(super) fn sketch(&self, numbers: impl IntoIterator<Item = (usize, f64)>) -> Sketch {
        Sketch::of(numbers.into_iter().map(|(slot, number)| (self.tags[slot], number)))
    }

    #[inline(always)]
    pub(super) fn sketch_line(&self, line: &Line) -> Sketch {
        Sketch::of(self.tags.iter().copied().zip(line.iter().copied()))
    }
}
