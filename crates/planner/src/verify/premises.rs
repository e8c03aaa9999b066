//! The yard and the rules that a schedule is held to.
//!
//! What the user gives takes precedence, and the schedule's own record fills in the rest. Any order
//! can raise a bound, so once the user has given anything, no proof rests on a recorded order.

use itertools::Itertools;
use tmp_formats::shunting::{OutboundSpec, Site, YardSpec};
use tmp_formats::{Claim, ClaimKind, Consist, YardRules};

use crate::Error;

pub(super) struct Premises {
    /// Where the schedule must be valid, and its bounds may not be false.
    pub(super) site: Site,
    /// Where a bound must hold to be called proved, if that has fewer orders than `site`.
    pub(super) for_proof: Option<Site>,
    origin: Origin,
    kind: ClaimKind,
    /// Whether the schedule records another yard or other orders than those of `site`.
    departs_from_record: bool,
}

/// Where the yard comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Origin {
    Given,
    Recorded,
    /// Only the steps show it.
    Implied,
}

impl Premises {
    /// For `claim` about `given`, the train under the rules of its file and its user. The yard is
    /// the user's, or else the claim's, or else the one that is `implied` by its steps.
    pub(super) fn new(
        given: &Consist,
        given_yard: Option<&YardSpec>,
        claim: &Claim,
        implied: impl FnOnce() -> Option<YardSpec>,
    ) -> Result<Self, Error> {
        let (yard, origin) = match (given_yard, claim.yard()) {
            (Some(yard), _) => (yard.clone(), Origin::Given),
            (None, Some(yard)) => (yard.clone(), Origin::Recorded),
            (None, None) => {
                (implied().ok_or_else(|| Error::NoYard { train: given.title() })?, Origin::Implied)
            }
        };
        let mut recorded = claim.rules.clone().unwrap_or_default();
        if origin == Origin::Given {
            (recorded.track_capacity, recorded.track_length) = (None, None);
        }
        let with_record = with_rules(given, &recorded);
        let agrees = agrees_on_orders(given, given_yard, &recorded, claim.yard());
        recorded.orders.clear();
        let bare_yard = if origin == Origin::Given { yard.clone() } else { without_orders(&yard)? };
        let kind = claim.kind();
        let site = if kind == ClaimKind::Switch { Site::flat } else { Site::new };
        let bare = site(with_rules(given, &recorded), &bare_yard)?;

        let user_is_silent = origin != Origin::Given && given.rules().is_empty();
        let (site, for_proof) = match agrees {
            true => (site(with_record, &yard)?, (!user_is_silent).then_some(bare)),
            false => (bare, None),
        };
        let for_proof = for_proof.filter(|bare| bare.instance() != site.instance());
        let has_other_yard =
            origin == Origin::Given && claim.yard().is_some_and(|recorded| recorded != site.yard());
        Ok(Self { site, for_proof, origin, kind, departs_from_record: has_other_yard || !agrees })
    }

    /// The yard, where it comes from, and the rules, a sentence each.
    pub(super) fn lines(&self) -> Vec<String> {
        let noun = self.kind.noun();
        let origin = match self.origin {
            Origin::Given => None,
            Origin::Recorded => Some(format!("this is the one that the {noun} records")),
            Origin::Implied => Some(format!("these are the tracks that the {noun} uses")),
        };
        let mut lines = self.site.premises();
        lines.splice(1..1, origin.map(|origin| format!("No yard was given; {origin}.")));
        lines
    }

    /// `fault`, of a bound, with its likely cause.
    pub(super) fn explain(&self, fault: String) -> String {
        match self.departs_from_record {
            true => fault + " (it was made for another yard or other rules)",
            false => fault,
        }
    }
}

fn with_rules(consist: &Consist, rules: &YardRules) -> Consist {
    let mut ruled = consist.clone();
    ruled.add_rules(rules);
    ruled
}

/// Whether the schedule records every order that the user gives, however either spells it.
fn agrees_on_orders(
    given: &Consist,
    given_yard: Option<&YardSpec>,
    recorded: &YardRules,
    recorded_yard: Option<&YardSpec>,
) -> bool {
    let orders = |rules: &YardRules, yard: Option<&YardSpec>| {
        let of_yard = yard.into_iter().flat_map(YardSpec::outbound).map(|train| &train.order);
        let find = |order: &Vec<String>| order.iter().filter_map(|it| given.find(it)).collect_vec();
        rules.orders.iter().chain(of_yard).map(find).filter(|order| order.len() > 1).collect_vec()
    };
    let of_record = orders(recorded, recorded_yard);
    orders(given.rules(), given_yard).iter().all(|order| of_record.contains(order))
}

fn without_orders(yard: &YardSpec) -> Result<YardSpec, Error> {
    let free = |train: &OutboundSpec| {
        let mut train = train.clone();
        for order in [&mut train.first, &mut train.order, &mut train.last] {
            train.destinations.append(order);
        }
        train
    };
    Ok(yard.with_entries(yard.tracks().to_vec(), yard.outbound().iter().map(free).collect())?)
}
