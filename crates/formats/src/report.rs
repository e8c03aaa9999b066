//! What a run found for one train.

use std::fmt;

use tmp_core::{Certificate, Plan, ShuntStatus, Solution, StopReason};

use crate::Consist;
use crate::error::counted;

/// A train with its plan and bound: what the writers take.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report<'a> {
    /// The train.
    pub consist: &'a Consist,
    /// The best plan, which must be one for this train.
    pub plan: Plan,
    /// The proved bound.
    pub lower_bound: usize,
    /// Its proof.
    pub certificate: Option<Certificate>,
    /// Why the run ended early.
    pub stopped: Option<StopReason>,
    /// The number of tracks that was to be decided.
    pub asked: Option<usize>,
    /// The name of the method.
    pub method: String,
    /// The seed of the search, if there was one.
    pub seed: Option<u64>,
    /// The time that it took.
    pub seconds: f64,
}

/// The `status` of a JSON plan, which is how it displays.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A plan whose tracks equal the bound.
    Optimal,
    /// A plan, perhaps not the best.
    Feasible,
    /// The tracks asked for are proved too few.
    Infeasible,
    /// Neither a plan on the tracks asked for, nor a proof that there is none.
    Unknown,
}

impl From<ShuntStatus> for Status {
    fn from(status: ShuntStatus) -> Self {
        match status {
            ShuntStatus::Optimal => Self::Optimal,
            ShuntStatus::Feasible => Self::Feasible,
            ShuntStatus::Infeasible => Self::Infeasible,
            _ => Self::Unknown,
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Optimal => "optimal",
            Self::Feasible => "feasible",
            Self::Infeasible => "infeasible",
            Self::Unknown => "unknown",
        })
    }
}

impl<'a> Report<'a> {
    /// A report with no certificate, from the method `auto`, in no time.
    pub fn new(consist: &'a Consist, plan: Plan, lower_bound: usize) -> Self {
        let method = tmp_core::Method::Auto.to_string();
        Self {
            consist,
            plan,
            lower_bound,
            certificate: None,
            stopped: None,
            asked: None,
            method,
            seed: None,
            seconds: 0.0,
        }
    }

    /// As [`Report::new`], with all that `solution` holds.
    pub fn from_solution(consist: &'a Consist, solution: Solution) -> Self {
        let Solution { plan, lower_bound, certificate, stopped, .. } = solution;
        Self { certificate, stopped, ..Self::new(consist, plan, lower_bound) }
    }

    /// What it amounts to.
    pub fn status(&self) -> Status {
        match self.asked {
            Some(tracks) if self.lower_bound > tracks => Status::Infeasible,
            Some(tracks) if self.plan.tracks() > tracks => Status::Unknown,
            _ if self.plan.tracks() == self.lower_bound => Status::Optimal,
            _ => Status::Feasible,
        }
    }

    /// The plan, unless it takes more tracks than were asked for.
    pub fn fitting_plan(&self) -> Option<&Plan> {
        matches!(self.status(), Status::Optimal | Status::Feasible).then_some(&self.plan)
    }

    /// The answer, and what it rests on, in a sentence or two.
    pub fn verdict(&self) -> String {
        let (tracks, bound) = (counted(self.plan.tracks(), "track"), self.lower_bound);
        let ground = if self.certificate.is_some() {
            "proved by a certificate"
        } else {
            "proved by exhaustive search"
        };
        let stopped = self.stopped.map_or(String::new(), |reason| format!(" ({reason})"));
        let plan = match self.status() {
            Status::Optimal => format!("{tracks}, optimal: {ground}."),
            _ => format!("{tracks}, not proved optimal: the lower bound is {bound}{stopped}."),
        };
        let Some(asked) = self.asked else { return plan };
        let (subject, [suffice, does]) = (
            counted(asked, "track"),
            if asked == 1 { ["suffices", "does"] } else { ["suffice", "do"] },
        );
        match self.status() {
            Status::Infeasible => {
                format!("No, {subject} {does} not suffice: the lower bound is {bound}, {ground}.")
            }
            Status::Unknown => {
                format!("Unknown whether {subject} {suffice}{stopped}. The best plan has {plan}")
            }
            _ => format!("Yes, {subject} {suffice}. This plan has {plan}"),
        }
    }
}
