//! Checking a plan of moves of our own before anyone sees it.

use itertools::Itertools;
use tmp_core::{Objective, ShuntStatus, SwitchPlan, Switching};
use tmp_formats::switching::SwitchReport;

use crate::audit::{Fault, FlatSubject, YardSubject};

pub(super) fn check(report: &SwitchReport) -> Result<(), Fault> {
    let Switching { status, objective, lower_bound: bound, obstacle, .. } = &report.switching;
    let follows = match report.plan() {
        Some(plan) => {
            replay(&FlatSubject::new(&report.site), plan)?;
            let work = plan.work();
            let meets_bound = match objective {
                Objective::Time => work.milliseconds == bound.milliseconds,
                _ => work.moves == bound.moves,
            };
            bound.moves <= work.moves
                && bound.cars_moved <= work.cars_moved
                && bound.milliseconds <= work.milliseconds
                && (*status == ShuntStatus::Feasible
                    || *status == ShuntStatus::Optimal && meets_bound)
        }
        None if obstacle.is_some() => *status == ShuntStatus::Infeasible,
        None => *status == ShuntStatus::Unknown,
    };
    if follows { Ok(()) } else { Err("its status does not follow from its bounds".to_owned()) }
}

/// Checks the moves, and all that `plan` says of them.
fn replay(subject: &FlatSubject, plan: &SwitchPlan) -> Result<(), Fault> {
    let couplings = YardSubject::couplings(plan.departures());
    let replayed = subject.replay(plan.moves(), &couplings).map_err(|all| all.iter().join("; "))?;
    let cars_on = |track: usize| &replayed.tracks[track - 1][..];
    YardSubject::compare_departures(plan.departures(), &replayed.departures, cars_on)?;
    let work = plan.work();
    let said = (work.moves, work.cars_moved, work.milliseconds.unwrap_or(0).into());
    match said == (replayed.moves, replayed.cars_moved, replayed.time) {
        true => Ok(()),
        false => Err("the moves take other work".to_owned()),
    }
}
