//! An answer of any kind, as the page is told of it.

use std::cmp::Reverse;
use std::sync::Arc;

use serde::Serialize;
use tmp_planner::{Answer, Cost, Effort, Measure, Status, StopReason};

pub(crate) type Found = Arc<dyn Answer>;

/// An answer in brief.
#[derive(Serialize)]
pub(crate) struct Summary {
    status: String,
    verdict: String,
    tracks: usize,
    /// Only a schedule has it.
    work: Option<Work>,
    /// A plan has one, and there are none if nothing was found.
    steps: usize,
}

impl Summary {
    pub(crate) fn of(found: &Found) -> Self {
        Self {
            status: found.status().to_string(),
            verdict: found.verdict().to_string(),
            tracks: tracks(found),
            work: found.cost().and_then(Work::of),
            steps: found.steps(),
        }
    }
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Work {
    pulls: usize,
    cars_moved: usize,
}

impl Work {
    pub(crate) fn of(cost: Cost) -> Option<Self> {
        Effort::of(cost).map(|effort| Self { pulls: effort.pulls, cars_moved: effort.cars_moved })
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
