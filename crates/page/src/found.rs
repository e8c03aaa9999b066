//! An answer of any kind, as the page is told of it.

use std::any::Any;
use std::cmp::Reverse;
use std::sync::Arc;

use serde::Serialize;
use tmp_core::Obstacle;
use tmp_planner::{Answer, Cost, Measure, Setting, Shunted, Status, StopReason};

use crate::wording::Remark;

pub(crate) type Found = Arc<dyn Answer>;

/// An answer in brief.
#[derive(Serialize)]
pub(crate) struct Summary {
    status: String,
    headline: String,
    verdict: Remark,
    /// The title and the text of each of its columns in the comparison.
    figures: Vec<(&'static str, String)>,
    tracks: usize,
    /// A plan has one, and there are none if nothing was found.
    steps: usize,
}

impl Summary {
    pub(crate) fn of(found: &Found) -> Self {
        let mut verdict = found.verdict();
        let headline = match (found.cost(), found.status()) {
            (Some(cost), _) => in_words(cost),
            (_, Status::Infeasible) if of_kind(found).is_some_and(may_need_more_pulls) => {
                verdict = verdict.text(" Raise ").setting(Setting::Pulls).text(", or empty it.");
                "Not possible in so few pulls".to_owned()
            }
            (_, Status::Infeasible) => "Not possible in this yard".to_owned(),
            _ => "No plan found".to_owned(),
        };
        Self {
            status: found.status().to_string(),
            headline,
            verdict: verdict.into(),
            figures: found.cost().iter().flat_map(Cost::iter).filter_map(figure).collect(),
            tracks: tracks(found),
            steps: found.steps(),
        }
    }
}

/// `found` as its own type, if that is `A`.
pub(crate) fn of_kind<A: Answer>(found: &Found) -> Option<&A> {
    (&**found as &dyn Any).downcast_ref()
}

/// Whether there is a limit on pulls, and nothing else is known to stand in the way.
fn may_need_more_pulls(shunted: &Shunted) -> bool {
    let obstacle = &shunted.report().shunting.obstacle;
    shunted.pulls_asked().is_some() && matches!(obstacle, None | Some(Obstacle::TooFewPulls { .. }))
}

/// A column's title, and the amount as it stands there.
fn figure((measure, amount): (Measure, u64)) -> Option<(&'static str, String)> {
    let title = match measure {
        Measure::Pulls => "Pulls",
        Measure::CarsMoved => "Cars moved",
        Measure::Moves => "Moves",
        Measure::Milliseconds => return Some(("Time", duration(amount))),
        _ => return None,
    };
    Some((title, amount.to_string()))
}

/// Its two weightiest figures, such as "2 pulls, 12 cars moved".
pub(crate) fn in_words(cost: Cost) -> String {
    let words = |(measure, amount): (Measure, u64)| {
        let plural = if amount == 1 { "" } else { "s" };
        match measure {
            Measure::Tracks => format!("{amount} track{plural}"),
            Measure::Pulls => format!("{amount} pull{plural}"),
            Measure::Moves => format!("{amount} move{plural}"),
            Measure::Milliseconds => duration(amount),
            _ => format!("{amount} car{plural} moved"),
        }
    };
    cost.iter().take(2).map(words).collect::<Vec<_>>().join(", ")
}

fn duration(milliseconds: u64) -> String {
    let seconds = (milliseconds + 500) / 1000;
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (0, 0, seconds) => format!("{seconds} s"),
        (0, minutes, seconds) => format!("{minutes} min {seconds} s"),
        (hours, minutes, seconds) => format!("{hours} h {minutes} min {seconds} s"),
    }
}

/// The tracks that a plan takes, or that a schedule's yard has.
pub(crate) fn tracks(found: &Found) -> usize {
    let taken = || Some(found.cost()?.get(Measure::Tracks)? as usize);
    found.site().map(|site| site.yard().tracks().len()).or_else(taken).unwrap_or(0)
}

fn is_proved(found: &Found) -> bool {
    matches!(found.status(), Status::Optimal | Status::Infeasible)
}

/// Whether more time might give a better answer, or a proof.
pub(crate) fn ran_out_of_time(found: &Found) -> bool {
    found.stopped() == Some(StopReason::TimeLimit) && !is_proved(found)
}

/// The better of two answers to one question, by cost and then by bound. Either way, the run has
/// ended as the `later` did.
pub(crate) fn better(first: Found, later: Found) -> Found {
    let rank = |found: &Found| (found.cost().is_none(), found.cost(), Reverse(found.bound()));
    if is_proved(&later) || rank(&later) <= rank(&first) {
        return later;
    }
    later.stopped().map(|reason| first.stopped_by(reason)).unwrap_or(first)
}
