//! One walk over the designs of some number of pulls: an iterated local search.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;

use super::Rng;
use super::annealing::anneal;
use super::design::{Design, Variant};
use super::routing::Routing;
use super::sweep::reroute;
use crate::StopReason;
use crate::run::Meter;

/// The ends that a sweep keeps for each block. A narrow sweep lets more designs be tried.
const WIDTH: usize = 6;
/// The mean rise of energy that a walk accepts from a schedule, and from a routing with a penalty.
const WALK_TEMPERATURE: f64 = 0.7;
const STRAINED_WALK_TEMPERATURE: f64 = 2.0;
/// A walk is stale after about this many trials without a gain for each change that it could make.
const IDLE_TRIALS_A_CHOICE: usize = 20;
/// The chance that a trial only routes the cars again. Melting is too slow to compare designs.
const KEEPS_DESIGN: f64 = 0.1;
const MELT_KEEPS_DESIGN: f64 = 0.7;
/// What a success adds to its method's share of the work, and what it leaves of earlier ones.
const SUCCESS: f64 = 2.0;
const FADING: f64 = 0.7;
/// The share of the overflow's penalty, and the cars moved, that more effort may still save.
const CURABLE_SHARE: f64 = 0.5;
const CURABLE_MOVES: f64 = 2.0;
/// The first temperature and the passes of the annealing that ends a sweep, of a repair, and of the
/// longest melting.
const QUENCH_TEMPERATURE: f64 = 0.3;
const QUENCH_PASSES: usize = 10;
const REPAIR_TEMPERATURE: f64 = 1.5;
const REPAIR_PASSES: usize = 150;
const MELT_TEMPERATURE: f64 = 4.0;
const MOST_MELT_PASSES: usize = 4000;
/// A melting gets one step for so much work done before, so that short runs are not held up by it.
const WORK_FOR_A_MELT_STEP: usize = 60;
/// A gain is at least one car moved, and not only a tie broken.
const GAIN: f64 = 0.5;
/// A trial draws this many groups, and changes the first that is strained.
const FOCUS_DRAWS: usize = 3;
/// The work of drawing and copying a design, and for each lane and each car where the pulls change.
const WORK_A_TRIAL: usize = 500;
const WORK_A_LANE: usize = 8;
const WORK_A_CAR: usize = 16;

/// How a trial routes the cars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    /// Sweeps, which are best where there is room.
    Sweep,
    /// A short and cool annealing of the routes that carry over.
    Repair,
    /// A long annealing from hot, which is best where there is hardly any room.
    Melt,
}
const METHODS: [Method; 3] = [Method::Sweep, Method::Repair, Method::Melt];

/// What one method has cost and brought.
#[derive(Clone, Copy, Default, Debug)]
struct Record {
    /// Its work, where each unit counts less while it succeeds.
    charged: f64,
    /// A fading count of the times that it has lowered the walk's least energy.
    successes: f64,
}

pub(super) struct Walk<'a> {
    pub(super) most_pulls: usize,
    current: Routing<'a>,
    energy: f64,
    /// The least energy of this walk, and of all walks so far with as many pulls.
    least: f64,
    least_ever: f64,
    /// The trials and the work since `least` last fell.
    idle_trials: usize,
    idle_work: u64,
    /// The work of routing the first design.
    first_work: u64,
    records: [Record; METHODS.len()],
    /// The last routing without penalty that has not been taken.
    valid: Option<Routing<'a>>,
}

impl<'a> Walk<'a> {
    /// Starts from `routing`, with what the `earlier` walk has learnt.
    pub(super) fn new(
        mut routing: Routing<'a>,
        most_pulls: usize,
        earlier: Option<Self>,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Self, StopReason> {
        let (spent, unplaced) =
            (meter.spent(), routing.unplaced.iter().positions(|&cars| cars > 0).collect_vec());
        let all = (0..routing.unplaced.len()).collect_vec();
        Trial { routing: &mut routing, threshold: f64::INFINITY, rng, meter }
            .sweep(unplaced, all)?;
        let energy = routing.energy();
        let alike = earlier.as_ref().filter(|walk| walk.most_pulls == most_pulls);
        Ok(Self {
            most_pulls,
            energy,
            least: energy,
            least_ever: alike.map_or(energy, |walk| walk.least_ever.min(energy)),
            idle_trials: 0,
            idle_work: 0,
            first_work: meter.spent() - spent,
            records: earlier.map(|walk| walk.records).unwrap_or_default(),
            valid: (routing.penalty() == 0.0).then(|| routing.clone()),
            current: routing,
        })
    }

    pub(super) fn design(&self) -> &Design {
        &self.current.design
    }

    /// Whether it has gone without a gain for `times` the work of its start.
    pub(super) fn has_idled(&self, times: u64) -> bool {
        self.idle_work > self.first_work.saturating_mul(times)
    }

    pub(super) fn take_schedule(&mut self) -> Option<Routing<'a>> {
        self.valid.take()
    }

    /// Whether it has gone so long without a gain that a new start is the better use of time.
    pub(super) fn is_stale(&self) -> bool {
        let job = self.current.setup.job;
        let choices = job.open.len() * (job.groups.len() + self.most_pulls);
        self.idle_trials > IDLE_TRIALS_A_CHOICE * choices
    }

    /// Makes one trial, by the method that has had the least of its share of the work.
    pub(super) fn step(&mut self, rng: &mut Rng, meter: &mut Meter) -> Result<(), StopReason> {
        let by_charge = |a: &Method, b: &Method| {
            self.records[*a as usize].charged.total_cmp(&self.records[*b as usize].charged)
        };
        let method = METHODS.into_iter().min_by(by_charge).unwrap_or(Method::Sweep);
        let temperature =
            if self.current.penalty() > 0.0 { STRAINED_WALK_TEMPERATURE } else { WALK_TEMPERATURE };
        let threshold = self.energy - temperature * (1.0 - rng.random::<f64>()).ln();
        let spent = meter.spent();
        let routing = self.trial(method, threshold, rng, meter)?;

        let (work, record) = (meter.spent() - spent, &mut self.records[method as usize]);
        record.charged += work as f64 / (1.0 + record.successes);
        (self.idle_trials, self.idle_work) = (self.idle_trials + 1, self.idle_work + work);
        let Some(routing) = routing else { return Ok(()) };
        let energy = routing.energy();
        if energy < self.least - GAIN {
            (self.least, self.idle_trials, self.idle_work) = (energy, 0, 0);
        }
        if energy < self.least_ever - GAIN {
            self.least_ever = energy;
            self.records.iter_mut().for_each(|record| record.successes *= FADING);
            self.records[method as usize].successes += SUCCESS;
        }
        if routing.penalty() == 0.0 {
            self.valid = Some(routing.clone());
        }
        if energy <= threshold {
            (self.current, self.energy) = (routing, energy);
        }
        Ok(())
    }

    fn trial(
        &self,
        method: Method,
        threshold: f64,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Option<Routing<'a>>, StopReason> {
        let (current, setup) = (&self.current, self.current.setup);
        let (groups, cars) = (0..setup.job.groups.len(), setup.job.cars());
        let draws = [(); FOCUS_DRAWS].map(|()| rng.random_range(groups.clone()));
        let is_strained = |&group: &usize| current.unplaced[group] > 0 || current.is_crowded(group);
        let focus = draws.into_iter().find(is_strained).unwrap_or(draws[0]);
        let keeps_design =
            rng.random_bool(if method == Method::Melt { MELT_KEEPS_DESIGN } else { KEEPS_DESIGN });
        let variant = match keeps_design {
            true => Variant::same(&current.design),
            false => Variant::random(setup, &current.design, self.most_pulls, focus, rng),
        };
        meter.spend(cars + WORK_A_TRIAL)?;
        let Some(mut routing) = current.carried_to(variant) else { return Ok(None) };
        let has_new_pulls = routing.design.pulls != current.design.pulls;
        if has_new_pulls {
            meter.spend(
                routing.lanes.iter().map(|it| it.len() * WORK_A_LANE).sum::<usize>()
                    + WORK_A_CAR * cars,
            )?;
        }
        let has_new_line =
            |&group: &usize| routing.design.lines[group] != current.design.lines[group];
        let is_touched = |group: &usize| {
            *group == focus
                || has_new_line(group)
                || routing.unplaced[*group] > current.unplaced[*group]
        };
        let (relined, touched) = (
            groups.clone().filter(has_new_line).collect(),
            groups.clone().filter(is_touched).collect_vec(),
        );
        let concerned =
            if has_new_pulls || keeps_design { groups.collect() } else { touched.clone() };

        let affordable = meter.spent() as usize / (WORK_FOR_A_MELT_STEP * cars);
        let mut trial = Trial { routing: &mut routing, threshold, rng, meter };
        match method {
            Method::Sweep => trial.sweep(touched, concerned)?,
            Method::Repair => {
                trial.reroute(relined)?;
                trial.anneal(&concerned, REPAIR_TEMPERATURE, REPAIR_PASSES)?;
            }
            Method::Melt => {
                trial.reroute(relined)?;
                let all = (0..setup.job.groups.len()).collect_vec();
                trial.anneal(
                    &all,
                    MELT_TEMPERATURE,
                    affordable.clamp(QUENCH_PASSES, MOST_MELT_PASSES),
                )?;
            }
        }
        Ok(Some(routing))
    }
}

/// The routing of one design, under way.
struct Trial<'t, 'a, 'm> {
    routing: &'t mut Routing<'a>,
    /// Only an energy below this is accepted.
    threshold: f64,
    rng: &'t mut Rng,
    meter: &'t mut Meter<'m>,
}

impl Trial<'_, '_, '_> {
    /// Routes `groups` afresh, in a random order.
    fn reroute(&mut self, mut groups: Vec<usize>) -> Result<(), StopReason> {
        groups.shuffle(self.rng);
        groups.iter().for_each(|&group| self.routing.clear(group));
        groups.iter().try_for_each(|&group| reroute(self.routing, group, WIDTH, self.meter))
    }

    fn anneal(&mut self, groups: &[usize], hottest: f64, passes: usize) -> Result<(), StopReason> {
        anneal(self.routing, groups, hottest, passes, self.rng, self.meter)
    }

    /// Whether more effort may bring the energy down to the threshold.
    fn is_promising(&self) -> bool {
        self.routing.energy() - CURABLE_SHARE * self.routing.bins.penalty()
            < self.threshold + CURABLE_MOVES
    }

    /// Routes the `touched` groups afresh, lets each of the `concerned` give way where a bin
    /// overflows, and takes the small gains that are left.
    fn sweep(&mut self, touched: Vec<usize>, mut concerned: Vec<usize>) -> Result<(), StopReason> {
        self.reroute(touched)?;
        concerned.shuffle(self.rng);
        for &group in concerned.iter().filter(|_| concerned.len() > 1) {
            if self.is_promising() && self.routing.is_crowded(group) {
                let before = self.routing.clone();
                self.reroute(vec![group])?;
                if self.routing.energy() > before.energy() {
                    *self.routing = before;
                }
            }
        }
        if self.is_promising() {
            self.anneal(&concerned, QUENCH_TEMPERATURE, QUENCH_PASSES)
        } else {
            Ok(())
        }
    }
}
