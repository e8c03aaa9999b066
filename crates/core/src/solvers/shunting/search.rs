//! The course of a run.

use super::first;
use super::floor::Floor;
use super::job::Job;
use super::stages::Stages;
use super::standing::Standing;
use crate::run::Control;
use crate::{Shunting, Yard};

/// The work for the problems of one stage before the first schedule: some hundredths of a second.
const FIRST_STAGE_WORK: u64 = 1 << 22;
/// The memory that a schedule takes for each car moved.
const BYTES_A_MOVE: u64 = 16;

pub(super) struct Search<'a> {
    job: &'a Job<'a>,
    stages: Stages<'a>,
    floor: Floor,
    /// A way to give each outbound train its track.
    homes: Vec<usize>,
    standing: Standing,
    control: Control<'a>,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        job: &'a Job<'a>,
        stages: Stages<'a>,
        homes: Vec<usize>,
        pulls: Option<usize>,
        control: Control<'a>,
    ) -> Self {
        Self { job, stages, floor: Floor::new(job), homes, standing: Standing::new(pulls), control }
    }

    pub(super) fn run(mut self) -> Shunting {
        // Even a run that is stopped at once gets the schedules that take no search.
        let ended = self.stages.solve(FIRST_STAGE_WORK, self.control);
        self.build();
        self.standing.finish(self.stages.certificate(), ended.err())
    }

    /// Takes the schedules and the bounds that follow from the problems of one stage.
    fn build(&mut self) {
        let Self { job, stages, homes, standing, .. } = self;
        let most_moved = (self.control.memory_limit() / BYTES_A_MOVE) as usize;
        let in_turn = first::in_turn(job, stages, homes);
        if let Some(schedule) =
            in_turn.or_else(|| first::by_rotation(job, stages, homes, most_moved))
        {
            standing.offer(schedule);
        }
        standing.raise_pulls(stages.pulls().max(self.floor.pulls(job)));
        let horizon = standing.horizon().unwrap_or(Yard::MAX_PULLS);
        standing.raise_cars_moved(self.floor.cars_moved(job, stages, horizon));
        standing.report(self.control);
    }
}
