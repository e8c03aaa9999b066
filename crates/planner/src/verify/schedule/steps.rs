//! Checking the steps of a schedule, and all that its file says about them.

use tmp_brute::Shunted;
use tmp_core::{Schedule, Track};
use tmp_formats::shunting::{ScheduleClaim, Site};
use tmp_formats::{Claim, Status};

use crate::Error;
use crate::audit::Fault;
use crate::shunt::{PlainStep, Replay};
use crate::verify::stated::{check_figures, check_outbound, check_size};

/// What the steps of `claim` yield, and the steps themselves, if it has any.
pub(in crate::verify) fn check_steps(
    site: &Site,
    claim: &Claim,
    schedule: &ScheduleClaim,
) -> Result<Option<(Shunted, Vec<PlainStep>)>, Vec<Fault>> {
    check_size(site.consist(), claim).map_err(|fault| vec![fault])?;
    if !schedule.has_steps() {
        let speaks_of_steps =
            matches!(claim.stated_status(), Some(Status::Optimal | Status::Feasible))
                || schedule.pulls.or(schedule.cars_moved).is_some()
                || schedule.outbound.is_some();
        return if speaks_of_steps { Err(vec!["it has no steps".to_owned()]) } else { Ok(None) };
    }
    let (replay, steps) = (Replay::new(site), schedule.steps_or_faults(site)?);
    let outbound = schedule.departures(site).map_err(|fault| vec![fault])?;
    let couplings = outbound.iter().flatten().map(|train| &train.tracks[..]);
    let (replayed, steps) = replay.steps(steps, couplings)?;
    let mut faults = check_figures(&[
        ("pulls", schedule.pulls, replayed.pulls),
        ("cars_moved", schedule.cars_moved, replayed.cars_moved),
        ("pulls_asked", schedule.pulls_asked.filter(|&it| it < replayed.pulls), replayed.pulls),
    ]);
    if let Some(said) = &outbound {
        faults.extend(check_outbound(&replay.0, said, &replayed.departures));
    }
    if faults.is_empty() { Ok(Some((replayed, steps))) } else { Err(faults) }
}

/// Steps that the verifier has passed, as the solver's model has them.
pub(in crate::verify) fn to_schedule(
    site: &Site,
    steps: Vec<PlainStep>,
) -> Result<Schedule, Error> {
    let step = |(pull, to): PlainStep| {
        (pull.and_then(Track::from_number), to.into_iter().filter_map(Track::from_number).collect())
    };
    Schedule::new(site.instance(), steps.into_iter().map(step))
        .map_err(|error| Error::Refused { train: site.consist().title(), fault: error.to_string() })
}
