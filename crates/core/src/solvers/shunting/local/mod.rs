//! The local search. It finds schedules in yards of any size and with any key, and proves nothing.
//!
//! It walks over [`Design`]s. A trial changes the design a little, routes the cars again by sweeps
//! or by annealing, and is accepted by its energy.

mod annealing;
mod bins;
mod design;
mod lanes;
mod ranging;
mod routing;
mod setup;
mod sweep;
mod trial;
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
use ranging::Ranging;
use routing::Routing;

type Rng = rand::rngs::Xoshiro256PlusPlus;

/// The longest sequence to try. A day of 2,000 cars on 60 tracks takes well under it.
const MOST_PULLS: usize = bins::Pulls::BITS as usize;
/// The pulls that a design may have beyond the best schedule's, where more are allowed. More would
/// stay empty and only make trials slower.
const MOST_ADDED_PULLS: usize = 2;
/// The chance that a stale walk is followed by one from scratch, and not from the best schedule.
const FRESH_START: f64 = 0.8;
/// The chance that such a walk has as many pulls as the best schedule, whatever the goal, since
/// there may be none with fewer.
const AS_MANY_PULLS: f64 = 0.5;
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

pub(super) struct LocalSearch<'a> {
    setup: &'a Setup<'a>,
    goal: Goal,
    rng: Rng,
    /// The best schedule that it knows, with the tracks that its trains take.
    cutoff: Cutoff,
    tracks: usize,
    best: Option<Routing<'a>>,
    /// Whether that came from another search, and has yet to be tried as a start.
    has_news: bool,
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
            has_news: false,
            fewest_pulls: 0,
            ranging: Some(Ranging::FIRST),
            walk: None,
            idle: 0,
            found: None,
        }
    }

    /// The most pulls of a design that can beat the best schedule.
    fn most_pulls(&self) -> usize {
        let most = match (self.cutoff.allowed, self.cutoff.best) {
            (Some(allowed), Some(best)) => allowed.min(best.pulls + MOST_ADDED_PULLS),
            _ => self.cutoff.most_pulls(),
        };
        most.min(MOST_PULLS)
    }

    /// The pulls that serve the goal best.
    fn usual_pulls(&self) -> usize {
        let wants_fewer = self.goal == Goal::FewerPulls
            && self.cutoff.allowed.is_none()
            && self.cutoff.best.is_some();
        let pulls = self.most_pulls().saturating_sub(usize::from(wants_fewer));
        self.ranging.map_or(pulls, |ranging| ranging.pulls.min(pulls)).max(self.fewest_pulls)
    }

    /// Whether `walk` may still find what is wanted.
    fn goes_on(&self, walk: &Walk) -> bool {
        let is_wanted = match self.ranging {
            Some(_) => walk.most_pulls == self.usual_pulls(),
            None => (self.fewest_pulls..=self.most_pulls()).contains(&walk.most_pulls),
        };
        is_wanted && !walk.is_stale()
    }

    /// Starts a walk. It keeps the `earlier` one instead, if that is as good and may go on.
    fn next_walk(
        &mut self,
        earlier: Option<Walk<'a>>,
        meter: &mut Meter,
    ) -> Result<Option<Walk<'a>>, StopReason> {
        let has_news = std::mem::take(&mut self.has_news);
        let was_in_vain =
            !has_news && self.ranging.is_none() && earlier.as_ref().is_some_and(Walk::is_stale);
        let is_fresh = was_in_vain && self.rng.random_bool(FRESH_START);
        let pulls = if is_fresh && self.rng.random_bool(AS_MANY_PULLS) {
            self.most_pulls()
        } else {
            self.usual_pulls()
        };
        let from_best = if is_fresh { None } else { self.shortened_best(pulls) };
        let Some(routing) = from_best.or_else(|| self.in_turn(pulls, earlier.as_ref())) else {
            return Ok(None);
        };
        let walk = Walk::new(routing, pulls, earlier.as_ref(), &mut self.rng, meter)?;
        let is_as_good =
            |it: &Walk| self.goes_on(it) && it.most_pulls == pulls && it.energy() <= walk.energy();
        Ok(earlier.filter(is_as_good).or(Some(walk)))
    }

    /// The best schedule, less a light pull if it has one more than `pulls`.
    fn shortened_best(&mut self, pulls: usize) -> Option<Routing<'a>> {
        let best = self.best.as_ref().filter(|best| best.design.pulls.len() <= pulls + 1)?;
        let (mut variant, tracks) = (Variant::same(&best.design), &best.design.pulls);
        if tracks.len() > pulls {
            let is_owed = |track: usize| {
                let is_only_pull = tracks.iter().filter(|&&it| it == track).count() == 1;
                is_only_pull && self.setup.occupancies[track] == Occupancy::Dirty
            };
            let weight = |&pull: &usize| {
                (is_owed(tracks[pull]), self.rng.random_range(0..=best.cars_in_pull(pull)))
            };
            variant.remove_pull((0..=pulls).min_by_key(weight)?);
        }
        best.carried_to(variant)
    }

    /// Tracks pulled in turn. While it is ranging it keeps the lines of the `earlier` walk.
    fn in_turn(&mut self, pulls: usize, earlier: Option<&Walk>) -> Option<Routing<'a>> {
        let kept = earlier.filter(|_| self.ranging.is_some());
        let mut design =
            kept.map_or_else(|| Design::first(self.setup), |walk| walk.design().clone());
        let is_first_round = self.ranging.is_some_and(Ranging::is_first_round);
        design.pull_in_turn(self.setup, pulls, (!is_first_round).then_some(&mut self.rng));
        Routing::new(self.setup, design, routing::rate_for(pulls))
    }

    /// Keeps `routing`, which has no penalty, if it is a better schedule.
    fn offer(&mut self, routing: &Routing<'a>) {
        let effort = routing.effort();
        let wins_tie = self.cutoff.best == Some(effort) && routing.tracks() < self.tracks;
        if (self.cutoff.admits(effort) || wins_tie)
            && let Some(schedule) = routing.schedule()
        {
            self.cutoff.tighten(Some(effort));
            self.adopt(&schedule);
            self.has_news =
                self.walk.as_ref().is_some_and(|it| it.most_pulls != self.usual_pulls());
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
            self.has_news = true;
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
        self.walk = match self.walk.take() {
            Some(mut walk) if !self.has_news && self.goes_on(&walk) => {
                walk.step(&mut self.rng, meter)?;
                Some(walk)
            }
            earlier => self.next_walk(earlier, meter)?,
        };
        let most_pulls = self.most_pulls();
        let Some(walk) = &mut self.walk else {
            // Its routes take too much memory.
            self.idle = u64::MAX;
            return Ok(());
        };
        self.idle = self.idle.saturating_add(meter.spent() - spent);
        self.ranging = self.ranging.map(|ranging| ranging.after(walk, most_pulls));
        if let Some(routing) = walk.take_schedule() {
            self.ranging = None;
            self.offer(&routing);
        }
        Ok(())
    }
}
