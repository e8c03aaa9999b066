//! What the verifier says about a schedule, besides what it says about a plan too.

use serde::Serialize;
use tmp_formats::shunting::YardSpec;

use super::bounds::NEVER;
use super::premises::{Origin, Premises};
use crate::Verdict;

/// The part of a [`Verdict`] that only a schedule has. The fields are those of its JSON.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ScheduleVerdict {
    /// The pulls of a valid schedule.
    pub pulls: Option<usize>,
    /// The cars that a valid schedule moves.
    pub cars_moved: Option<usize>,
    /// The bound on cars moved that the schedule claims.
    pub claimed_cars_moved: Option<usize>,
    /// The claims that the verifier has not proved.
    pub unchecked: Vec<Bound>,
    /// The yard that the schedule was held to.
    pub yard: YardSpec,
    /// Whether the certificate proves more under orders that only the schedule records.
    #[serde(skip)]
    pub(super) rests_on_record: bool,
    #[serde(skip)]
    premises: Vec<String>,
}

/// Something that a schedule's file can claim about all schedules.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Bound {
    /// That none has fewer pulls.
    Pulls,
    /// That none moves fewer cars.
    CarsMoved,
    /// That there is none.
    Infeasible,
}

impl ScheduleVerdict {
    pub(super) fn new(premises: &Premises) -> Self {
        let origin = match premises.origin {
            Origin::Given => None,
            Origin::Recorded => {
                Some("No yard was given; this is the one that the schedule records.")
            }
            Origin::Implied => {
                Some("No yard was given; these are the tracks that the schedule uses.")
            }
        };
        let mut lines = premises.site.premises();
        lines.splice(1..1, origin.map(str::to_owned));
        Self {
            pulls: None,
            cars_moved: None,
            claimed_cars_moved: None,
            unchecked: Vec::new(),
            yard: premises.site.yard().clone(),
            rests_on_record: false,
            premises: lines,
        }
    }

    /// The text of the `verdict` that this is part of, after its title.
    pub(in crate::verify) fn lines(&self, verdict: &Verdict) -> Vec<String> {
        let mut lines = self.premises.clone();
        lines.push(format!("Schedule: {}.", self.on_steps(verdict)));
        if let Some(fault) = &verdict.bound_fault {
            lines.push(format!("Lower bounds: rejected: {fault}."));
            return lines;
        }
        lines.push(format!("Lower bound on pulls: {}.", self.on_pulls(verdict)));
        lines.push(format!("Lower bound on cars moved: {}.", self.on_cars_moved()));
        if self.unchecked.contains(&Bound::Infeasible) {
            lines.push("That there is no schedule is not checked.".to_owned());
        }
        lines
    }

    fn on_steps(&self, verdict: &Verdict) -> String {
        let plural = |count| if count == 1 { "" } else { "s" };
        match (&verdict.plan_fault, self.pulls.zip(self.cars_moved)) {
            (Some(fault), _) => format!("invalid: {fault}"),
            (None, Some((pulls, cars))) => {
                format!(
                    "valid, with {pulls} pull{} and {cars} car{} moved",
                    plural(pulls),
                    plural(cars)
                )
            }
            (None, None) => "none given".to_owned(),
        }
    }

    fn on_pulls(&self, verdict: &Verdict) -> String {
        let is_open = self.unchecked.contains(&Bound::Pulls);
        match (verdict.proved_lower_bound, verdict.claimed_lower_bound.filter(|_| is_open)) {
            (Some(NEVER), _) => "no number suffices on one track, proved".to_owned(),
            (_, Some(claimed)) if self.rests_on_record => {
                format!(
                    "{claimed}, not checked: it rests on an order that only the schedule records"
                )
            }
            (Some(proved), Some(claimed)) => {
                format!(
                    "{claimed}, not checked: the certificate reaches {proved}, and the rest stands on the solver's search"
                )
            }
            (None, Some(claimed)) => format!("{claimed}, not checked: there is no certificate"),
            (Some(proved), None) if Some(proved) == self.pulls => {
                format!("{proved}, proved; no schedule has fewer")
            }
            (Some(proved), None) => format!("{proved}, proved"),
            (None, None) if verdict.claimed_lower_bound.is_some() => "0".to_owned(),
            (None, None) => "not checked: none is given".to_owned(),
        }
    }

    fn on_cars_moved(&self) -> String {
        match self.claimed_cars_moved {
            Some(claimed) if self.unchecked.contains(&Bound::CarsMoved) => {
                format!("{claimed}, not checked: it stands on the solver's search")
            }
            Some(claimed) => claimed.to_string(),
            None => "not checked: none is given".to_owned(),
        }
    }
}
