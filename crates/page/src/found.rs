//! An answer of either kind.

use std::cmp::min_by_key;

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

    /// Whether more time might give a better answer, or a proof.
    pub(crate) fn ran_out_of_time(&self) -> bool {
        let stopped = match self {
            Self::Plan(solved) => solved.stopped(),
            Self::Schedule(shunted) => shunted.stopped(),
        };
        stopped == Some(StopReason::TimeLimit)
            && matches!(self.status(), Status::Feasible | Status::Unknown)
    }

    /// The better of two answers to one question. Where they tie, it is the `later`.
    pub(crate) fn or_better(self, later: Self) -> Self {
        let is_proved = matches!(later.status(), Status::Optimal | Status::Infeasible);
        if is_proved || later.cost() <= self.cost() { later } else { self }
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
