//! What the trees of all numbers of pulls share.

use itertools::Itertools;

use super::branching::Sequence;
use super::layout::{Layout, Scale};
use super::network::MOVE;
use super::walks::BYTES_A_CELL;
use crate::solvers::shunting::job::{Job, fits, sum};
use crate::solvers::shunting::memory::Memory;
use crate::solvers::shunting::routes::Routes;
use crate::solvers::shunting::single_stage::SingleStage;

/// The most cells at a tree's root, where every subset of the pulls is a route. A larger tree would
/// not get to its leaves.
const MOST_ROOT_CELLS: usize = 1 << 22;
/// Under limits the tree has far more branches, and the onward routes grow with the square of the
/// routes, so it takes fewer of both.
const MOST_LIMITED_CELLS: usize = 1 << 18;
const MOST_LIMITED_ROUTES: usize = 1 << 11;
/// The memory that a layout takes for each slot, and a route for its fares and onward routes.
const BYTES_A_SLOT: usize = 96;
const BYTES_A_ROUTE: usize = 160;

pub(in crate::solvers::shunting) struct Space<'a> {
    pub(super) job: &'a Job<'a>,
    /// All tracks, those to pull first.
    pub(super) tracks: &'a [usize],
    /// By outbound train.
    pub(super) layouts: Vec<Layout>,
    pub(super) scale: Scale,
    /// By outbound train: the routes that it is proved to need.
    needed: Vec<usize>,
    /// By track: the most cars that it holds.
    holds: Vec<usize>,
    /// The slots of all outbound trains.
    slots: usize,
    /// A tree takes a share for its tables, one for its beam, and one for its queue.
    pub(super) memory: &'a Memory,
}

/// The most routes at the root of a tree, for layouts of `slots` slots.
fn most_routes(job: &Job, slots: usize) -> usize {
    match job.is_limited() {
        true => MOST_LIMITED_ROUTES.min(MOST_LIMITED_CELLS / slots),
        false => MOST_ROOT_CELLS / slots,
    }
}

impl<'a> Space<'a> {
    /// The space of a plain yard, unless it is too large.
    pub(in crate::solvers::shunting) fn new(
        job: &'a Job<'a>,
        stage: &SingleStage,
        tracks: &'a [usize],
        memory: &'a Memory,
    ) -> Option<Self> {
        let needed = (0..job.parts.len()).map(|part| stage.needed(part)).collect_vec();
        let most_needed = needed.iter().copied().max().filter(|_| job.is_plain())?;
        let (scale, mut layouts, mut slots) = (Scale::new(job), Vec::new(), 0);
        for part in &job.parts {
            let chain = part.problem().longest_chain();
            let most_slots = Layout::most_slots(part, &chain).saturating_add(slots);
            if most_slots > MOST_ROOT_CELLS || !memory.holds(most_slots * BYTES_A_SLOT) {
                return None;
            }
            layouts.push(Layout::new(job, part, scale, &chain));
            slots += layouts[layouts.len() - 1].slots();
        }
        let space = Self { job, tracks, layouts, scale, needed, holds: holds(job), slots, memory };
        (most_routes(job, slots) >= most_needed).then_some(space)
    }

    /// Whether the tables for every subset of `pulls` pulls are small enough.
    pub(super) fn has_room_for(&self, pulls: usize) -> bool {
        let most_pulls = most_routes(self.job, self.slots).ilog2() as usize;
        pulls <= most_pulls
            && self.memory.holds((self.slots * BYTES_A_CELL + BYTES_A_ROUTE) << pulls)
    }

    /// The free destinations of all outbound trains.
    pub(super) fn free(&self) -> usize {
        self.layouts.iter().map(|layout| layout.free.len()).sum()
    }

    /// Whether each outbound train has the routes that it needs.
    pub(super) fn has_enough_routes(&self, sequence: &Sequence, routes: &Routes) -> bool {
        let mut trains = sequence.homes.iter().zip(&self.needed);
        trains.all(|(&home, &needed)| routes.reaching(home).len() >= needed)
    }

    /// A cost that `sequence` would not reach even with every track full when it is pulled.
    pub(super) fn too_much(&self, sequence: &Sequence) -> i64 {
        let most = self.holds.iter().copied().max().unwrap_or(0);
        let full = sequence.pulls.iter().map(|track| track.map_or(most, |track| self.holds[track]));
        full.sum::<usize>() as i64 * MOVE + 1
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
