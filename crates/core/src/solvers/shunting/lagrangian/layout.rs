//! An outbound train's cars as the search sees them, whatever the pulls.
//!
//! A walk takes the destinations of one chain of order rules once each and in order, and the
//! others, which are *free*, at will. Its *level* is the number of the chain's that it has taken.

use std::ops::Range;

use itertools::Itertools;

use crate::solvers::shunting::job::{CARS, Job, LENGTH, Part, Size};

/// The bits that are kept of the longest car's length. Prices on length need no finer grain.
const LENGTH_BITS: u32 = 8;

/// Cars that take one route: a single car or, where no track has a limit, neighbours for one
/// destination.
#[derive(Clone, Copy)]
pub(super) struct Unit {
    /// The number of its first car in the outbound train.
    pub(super) position: u32,
    pub(super) destination: u32,
    pub(super) size: Size,
    /// The size as [`Scale::weigh`] gives it.
    pub(super) weight: [i64; 2],
}

/// Turns sizes into small whole numbers that prices can be put on.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    shifts: [u32; 2],
    /// The weight of an average car, by number and by length.
    pub(super) car: [f64; 2],
    /// The weight by length of the shortest car and of the longest.
    pub(super) extremes: [i64; 2],
}

impl Scale {
    pub(super) fn new(job: &Job) -> Self {
        let lengths = job.sizes.iter().map(|size| size[LENGTH]);
        let (shortest, longest) = lengths.minmax().into_option().unwrap_or_default();
        let shift = (u64::BITS - longest.leading_zeros()).saturating_sub(LENGTH_BITS);
        let length = (job.total[LENGTH] >> shift) as f64 / job.total[CARS] as f64;
        let extremes = [shortest, longest].map(|length| (length >> shift) as i64);
        Self { shifts: [0, shift], car: [1.0, length.max(1.0)], extremes }
    }

    /// Rounds down, so cars that fit a room by size fit it by weight too.
    #[inline]
    pub(super) fn weigh(&self, amount: u64, by: usize) -> i64 {
        (amount >> self.shifts[by]) as i64
    }
}

pub(super) struct Layout {
    /// By destination, and then in arrival order.
    pub(super) units: Vec<Unit>,
    /// Where each destination begins in `units`, and its length last.
    groups: Vec<usize>,
    /// By destination: those that a rule puts directly before it.
    pub(super) before: Vec<Vec<usize>>,
    /// The destinations outside the chain.
    pub(super) free: Vec<usize>,
    pub(super) is_chained: Vec<bool>,
    pub(super) levels: Vec<Level>,
}

/// The units of the destinations that a walk can take next.
pub(super) struct Level {
    /// Those units in arrival order. An index here is a *slot*: the place just before that unit.
    pub(super) slots: Vec<u32>,
    /// The free destinations in turn, and then the chain's next.
    pub(super) moves: Vec<Move>,
}

/// Taking one destination.
pub(super) struct Move {
    pub(super) destination: usize,
    /// By unit: its slot, and the slot behind it on the level that the move leads to.
    pub(super) slots: Vec<(u32, u32)>,
}

impl Layout {
    /// At least the slots of the layout of `part` with `chain`.
    pub(super) fn most_slots(part: &Part, chain: &[usize]) -> usize {
        let chained: usize = chain.iter().map(|&to| part.train.spans_of(to).len()).sum();
        (part.cars.len() - chained).saturating_mul(chain.len()).saturating_add(part.cars.len())
    }

    /// The layout of `part` with the destinations of `chain` in that order.
    pub(super) fn new(job: &Job, part: &Part, scale: Scale, chain: &[usize]) -> Self {
        let count = part.train.destinations();
        let mut is_chained = vec![false; count];
        chain.iter().for_each(|&to| is_chained[to] = true);
        let free = (0..count).filter(|&to| !is_chained[to]).collect_vec();
        let (problem, (units, groups)) = (part.problem(), units(job, part, scale));
        let before = (0..count).map(|to| problem.before(to).collect()).collect();
        let mut layout = Self { units, groups, before, free, is_chained, levels: Vec::new() };

        let next = |level: usize| layout.free.iter().chain(chain.get(level)).copied();
        let level = |level: usize| {
            let units = next(level).flat_map(|to| layout.span(to));
            let slots = units.sorted_by_key(|&unit| layout.units[unit].position);
            Level { slots: slots.map(|unit| unit as u32).collect(), moves: Vec::new() }
        };
        layout.levels = (0..=chain.len()).map(level).collect();
        for level in 0..=chain.len() {
            let next = layout.free.iter().chain(chain.get(level));
            layout.levels[level].moves = next.map(|&to| layout.taking(to, level)).collect();
        }
        layout
    }

    fn taking(&self, destination: usize, level: usize) -> Move {
        let slots = self.units_of(destination).iter().map(|unit| {
            let behind = self.slot_behind(self.level_after(level, destination), unit.position);
            (self.slot_behind(level, unit.position) as u32 - 1, behind as u32)
        });
        Move { destination, slots: slots.collect() }
    }

    /// The move of `level` that takes `destination`.
    pub(super) fn taken(&self, level: usize, destination: usize) -> &Move {
        &self.levels[level].moves[self.free.binary_search(&destination).unwrap_or(self.free.len())]
    }

    pub(super) fn destinations(&self) -> usize {
        self.before.len()
    }

    /// Where the units of `destination` are in [`Self::units`].
    pub(super) fn span(&self, destination: usize) -> Range<usize> {
        self.groups[destination]..self.groups[destination + 1]
    }

    pub(super) fn units_of(&self, destination: usize) -> &[Unit] {
        &self.units[self.span(destination)]
    }

    pub(super) fn level_after(&self, level: usize, destination: usize) -> usize {
        level + usize::from(self.is_chained[destination])
    }

    /// The first slot of `level` whose unit arrives after `position`.
    pub(super) fn slot_behind(&self, level: usize, position: u32) -> usize {
        self.levels[level].slots.partition_point(|&at| self.units[at as usize].position <= position)
    }

    /// The slots of all levels.
    pub(super) fn slots(&self) -> usize {
        self.levels.iter().map(|level| level.slots.len()).sum()
    }
}

fn units(job: &Job, part: &Part, scale: Scale) -> (Vec<Unit>, Vec<usize>) {
    let is_limited = job.is_limited();
    let (mut units, mut groups) = (Vec::new(), vec![0]);
    for destination in 0..part.train.destinations() {
        let positions = part.train.positions_of(destination);
        for run in positions.chunk_by(|a, b| !is_limited && a + 1 == *b) {
            let sizes = run.iter().map(|&at| job.sizes[part.cars[at as usize - 1].index()]);
            let size = crate::solvers::shunting::job::sum(sizes);
            let weight = [CARS, LENGTH].map(|by| scale.weigh(size[by], by));
            units.push(Unit { position: run[0], destination: destination as u32, size, weight });
        }
        groups.push(units.len());
    }
    (units, groups)
}
