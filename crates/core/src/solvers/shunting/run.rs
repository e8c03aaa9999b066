//! The course of a run.

use super::bounds::Bounds;
use super::construction;
use super::enumeration::{self, Enumeration};
use super::housing::{self, Placement};
use super::incumbent::{Incumbent, Tie};
use super::job::{Job, fits};
use super::lagrangian::Space;
use super::local::{Goal, LocalSearch, Setup};
use super::memory::Memory;
use super::no_pull::NoPull;
use super::portfolio::Portfolio;
use super::routes;
use super::single_stage::SingleStage;
use super::standing::{self, Occupancy};
use super::states::StateSearch;
use crate::run::Control;
use crate::{Effort, Instance, Obstacle, Schedule, Shunting, StopReason, Yard};

/// The work for the problems of one stage before the first schedule: some hundredths of a second.
const FIRST_STAGE_WORK: u64 = 1 << 22;
/// The memory for each car moved, in a schedule and in the copies that check and write it.
const BYTES_A_MOVE: usize = 48;
/// A first schedule of up to this many moves, some hundredths of a second, is built despite a stop.
const FREE_MOVES: usize = 1 << 20;
/// The work, up to a second, for ties that are promised to be broken: fewer pulls for as many cars,
/// and the fewest tracks where there is no pull.
const FIRM_TIE_WORK: u64 = 1 << 27;
/// The work for leaving the trains on few tracks in other cases, about a millisecond. A long run
/// adds a share of what it has spent.
const LOOSE_TIE_WORK: u64 = 1 << 19;
const LOOSE_TIE_SHARE: u64 = 4;

/// Searches with at most `pulls` pulls, or for the fewest, and from `start` if that is given.
pub(crate) fn solve(
    instance: &Instance,
    pulls: Option<usize>,
    start: Option<Schedule>,
    control: Control,
) -> Shunting {
    let (job, mut incumbent) = (&Job::new(instance), Incumbent::new(pulls));
    if let Err(obstacle) = housing::check(job).and_then(|()| check_movable(job)) {
        incumbent.refute(obstacle);
        return incumbent.finish(None, None);
    }
    start.into_iter().for_each(|schedule| incumbent.offer(schedule));
    let (occupancies, memory) = (standing::occupancies(job), &Memory::new(control));
    let (stage, bounds) = (SingleStage::new(job), Bounds::new(job, &occupancies));
    let mut run = Run { job, occupancies: &occupancies, stage, bounds, incumbent, memory, control };

    // Even a run that is stopped at once gets the schedules that take no search.
    let ended = run.stage.solve(FIRST_STAGE_WORK, control);
    let placement = run.construct();
    let stopped = ended.and_then(|()| run.improve(placement)).err();
    let stopped = stopped.or(memory.was_short().then_some(StopReason::MemoryLimit));
    run.incumbent.finish(run.stage.certificate(), stopped)
}

/// Cars change their order only if a second track takes one of them.
fn check_movable(job: &Job) -> Result<(), Obstacle> {
    let cars = job.groups.iter().flat_map(|group| group.cars());
    let shortest = cars.map(|car| job.sizes[car.index()]).min().unwrap_or_default();
    let usable: Vec<_> = job.open.iter().filter(|&&on| fits(shortest, job.rooms[on])).collect();
    match usable[..] {
        [&only] if routes::schedule(job, &[], |_| (&[], only)).is_none() => Err(Obstacle::OneTrack),
        _ => Ok(()),
    }
}

struct Run<'a> {
    job: &'a Job<'a>,
    occupancies: &'a [Occupancy],
    stage: SingleStage<'a>,
    bounds: Bounds,
    incumbent: Incumbent,
    memory: &'a Memory,
    control: Control<'a>,
}

impl Run<'_> {
    /// Takes the schedules and the bounds that follow from the problems of one stage.
    fn construct(&mut self) -> Placement {
        let Self { job, stage, incumbent, memory, control, .. } = self;
        let placement = Placement::new(job, |part| stage.sorted(part));
        let most_pulls = incumbent.cutoff().allowed.unwrap_or(Yard::MAX_PULLS);
        let go_on = |effort: Effort| {
            effort.pulls <= most_pulls
                && (effort.cars_moved < FREE_MOVES
                    || control.check().is_ok() && memory.holds(effort.cars_moved * BYTES_A_MOVE))
        };
        let in_turn = job.is_plain().then(|| construction::in_turn(job, stage, &placement.homes));
        let by_rotation = || construction::by_rotation(job, stage, &placement, &go_on);
        if let Some(schedule) = in_turn.flatten().or_else(by_rotation) {
            incumbent.offer(schedule);
        }
        incumbent.raise_pulls(stage.pulls().max(self.bounds.pulls));
        incumbent.raise_tracks((0..job.parts.len()).map(|it| housing::fewest_homes(job, it)).sum());
        self.bound_cars_moved();
        placement
    }

    fn bound_cars_moved(&mut self) {
        let pulls = self.incumbent.lower().pulls..=self.incumbent.horizon();
        let cars = self.bounds.cars_moved(self.job, &self.stage, pulls);
        self.incumbent.raise_cars_moved(cars);
        self.incumbent.report(self.control);
    }

    fn is_done(&self) -> bool {
        self.incumbent.is_proved() && self.incumbent.tie().is_none()
    }

    /// Where trains may take several tracks, the first hump alone may form them.
    fn try_without_pulls(&mut self) -> Result<(), StopReason> {
        let job = self.job;
        let has_choice = job.groups[..job.parts.len()].iter().any(|train| train.most_homes > 1);
        for work in [FIRST_STAGE_WORK, FIRM_TIE_WORK] {
            if !has_choice || self.incumbent.lower().pulls > 0 || self.is_done() {
                break;
            }
            let no_pull = NoPull::solve(job, work, self.control)?;
            no_pull.schedule().into_iter().for_each(|schedule| self.incumbent.offer(schedule));
            match no_pull.fewest_tracks() {
                Some(tracks) => self.incumbent.raise_tracks_without_pulls(tracks),
                None => self.incumbent.raise_pulls(1),
            }
            if !(no_pull.is_open() && self.incumbent.is_proved()) {
                break;
            }
        }
        Ok(())
    }

    fn improve(&mut self, placement: Placement) -> Result<(), StopReason> {
        let (job, memory, control) = (self.job, self.memory, self.control);
        self.try_without_pulls()?;
        if self.incumbent.best().is_none() && enumeration::cannot_be_housed(job, control)? {
            self.incumbent.refute(Obstacle::NoPlacement);
        }
        if self.is_done() {
            return Ok(());
        }
        control.check()?;
        let cycle = construction::cycle(job, &self.stage, &placement.homes);
        let space = Space::new(job, &self.stage, &cycle, memory);
        let setup = Setup::new(job, self.occupancies, &self.stage, placement.homes, memory);

        let mut portfolio = Portfolio::new(space.as_ref(), control);
        if let Some(search) = Enumeration::new(job, self.occupancies, &self.stage) {
            portfolio.add(search);
        }
        for goal in [Goal::FewerPulls, Goal::FewerCars] {
            portfolio.add(LocalSearch::new(&setup, goal, control.seed()));
        }
        if let Some(search) = StateSearch::new(job, memory) {
            portfolio.add(search);
        }
        self.prove(&mut portfolio)?;
        self.break_ties(&mut portfolio)
    }

    fn epoch(&mut self, portfolio: &mut Portfolio) -> Result<(), StopReason> {
        let ended = portfolio.work();
        portfolio.hand_in(&mut self.incumbent);
        self.bound_cars_moved();
        ended
    }

    /// Goes on until the answer is proved, or no search has work left.
    fn prove(&mut self, portfolio: &mut Portfolio) -> Result<(), StopReason> {
        let mut stage_work = FIRST_STAGE_WORK;
        while !self.incumbent.is_proved() {
            let has_work = portfolio.follow(&self.incumbent);
            // The problems of one stage start afresh each time, so their turns grow in step.
            if self.stage.is_open() && (!has_work || portfolio.spent() > stage_work) {
                stage_work = stage_work.saturating_mul(2);
                let ended = self.stage.sharpen(stage_work, self.control);
                if ended != Ok(false) {
                    self.construct();
                }
                ended?;
            } else if has_work {
                self.epoch(portfolio)?;
            } else {
                // A search may be complete as soon as it hears of the best schedule.
                let before = (self.incumbent.unsettled(), self.incumbent.lower());
                portfolio.hand_in(&mut self.incumbent);
                if before == (self.incumbent.unsettled(), self.incumbent.lower()) {
                    break;
                }
            }
        }
        Ok(())
    }

    fn break_ties(&mut self, portfolio: &mut Portfolio) -> Result<(), StopReason> {
        let spent = portfolio.spent();
        while let Some(tie) = self.incumbent.tie() {
            let is_firm = tie == Tie::Pulls || self.incumbent.lower().cars_moved == 0;
            let work =
                if is_firm { FIRM_TIE_WORK } else { LOOSE_TIE_WORK + spent / LOOSE_TIE_SHARE };
            if portfolio.spent() > spent + work {
                break;
            }
            portfolio.follow(&self.incumbent);
            self.epoch(portfolio)?;
        }
        Ok(())
    }
}
