//! What a run of flat switching found, and what it proved.

use crate::{Objective, Obstacle, ShuntStatus, StopReason, SwitchPlan, Work};

/// The best plan of a run, the bounds that it proved, and why it stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Switching {
    /// What is proved. A plan is optimal if the figure of `objective` meets its own bound.
    pub status: ShuntStatus,
    /// What the run kept low.
    pub objective: Objective,
    /// The best plan, unless the status is infeasible or unknown.
    pub plan: Option<SwitchPlan>,
    /// Each figure is a bound on all plans, though no one plan need meet them all.
    pub lower_bound: Work,
    /// Why there is no plan, if the status is infeasible.
    pub obstacle: Option<Obstacle>,
    /// Why the run ended early, if it did. It can also end unproved without a stop, when the
    /// case is too large for the exact search and wider beams find nothing new.
    pub stopped: Option<StopReason>,
}

impl From<SwitchPlan> for Switching {
    /// A plan from anywhere, of which nothing is proved but that it is valid.
    fn from(plan: SwitchPlan) -> Self {
        let milliseconds = plan.work().milliseconds.and(Some(0));
        Self {
            status: ShuntStatus::Feasible,
            objective: if milliseconds.is_some() { Objective::Time } else { Objective::Moves },
            plan: Some(plan),
            lower_bound: Work { milliseconds, ..Work::default() },
            obstacle: None,
            stopped: None,
        }
    }
}
