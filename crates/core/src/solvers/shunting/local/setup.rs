//! What the local searches share.

use itertools::Itertools;

use super::bins::load;
use super::lanes::Item;
use crate::solvers::shunting::construction;
use crate::solvers::shunting::job::{CARS, Job, LENGTH};
use crate::solvers::shunting::memory::Memory;
use crate::solvers::shunting::routes::Routes;
use crate::solvers::shunting::single_stage::SingleStage;
use crate::solvers::shunting::standing::Occupancy;

/// The memory of a route in all routings that one search holds, for each home and pull.
const BYTES_A_LANE: usize = 128;

pub(in crate::solvers::shunting) struct Setup<'a> {
    pub(super) job: &'a Job<'a>,
    /// By track.
    pub(super) occupancies: &'a [Occupancy],
    /// By group: homes that hold it, a good order of its blocks, and the routes that suffice then.
    pub(super) homes: Vec<Vec<usize>>,
    pub(super) orders: Vec<Vec<usize>>,
    pub(super) wanted: Vec<usize>,
    /// The open tracks, those to pull first.
    pub(super) cycle: Vec<usize>,
    /// By car.
    pub(super) items: Vec<Item>,
    memory: &'a Memory,
}

impl<'a> Setup<'a> {
    pub(in crate::solvers::shunting) fn new(
        job: &'a Job<'a>,
        occupancies: &'a [Occupancy],
        stage: &SingleStage,
        homes: Vec<Vec<usize>>,
        memory: &'a Memory,
    ) -> Self {
        let order = |group: usize| match job.parts.get(group) {
            Some(_) => stage.plan(group).order().iter().map(|to| to.index()).collect(),
            None => (0..job.groups[group].blocks.len()).collect_vec(),
        };
        let item = |(car, _): (crate::Car, _)| Item {
            size: load(job.sizes[car.index()]),
            origin: job.origin_of(car).map(|track| track as u16),
        };
        Self {
            job,
            occupancies,
            cycle: construction::cycle(job, stage, &homes),
            homes,
            orders: (0..job.groups.len()).map(order).collect(),
            wanted: (0..job.groups.len()).map(|group| stage.wanted(group)).collect(),
            items: job.instance.train().iter().map(item).collect(),
            memory,
        }
    }

    /// The shortest routes of `pulls`: as many as keep a sweep quick, or as leave every group a
    /// choice on its `homes`. `None` if they take too much memory.
    pub(super) fn routes(&self, pulls: &[usize], homes: &[&[usize]]) -> Option<Routes> {
        /// The routes times the cars for which a sweep is quick.
        const QUICK_CELLS: usize = 1 << 16;
        /// Each group keeps at least this many times the routes that it needs.
        const CHOICE: usize = 2;

        let job = self.job;
        let origins =
            1 + pulls.iter().unique().filter(|&&on| !job.standing_on(on).is_empty()).count();
        // Room on a small track is worth a detour.
        let toll = |track: usize| {
            let times = |by: usize| job.total[by].div_ceil(job.rooms[track][by].max(1));
            times(CARS).max(times(LENGTH)).min(job.total[CARS]) as u32
        };
        let most_wanted = self.wanted.iter().copied().max().unwrap_or(1);
        let all_homes: usize = homes.iter().map(|homes| homes.len()).sum();
        let mut keep = (QUICK_CELLS / (job.cars() * pulls.len().max(1) * origins)).max(1);
        loop {
            let routes = Routes::shortest_of(job, pulls.iter().copied().map(Some), keep, toll);
            let has_choice = |(homes, wanted): (&&[usize], &usize)| {
                let lanes = homes.iter().map(|&home| routes.reaching(Some(home)).len());
                lanes.sum::<usize>() >= CHOICE * wanted
            };
            if !self.memory.holds(routes.len() * all_homes * BYTES_A_LANE) {
                return None;
            } else if keep >= CHOICE * most_wanted || homes.iter().zip(&self.wanted).all(has_choice)
            {
                return Some(routes);
            }
            keep *= 2;
        }
    }
}
