//! The cheapest walks along an outbound train's line, when free destinations pay a prize and may be
//! skipped or repeated.

use std::ops::Range;

use super::arcs::{Arcs, Fares, Place, copies};
use super::layout::{Layout, Unit};
use super::network::{NEVER, Onward};
use crate::StopReason;
use crate::run::Meter;

/// The memory for one slot on one route.
pub(super) const BYTES_A_CELL: usize = 2 * size_of::<i64>();

/// The work of starting on one route, which counts where a train has few cars.
const WORK_A_ROUTE: usize = 16;

/// What walks pay and earn.
#[derive(Clone, Copy)]
pub(super) struct Terms<'a> {
    pub(super) fares: &'a Fares,
    /// The onward routes under these fares.
    pub(super) onward: &'a Onward,
    /// By destination; 0 for those of the chain.
    pub(super) prizes: &'a [i64],
}

/// A table with a cell for each level, route and slot. Behind a route's last slot comes the first
/// of the next route, and behind the last route one more cell.
pub(super) struct Walks<'a> {
    layout: &'a Layout,
    routes: Range<usize>,
    /// Where each level's cells begin.
    offsets: Vec<usize>,
    /// The cheapest way on from each cell.
    ahead: Vec<i64>,
    /// The same, if the slot's unit begins the next stretch.
    starting: Vec<i64>,
    arcs: Arcs,
}

impl<'a> Walks<'a> {
    pub(super) fn new(layout: &'a Layout, routes: Range<usize>) -> Self {
        let mut offsets = vec![0];
        for (index, level) in layout.levels.iter().enumerate() {
            offsets.push(offsets[index] + level.slots.len() * routes.len() + 1);
        }
        let mut ahead = vec![NEVER; offsets[layout.levels.len()]];
        // Only a walk that has taken the whole chain may end.
        ahead[offsets[layout.levels.len()] - 1] = 0;
        Self { layout, routes, offsets, starting: ahead.clone(), ahead, arcs: Arcs::default() }
    }

    #[inline]
    fn cell(&self, level: usize, route: usize, slot: usize) -> usize {
        let slots = self.layout.levels[level].slots.len();
        self.offsets[level] + (route - self.routes.start) * slots + slot
    }

    /// The cheapest way on from `slot` of `route`.
    #[inline]
    pub(super) fn ahead(&self, level: usize, route: usize, slot: usize) -> i64 {
        self.ahead[self.cell(level, route, slot)]
    }

    /// The cheapest way on that next takes the destination of `slot`, starting there.
    #[inline]
    pub(super) fn starting(&self, level: usize, route: usize, slot: usize) -> i64 {
        self.starting[self.cell(level, route, slot)]
    }

    /// The cheapest walk, less its prizes.
    pub(super) fn cheapest(&self) -> i64 {
        self.ahead[0]
    }

    /// Fills the table in one backward pass.
    pub(super) fn fill(&mut self, terms: Terms, meter: &mut Meter) -> Result<(), StopReason> {
        for level in (0..self.layout.levels.len()).rev() {
            let slots = self.layout.levels[level].slots.len();
            for route in self.routes.clone().rev() {
                let scans = 2 + 2 * terms.onward.from(route).count();
                meter.spend(slots * scans + WORK_A_ROUTE)?;
                self.fill_route(terms, level, route);
            }
        }
        Ok(())
    }

    fn fill_route(&mut self, terms: Terms, level: usize, route: usize) {
        let (layout, first) = (self.layout, self.cell(level, route, 0));
        let mut arcs = std::mem::take(&mut self.arcs);
        let moves = &layout.levels[level].moves;
        for taking in moves {
            let (to, slots) = (taking.destination, &taking.slots);
            let after = layout.level_after(level, to);
            let then = |end: Place| self.ahead(after, end.route, slots[end.unit].1 as usize);
            let least = arcs.least(terms.fares, terms.onward, layout.units_of(to), route, then);
            for (&least, &(slot, _)) in least.iter().zip(slots) {
                self.starting[first + slot as usize] = least - terms.prizes[to];
            }
        }
        self.arcs = arcs;

        // A stretch within this route leads to a later slot, so those go from the back. Free
        // destinations are numbered by first car; the chain's move comes last and may go first.
        let slots = layout.levels[level].slots.len();
        let mut done = slots;
        let mut settle = |walks: &mut Self, down_to: usize| {
            for cell in (first + down_to..first + done).rev() {
                let least = walks.starting[cell].min(walks.ahead[cell + 1]);
                walks.ahead[cell] = if least > NEVER / 2 { NEVER } else { least };
            }
            done = done.min(down_to);
        };
        for taking in moves.iter().rev() {
            let (to, start) = (taking.destination, taking.slots[0].0 as usize);
            if !layout.is_chained[to] {
                settle(self, start + 1);
            }
            let behind = taking.slots[taking.slots.len() - 1].1 as usize;
            let cost: i64 = layout.units_of(to).iter().map(|at| terms.fares.of(at, route)).sum();
            let whole = cost + self.ahead(layout.level_after(level, to), route, behind);
            self.starting[first + start] =
                self.starting[first + start].min(whole - terms.prizes[to]);
        }
        settle(self, 0);
    }

    /// Follows the cheapest walk, telling `put` each unit that it places and on which route.
    pub(super) fn follow(&self, terms: Terms, mut put: impl FnMut(usize, &Unit, usize)) {
        let (layout, mut arcs) = (self.layout, Arcs::default());
        let (mut level, mut cell) = (0, 0);
        loop {
            let last = self.offsets[level + 1] - 1;
            let starts_here = |&at: &usize| self.starting[at] == self.ahead[at];
            let Some(start) = (cell..last).find(starts_here) else { return };
            let slots = &layout.levels[level].slots;
            let (route, slot) = {
                let within = start - self.offsets[level];
                (self.routes.start + within / slots.len(), within % slots.len())
            };
            let to = layout.units[slots[slot] as usize].destination as usize;
            let start = Place { route, unit: slots[slot] as usize - layout.span(to).start };
            let units = layout.units_of(to);
            let behind = &layout.taken(level, to).slots;
            level = layout.level_after(level, to);

            let cell_of = |end: Place| self.cell(level, end.route, behind[end.unit].1 as usize);
            let mut best = (i64::MAX, start);
            arcs.ends(terms.fares, terms.onward, units, start, |end, cost| {
                let cost = cost + self.ahead[cell_of(end)];
                if cost < best.0 {
                    best = (cost, end);
                }
            });
            for (index, unit) in units.iter().enumerate() {
                let copies = copies(terms.onward, start, best.1, index);
                let route = copies.min_by_key(|&route| terms.fares.of(unit, route));
                put(index, unit, route.expect("a stretch has a copy of each unit"));
            }
            cell = cell_of(best.1);
        }
    }
}
