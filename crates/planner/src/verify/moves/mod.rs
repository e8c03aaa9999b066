//! Judging one plan of moves for a flat yard.

mod verdict;

use tmp_brute::{Couplings, SimpleBound};
use tmp_core::{Measure, Move, Objective, SwitchPlan};
use tmp_formats::shunting::{ClaimedDeparture, Seconds, Site, YardSpec};
use tmp_formats::switching::MovesClaim;
use tmp_formats::{Claim, Consist, Status};

use super::bounds::{Assertions, Floor};
use super::premises::Premises;
use super::stated::{check_figures, check_outbound, check_size};
use super::{RIVAL_TIME, Verdict};
use crate::audit::{Fault, FlatSubject};
use crate::{Error, Minimize, Planner};
pub use verdict::{MovesSaving, MovesVerdict};

/// What `claim` is held to. Moves show too little of their yard to go by.
pub(super) fn premises(
    given: &Consist,
    yard: Option<&YardSpec>,
    claim: &Claim,
) -> Result<Premises, Error> {
    match yard.or(claim.yard()) {
        Some(_) => Premises::new(given, yard, claim, || None),
        None => Err(Error::NoFlatYard { train: given.title() }),
    }
}

/// Judges the `moves` of `claim` about `given`, the cars under the rules of their file and their
/// user, in the `yard` that the user gave.
pub(super) fn judge(
    given: &Consist,
    yard: Option<&YardSpec>,
    claim: &Claim,
    moves: &MovesClaim,
) -> Result<Verdict, Error> {
    let premises = premises(given, yard, claim)?;
    let (site, mut verdict) = (&premises.site, Verdict::new(given));
    verdict.rules = site.consist().rules().clone();
    let own = check_moves(site, claim, moves).unwrap_or_else(|faults| {
        verdict.refuse(faults);
        None
    });
    let own = own.map(|moves| to_plan(site, moves)).transpose()?.map(|plan| plan.work());
    verdict.valid = verdict.valid.or(own.map(|_| true));

    let is_timed = site.instance().yard().has_times();
    let (objective, minimize) = match moves.objective {
        Some(Objective::Time) | None if is_timed => (Objective::Time, Minimize::Time),
        _ => (Objective::Moves, Minimize::Moves),
    };
    let proved = proved_bound(premises.for_proof.as_ref().unwrap_or(site));
    let proved_time = u64::try_from(proved.time).unwrap_or(u64::MAX);
    let on_moves = Floor::new(Measure::Moves, moves.lower_bound.moves, proved.moves);
    let on_time = Floor {
        measure: Measure::Milliseconds,
        stated: moves.lower_bound.time.map(Seconds::milliseconds),
        proved: proved_time,
        is_minimised: objective == Objective::Time,
        within: None,
    };
    let assertions = Assertions {
        claim,
        floors: vec![Floor { is_minimised: !on_time.is_minimised, ..on_moves }, on_time],
        asked: None,
        is_proved_infeasible: false,
        own: own.map(|work| work.cost(objective)),
    };
    verdict.proved_lower_bound = Some(proved.moves);
    verdict.claimed_lower_bound = assertions.claimed(Measure::Moves).map(|moves| moves as usize);
    let mut details = MovesVerdict::new(&premises, own);
    details.proved_work_seconds = is_timed.then_some(Seconds::from_milliseconds(proved_time));
    details.claimed_work_seconds =
        assertions.claimed(Measure::Milliseconds).map(Seconds::from_milliseconds);
    details.unchecked = assertions.unchecked();

    let may_be_beaten = !details.unchecked.is_empty() || own.is_some_and(|work| work.moves > 0);
    let planner = Planner::new().time_limit(RIVAL_TIME);
    // Cars past the solver's limits can still be checked.
    let search = || planner.switch_from(site.clone(), Some(minimize), None).ok()?.work();
    let rival = may_be_beaten.then(search).flatten();
    let checked = assertions.check(rival.map(|work| work.cost(objective)));
    verdict.bound_fault = checked.err().map(|fault| premises.explain(fault));
    // Our own files state a status, and there is no need to say that we cannot beat them.
    let saving = own.zip(rival).map(|(own, rival)| MovesSaving::new(own, rival, objective));
    details.saving = saving.filter(|saving| claim.status.is_none() || !saving.is_nothing());
    verdict.moves = Some(details);
    Ok(verdict)
}

/// The verifier's own count, which knows only one lead.
fn proved_bound(site: &Site) -> SimpleBound {
    let FlatSubject(subject) = FlatSubject::new(site);
    let bound = tmp_brute::simple_bound(&subject.train, &subject.yard).ok();
    bound.filter(|_| !site.yard().is_through()).unwrap_or_default()
}

/// The moves of `claim`, if it has any, after checking them and all that it says about them.
pub(super) fn check_moves(
    site: &Site,
    claim: &Claim,
    said: &MovesClaim,
) -> Result<Option<Vec<Move>>, Vec<Fault>> {
    check_size(site.consist(), claim).map_err(|fault| vec![fault])?;
    let outbound = said.departures(site).map_err(|fault| vec![fault])?;
    let Some(moves) = said.moves(site)? else {
        let speaks_of_moves =
            matches!(claim.stated_status(), Some(Status::Optimal | Status::Feasible))
                || said.work != Default::default()
                || outbound.is_some();
        return if speaks_of_moves { Err(vec!["it has no steps".to_owned()]) } else { Ok(None) };
    };
    let subject = FlatSubject::new(site);
    // Which train stands on which tracks shows only once the moves are made.
    let formed = subject.replay(&moves, &Couplings::new())?.departures;
    let replayed =
        subject.replay(&moves, &couplings(outbound.as_deref().unwrap_or(&[]), &formed))?;
    let time = Seconds::from_milliseconds(replayed.time.try_into().unwrap_or(u64::MAX));
    let mut faults = check_figures(&[
        ("moves", said.work.moves, replayed.moves),
        ("cars_moved", said.cars_moved, replayed.cars_moved),
    ]);
    faults.extend(check_figures(&[("work_seconds", said.work.time, time)]));
    if let Some(said) = &outbound {
        faults.extend(check_outbound(&subject.0, said, &replayed.departures));
    }
    if faults.is_empty() { Ok(Some(moves)) } else { Err(faults) }
}

/// The order of coupling that is `said` of each train that is `formed`.
fn couplings(said: &[ClaimedDeparture], formed: &[tmp_brute::Departure]) -> Couplings {
    let stated = |real: &tmp_brute::Departure| {
        let said = said.iter().find(|said| real.tracks.contains(&said.track))?;
        Some((real.outbound, said.tracks.clone()))
    };
    formed.iter().filter_map(stated).collect()
}

/// Moves that the verifier has passed, as the solver's model has them.
pub(super) fn to_plan(site: &Site, moves: Vec<Move>) -> Result<SwitchPlan, Error> {
    SwitchPlan::new(site.instance(), moves)
        .map_err(|error| Error::Refused { train: site.consist().title(), fault: error.to_string() })
}
