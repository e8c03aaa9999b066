//! An answer of either kind.

use std::cmp::{Reverse, min_by_key};

use serde::Serialize;
use tmp_planner::{Effort, Format, Shunted, Solved, Status, StopReason};

#[derive(Clone)]
pub(crate) enum Found {
    Plan(Solved),
    Schedule(Shunted),
}

/// An answer in brief.
#[derive(Serialize)]
pub(crate) struct Summary {
    status: String,
    verdict: String,
    /// Those that a plan takes, or that a schedule's yard has.
    tracks: usize,
    /// Only a schedule has it.
    work: Option<Work>,
    /// A plan has one, and there are none if nothing was found.
    steps: usize,
}

#[derive(Clone, Copy, Serialize)]
pub(crate) struct Work {
    pulls: usize,
    cars_moved: usize,
}

impl From<Effort> for Work {
    fn from(effort: Effort) -> Self {
        Self { pulls: effort.pulls, cars_moved: effort.cars_moved }
    }
}

impl Found {
    fn status(&self) -> Status {
        match self {
            Self::Plan(solved) => solved.status(),
            Self::Schedule(shunted) => shunted.status(),
        }
    }

    fn stopped(&self) -> Option<StopReason> {
        match self {
            Self::Plan(solved) => solved.stopped(),
            Self::Schedule(shunted) => shunted.stopped(),
        }
    }

    fn is_proved(&self) -> bool {
        matches!(self.status(), Status::Optimal | Status::Infeasible)
    }

    /// Whether more time might give a better answer, or a proof.
    pub(crate) fn ran_out_of_time(&self) -> bool {
        self.stopped() == Some(StopReason::TimeLimit) && !self.is_proved()
    }

    /// The better of two answers to one question, by cost and then by bound. Either way, the run
    /// has ended as the `later` did.
    pub(crate) fn or_better(self, later: Self) -> Self {
        let rank = |found: &Self| (found.cost(), Reverse(found.bound()));
        if later.is_proved() || rank(&later) <= rank(&self) {
            return later;
        }
        match (self, later.stopped()) {
            (Self::Plan(solved), Some(reason)) => Self::Plan(solved.kept_until(reason)),
            (Self::Schedule(shunted), Some(reason)) => Self::Schedule(shunted.kept_until(reason)),
            (first, None) => first,
        }
    }

    /// The less of its own work and that of the `other` schedule.
    pub(crate) fn least_work(&self, other: Option<Effort>) -> Option<Work> {
        let Self::Schedule(shunted) = self else { return None };
        min_by_key(shunted.effort(), other, |&effort| cost_for(shunted, effort)).map(Work::from)
    }

    /// What the search makes small, the weightier first.
    fn cost(&self) -> [usize; 2] {
        match self {
            Self::Plan(_) => [self.tracks(), 0],
            Self::Schedule(shunted) => cost_for(shunted, shunted.effort()),
        }
    }

    /// The lower bounds on that cost.
    fn bound(&self) -> [usize; 2] {
        match self {
            Self::Plan(solved) => [solved.lower_bound(), 0],
            Self::Schedule(shunted) => cost_for(shunted, Some(shunted.lower_bound())),
        }
    }

    pub(crate) fn tracks(&self) -> usize {
        match self {
            Self::Plan(solved) => solved.plan().map_or(0, |plan| plan.tracks()),
            Self::Schedule(shunted) => shunted.site().yard().tracks().len(),
        }
    }

    pub(crate) fn summary(&self) -> Summary {
        let (verdict, work, steps) = match self {
            Self::Plan(solved) => (solved.verdict(), None, 1),
            Self::Schedule(shunted) => {
                let steps = shunted.schedule().map_or(0, |schedule| schedule.humps().len());
                (shunted.verdict(), shunted.effort().map(Work::from), steps)
            }
        };
        Summary { status: self.status().to_string(), verdict, tracks: self.tracks(), work, steps }
    }

    pub(crate) fn render(&self, format: Format) -> String {
        match self {
            Self::Plan(solved) => solved.render(format),
            Self::Schedule(shunted) => shunted.render(format),
        }
    }
}

/// The cost of `effort` as an answer to the question of `shunted`.
fn cost_for(shunted: &Shunted, effort: Option<Effort>) -> [usize; 2] {
    match (effort, shunted.pulls_asked()) {
        (Some(effort), None) => [effort.pulls, effort.cars_moved],
        (Some(effort), Some(_)) => [effort.cars_moved, effort.pulls],
        (None, _) => [usize::MAX; 2],
    }
}
