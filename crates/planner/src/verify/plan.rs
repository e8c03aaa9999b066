//! Judging a plan for one hump.

use std::borrow::Cow;

use tmp_core::{Cost, Destination, Measure};
use tmp_formats::{Claim, Consist, Status, YardRules};

use super::Verdict;
use super::bounds::{Assertions, Floor};
use super::stated::check_size;
use crate::Error;
use crate::audit::{Fault, Subject};
use crate::solve::first_plan;

/// Judges `claim` about `given`, the train under the rules of its file and its user.
pub(super) fn judge(given: &Consist, claim: &Claim) -> Result<Verdict, Error> {
    let recorded = claim.rules.clone().unwrap_or_default();
    let for_plan = with_rules(given, &recorded);
    // Fails if a length is missing.
    for_plan.solver_rules()?;

    let mut verdict = Verdict::new(given);
    verdict.rules = for_plan.rules().clone();
    match check_plan(&for_plan, claim) {
        Ok(tracks) => (verdict.valid, verdict.tracks) = (tracks.map(|_| true), tracks),
        Err(fault) => verdict.refuse(vec![fault]),
    }

    let for_bound = with_rules(given, &trusted(given.rules(), recorded));
    verdict.bound_fault = check_bound(&mut verdict, &for_bound, claim).err();
    if let Some(fault) = &mut verdict.bound_fault
        && for_bound.rules() != for_plan.rules()
    {
        *fault += &format!(" (the bound must hold for {})", for_bound.rules());
    }
    Ok(verdict)
}

fn with_rules<'a>(consist: &'a Consist, rules: &YardRules) -> Cow<'a, Consist> {
    let mut ruled = Cow::Borrowed(consist);
    if !rules.is_empty() {
        ruled.to_mut().add_rules(rules);
    }
    ruled
}

/// The rules that a claim `recorded` and its bound may rest on. Any rule can raise a bound, so a
/// claim's own count only where the user is silent: none if a limit is `given`, and no order if an
/// order is.
fn trusted(given: &YardRules, mut recorded: YardRules) -> YardRules {
    if given.track_capacity.is_some() || given.track_length.is_some() {
        return YardRules::default();
    }
    if !given.orders.is_empty() {
        recorded.orders.clear();
    }
    recorded
}

/// The tracks of the plan in `claim`, if it has one, after checking all that it says about it.
fn check_plan(consist: &Consist, claim: &Claim) -> Result<Option<usize>, Fault> {
    if let Some(mismatch) = claim.mismatch(consist) {
        return Err(mismatch);
    }
    check_size(consist, claim)?;
    let Some(assignment) = &claim.assignment else {
        return check_absent_plan(consist, claim).map(|()| None);
    };
    let outbound = Subject::new(consist).replay(assignment)?;
    if let Some(said) = claim.tracks.filter(|&said| said != outbound.tracks) {
        return Err(format!("it says {said} tracks, and uses {}", outbound.tracks));
    }
    if let Some(asked) = claim.tracks_asked.filter(|&asked| asked < outbound.tracks) {
        return Err(format!("it is for {asked} tracks, and uses {}", outbound.tracks));
    }
    if let Some(order) = &claim.order {
        let said = order.iter().map(|label| consist.find(label).map(Destination::index));
        if said.ne(outbound.order.into_iter().map(Some)) {
            return Err("its `order` is not the one in which the destinations leave".to_owned());
        }
    }
    Ok(Some(outbound.tracks))
}

/// A claim with no assignment may not describe one, nor be under rules that no plan can meet.
fn check_absent_plan(consist: &Consist, claim: &Claim) -> Result<(), Fault> {
    let has_plan_status = matches!(claim.stated_status(), Some(Status::Optimal | Status::Feasible));
    if has_plan_status || claim.tracks.is_some() || claim.order.is_some() {
        return Err("it has no assignment".to_owned());
    }
    first_plan(consist).map(drop).map_err(|error| format!("no plan can meet its rules: {error}"))
}

/// Checks the bound and the status, and enters the bounds that are claimed and proved.
fn check_bound(verdict: &mut Verdict, consist: &Consist, claim: &Claim) -> Result<(), Fault> {
    let proved = claim.certificate().map(|proof| Subject::new(consist).proved_bound(proof));
    verdict.proved_lower_bound = proved.clone().and_then(Result::ok);
    let at_least = verdict.proved_lower_bound.unwrap_or(1);
    let cost = |tracks: usize| Cost::of(Measure::Tracks, tracks as u64);
    let assertions = Assertions {
        claim,
        floors: vec![Floor::new(Measure::Tracks, claim.lower_bound, at_least)],
        asked: claim.tracks_asked.map(|asked| (Measure::Tracks, asked as u64)),
        is_proved_infeasible: claim.tracks_asked.is_some_and(|asked| asked < at_least),
        own: verdict.tracks.map(cost),
    };
    verdict.claimed_lower_bound = assertions.claimed(Measure::Tracks).map(|bound| bound as usize);

    let claimed = verdict.claimed_lower_bound.unwrap_or(0);
    let proved =
        proved.transpose().map_err(|fault| format!("the certificate is wrong: {fault}"))?;
    if let Some(proved) = proved.filter(|&proved| proved < claimed) {
        return Err(format!("it claims {claimed}, and the certificate proves only {proved}"));
    }
    // Only a bound can make tracks too few.
    let too_few = claim.tracks_asked.filter(|_| claim.stated_status() == Some(Status::Infeasible));
    if let Some(asked) = too_few.filter(|&asked| claimed <= asked) {
        return Err(format!("it claims that {asked} tracks are too few with a bound of {claimed}"));
    }
    let is_open = !assertions.unchecked().is_empty();
    assertions.check(is_open.then(|| tracks_at_hand(consist)).flatten().map(cost))
}

/// The tracks of a plan that takes no search. It is replayed, so that no verdict rests on the solver.
fn tracks_at_hand(consist: &Consist) -> Option<usize> {
    let plan = first_plan(consist).ok()?;
    Some(Subject::new(consist).replay_plan(&plan).ok()?.tracks)
}
