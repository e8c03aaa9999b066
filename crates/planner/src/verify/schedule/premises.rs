//! The yard and the rules that a schedule is held to.
//!
//! What the user gives takes precedence, and the schedule's own record fills in the rest. Any order
//! can raise a bound, so once the user has given anything, no proof rests on a recorded order.

use tmp_formats::shunting::{OutboundSpec, ScheduleClaim, Site, YardSpec};
use tmp_formats::{Claim, Consist, YardRules};

use crate::Error;

pub(super) struct Premises {
    /// Where the schedule must be valid, and its bounds may not be false.
    pub(super) site: Site,
    /// Where a bound must hold to be called proved, if that has fewer orders than `site`.
    pub(super) for_proof: Option<Site>,
    pub(super) origin: Origin,
    /// Whether the schedule records another yard or other orders than those of `site`.
    pub(super) departs_from_record: bool,
}

/// Where the yard comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    Given,
    Recorded,
    /// Only the steps show it.
    Implied,
}

impl Premises {
    pub(super) fn new(
        given: &Consist,
        given_yard: Option<&YardSpec>,
        claim: &Claim,
        schedule: &ScheduleClaim,
    ) -> Result<Self, Error> {
        let (yard, origin) = match (given_yard, &schedule.yard) {
            (Some(yard), _) => (yard.clone(), Origin::Given),
            (None, Some(yard)) => (yard.clone(), Origin::Recorded),
            (None, None) => {
                let no_yard = |_| Error::NoYard { train: given.title() };
                (schedule.implied_yard(given).map_err(no_yard)?, Origin::Implied)
            }
        };
        let mut recorded = claim.rules.clone().unwrap_or_default();
        if origin == Origin::Given {
            (recorded.track_capacity, recorded.track_length) = (None, None);
        }
        let with_record = with_rules(given, &recorded);
        let agrees = agrees_on_orders(given, given_yard, &recorded, schedule);
        recorded.orders.clear();
        let bare_yard = if origin == Origin::Given { yard.clone() } else { without_orders(&yard)? };
        let bare = Site::new(with_rules(given, &recorded), &bare_yard)?;

        let user_is_silent = origin != Origin::Given && given.rules().is_empty();
        let (site, for_proof) = match agrees {
            true => (Site::new(with_record, &yard)?, (!user_is_silent).then_some(bare)),
            false => (bare, None),
        };
        let for_proof = for_proof.filter(|bare| bare.orders() != site.orders());
        let has_other_yard = origin == Origin::Given
            && schedule.yard.as_ref().is_some_and(|recorded| recorded != site.yard());
        Ok(Self { site, for_proof, origin, departs_from_record: has_other_yard || !agrees })
    }
}

fn with_rules(consist: &Consist, rules: &YardRules) -> Consist {
    let mut ruled = consist.clone();
    ruled.add_rules(rules);
    ruled
}

/// Whether the schedule records every order that the user gives.
fn agrees_on_orders(
    given: &Consist,
    given_yard: Option<&YardSpec>,
    recorded: &YardRules,
    schedule: &ScheduleClaim,
) -> bool {
    let of_yard = |yard: Option<&YardSpec>| {
        let trains = yard.into_iter().flat_map(YardSpec::outbound);
        trains.map(|train| train.order.clone()).filter(|order| order.len() > 1).collect::<Vec<_>>()
    };
    let of_record = [recorded.orders.clone(), of_yard(schedule.yard.as_ref())].concat();
    given.rules().orders.iter().chain(&of_yard(given_yard)).all(|order| of_record.contains(order))
}

fn without_orders(yard: &YardSpec) -> Result<YardSpec, Error> {
    let free = |train: &OutboundSpec| {
        let mut train = train.clone();
        train.destinations.append(&mut train.order);
        train
    };
    Ok(YardSpec::new(yard.tracks().to_vec(), yard.outbound().iter().map(free).collect())?)
}
