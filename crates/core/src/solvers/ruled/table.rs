//! The most prize that a walk can collect, from every end of a partial plan.
//!
//! A walk takes the destinations of one chain of order rules once each and in order; its *level*
//! is the number that it has taken. It may skip or repeat the others, and earns their prizes.

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};

use super::grid::{Grid, Landing};
use crate::run::Meter;
use crate::{Car, StopReason};

/// Stands for a walk that cannot finish the chain. Prizes are added to it like any other value,
/// which at worst weakens the table.
const STUCK: i32 = i32::MIN;
/// A cell of this much or more stands for any amount. One more prize still fits above it.
pub(super) const SATURATED: i32 = 1 << 30;

/// A track's loads from which one car leads to the same landing, and no later car does.
struct Jump {
    loads: Range<usize>,
    to: Landing,
}

/// Taking the destination of one car, when that car is the next to pass.
struct Start {
    destination: usize,
    /// The destination's earlier cars.
    passed: usize,
    /// Its place in [`Table::jumps`].
    jumps: Range<usize>,
}

pub(super) struct Table<'a> {
    pub(super) grid: Grid<'a>,
    pub(super) chain: Vec<usize>,
    /// By destination: its level if it is in the chain.
    levels: Vec<Option<usize>>,
    /// By destination; 0 in the chain.
    pub(super) prizes: Vec<i32>,
    /// By car.
    starts: Vec<Start>,
    jumps: Vec<Jump>,
    /// The most tracks of a walk.
    tracks: usize,
    /// By tracks still to open, position, load and level.
    most: Vec<i32>,
}

impl<'a> Table<'a> {
    pub(super) fn new(grid: Grid<'a>, chain: Vec<usize>, tracks: usize) -> Self {
        let train = grid.problem.train();
        let mut levels = vec![None; train.destinations()];
        chain.iter().enumerate().for_each(|(level, &to)| levels[to] = Some(level));
        let (mut jumps, mut passed) = (Vec::new(), vec![0; train.destinations()]);
        let start = |(_, to): (Car, crate::Destination)| {
            let (destination, from) = (to.index(), jumps.len());
            add_jumps(&grid, destination, passed[destination], &mut jumps);
            passed[destination] += 1;
            Start { destination, passed: passed[destination] - 1, jumps: from..jumps.len() }
        };
        let starts = train.iter().map(start).collect();
        let cells = tracks * (chain.len() + 1) * (train.cars() + 1) * (grid.room as usize + 1);
        let (prizes, most) = (vec![0; levels.len()], vec![0; cells]);
        Self { grid, chain, levels, prizes, starts, jumps, tracks, most }
    }

    pub(super) fn tracks(&self) -> usize {
        self.tracks
    }

    /// Leaves out walks on more than `tracks` tracks from now on.
    pub(super) fn shorten(&mut self, tracks: usize) {
        self.tracks = self.tracks.min(tracks);
    }

    /// Where the levels of one cell begin. They lie side by side, since a free destination treats
    /// them all alike.
    #[inline(always)]
    fn cell(&self, spare: usize, position: u32, load: u32) -> usize {
        let row = spare * (self.starts.len() + 1) + position as usize;
        (row * (self.grid.room as usize + 1) + load as usize) * (self.chain.len() + 1)
    }

    /// The most that a walk can collect with `spare` tracks still to open; negative if it cannot
    /// finish the chain.
    #[inline]
    pub(super) fn most(&self, spare: usize, level: usize, position: u32, load: u32) -> i32 {
        self.most[self.cell(spare, position, load) + level]
    }

    #[inline]
    pub(super) fn is_chained(&self, destination: usize) -> bool {
        self.levels[destination].is_some()
    }

    /// Fills the table for the current prizes, in one backward pass.
    pub(super) fn fill(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let (cars, levels) = (self.starts.len(), self.chain.len() + 1);
        let width = self.cell(0, 1, 0);
        let mut most = std::mem::take(&mut self.most);
        let mut at_break = vec![STUCK; levels];
        at_break[levels - 1] = 0;
        let ended = (0..self.tracks).try_for_each(|spare| {
            let last = &mut most[self.cell(spare, cars as u32, 0)..][..width];
            last.chunks_exact_mut(levels).for_each(|cell| cell.copy_from_slice(&at_break));
            Arch::new().dispatch(FillTrack { table: self, most: &mut most, spare });
            at_break.copy_from_slice(&most[self.cell(spare, 0, 0)..][..levels]);
            meter.spend(cars * (3 + width / 8) + self.jumps.len())
        });
        self.most = most;
        ended
    }

    #[inline(always)]
    fn fill_track(&self, most: &mut [i32], spare: usize) {
        let (train, levels, width) =
            (self.grid.problem.train(), self.chain.len() + 1, self.cell(0, 1, 0));
        for (position, start) in self.starts.iter().enumerate().rev() {
            // Walks with fewer spare tracks lie before this row, and later cars behind it.
            let here = self.cell(spare, position as u32, 0);
            let (earlier, later) = most.split_at_mut(here);
            let (row, later) = later.split_at_mut(width);
            row.copy_from_slice(&later[..width]);
            let (prize, own_level) =
                (self.prizes[start.destination], self.levels[start.destination]);
            for Jump { loads, to } in &self.jumps[start.jumps.clone()] {
                let Some(left) = spare.checked_sub(to.opened as usize) else { continue };
                let on = &earlier[self.cell(left, to.position, to.load)..][..levels];
                let cells = &mut row[loads.start * levels..loads.end * levels];
                match (own_level, on) {
                    (Some(level), _) => {
                        cells
                            .chunks_exact_mut(levels)
                            .for_each(|cell| earn(&mut cell[level], on[level + 1], 0));
                    }
                    (None, &[on]) => cells.iter_mut().for_each(|cell| earn(cell, on, prize)),
                    (None, _) => {
                        cells.chunks_exact_mut(levels).for_each(|cell| earn_all(cell, on, prize))
                    }
                }
            }
            let size = if start.passed == 0 { self.grid.size(start.destination) } else { u32::MAX };
            if size <= self.grid.room {
                let cars = train.positions_of(start.destination);
                let last = self.cell(spare, cars[cars.len() - 1], 0) - here - width;
                let on = &later[last..][size as usize * levels..width];
                match own_level {
                    Some(level) => {
                        let cells = row.chunks_exact_mut(levels).zip(on.chunks_exact(levels));
                        cells.for_each(|(cell, on)| earn(&mut cell[level], on[level + 1], 0));
                    }
                    None => earn_all(row, on, prize),
                }
            }
        }
    }

    /// Tells `take` each destination of the best walk on `tracks` tracks.
    pub(super) fn follow(&self, tracks: usize, mut take: impl FnMut(usize)) {
        let (mut spare, mut level, mut position, mut load) = (tracks - 1, 0, 0, 0);
        loop {
            let Some(start) = self.starts.get(position as usize) else {
                let Some(left) = spare.checked_sub(1) else { return };
                (spare, position, load) = (left, 0, 0);
                continue;
            };
            if self.most(spare, level, position, load)
                == self.most(spare, level, position + 1, load)
            {
                position += 1;
                continue;
            }
            take(start.destination);
            let to = self.grid.step_from(start.destination, start.passed, load);
            level += usize::from(self.is_chained(start.destination));
            (spare, position, load) = (spare - to.opened as usize, to.position, to.load);
        }
    }
}

/// A closure would do, but is not inlined and so gets no vector instructions.
struct FillTrack<'a> {
    table: &'a Table<'a>,
    most: &'a mut [i32],
    spare: usize,
}

impl WithSimd for FillTrack<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        self.table.fill_track(self.most, self.spare);
    }
}

/// Raises `cell` to `prize` and then the way `on`.
#[inline(always)]
fn earn(cell: &mut i32, on: i32, prize: i32) {
    *cell = (on.min(SATURATED) + prize).max(*cell);
}

#[inline(always)]
fn earn_all(cells: &mut [i32], on: &[i32], prize: i32) {
    cells.iter_mut().zip(on).for_each(|(cell, &on)| earn(cell, on, prize));
}

/// Lists the placements that open a track, for `destination` with `passed` of its cars past.
fn add_jumps(grid: &Grid, destination: usize, passed: usize, jumps: &mut Vec<Jump>) {
    let has_later = passed + 1 < grid.problem.train().spans_of(destination).len();
    let mut load = 0;
    while load <= grid.room {
        // Up to this load the track takes the same, so the rest lands in the same place.
        let fullest = grid.room - grid.taken(destination, passed, load);
        let to = grid.step_from(destination, passed, fullest);
        let is_repeat = has_later && to == grid.step_from(destination, passed + 1, fullest);
        if to.opened > 0 && !is_repeat {
            jumps.push(Jump { loads: load as usize..fullest as usize + 1, to });
        }
        load = fullest + 1;
    }
}
