//! What the searches over sequences of pulls share.

use itertools::Itertools;

use super::layout::{Layout, Scale};
use super::network::{MOVE, Network};
use super::walks::BYTES_A_CELL;
use crate::solvers::shunting::job::{Job, fits, sum};
use crate::solvers::shunting::routes::{Routes, Sequence};
use crate::solvers::shunting::single_stage::Stages;

/// The most cells of a table of walks. One pass over more would take a second.
const MOST_CELLS: usize = 1 << 25;
/// The memory that a layout takes for each slot, and a route for its fares and onward routes.
const BYTES_A_SLOT: usize = 96;
const BYTES_A_ROUTE: usize = 160;

pub(in crate::solvers::shunting) struct Space<'a> {
    pub(in crate::solvers::shunting) job: &'a Job<'a>,
    /// By outbound train.
    pub(in crate::solvers::shunting) layouts: Vec<Layout>,
    scale: Scale,
    /// By outbound train: the routes that it is proved to need.
    needed: Vec<usize>,
    /// By track: the most cars that it holds.
    holds: Vec<usize>,
    /// The slots of all outbound trains.
    pub(in crate::solvers::shunting) slots: usize,
    /// The bytes that one search may take for its tables, for its beam, and for all else.
    pub(in crate::solvers::shunting) memory: usize,
}

impl<'a> Space<'a> {
    /// All orders that the rules allow, if `memory` holds them.
    pub(in crate::solvers::shunting) fn whole(
        job: &'a Job<'a>,
        stages: &Stages,
        memory: usize,
    ) -> Option<Self> {
        Self::new(job, stages, memory, |part| job.parts[part].problem().longest_chain())
    }

    /// Only the orders of the plans of one stage. No bound here holds for other orders.
    pub(in crate::solvers::shunting) fn planned(
        job: &'a Job<'a>,
        stages: &Stages,
        memory: usize,
    ) -> Option<Self> {
        let order = |part| stages.plan(part).order().iter().map(|to| to.index()).collect();
        Self::new(job, stages, memory, order)
    }

    fn new(
        job: &'a Job<'a>,
        stages: &Stages,
        memory: usize,
        chain: impl Fn(usize) -> Vec<usize>,
    ) -> Option<Self> {
        let needed = (0..job.parts.len()).map(|part| stages.needed(part)).collect_vec();
        if job
            .parts
            .iter()
            .zip(&needed)
            .any(|(part, n)| n.saturating_mul(part.cars.len()) > MOST_CELLS)
        {
            return None;
        }
        let (scale, mut layouts, mut slots) = (Scale::new(job), Vec::new(), 0);
        for (index, part) in job.parts.iter().enumerate() {
            let most_slots = (memory / BYTES_A_SLOT).saturating_sub(slots);
            layouts.push(Layout::new(job, part, scale, &chain(index), most_slots)?);
            slots += layouts[index].slots();
        }
        let space = Self { job, layouts, scale, needed, holds: holds(job), slots, memory };
        (space.most_routes() >= space.most_needed()).then_some(space)
    }

    /// The most routes whose tables fit.
    pub(in crate::solvers::shunting) fn most_routes(&self) -> usize {
        (self.memory / (self.slots * BYTES_A_CELL + BYTES_A_ROUTE)).min(MOST_CELLS / self.slots)
    }

    /// The free destinations of all outbound trains.
    pub(in crate::solvers::shunting) fn free(&self) -> usize {
        self.layouts.iter().map(|layout| layout.free.len()).sum()
    }

    /// The routes that the hardest outbound train needs.
    pub(in crate::solvers::shunting) fn most_needed(&self) -> usize {
        self.needed.iter().copied().max().unwrap_or(1)
    }

    /// What the outbound trains lack, in all, of `times` the routes that they need.
    pub(in crate::solvers::shunting) fn shortfall(&self, routes: &Routes, times: usize) -> usize {
        let lacks = |(part, needed): (usize, &usize)| {
            (times * needed).saturating_sub(routes.of(part).len())
        };
        self.needed.iter().enumerate().map(lacks).sum()
    }

    /// How many times over the cars would fill `track`. Room on a small track is worth a detour.
    pub(in crate::solvers::shunting) fn scarcity(&self, track: usize) -> u32 {
        self.job.train.cars().div_ceil(self.holds[track].max(1)) as u32
    }

    /// A cost that `sequence` would not reach even with every track full when it is pulled.
    pub(in crate::solvers::shunting) fn too_much(&self, sequence: &Sequence) -> i64 {
        let most = self.holds.iter().copied().max().unwrap_or(0);
        let full = sequence.pulls.iter().map(|track| track.map_or(most, |track| self.holds[track]));
        full.sum::<usize>() as i64 * MOVE + 1
    }

    pub(in crate::solvers::shunting) fn network<'s>(
        &'s self,
        sequence: &'s Sequence,
        routes: Routes,
    ) -> Network<'s> {
        Network::new(self.job, &self.layouts, self.scale, sequence, routes)
    }
}

fn holds(job: &Job) -> Vec<usize> {
    let shortest_first = job.sizes.iter().copied().sorted_unstable();
    let totals = shortest_first.scan([0, 0], |total, car| {
        *total = sum([*total, car]);
        Some(*total)
    });
    let totals = totals.collect_vec();
    job.rooms.iter().map(|&room| totals.partition_point(|&total| fits(total, room))).collect()
}
