//! What the verifier says about a schedule, besides what it says about a plan too.

use itertools::Itertools;
use serde::Serialize;
use tmp_core::Effort;
use tmp_formats::shunting::YardSpec;

use crate::verify::premises::Premises;
use crate::{Bound, Verdict};

/// The bound on one track, where no number of pulls sorts a train. It is small enough for any reader
/// of JSON.
pub(super) const NEVER: usize = tmp_core::Yard::MAX_PULLS + 1;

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
    /// What our first good answer would save, for a valid schedule that is not ours.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub saving: Option<Saving>,
    /// The yard that the schedule was held to.
    pub yard: YardSpec,
    /// Whether the certificate proves more under orders that only the schedule records.
    #[serde(skip)]
    pub(super) rests_on_record: bool,
    #[serde(skip)]
    premises: Vec<String>,
}

/// The work that a schedule of ours saves. One figure is negative where the other is bought with
/// it, and both are 0 where ours is no better.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Saving {
    /// The pulls saved.
    pub pulls: isize,
    /// The cars that it moves less.
    pub cars_moved: isize,
}

impl Saving {
    /// Of `ours` over a schedule with `pulls` and `cars` moved, where so many pulls were `asked`.
    pub(super) fn new((pulls, cars): (usize, usize), ours: Effort, asked: Option<usize>) -> Self {
        let less = |theirs: usize, ours: usize| theirs.cast_signed() - ours.cast_signed();
        let (pulls, cars_moved) = (less(pulls, ours.pulls), less(cars, ours.cars_moved));
        let ranked = if asked.is_some() { (cars_moved, pulls) } else { (pulls, cars_moved) };
        if ranked > (0, 0) { Self { pulls, cars_moved } } else { Self::default() }
    }

    pub(super) fn is_nothing(self) -> bool {
        self == Self::default()
    }

    fn line(self) -> String {
        let figures = [(self.pulls, "pull", ""), (self.cars_moved, "car", " moved")];
        let words = |sign: isize| {
            let some = figures.iter().filter(|figure| figure.0.signum() == sign);
            some.map(|&(count, noun, rest)| counted(count.unsigned_abs(), noun) + rest)
                .join(" and ")
        };
        let saves = if self.is_nothing() { "nothing".to_owned() } else { words(1) };
        let price = Some(words(-1)).filter(|price| !price.is_empty());
        let price = price.map(|price| format!(", for {price} more")).unwrap_or_default();
        format!("Our first good answer would save {saves}{price}.")
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl ScheduleVerdict {
    pub(super) fn new(premises: &Premises) -> Self {
        Self {
            pulls: None,
            cars_moved: None,
            claimed_cars_moved: None,
            unchecked: Vec::new(),
            saving: None,
            yard: premises.site.yard().clone(),
            rests_on_record: false,
            premises: premises.lines(),
        }
    }

    /// The text of the `verdict` that this is part of, after its title.
    pub(in crate::verify) fn lines(&self, verdict: &Verdict) -> Vec<String> {
        let mut lines = self.premises.clone();
        lines.extend(verdict.fault_lines("Schedule").unwrap_or_else(|| vec![self.on_steps()]));
        lines.extend(self.saving.map(Saving::line));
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

    fn on_steps(&self) -> String {
        let Some((pulls, cars)) = self.pulls.zip(self.cars_moved) else {
            return "Schedule: none given.".to_owned();
        };
        format!(
            "Schedule: valid, with {} and {} moved.",
            counted(pulls, "pull"),
            counted(cars, "car")
        )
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
