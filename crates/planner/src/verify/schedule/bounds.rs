//! Judging the bounds and the status that a schedule claims.

use tmp_formats::shunting::{ClaimedProof, ScheduleClaim, Site};
use tmp_formats::{Claim, Status};

use super::premises::Premises;
use super::{Bound, ScheduleVerdict};
use crate::audit::Fault;
use crate::shunt::{Replay, first_effort};
use crate::{Error, Verdict};

/// The bound on one track, where no number of pulls sorts a train. It is small enough for any reader
/// of JSON.
pub(super) const NEVER: usize = tmp_core::Yard::MAX_PULLS + 1;

/// Pulls, and cars moved.
type Work = (usize, usize);

/// What a file says that no schedule can beat.
struct Claimed {
    pulls: Option<usize>,
    cars_moved: Option<usize>,
    status: Option<Status>,
    pulls_asked: Option<usize>,
    /// The most pulls of the schedules that the bound on cars moved is about.
    horizon: Option<usize>,
    /// The work of its own steps, if they are valid.
    own: Option<Work>,
}

/// Enters what is claimed, what is proved, what is not checked, and any fault.
pub(super) fn judge(
    premises: &Premises,
    claim: &Claim,
    schedule: &ScheduleClaim,
    verdict: &mut Verdict,
    details: &mut ScheduleVerdict,
) -> Result<(), Error> {
    let claimed = Claimed::new(claim, schedule, details.pulls.zip(details.cars_moved));
    (verdict.claimed_lower_bound, details.claimed_cars_moved) = (claimed.pulls, claimed.cars_moved);

    let proof = schedule.certificate.as_ref();
    let proved = proof.map(|proof| check_certificate(&premises.site, proof)).transpose();
    verdict.proved_lower_bound = match (&premises.for_proof, proof) {
        (Some(site), Some(proof)) => proved_pulls(site, proof).ok(),
        _ => proved.clone().ok().flatten(),
    };
    details.rests_on_record =
        proved.as_ref().is_ok_and(|&proved| proved > verdict.proved_lower_bound);
    details.unchecked = claimed.unchecked(verdict.proved_lower_bound.unwrap_or(0));

    let mut checked = proved.and_then(|_| claimed.check_status(claim));
    if let Some(own) = claimed.own {
        checked = checked.and_then(|()| claimed.check_against(own, "its own schedule"));
    }
    if checked.is_ok()
        && !details.unchecked.is_empty()
        && let Some(other) = first_effort(&premises.site)?
    {
        checked = claimed.check_against((other.pulls, other.cars_moved), "another schedule");
    }
    let why = if premises.departs_from_record {
        " (it was made for another yard or other rules)"
    } else {
        ""
    };
    verdict.bound_fault = checked.err().map(|fault| fault + why);
    Ok(())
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

impl Claimed {
    /// A schedule that is called optimal claims its own work as the bounds that it leaves out.
    fn new(claim: &Claim, schedule: &ScheduleClaim, own: Option<Work>) -> Self {
        let (status, pulls_asked) = (claim.stated_status(), schedule.pulls_asked);
        let optimum = own.filter(|_| status == Some(Status::Optimal));
        let fewest_pulls = optimum.filter(|_| pulls_asked.is_none()).map(|(pulls, _)| pulls);
        // Steps that are not valid and not counted leave only the schedules with no pull.
        let own_pulls = own.map(|(pulls, _)| pulls).or(schedule.pulls).unwrap_or(0);
        Self {
            horizon: pulls_asked.or(schedule.has_steps().then_some(own_pulls)),
            pulls: schedule.lower_bound.pulls.or(fewest_pulls),
            cars_moved: schedule.lower_bound.cars_moved.or(optimum.map(|(_, cars)| cars)),
            status,
            pulls_asked,
            own,
        }
    }

    /// The claims that go beyond a `proved` bound on pulls.
    fn unchecked(&self, proved: usize) -> Vec<Bound> {
        let is_refuted = proved == NEVER || self.pulls_asked.is_some_and(|asked| asked < proved);
        let claims = [
            (Bound::Pulls, self.pulls.is_some_and(|pulls| pulls > proved)),
            (Bound::CarsMoved, self.cars_moved.is_some_and(|cars| cars > 0)),
            (Bound::Infeasible, self.status == Some(Status::Infeasible) && !is_refuted),
        ];
        claims.into_iter().filter_map(|(bound, is_open)| is_open.then_some(bound)).collect()
    }

    fn check_status(&self, claim: &Claim) -> Result<(), Fault> {
        if let (Some(word), None) = (&claim.status, self.status) {
            return Err(format!(
                "its status {word:?} is not optimal, feasible, infeasible or unknown"
            ));
        }
        let Some((pulls, cars)) = self.own.filter(|_| self.status == Some(Status::Optimal)) else {
            return Ok(());
        };
        let pulls_bound = self.pulls.filter(|&bound| bound < pulls && self.pulls_asked.is_none());
        match (pulls_bound, self.cars_moved.filter(|&bound| bound < cars)) {
            (Some(bound), _) => Err(format!(
                "it claims to be optimal, and its pulls are {pulls} over a bound of {bound}"
            )),
            (_, Some(bound)) => Err(format!(
                "it claims to be optimal, and its cars moved are {cars} over a bound of {bound}"
            )),
            (None, None) => Ok(()),
        }
    }

    /// Checks that a valid schedule, which the message calls `name`, beats no claim.
    fn check_against(&self, (pulls, cars): Work, name: &str) -> Result<(), Fault> {
        if let Some(bound) = self.pulls.filter(|&bound| bound > pulls) {
            return Err(format!("it claims a bound of {bound} on pulls, and {name} has {pulls}"));
        }
        if self.horizon.is_some_and(|most| pulls > most) {
            return Ok(());
        }
        if let Some(bound) = self.cars_moved.filter(|&bound| bound > cars) {
            return Err(format!(
                "it claims a bound of {bound} on cars moved, and {name} moves {cars}"
            ));
        }
        if self.status == Some(Status::Infeasible) {
            return Err(format!("it claims that there is no schedule, and {name} is valid"));
        }
        Ok(())
    }
}
