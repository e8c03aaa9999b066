//! Judging one claim about one train.

use std::borrow::Cow;

use tmp_core::Destination;
use tmp_formats::{Claim, Consist, YardRules};

use super::Verdict;
use crate::Error;
use crate::audit::{Fault, Subject};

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
    let is_optimal = claim.status.as_deref() == Some("optimal");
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
    let train = consist.train();
    for (noun, said, real) in [
        ("cars", claim.cars, train.cars()),
        ("destinations", claim.destinations, train.destinations()),
    ] {
        if let Some(said) = said.filter(|&said| said != real) {
            return Err(format!("it is for {said} {noun}, and the train has {real}"));
        }
    }
    let Some(assignment) = &claim.assignment else {
        let speaks_of_plan = matches!(claim.status.as_deref(), Some("optimal" | "feasible"))
            || claim.tracks.is_some();
        return if speaks_of_plan { Err("it has no assignment".to_owned()) } else { Ok(None) };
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
    match (claim.status.as_deref(), verdict.tracks, claim.tracks_asked) {
        (_, Some(tracks), _) if claimed > tracks => {
            Err(format!("it claims {claimed}, and its own plan uses {tracks}"))
        }
        (Some("optimal"), Some(tracks), _) if claimed < tracks => {
            Err(format!("it claims to be optimal on {tracks} tracks with a bound of {claimed}"))
        }
        (Some("infeasible"), _, Some(asked)) if claimed <= asked => {
            Err(format!("it claims that {asked} tracks are too few with a bound of {claimed}"))
        }
        _ => Ok(()),
    }
}
