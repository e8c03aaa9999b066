//! Judging one schedule of pulls.

mod steps;
mod verdict;

use tmp_core::{Cost, Measure};
use tmp_formats::shunting::{ClaimedProof, ScheduleClaim, Site, YardSpec};
use tmp_formats::{Claim, Consist};

use super::bounds::{Assertions, Floor};
use super::premises::Premises;
use super::{RIVAL_TIME, Verdict};
use crate::Error;
use crate::audit::Fault;
use crate::shunt::{Replay, effort_within};
pub(super) use steps::{check_steps, to_schedule};
use verdict::NEVER;
pub use verdict::{Saving, ScheduleVerdict};

/// What the `schedule` of `claim` is held to.
pub(super) fn premises(
    given: &Consist,
    yard: Option<&YardSpec>,
    claim: &Claim,
    schedule: &ScheduleClaim,
) -> Result<Premises, Error> {
    if let Some(cars) = claim.standing.filter(|&cars| cars > 0 && given.standing() == 0) {
        return Err(Error::NoStanding { train: given.title(), cars });
    }
    let fits = |yard: &YardSpec| {
        Site::new(given.clone(), yard).is_ok_and(|site| check_steps(&site, claim, schedule).is_ok())
    };
    // Steps do not show a track on which cars only stand, nor which cars may stay.
    let implied = || {
        let as_spelled = schedule.implied_yard(given).ok().filter(|_| given.standing() == 0)?;
        let by_value = schedule.implied_yard_by_value(given);
        Some(by_value.filter(|it| *it != as_spelled && !fits(&as_spelled)).unwrap_or(as_spelled))
    };
    Premises::new(given, yard, claim, implied)
}

/// Judges the `schedule` of `claim` about `given`, the train under the rules of its file and its
/// user, in the `yard` that the user gave.
pub(super) fn judge(
    given: &Consist,
    yard: Option<&YardSpec>,
    claim: &Claim,
    schedule: &ScheduleClaim,
) -> Result<Verdict, Error> {
    let premises = premises(given, yard, claim, schedule)?;
    let (mut verdict, mut details) = (Verdict::new(given), ScheduleVerdict::new(&premises));
    verdict.rules = premises.site.consist().rules().clone();
    match check_steps(&premises.site, claim, schedule) {
        Ok(None) => {}
        Ok(Some((replayed, _))) => {
            verdict.valid = Some(true);
            (details.pulls, details.cars_moved) = (Some(replayed.pulls), Some(replayed.cars_moved));
        }
        Err(faults) => verdict.refuse(faults),
    }

    let proof = schedule.certificate.as_ref();
    let proved = proof.map(|proof| check_certificate(&premises.site, proof)).transpose();
    verdict.proved_lower_bound = match (&premises.for_proof, proof) {
        (Some(site), Some(proof)) => proved_pulls(site, proof).ok(),
        _ => proved.clone().ok().flatten(),
    };
    details.rests_on_record = proved.as_ref().is_ok_and(|&it| it > verdict.proved_lower_bound);

    let own = details.pulls.zip(details.cars_moved);
    let assertions = assertions(claim, schedule, own, verdict.proved_lower_bound.unwrap_or(0));
    let claimed = |measure| assertions.claimed(measure).map(|bound| bound as usize);
    verdict.claimed_lower_bound = claimed(Measure::Pulls);
    details.claimed_cars_moved = claimed(Measure::CarsMoved);
    details.unchecked = assertions.unchecked();

    let may_be_beaten = !details.unchecked.is_empty() || own.is_some_and(|(pulls, _)| pulls > 0);
    let search = || effort_within(&premises.site, schedule.pulls_asked, RIVAL_TIME);
    let rival = may_be_beaten.then(search).transpose()?.flatten();
    let checked = proved.and_then(|_| assertions.check(rival.map(|effort| effort.cost(None))));
    verdict.bound_fault = checked.err().map(|fault| premises.explain(fault));
    // Our own files state a status, and there is no need to say that we cannot beat them.
    let saving = own.zip(rival).map(|(own, rival)| Saving::new(own, rival, schedule.pulls_asked));
    details.saving = saving.filter(|saving| claim.status.is_none() || !saving.is_nothing());
    verdict.schedule = Some(details);
    Ok(verdict)
}

/// What `claim` says about all schedules, given the pulls and the cars moved of its `own` valid
/// steps, and the pulls that are `proved`.
fn assertions<'a>(
    claim: &'a Claim,
    schedule: &ScheduleClaim,
    own: Option<(usize, usize)>,
    proved: usize,
) -> Assertions<'a> {
    let (stated, asked) = (schedule.lower_bound, schedule.pulls_asked);
    // Steps that are not valid and not counted leave only the schedules with no pull.
    let own_pulls = own.map(|(pulls, _)| pulls).or(schedule.pulls).unwrap_or(0);
    let limit = |pulls: usize| (Measure::Pulls, pulls as u64);
    let within = asked.or(schedule.has_steps().then_some(own_pulls)).map(limit);
    let cost = |(pulls, cars): (usize, usize)| {
        Cost::of(Measure::Pulls, pulls as u64).then(Measure::CarsMoved, cars as u64)
    };
    let pulls = Floor::new(Measure::Pulls, stated.pulls, proved);
    let cars_moved = Floor::new(Measure::CarsMoved, stated.cars_moved, 0);
    Assertions {
        claim,
        floors: vec![
            Floor { is_minimised: asked.is_none(), ..pulls },
            Floor { within, ..cars_moved },
        ],
        asked: asked.map(limit),
        is_proved_infeasible: proved == NEVER || asked.is_some_and(|asked| asked < proved),
        own: own.map(cost),
    }
}

fn proved_pulls(site: &Site, proof: &ClaimedProof) -> Result<usize, Fault> {
    let outbound = proof.outbound.checked_sub(1).ok_or("outbound trains count from 1")?;
    Ok(Replay::new(site).proved_pulls(outbound, proof.proof())?.min(NEVER))
}

fn check_certificate(site: &Site, proof: &ClaimedProof) -> Result<usize, Fault> {
    match proved_pulls(site, proof) {
        Err(fault) => Err(format!("the certificate is wrong: {fault}")),
        Ok(proved) if proved < proof.pulls => Err(format!(
            "the certificate claims a bound of {} on pulls, and proves only {proved}",
            proof.pulls
        )),
        Ok(proved) => Ok(proved),
    }
}
