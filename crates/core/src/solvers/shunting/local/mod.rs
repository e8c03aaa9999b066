//! The local search. It finds schedules in yards of any size and with any key, and proves nothing.
//!
//! It walks over [`Design`]s. A trial changes the design a little, routes the cars again by sweeps
//! or by annealing, and is accepted by its energy.

mod annealing;
mod bins;
mod design;
mod lanes;
mod routing;
mod setup;
mod sweep;
mod walk;

pub(super) use setup::Setup;
use walk::Walk;

use super::incumbent::{self, Cutoff, Incumbent};
use super::search::Search;
use super::standing::Occupancy;
use crate::run::Meter;
use crate::{Schedule, StopReason};
use design::{Design, Variant};
use rand::{RngExt, SeedableRng};
use routing::Routing;

type Rng = rand::rngs::Xoshiro256PlusPlus;

/// The longest sequence to try. A day of 2,000 cars on 60 tracks takes well under it.
const MOST_PULLS: usize = bins::Pulls::BITS as usize;
/// The pulls that a design may have beyond the best schedule's, where more are allowed. More would
/// stay empty and only make trials slower.
const MOST_ADDED_PULLS: usize = 2;
/// The patience of the first round of ranging, and its factor from round to round.
const FIRST_PATIENCE: u64 = 3;
const PATIENCE_GROWTH: u64 = 4;
/// The chance that a stale walk is followed by one from scratch, and not from the best schedule.
const FRESH_START: f64 = 0.5;
/// The work for each car after which a search that finds nothing better rests, and the most in all:
/// some seconds for a hundred cars.
const IDLE_WORK_A_CAR: u64 = 1 << 24;
const MOST_IDLE_WORK: u64 = 1 << 33;

/// With up to this many cars an exact search is likely to end. The budget then halves each time
/// that the work without a better schedule doubles, from some milliseconds on.
const MOST_SMALL_CARS: usize = 20;
const SMALL_IDLE_WORK: u64 = 1 << 18;
const MOST_HALVINGS: u32 = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// A schedule with fewer pulls than the best, while there may be one.
    FewerPulls,
    /// One that moves fewer cars.
    FewerCars,
}

/// The first schedule may have far too many pulls to start from. So until some search has found
/// another, short walks try a third more pulls each time, in rounds that grow more patient.
#[derive(Clone, Copy)]
struct Ranging {
    pulls: usize,
    /// A walk ends once it has gone without a gain for this many times the work of its start.
    patience: u64,
}

pub(super) struct LocalSearch<'a> {
    setup: &'a Setup<'a>,
    goal: Goal,
    rng: Rng,
    /// The best schedule that it knows, with the tracks that its trains take.
    cutoff: Cutoff,
    tracks: usize,
    best: Option<Routing<'a>>,
    /// No schedule has fewer pulls.
    fewest_pulls: usize,
    ranging: Option<Ranging>,
    walk: Option<Walk<'a>>,
    /// The work since the best schedule last changed.
    idle: u64,
    found: Option<Schedule>,
}

impl<'a> LocalSearch<'a> {
    pub(super) fn new(setup: &'a Setup<'a>, goal: Goal, seed: u64) -> Self {
        Self {
            setup,
            goal,
            rng: Rng::seed_from_u64(seed.wrapping_mul(2).wrapping_add(goal as u64)),
            cutoff: Cutoff { allowed: None, best: None },
            tracks: usize::MAX,
            best: None,
            fewest_pulls: 0,
            ranging: Some(Ranging { pulls: 0, patience: FIRST_PATIENCE }),
            walk: None,
            idle: 0,
            found: None,
        }
    }

    /// The most pulls of a design that serves the goal.
    fn most_pulls(&self) -> usize {
        let most = match (self.cutoff.allowed, self.cutoff.best) {
            (Some(allowed), Some(best)) => allowed.min(best.pulls + MOST_ADDED_PULLS),
            (None, Some(best))
                if self.goal == Goal::FewerPulls && best.pulls > self.fewest_pulls =>
            {
                best.pulls - 1
            }
            _ => self.cutoff.most_pulls(),
        };
        most.min(MOST_PULLS)
    }

    /// A design to walk from with at most `pulls` pulls: the best schedule's, less its lightest
    /// pulls, or else tracks pulled in turn.
    fn start(&mut self, pulls: usize) -> Option<Routing<'a>> {
        let is_near = |best: &&Routing| best.design.pulls.len() <= pulls + 1;
        let is_fresh = self.walk.as_ref().is_some_and(|it| it.most_pulls == pulls)
            && self.rng.random_bool(FRESH_START);
        if let Some(best) = self.best.as_ref().filter(is_near).filter(|_| !is_fresh) {
            let mut variant = Variant::same(&best.design);
            if best.design.pulls.len() > pulls {
                let is_owed = |pull: usize| {
                    let track = best.design.pulls[pull];
                    self.setup.occupancies[track] == Occupancy::Dirty
                        && best.design.pulls.iter().filter(|&&it| it == track).count() == 1
                };
                let weight = |&pull: &usize| {
                    (is_owed(pull), self.rng.random_range(0..=best.cars_in_pull(pull)))
                };
                variant.remove_pull((0..=pulls).min_by_key(weight)?);
            }
            return best.carried_to(variant);
        }
        let mut design = match self.walk.as_ref().filter(|_| self.ranging.is_some()) {
            Some(walk) => walk.design().clone(),
            None => Design::first(self.setup),
        };
        let pulls = self.cutoff.best.map_or(pulls, |best| pulls.min(best.pulls));
        design.pull_in_turn(self.setup, pulls, &mut self.rng);
        Routing::new(self.setup, design)
    }

    /// Keeps `routing` if it is a better schedule.
    fn offer(&mut self, routing: &Routing<'a>) {
        let effort = routing.effort();
        let wins_tie = self.cutoff.best == Some(effort) && routing.tracks() < self.tracks;
        if routing.penalty() == 0.0
            && (self.cutoff.admits(effort) || wins_tie)
            && let Some(schedule) = routing.schedule()
        {
            self.cutoff.tighten(Some(effort));
            self.adopt(&schedule);
            self.found = Some(schedule);
        }
    }

    fn adopt(&mut self, schedule: &Schedule) {
        let is_short = schedule.effort().pulls <= MOST_PULLS;
        self.best = is_short.then(|| Routing::of(self.setup, schedule)).flatten();
        (self.tracks, self.idle) = (incumbent::tracks(schedule), 0);
    }
}

impl Search for LocalSearch<'_> {
    fn take_schedule(&mut self) -> Option<Schedule> {
        self.found.take()
    }

    fn follow(&mut self, incumbent: &Incumbent) {
        self.fewest_pulls = incumbent.lower().pulls;
        let is_news = |best: &&Schedule| {
            Some(best.effort()) != self.cutoff.best || incumbent::tracks(best) != self.tracks
        };
        if let Some(best) = incumbent.best().filter(is_news) {
            self.ranging.take_if(|_| self.walk.is_some());
            self.adopt(best);
        }
        self.cutoff = incumbent.cutoff();
    }

    fn has_work(&self) -> bool {
        let patience = (self.setup.job.cars() as u64 * IDLE_WORK_A_CAR).min(MOST_IDLE_WORK);
        self.idle < patience && self.fewest_pulls <= self.most_pulls()
    }

    fn halvings(&self) -> u32 {
        let is_small = self.setup.job.cars() <= MOST_SMALL_CARS;
        u32::from(is_small) * (self.idle / SMALL_IDLE_WORK + 1).ilog2().min(MOST_HALVINGS)
    }

    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let spent = meter.spent();
        let pulls = self
            .ranging
            .map_or(usize::MAX, |it| it.pulls)
            .max(self.fewest_pulls)
            .min(self.most_pulls());
        let goes_on = |walk: &Walk| walk.most_pulls == pulls && !walk.is_stale();
        let mut walk = match self.walk.take_if(|walk| goes_on(walk)) {
            Some(mut walk) => {
                walk.step(&mut self.rng, meter)?;
                walk
            }
            None => {
                let Some(routing) = self.start(pulls) else {
                    self.idle = u64::MAX;
                    return Ok(());
                };
                Walk::new(routing, pulls, self.walk.take(), &mut self.rng, meter)?
            }
        };
        self.idle = self.idle.saturating_add(meter.spent() - spent);
        let valid = walk.take_schedule();
        if let Some(Ranging { patience, .. }) =
            self.ranging.filter(|it| walk.has_idled(it.patience))
        {
            self.ranging = Some(match pulls < self.most_pulls() {
                true => Ranging { pulls: pulls + 1 + pulls / 3, patience },
                false => Ranging { pulls: 0, patience: PATIENCE_GROWTH * patience },
            });
        }
        self.walk = Some(walk);
        if let Some(routing) = valid {
            self.ranging = None;
            self.offer(&routing);
        }
        Ok(())
    }
}
