//! The best schedule and the best bounds of a run, closing in on each other.

use crate::run::Control;
use crate::{Effort, Obstacle, PullCertificate, Schedule, ShuntStatus, Shunting, StopReason, Yard};

/// What a schedule must beat to be of interest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Cutoff {
    /// The pulls allowed; `None` asks for the fewest.
    pub(super) allowed: Option<usize>,
    pub(super) best: Option<Effort>,
}

impl Cutoff {
    /// A schedule with `pulls` pulls is better exactly if it moves fewer cars than this.
    pub(super) fn cars(self, pulls: usize) -> usize {
        match (self.allowed, self.best) {
            (Some(allowed), _) if pulls > allowed => 0,
            (_, None) => usize::MAX,
            (Some(_), Some(best)) => best.cars_moved + usize::from(pulls < best.pulls),
            (None, Some(best)) if pulls < best.pulls => usize::MAX,
            (None, Some(best)) if pulls == best.pulls => best.cars_moved,
            (None, Some(_)) => 0,
        }
    }

    /// The most pulls that a better schedule can have. It moves a car in each.
    pub(super) fn most_pulls(self) -> usize {
        match (self.allowed, self.best) {
            (Some(allowed), Some(best)) => allowed.min(best.cars_moved.saturating_sub(1)),
            (allowed, best) => allowed.or(best.map(|best| best.pulls)).unwrap_or(Yard::MAX_PULLS),
        }
    }

    pub(super) fn admits(self, effort: Effort) -> bool {
        effort.cars_moved < self.cars(effort.pulls)
    }

    /// Takes `effort` as the best, if it is better.
    pub(super) fn tighten(&mut self, effort: Option<Effort>) {
        self.best = effort.filter(|&effort| self.admits(effort)).or(self.best);
    }
}

/// What is still open once the best schedule is optimal.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Tie {
    /// One with fewer pulls may move as few cars.
    Pulls,
    /// One of the same work may leave the trains on fewer tracks.
    Tracks,
}

/// What every search of shunting improves.
pub(super) struct Incumbent {
    allowed: Option<usize>,
    best: Option<Schedule>,
    lower: Effort,
    /// No schedule with fewer pulls than this beats the best.
    unsettled: usize,
    /// An optimal schedule leaves the trains on at least this many tracks.
    fewest_tracks: usize,
    /// The same, if it has no pull.
    fewest_tracks_without_pulls: usize,
    /// Why there is no schedule of any length.
    obstacle: Option<Obstacle>,
}

/// The tracks on which the trains of `schedule` end.
pub(super) fn tracks(schedule: &Schedule) -> usize {
    schedule.departures().iter().map(|departure| departure.tracks.len()).sum()
}

impl Incumbent {
    pub(super) fn new(allowed: Option<usize>) -> Self {
        let lower = Effort::default();
        Self {
            allowed,
            best: None,
            lower,
            unsettled: 0,
            fewest_tracks: 0,
            fewest_tracks_without_pulls: 0,
            obstacle: None,
        }
    }

    pub(super) fn best(&self) -> Option<&Schedule> {
        self.best.as_ref()
    }

    pub(super) fn lower(&self) -> Effort {
        self.lower
    }

    pub(super) fn cutoff(&self) -> Cutoff {
        Cutoff { allowed: self.allowed, best: self.best.as_ref().map(Schedule::effort) }
    }

    /// The fewest pulls with which a better schedule may exist.
    pub(super) fn unsettled(&self) -> usize {
        self.unsettled
    }

    /// The most pulls of the schedules for which the bound on cars moved must hold.
    pub(super) fn horizon(&self) -> usize {
        self.allowed.unwrap_or_else(|| self.cutoff().most_pulls())
    }

    /// Keeps `schedule` if it is allowed and better, or as good and on fewer tracks.
    pub(super) fn offer(&mut self, schedule: Schedule) {
        let wins_tie = |best: &Schedule| {
            best.effort() == schedule.effort() && tracks(&schedule) < tracks(best)
        };
        if self.cutoff().admits(schedule.effort()) || self.best.as_ref().is_some_and(wins_tie) {
            self.best = Some(schedule);
            self.settle_below(0);
        }
    }

    /// Records that no schedule with fewer than `pulls` pulls beats the best.
    pub(super) fn settle_below(&mut self, pulls: usize) {
        self.unsettled = self.unsettled.max(pulls);
        let cutoff = self.cutoff();
        match cutoff.best {
            None => self.raise_pulls(self.unsettled),
            Some(best) if self.allowed.is_none() => {
                self.raise_pulls(self.unsettled.min(best.pulls))
            }
            Some(_) => {}
        }
        if let Some(best) = cutoff.best.filter(|_| self.unsettled > cutoff.most_pulls()) {
            self.raise_cars_moved(best.cars_moved);
        }
    }

    /// Records that no schedule has fewer than `pulls` pulls.
    pub(super) fn raise_pulls(&mut self, pulls: usize) {
        self.lower.pulls = self.lower.pulls.max(pulls);
        self.unsettled = self.unsettled.max(pulls);
        // An empty pull can be left out.
        self.raise_cars_moved(pulls);
    }

    /// The bound must hold up to the [`Self::horizon`], which never grows.
    pub(super) fn raise_cars_moved(&mut self, cars: usize) {
        self.lower.cars_moved = self.lower.cars_moved.max(cars);
    }

    pub(super) fn raise_tracks(&mut self, tracks: usize) {
        self.fewest_tracks = self.fewest_tracks.max(tracks);
    }

    pub(super) fn raise_tracks_without_pulls(&mut self, tracks: usize) {
        self.fewest_tracks_without_pulls = self.fewest_tracks_without_pulls.max(tracks);
    }

    /// Records that there is no schedule, however many pulls it has.
    pub(super) fn refute(&mut self, obstacle: Obstacle) {
        self.obstacle.get_or_insert(obstacle);
    }

    pub(super) fn status(&self) -> ShuntStatus {
        let Some(effort) = self.cutoff().best else {
            let is_refuted = self.obstacle.is_some()
                || self.allowed.is_some_and(|allowed| allowed < self.lower.pulls);
            return if is_refuted { ShuntStatus::Infeasible } else { ShuntStatus::Unknown };
        };
        let pulls_are_met = self.allowed.is_some() || effort.pulls == self.lower.pulls;
        if pulls_are_met && effort.cars_moved == self.lower.cars_moved {
            ShuntStatus::Optimal
        } else {
            ShuntStatus::Feasible
        }
    }

    pub(super) fn is_proved(&self) -> bool {
        matches!(self.status(), ShuntStatus::Optimal | ShuntStatus::Infeasible)
    }

    pub(super) fn tie(&self) -> Option<Tie> {
        let best = self.best.as_ref().filter(|_| self.is_proved())?;
        if self.unsettled < best.effort().pulls {
            Some(Tie::Pulls)
        } else {
            let unpulled =
                if best.effort().pulls == 0 { self.fewest_tracks_without_pulls } else { 0 };
            (tracks(best) > self.fewest_tracks.max(unpulled)).then_some(Tie::Tracks)
        }
    }

    pub(super) fn report(&self, control: Control) {
        let cost = |effort: Effort| effort.cost(self.allowed);
        control.report_cost(cost(self.lower), self.cutoff().best.map(cost));
    }

    pub(super) fn finish(
        self,
        certificate: Option<PullCertificate>,
        stopped: Option<StopReason>,
    ) -> Shunting {
        let holds = |best: Effort| {
            self.obstacle.is_none()
                && self.lower.pulls <= best.pulls
                && self.lower.cars_moved <= best.cars_moved
        };
        assert!(self.cutoff().best.is_none_or(holds), "a proved bound exceeds a valid schedule");
        let (status, needed) = (self.status(), self.lower.pulls);
        let too_few =
            (status == ShuntStatus::Infeasible).then_some(Obstacle::TooFewPulls { needed });
        let is_bounded = self.obstacle.is_none();
        Shunting {
            status,
            stopped: stopped.filter(|_| !self.is_proved()),
            obstacle: self.obstacle.or(too_few),
            schedule: self.best,
            lower_bound: if is_bounded { self.lower } else { Effort::default() },
            certificate: certificate.filter(|_| is_bounded),
        }
    }
}
