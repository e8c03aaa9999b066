//! Judging one claim about one train.

use std::borrow::Cow;

use tmp_core::Destination;
use tmp_formats::{Claim, Consist, Status, YardRules};

use super::Verdict;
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
        Err(fault) => (verdict.valid, verdict.plan_fault) = (Some(false), Some(fault)),
    }

    let for_bound = with_rules(given, &trusted(given.rules(), recorded));
    let is_optimal = claim.stated_status() == Some(Status::Optimal);
    verdict.claimed_lower_bound = claim.lower_bound.or(verdict.tracks.filter(|_| is_optimal));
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

/// Checks the numbers of cars and destinations that `claim` is for.
pub(super) fn check_size(consist: &Consist, claim: &Claim) -> Result<(), Fault> {
    let train = consist.train();
    for (noun, said, real) in [
        ("cars", claim.cars, train.cars()),
        ("destinations", claim.destinations, train.destinations()),
    ] {
        if let Some(said) = said.filter(|&said| said != real) {
            return Err(format!("it is for {said} {noun}, and the train has {real}"));
        }
    }
    Ok(())
}

/// A claim with no assignment may not describe one, nor be under rules that no plan can meet.
fn check_absent_plan(consist: &Consist, claim: &Claim) -> Result<(), Fault> {
    let has_plan_status = matches!(claim.stated_status(), Some(Status::Optimal | Status::Feasible));
    if has_plan_status || claim.tracks.is_some() || claim.order.is_some() {
        return Err("it has no assignment".to_owned());
    }
    first_plan(consist).map(drop).map_err(|error| format!("no plan can meet its rules: {error}"))
}

/// Checks the bound that `verdict` has as claimed, and enters the one that is proved.
fn check_bound(verdict: &mut Verdict, consist: &Consist, claim: &Claim) -> Result<(), Fault> {
    let claimed = verdict.claimed_lower_bound.unwrap_or(0);
    if let Some(certificate) = claim.certificate() {
        let proved = Subject::new(consist)
            .proved_bound(certificate)
            .map_err(|fault| format!("the certificate is wrong: {fault}"))?;
        verdict.proved_lower_bound = Some(proved);
        if proved < claimed {
            return Err(format!("it claims {claimed}, and the certificate proves only {proved}"));
        }
    }
    if let Some(tracks) = verdict.tracks.filter(|&tracks| tracks < claimed) {
        return Err(format!("it claims {claimed}, and its own plan uses {tracks}"));
    }
    check_status(claim, claimed, verdict.tracks)?;
    let is_unproved = claimed > verdict.proved_lower_bound.unwrap_or(1);
    if is_unproved && let Some(tracks) = tracks_at_hand(consist).filter(|&tracks| tracks < claimed)
    {
        return Err(format!("it claims {claimed}, and there is a plan on {tracks}"));
    }
    Ok(())
}

/// Checks that the status follows from the `claimed` bound and the `tracks` of a valid plan.
fn check_status(claim: &Claim, claimed: usize, tracks: Option<usize>) -> Result<(), Fault> {
    let Some(word) = &claim.status else { return Ok(()) };
    match (claim.stated_status(), tracks, claim.tracks_asked) {
        (None, ..) => {
            Err(format!("its status {word:?} is not optimal, feasible, infeasible or unknown"))
        }
        (Some(Status::Optimal), Some(tracks), _) if claimed < tracks => {
            Err(format!("it claims to be optimal on {tracks} tracks with a bound of {claimed}"))
        }
        (Some(Status::Infeasible), _, Some(asked)) if claimed <= asked => {
            Err(format!("it claims that {asked} tracks are too few with a bound of {claimed}"))
        }
        (Some(Status::Infeasible), Some(_), None) => {
            Err("it claims to be infeasible, and has a valid plan".to_owned())
        }
        _ => Ok(()),
    }
}

/// The tracks of a plan that takes no search. It is replayed, so that no verdict rests on the solver.
fn tracks_at_hand(consist: &Consist) -> Option<usize> {
    let plan = first_plan(consist).ok()?;
    Some(Subject::new(consist).replay_plan(&plan).ok()?.tracks)
}
