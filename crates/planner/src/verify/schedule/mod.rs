//! Judging one schedule of pulls.

mod bounds;
mod premises;
mod verdict;

use tmp_brute::Shunted;
use tmp_core::Destination;
use tmp_formats::shunting::{ClaimedDeparture, ScheduleClaim, Site, YardSpec};
use tmp_formats::{Claim, Consist, Status};

use super::Verdict;
use crate::Error;
use crate::audit::Fault;
use crate::shunt::Replay;
use premises::Premises;
pub use verdict::{Bound, ScheduleVerdict};

/// Judges the `schedule` of `claim` about `given`, the train under the rules of its file and its
/// user, in the `yard` that the user gave.
pub(super) fn judge(
    given: &Consist,
    yard: Option<&YardSpec>,
    claim: &Claim,
    schedule: &ScheduleClaim,
) -> Result<Verdict, Error> {
    let mut verdict = Verdict::new(given);
    let premises = Premises::new(given, yard, claim, schedule)?;
    let mut details = ScheduleVerdict::new(&premises);
    verdict.rules = premises.site.consist().rules().clone();
    match check_schedule(&premises.site, claim, schedule) {
        Ok(None) => {}
        Ok(Some(Shunted { pulls, cars_moved, .. })) => {
            verdict.valid = Some(true);
            (details.pulls, details.cars_moved) = (Some(pulls), Some(cars_moved));
        }
        Err(fault) => (verdict.valid, verdict.plan_fault) = (Some(false), Some(fault)),
    }
    bounds::judge(&premises, claim, schedule, &mut verdict, &mut details)?;
    verdict.schedule = Some(details);
    Ok(verdict)
}

/// What the steps of `claim` yield, if it has any, after checking all that it says about them.
fn check_schedule(
    site: &Site,
    claim: &Claim,
    schedule: &ScheduleClaim,
) -> Result<Option<Shunted>, Fault> {
    super::judge::check_size(site.consist(), claim)?;
    if !schedule.has_steps() {
        let speaks_of_steps =
            matches!(claim.stated_status(), Some(Status::Optimal | Status::Feasible))
                || schedule.pulls.or(schedule.cars_moved).is_some()
                || schedule.outbound.is_some();
        return if speaks_of_steps { Err("it has no steps".to_owned()) } else { Ok(None) };
    }
    let replay = Replay::new(site);
    let replayed =
        replay.steps(schedule.steps(site)?, &[]).map_err(|mut all| all.swap_remove(0))?.0;
    for (name, said, real) in [
        ("pulls", schedule.pulls, replayed.pulls),
        ("cars_moved", schedule.cars_moved, replayed.cars_moved),
    ] {
        if let Some(said) = said.filter(|&said| said != real) {
            return Err(format!("its `{name}` is {said}, and its steps make {real}"));
        }
    }
    if let Some(asked) = schedule.pulls_asked.filter(|&asked| asked < replayed.pulls) {
        return Err(format!("its `pulls_asked` is {asked}, and its steps make {}", replayed.pulls));
    }
    if let Some(said) = &schedule.outbound {
        check_outbound(site.consist(), &replay, said, &replayed)?;
    }
    Ok(Some(replayed))
}

fn check_outbound(
    consist: &Consist,
    replay: &Replay,
    said: &[ClaimedDeparture],
    replayed: &Shunted,
) -> Result<(), Fault> {
    if said.len() != replayed.departures.len() {
        let (said, real) = (said.len(), replayed.departures.len());
        return Err(format!("its `outbound` lists {said} trains, and its steps form {real}"));
    }
    for real in &replayed.departures {
        let is_it = |said: &ClaimedDeparture| {
            let order = said.order.iter().map(|label| consist.find(label).map(Destination::index));
            said.track == real.track && order.eq(real.order.iter().copied().map(Some))
        };
        if !said.iter().any(is_it) {
            let track = replay.0.track(real.track);
            return Err(format!(
                "its `outbound` does not list the train as it stands on track {track}"
            ));
        }
    }
    Ok(())
}
