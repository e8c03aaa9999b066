//! One run, from the plain obstacles to the result.

use super::construction;
use super::incumbent::Incumbent;
use super::job::{self, ENGINE, Job};
use super::portfolio::Portfolio;
use super::survey::Survey;
use super::tariff::Tariff;
use crate::run::{Control, Meter};
use crate::solvers::shunting;
use crate::{
    Instance, Objective, Obstacle, Options, ShuntStatus, SwitchPlan, Switching, Track, Work,
};

pub(crate) fn solve(
    instance: &Instance,
    objective: Objective,
    start: Option<SwitchPlan>,
    control: Control,
) -> Switching {
    search(instance, objective, start, control).unwrap_or_else(|obstacle| Switching {
        status: ShuntStatus::Infeasible,
        objective,
        plan: None,
        lower_bound: Work {
            milliseconds: instance.yard().has_times().then_some(0),
            ..Work::default()
        },
        obstacle: Some(obstacle),
        stopped: None,
    })
}

fn search(
    instance: &Instance,
    objective: Objective,
    start: Option<SwitchPlan>,
    control: Control,
) -> Result<Switching, Obstacle> {
    let end = shunting::some_end(instance)?;
    let job = &Job::new(instance, end.as_deref());
    let mut survey = Survey::new(job);
    survey.take(&job.start);
    check_movable(job, &survey)?;

    let tariff = &Tariff::new(job, objective);
    let mut incumbent = Incumbent::new(job, tariff, &survey);
    // The first plan does not look at the clock, so that a run has one however soon it is stopped.
    let unlimited = Options::new();
    let mut meter = Meter::new(Control::start(&unlimited));
    let first = end.as_ref().and_then(|end| construction::complete(job, &[], end, &mut meter));
    let given = start.map(|plan| job::steps_of(plan.moves()));
    for steps in [Some(Vec::new()), given, first].into_iter().flatten() {
        incumbent.offer(job, tariff, steps);
    }
    incumbent.report(control);
    let stopped = Portfolio::new(job, tariff, end.as_deref(), &mut incumbent, control).run().err();

    let status = match (&incumbent.plan, incumbent.is_proved()) {
        (Some(_), true) => ShuntStatus::Optimal,
        (Some(_), false) => ShuntStatus::Feasible,
        (None, true) => return Err(Obstacle::NoRoomToWork),
        (None, false) => ShuntStatus::Unknown,
    };
    let (lower_bound, stopped) =
        (incumbent.lower_bound(), stopped.filter(|_| !incumbent.is_proved()));
    Ok(Switching { status, objective, plan: incumbent.plan, lower_bound, obstacle: None, stopped })
}

/// Checks that each car which is not settled at the start can be drawn out and put elsewhere.
fn check_movable(job: &Job, survey: &Survey) -> Result<(), Obstacle> {
    let (instance, start) = (&job.instance, job.instance.start());
    let all_room: usize = job.open.iter().chain(&[ENGINE]).map(|&at| job.limits[at].cars).sum();
    for &stack in job.open.iter().filter(|&&stack| survey.stacks[stack].unsettled > 0) {
        let cars = start.cars_on(Track::from_index(stack - 1));
        let (leaving, staying) = cars.split_at(survey.stacks[stack].unsettled);
        if let Some(&car) =
            leaving.iter().find(|&&car| !instance.holds(instance.yard().lead, &[car]))
        {
            return Err(Obstacle::LeadTooShort { car });
        } else if job.open.len() == 1 {
            return Err(Obstacle::OneTrack);
        } else if job.cars() - staying.len() > all_room - job.limits[stack].cars {
            return Err(Obstacle::NoRoomToWork);
        }
    }
    Ok(())
}
