//! The local search over sequences of pulls. It finds schedules, and proves nothing.

use itertools::Itertools;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::incumbent::Standing;
use super::lagrangian::network::{MOVE, NEVER};
use super::lagrangian::relaxation::Multipliers;
use super::lagrangian::space::Space;
use super::neighbours::{self, Candidate};
use super::portfolio::Stepwise;
use super::routes::Sequence;
use super::trial;
use crate::run::Meter;
use crate::{Effort, Schedule, StopReason};

/// The longest sequence to try. A day of 2,000 cars on 60 tracks takes well under half of it.
const MOST_PULLS: usize = 256;
/// How many of the best schedule's lightest pulls to try to do without.
const PULLS_TO_DROP: usize = 2;
/// Each failed trial makes the current score this much easier to beat, so a lucky one fades.
const FADING: i64 = MOVE / 16;
/// The trials without a better schedule after which a climber rests.
const MOST_FAILURES: u32 = 3000;
/// The same for a scout, whose work the others take over.
const MOST_SCOUT_FAILURES: u32 = 100;
/// The pulls that a sequence may have beyond the best schedule's, where more are allowed. More
/// would stay empty and only make trials slower.
const MOST_ADDED_PULLS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Goal {
    /// As [`Goal::FewerPulls`], but first and briefly, in a space where trials are quick.
    Scouting,
    /// A schedule with fewer pulls than the best, or any that is allowed.
    FewerPulls,
    /// One that moves fewer cars.
    FewerCars,
}

pub(super) struct Climber<'a> {
    space: &'a Space<'a>,
    /// The tracks to pull in turn, and the homes that end that list.
    cycle: &'a [usize],
    homes: &'a [usize],
    goal: Goal,
    rng: ChaCha8Rng,
    /// The best schedule's work when the climber last looked.
    known: Option<Effort>,
    /// The pulls of the sequences being tried; `None` while there is nothing to look for.
    pulls: Option<usize>,
    /// The goal is a schedule with fewer pulls than this.
    too_many: usize,
    /// Pulling in turn has failed below this many pulls.
    untried: usize,
    /// Sequences to try before any variation.
    waiting: Vec<Candidate>,
    /// The sequence to vary, and its score.
    current: Option<(Candidate, i64)>,
    /// The multipliers of the last trial.
    warm: Multipliers,
    pub(super) failures: u32,
    pub(super) found: Option<Schedule>,
}

impl<'a> Climber<'a> {
    pub(super) fn new(
        space: &'a Space<'a>,
        cycle: &'a [usize],
        homes: &'a [usize],
        goal: Goal,
        seed: u64,
    ) -> Self {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        rng.set_stream(goal as u64);
        Self {
            space,
            cycle,
            homes,
            goal,
            rng,
            known: None,
            pulls: None,
            too_many: 0,
            untried: 0,
            waiting: Vec::new(),
            current: None,
            warm: Multipliers::new(&space.layouts, 0),
            failures: 0,
            found: None,
        }
    }

    /// Whether it is still looking for the pulls at which pulling in turn begins to work.
    pub(super) fn is_ranging(&self) -> bool {
        self.goal != Goal::FewerCars
            && self.has_work()
            && self.pulls.is_some_and(|pulls| pulls + 1 < self.too_many)
    }

    /// Catches up with what all searches have found.
    pub(super) fn follow(&mut self, standing: &Standing) {
        let (effort, lower) = (standing.effort(), standing.lower());
        let too_many = match (self.goal, standing.allowed(), effort) {
            (Goal::Scouting | Goal::FewerPulls, None, best) => {
                best.map_or(usize::MAX, |best| best.pulls)
            }
            (Goal::Scouting | Goal::FewerPulls, Some(allowed), None) => allowed + 1,
            (Goal::FewerCars, allowed, Some(best)) if best.cars_moved > lower.cars_moved => {
                allowed.unwrap_or(best.pulls).min(best.pulls + MOST_ADDED_PULLS) + 1
            }
            _ => 0,
        };
        let too_many = too_many.min(MOST_PULLS + 1);
        let is_news =
            too_many != self.too_many || self.goal == Goal::FewerCars && effort != self.known;
        (self.known, self.too_many) = (effort, too_many);
        self.untried = self.untried.max(lower.pulls);
        let is_out_of_reach =
            self.goal == Goal::FewerCars && effort.is_some_and(|e| e.pulls > MOST_PULLS);
        if too_many <= lower.pulls || is_out_of_reach {
            self.pulls = None;
        } else if is_news {
            self.failures = 0;
            self.restart(standing.best());
        }
    }

    fn restart(&mut self, best: Option<&Schedule>) {
        self.waiting.clear();
        let own = self.current.take().map(|(candidate, _)| candidate);
        let Some(best) = best.filter(|best| best.effort().pulls <= self.too_many) else {
            return self.range();
        };
        let start = self.candidate(Sequence::of(best));
        if self.goal == Goal::FewerCars {
            self.pulls = Some(self.too_many - 1);
            let start = own.filter(|own| own.sequence == start.sequence).unwrap_or(start);
            self.current = Some((start.clone(), best.effort().cars_moved as i64 * MOVE));
            return self.waiting.push(start);
        }
        self.range();
        if !self.is_ranging() {
            let lightest =
                (0..self.too_many).sorted_by_key(|&pull| best.humps()[pull + 1].cars.len());
            for pull in lightest.take(PULLS_TO_DROP) {
                let mut shorter = start.clone();
                shorter.remove(pull);
                self.waiting.push(shorter);
            }
        }
    }

    /// Moves on to the next number of pulls: a third more than have failed, but no further than
    /// halfway to those that are known to work.
    fn range(&mut self) {
        let untried = self.untried.min(self.too_many - 1);
        let pulls = (untried + untried / 3).min(untried.midpoint(self.too_many - 1));
        let sequences = neighbours::in_turn(self.cycle, self.homes, pulls).into_iter().rev();
        self.waiting = sequences.map(|sequence| self.candidate(sequence)).collect();
        (self.pulls, self.current) = (Some(pulls), None);
    }

    fn candidate(&self, sequence: Sequence) -> Candidate {
        let mut multipliers = self.warm.clone();
        // Late pulls are alike from one sequence to the next, so the prices align at the end.
        multipliers.prices.reverse();
        multipliers.prices.resize(sequence.pulls.len(), [0.0; 2]);
        multipliers.prices.reverse();
        Candidate { sequence, multipliers }
    }
}

impl Stepwise for Climber<'_> {
    fn has_work(&self) -> bool {
        let most = if self.goal == Goal::Scouting { MOST_SCOUT_FAILURES } else { MOST_FAILURES };
        self.pulls.is_some() && self.failures < most && self.found.is_none()
    }

    /// Makes one trial.
    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason> {
        let Some(pulls) = self.pulls else { return Ok(()) };
        let mut candidate = match (self.waiting.pop(), &self.current) {
            (Some(candidate), _) => candidate,
            (None, Some((current, _))) if !self.is_ranging() => {
                let mut candidate = current.clone();
                candidate.vary(self.space.job, pulls, &mut self.rng);
                candidate
            }
            (None, _) => {
                self.untried = pulls + 1;
                self.range();
                return Ok(());
            }
        };
        let ceiling = match &self.current {
            _ if self.is_ranging() => self.space.too_much(&candidate.sequence),
            current => current.as_ref().map_or(NEVER, |(_, score)| score + 1),
        };
        let Candidate { sequence, multipliers } = &mut candidate;
        let trial = trial::run(self.space, sequence, multipliers, ceiling, meter)?;

        self.failures += 1;
        if !self.warm.is_warm {
            self.warm.clone_from(&candidate.multipliers);
        }
        if trial.score < ceiling && (self.goal != Goal::FewerCars || trial.schedule.is_some()) {
            self.warm.clone_from(&candidate.multipliers);
            self.current = Some((candidate, trial.score));
        } else if let Some((_, score)) = &mut self.current {
            *score += FADING;
        }
        let is_better = |effort: Effort| match self.known {
            Some(best) if self.goal == Goal::FewerCars => effort.cars_moved < best.cars_moved,
            _ => true,
        };
        self.found = trial.schedule.filter(|schedule| is_better(schedule.effort()));
        Ok(())
    }
}
