//! Sorting in several stages on the tracks that a yard has. `docs/algorithms.md` has the reasoning.

mod bounds;
mod climber;
mod construction;
mod homes;
mod incumbent;
mod job;
mod lagrangian;
mod neighbours;
mod portfolio;
mod routes;
mod run;
mod single_stage;
mod trial;

use crate::run::Control;
use crate::{Effort, Obstacle, Schedule, ShuntStatus, Shunting};
pub(crate) use job::Job;
use run::Search;
use single_stage::Stages;

pub(crate) fn solve(
    job: &Job,
    pulls: Option<usize>,
    start: Option<Schedule>,
    control: Control,
) -> Shunting {
    let mut standing = incumbent::Standing::new(pulls);
    start.into_iter().for_each(|schedule| standing.offer(schedule));
    if !job.is_plain() {
        return standing.finish(None, None);
    }
    let stages = Stages::new(job);
    match homes::find(job).and_then(|homes| check_movable(job, &stages).map(|()| homes)) {
        Ok(homes) => Search::new(job, stages, homes, standing, control).run(),
        Err(obstacle) => Shunting {
            status: ShuntStatus::Infeasible,
            schedule: None,
            lower_bound: Effort::default(),
            certificate: None,
            obstacle: Some(obstacle),
            stopped: None,
        },
    }
}

/// Cars change their order only if a second track takes one of them.
fn check_movable(job: &Job, stages: &Stages) -> Result<(), Obstacle> {
    let shortest = job.sizes.iter().copied().min().unwrap_or_default();
    let usable = job.rooms.iter().filter(|&&room| job::fits(shortest, room)).count();
    // The first plan of one stage has one track exactly if the train is sorted.
    if usable < 2 && stages.plan(0).tracks() > 1 { Err(Obstacle::OneTrack) } else { Ok(()) }
}
