//! The best schedule and the best bounds of a run, closing in on each other.

use crate::run::Control;
use crate::{Effort, Obstacle, PullCertificate, Schedule, ShuntStatus, Shunting, StopReason};

/// What every search of shunting improves.
pub(super) struct Standing {
    /// The pulls allowed; `None` asks for the fewest.
    allowed: Option<usize>,
    best: Option<Schedule>,
    lower: Effort,
}

impl Standing {
    pub(super) fn new(allowed: Option<usize>) -> Self {
        Self { allowed, best: None, lower: Effort::default() }
    }

    pub(super) fn allowed(&self) -> Option<usize> {
        self.allowed
    }

    pub(super) fn best(&self) -> Option<&Schedule> {
        self.best.as_ref()
    }

    pub(super) fn lower(&self) -> Effort {
        self.lower
    }

    pub(super) fn effort(&self) -> Option<Effort> {
        self.best.as_ref().map(Schedule::effort)
    }

    /// The most pulls of the schedules for which the bound on cars moved must hold.
    pub(super) fn horizon(&self) -> Option<usize> {
        self.allowed.or(self.effort().map(|effort| effort.pulls))
    }

    /// The cars moved that a schedule of at most `pulls` pulls must beat to be better, if any.
    pub(super) fn rival(&self, pulls: usize) -> Option<usize> {
        let best = self.effort().filter(|best| self.allowed.is_some() || best.pulls <= pulls)?;
        Some(best.cars_moved)
    }

    /// Keeps `schedule` if it is allowed and better.
    pub(super) fn offer(&mut self, schedule: Schedule) {
        let merit = |effort: Effort| match self.allowed {
            Some(_) => (effort.cars_moved, effort.pulls),
            None => (effort.pulls, effort.cars_moved),
        };
        let effort = schedule.effort();
        let is_allowed = self.allowed.is_none_or(|allowed| effort.pulls <= allowed);
        if is_allowed && self.effort().is_none_or(|best| merit(effort) < merit(best)) {
            self.best = Some(schedule);
        }
    }

    pub(super) fn raise_pulls(&mut self, pulls: usize) {
        self.lower.pulls = self.lower.pulls.max(pulls);
        // An empty pull can be left out.
        self.raise_cars_moved(pulls);
    }

    /// The bound must hold up to the [`Self::horizon`], which never grows.
    pub(super) fn raise_cars_moved(&mut self, cars: usize) {
        self.lower.cars_moved = self.lower.cars_moved.max(cars);
    }

    fn status(&self) -> ShuntStatus {
        let Some(effort) = self.effort() else {
            let is_refuted = self.allowed.is_some_and(|allowed| allowed < self.lower.pulls);
            return if is_refuted { ShuntStatus::Infeasible } else { ShuntStatus::Unknown };
        };
        let pulls_are_met = self.allowed.is_some() || effort.pulls == self.lower.pulls;
        if pulls_are_met && effort.cars_moved == self.lower.cars_moved {
            ShuntStatus::Optimal
        } else {
            ShuntStatus::Feasible
        }
    }

    pub(super) fn is_over(&self) -> bool {
        matches!(self.status(), ShuntStatus::Optimal | ShuntStatus::Infeasible)
    }

    pub(super) fn report(&self, control: Control) {
        let cost = |effort: Effort| effort.cost(self.allowed);
        control.report_cost(cost(self.lower), self.effort().map(cost));
    }

    pub(super) fn finish(
        self,
        certificate: Option<PullCertificate>,
        stopped: Option<StopReason>,
    ) -> Shunting {
        let holds = |best: Effort| {
            self.lower.pulls <= best.pulls && self.lower.cars_moved <= best.cars_moved
        };
        assert!(self.effort().is_none_or(holds), "a proved bound exceeds a valid schedule");
        let (status, needed) = (self.status(), self.lower.pulls);
        Shunting {
            status,
            stopped: stopped.filter(|_| !self.is_over()),
            obstacle: (status == ShuntStatus::Infeasible)
                .then_some(Obstacle::TooFewPulls { needed }),
            schedule: self.best,
            lower_bound: self.lower,
            certificate,
        }
    }
}
