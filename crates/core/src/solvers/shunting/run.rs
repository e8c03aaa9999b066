//! The course of a run.

use super::bounds::Floor;
use super::incumbent::Standing;
use super::job::Job;
use super::lagrangian::network::NEVER;
use super::lagrangian::relaxation::Multipliers;
use super::lagrangian::space::Space;
use super::portfolio::Crew;
use super::routes::Sequence;
use super::single_stage::Stages;
use super::{construction, trial};
use crate::run::{Control, Meter};

use crate::{Effort, Shunting, StopReason, Yard};

/// The work for the problems of one stage before the first schedule: some hundredths of a second.
const FIRST_STAGE_WORK: u64 = 1 << 22;
/// The memory for each car moved, in a schedule and in the copies that check and write it.
const BYTES_A_MOVE: u64 = 48;
/// A first schedule of up to this many moves, some hundredths of a second, is built despite a stop.
const FREE_MOVES: usize = 1 << 20;
/// More memory than this buys beams that would take minutes each.
const MOST_MEMORY: u64 = 3 << 30;
/// Five searches take three shares each, and the two spaces that they search one each.
const MEMORY_SHARES: u64 = 17;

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
        standing: Standing,
        control: Control<'a>,
    ) -> Self {
        Self { job, stages, floor: Floor::new(job), homes, standing, control }
    }

    pub(super) fn run(mut self) -> Shunting {
        // Even a run that is stopped at once gets the schedules that take no search.
        let ended = self.stages.solve(FIRST_STAGE_WORK, self.control);
        self.build();
        let ended = ended.and_then(|()| self.improve());
        self.standing.finish(self.stages.certificate(), ended.err())
    }

    fn improve(&mut self) -> Result<(), StopReason> {
        if self.standing.is_over() {
            return Ok(());
        }
        let (job, control) = (self.job, self.control);
        let memory = (control.memory_limit().min(MOST_MEMORY) / MEMORY_SHARES) as usize;
        let planned = Space::planned(job, &self.stages, memory);
        if let Some(planned) = planned.as_ref().filter(|_| !job.is_limited()) {
            self.reroute(planned)?;
        }
        control.check()?;
        let whole = Space::whole(job, &self.stages, memory);

        let (cycle, homes) =
            (construction::cycle(job, &self.stages, &self.homes), self.homes.clone());
        let mut crew = Crew::new(whole.as_ref(), planned.as_ref(), &cycle, &homes, control);

        let mut stage_work = FIRST_STAGE_WORK;
        loop {
            let has_work = crew.follow(&mut self.standing);
            self.raise_floor();
            if self.standing.is_over() {
                return Ok(());
            }
            // The problems of one stage start afresh each time, so their turns grow in step.
            if self.stages.is_open() && (!has_work || crew.spent() > stage_work) {
                stage_work = stage_work.saturating_mul(2);
                let ended = self.stages.sharpen(stage_work, control);
                if ended != Ok(false) {
                    self.build();
                }
                ended?;
            } else if has_work {
                let ended = crew.work();
                if ended.is_err() {
                    crew.follow(&mut self.standing);
                }
                ended?;
            } else {
                return Ok(());
            }
        }
    }

    /// Keeps the best schedule's pulls and the planned orders, and finds the cheapest routes.
    fn reroute(&mut self, planned: &Space) -> Result<(), StopReason> {
        let Some(sequence) = self.standing.best().map(Sequence::of) else { return Ok(()) };
        let mut multipliers = Multipliers::new(&planned.layouts, sequence.pulls.len());
        let meter = &mut Meter::new(self.control);
        if let Some(better) =
            trial::run(planned, &sequence, &mut multipliers, NEVER, meter)?.schedule
        {
            self.standing.offer(better);
        }
        Ok(())
    }

    /// Takes the schedules and the bounds that follow from the problems of one stage.
    fn build(&mut self) {
        let Self { job, stages, homes, standing, .. } = self;
        let (control, most_pulls) = (self.control, standing.allowed().unwrap_or(Yard::MAX_PULLS));
        let go_on = |effort: Effort| {
            let fits = effort.pulls <= most_pulls
                && effort.cars_moved as u64
                    <= control.memory_limit().min(MOST_MEMORY) / BYTES_A_MOVE;
            fits && (effort.cars_moved < FREE_MOVES || control.check().is_ok())
        };
        let in_turn = construction::in_turn(job, stages, homes);
        if let Some(schedule) =
            in_turn.or_else(|| construction::by_rotation(job, stages, homes, go_on))
        {
            standing.offer(schedule);
        }
        standing.raise_pulls(stages.pulls().max(self.floor.pulls(job)));
        self.raise_floor();
    }

    fn raise_floor(&mut self) {
        let horizon = self.standing.horizon().unwrap_or(Yard::MAX_PULLS);
        self.standing.raise_cars_moved(self.floor.cars_moved(self.job, &self.stages, horizon));
        self.standing.report(self.control);
    }
}
