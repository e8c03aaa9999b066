//! What the searches over sequences of pulls share.

use itertools::Itertools;

use super::job::Job;
use super::layout::{Layout, Scale};
use super::network::Network;
use super::routes::{Routes, Sequence};
use super::stages::Stages;
use super::walks::BYTES_A_CELL;

/// The most cells of a table of walks. One pass over more would take a second.
const MOST_CELLS: usize = 1 << 25;
/// The memory that a layout takes for each slot, and a route for its fares and onward routes.
const BYTES_A_SLOT: usize = 96;
const BYTES_A_ROUTE: usize = 160;

pub(super) struct Space<'a> {
    pub(super) job: &'a Job<'a>,
    /// By outbound train.
    pub(super) layouts: Vec<Layout>,
    scale: Scale,
    /// By outbound train: the routes that it is proved to need.
    needed: Vec<usize>,
    /// The slots of all outbound trains.
    pub(super) slots: usize,
    /// The bytes that one search may take for its tables, for its beam, and for all else.
    pub(super) memory: usize,
}

impl<'a> Space<'a> {
    /// All orders that the rules allow, if `memory` holds them.
    pub(super) fn whole(job: &'a Job<'a>, stages: &Stages, memory: usize) -> Option<Self> {
        Self::new(job, stages, memory, |part| job.parts[part].problem().longest_chain())
    }

    /// Only the orders of the plans of one stage. No bound here holds for other orders.
    pub(super) fn planned(job: &'a Job<'a>, stages: &Stages, memory: usize) -> Option<Self> {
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
        let space = Self { job, layouts, scale, needed, slots, memory };
        (space.most_routes() >= space.most_needed()).then_some(space)
    }

    /// The most routes whose tables fit.
    pub(super) fn most_routes(&self) -> usize {
        (self.memory / (self.slots * BYTES_A_CELL + BYTES_A_ROUTE)).min(MOST_CELLS / self.slots)
    }

    /// The free destinations of all outbound trains.
    pub(super) fn free(&self) -> usize {
        self.layouts.iter().map(|layout| layout.free.len()).sum()
    }

    /// The routes that the hardest outbound train needs.
    pub(super) fn most_needed(&self) -> usize {
        self.needed.iter().copied().max().unwrap_or(1)
    }

    /// The routes that the outbound trains lack, in all.
    pub(super) fn shortfall(&self, routes: &Routes) -> usize {
        let lacks = |(part, needed): (usize, &usize)| needed.saturating_sub(routes.of(part).len());
        self.needed.iter().enumerate().map(lacks).sum()
    }

    pub(super) fn network<'s>(&'s self, sequence: &'s Sequence, routes: Routes) -> Network<'s> {
        Network::new(self.job, &self.layouts, self.scale, sequence, routes)
    }
}
