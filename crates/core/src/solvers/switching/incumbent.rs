//! The best plan and the bound so far.

use super::job::{self, Job, PackedMove};
use super::survey::Survey;
use super::tariff::{ONE_MOVE, Tariff};
use crate::run::Control;
use crate::{Objective, SwitchPlan, Work};

pub(super) struct Incumbent {
    objective: Objective,
    pub(super) plan: Option<SwitchPlan>,
    /// Those of the plan.
    pub(super) steps: Vec<PackedMove>,
    /// Of the plan, under the tariff; the greatest number without one.
    pub(super) cost: u64,
    /// No plan costs less.
    pub(super) bound: u64,
    /// The bounds that need no search.
    plain_bound: Work,
}

impl Incumbent {
    /// `start` is the survey of the yard as it stands.
    pub(super) fn new(job: &Job, tariff: &Tariff, start: &Survey) -> Self {
        let (timed, outlook) = (Tariff::new(job, Objective::Time), tariff.outlook(job, start));
        let time = || timed.bound(&timed.outlook(job, start));
        let milliseconds = job.instance.yard().has_times().then(time);
        Self {
            objective: tariff.objective,
            plan: None,
            steps: Vec::new(),
            cost: u64::MAX,
            bound: tariff.bound(&outlook),
            plain_bound: Work {
                moves: outlook.moves(),
                cars_moved: outlook.unsettled,
                milliseconds,
            },
        }
    }

    /// Keeps the plan of `steps` if it is valid, and the best so far.
    pub(super) fn offer(&mut self, job: &Job, tariff: &Tariff, steps: Vec<PackedMove>) {
        let cost = tariff.total(&steps);
        if cost < self.cost
            && let Ok(plan) = SwitchPlan::new(&job.instance, job::moves_of(&steps))
        {
            (self.plan, self.steps, self.cost) = (Some(plan), steps, cost);
        }
    }

    /// Takes note that all plans that cost less than `cutoff` have been looked at.
    pub(super) fn refute(&mut self, cutoff: u64) {
        self.bound = self.bound.max(cutoff.min(self.cost));
    }

    /// A plan that costs less is better in the objective's own figure, and not just in cars moved.
    pub(super) fn to_beat(&self) -> u64 {
        match self.objective {
            Objective::Moves if self.plan.is_some() => self.cost / ONE_MOVE * ONE_MOVE,
            _ => self.cost,
        }
    }

    pub(super) fn gap(&self) -> u64 {
        self.to_beat().saturating_sub(self.bound)
    }

    /// Whether the plan is optimal or, if there is none, no plan exists.
    pub(super) fn is_proved(&self) -> bool {
        self.gap() == 0
    }

    pub(super) fn lower_bound(&self) -> Work {
        match self.objective {
            _ if self.bound == u64::MAX => self.plain_bound,
            Objective::Time => Work { milliseconds: Some(self.bound), ..self.plain_bound },
            Objective::Moves => {
                Work { moves: (self.bound / ONE_MOVE) as usize, ..self.plain_bound }
            }
        }
    }

    pub(super) fn report(&self, control: Control) {
        let cost = self.plan.as_ref().map(|plan| plan.work().cost(self.objective));
        control.report_cost(self.lower_bound().cost(self.objective), cost);
    }
}
