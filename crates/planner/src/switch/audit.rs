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

#[cfg(test)]
mod tests {
    use tmp_formats::shunting::{Site, YardSpec};
    use tmp_formats::{Consist, Values};

    use super::*;
    use crate::Planner;

    const TRACKS: &str = "track = [{}, {}]\n";

    fn site(yard: &str) -> Site {
        let mut values = Values::new(["A", "A", "B", "B", "B"]);
        values.tracks = Some(["1", "1", "2", "2", "2"].map(str::to_owned).to_vec());
        let consist = Consist::from_values(&values).unwrap().0;
        Site::flat(consist, &YardSpec::read("yard.toml", yard.as_bytes()).unwrap()).unwrap()
    }

    /// Of the best plan with no rules, which puts A before B on track 2, in another `yard`.
    fn refusal(yard: &str, corrupt: impl FnOnce(&mut Switching)) -> Fault {
        let switched = Planner::new().switch_from(site(TRACKS), None, None).unwrap();
        let mut switching = switched.report().switching.clone();
        corrupt(&mut switching);
        check(&SwitchReport::new(site(yard), switching)).unwrap_err()
    }

    #[test]
    fn a_corrupted_status_or_bound_is_refused() {
        let corruptions: [&dyn Fn(&mut Switching); 6] = [
            &|it| it.lower_bound.moves -= 1,
            &|it| (it.status, it.lower_bound.moves) = (ShuntStatus::Feasible, 3),
            &|it| it.lower_bound.milliseconds = Some(1),
            &|it| it.status = ShuntStatus::Infeasible,
            &|it| it.plan = None,
            &|it| (it.status, it.plan) = (ShuntStatus::Infeasible, None),
        ];
        for corrupt in corruptions {
            assert!(refusal(TRACKS, corrupt).contains("does not follow"));
        }
    }

    #[test]
    fn moves_that_break_any_rule_are_refused() {
        for (yard, cause) in [
            ("track = [{}, {capacity = 4}]".to_owned(), "overfills the track"),
            ("track = [{}, {closed = true}]".to_owned(), "uses a closed track"),
            (format!("{TRACKS}lead = {{capacity = 1}}"), "overfills the lead"),
            (format!("{TRACKS}outbound = [{{order = ['B', 'A']}}]"), "nearer to the lead"),
            (format!("{TRACKS}stay = {{others = true}}"), "other trains are formed"),
            (format!("{TRACKS}time = {{move = 1}}"), "other work"),
        ] {
            let fault = refusal(&yard, |_| ());
            assert!(fault.contains(cause), "{fault}");
        }
    }
}
