//! One walk over the designs of some number of pulls. It accepts trials as simulated annealing does,
//! at a fixed temperature, and shares its work among the methods by their success.

use rand::RngExt;

use super::Rng;
use super::design::Design;
use super::routing::{Routing, rate_for};
use super::trial::{self, Method};
use crate::StopReason;
use crate::run::Meter;

/// The mean rise of energy that a walk accepts from a schedule, in cars moved, and from a routing
/// with a penalty, in cars too many.
const TEMPERATURE: f64 = 1.0;
const STRAINED_TEMPERATURE: f64 = 0.45;
/// Among more groups than this the first falls in proportion. Each group drifts by itself, so that
/// all would never be at their best at once.
const FEW_GROUPS: f64 = 4.0;
/// A gain is at least one car moved, and not only a tie broken.
const GAIN: f64 = 0.5;
/// A walk is stale after the work of about this many trials without a gain, for each change that it
/// could make.
const IDLE_TRIALS_A_CHOICE: u64 = 3;
/// In a large yard most changes are alike, and a new start is what leaves a poor design behind.
const MOST_CHOICES: usize = 40;
/// A walk that goes stale with a penalty may find overflow too cheap. It then raises the penalties
/// by this factor, once. Some of the walks that follow a stale one start so.
const STRICTNESS: f64 = 3.0;
const STARTS_STRICT: f64 = 0.3;
/// What a success adds to its method's share of the work, and what it leaves of earlier ones.
const SUCCESS: f64 = 4.0;
const FADING: f64 = 0.7;

/// What one method has cost and brought.
#[derive(Clone, Copy)]
struct Record {
    method: Method,
    /// Its work, where each unit counts less while it succeeds.
    charged: f64,
    successes: f64,
}

pub(super) struct Walk<'a> {
    pub(super) most_pulls: usize,
    current: Routing<'a>,
    is_strict: bool,
    /// The least energy of this walk, and of all walks so far with as many pulls.
    least: f64,
    least_ever: f64,
    /// The least strain of this walk, and the fewest cars moved without any.
    least_strain: f64,
    fewest_moved: usize,
    /// The work of routing the first design, and the work since `least` last fell.
    first_work: u64,
    idle_work: u64,
    records: [Record; 3],
    /// The last routing without penalty that has not been taken.
    valid: Option<Routing<'a>>,
}

impl<'a> Walk<'a> {
    /// Starts from `routing`, with what the `earlier` walk has learnt.
    pub(super) fn new(
        mut routing: Routing<'a>,
        most_pulls: usize,
        earlier: Option<&Self>,
        rng: &mut Rng,
        meter: &mut Meter,
    ) -> Result<Self, StopReason> {
        let is_strict = earlier.is_some_and(Self::is_stale) && rng.random_bool(STARTS_STRICT);
        if is_strict {
            routing.raise_penalties(STRICTNESS);
        }
        let spent = meter.spent();
        let current = trial::complete(routing, rng, meter)?;
        let (energy, is_valid) = (current.energy(), current.penalty() == 0.0);
        let alike = earlier.filter(|walk| walk.most_pulls == most_pulls);
        let blank = |method| Record { method, charged: 0.0, successes: 0.0 };
        Ok(Self {
            most_pulls,
            is_strict,
            least: energy,
            least_ever: alike.map_or(energy, |walk| walk.least_ever.min(energy)),
            least_strain: current.strain(),
            fewest_moved: if is_valid { current.cars_moved() } else { usize::MAX },
            first_work: (meter.spent() - spent).max(1),
            idle_work: 0,
            records: earlier
                .map_or([Method::Sweep, Method::Repair, Method::Melt].map(blank), |it| it.records),
            valid: is_valid.then(|| current.clone()),
            current,
        })
    }

    pub(super) fn design(&self) -> &Design {
        &self.current.design
    }

    pub(super) fn energy(&self) -> f64 {
        self.current.energy()
    }

    pub(super) fn least_strain(&self) -> f64 {
        self.least_strain
    }

    pub(super) fn take_schedule(&mut self) -> Option<Routing<'a>> {
        self.valid.take()
    }

    /// Whether it has gone without a gain for `times` the work of its start.
    pub(super) fn has_idled(&self, times: u64) -> bool {
        self.idle_work > self.first_work.saturating_mul(times)
    }

    /// Whether it has gone so long without a gain that a new start is the better use of time.
    pub(super) fn is_stale(&self) -> bool {
        let job = self.current.setup.job;
        let choices = job.open.len() * (job.groups.len() + self.most_pulls);
        self.has_idled(IDLE_TRIALS_A_CHOICE * choices.min(MOST_CHOICES) as u64)
    }

    /// Makes one trial, by the method that has had the least of its share of the work.
    pub(super) fn step(&mut self, rng: &mut Rng, meter: &mut Meter) -> Result<(), StopReason> {
        self.records.sort_by(|a, b| a.charged.total_cmp(&b.charged));
        let temperature = match self.current.penalty() > 0.0 {
            true => STRAINED_TEMPERATURE * rate_for(self.most_pulls),
            false => TEMPERATURE * (FEW_GROUPS / self.current.lanes.len() as f64).min(1.0),
        };
        let threshold = self.energy() - temperature * (1.0 - rng.random::<f64>()).ln();
        let (record, spent) = (&mut self.records[0], meter.spent());
        let routing =
            trial::vary(&self.current, self.most_pulls, record.method, threshold, rng, meter)?;
        record.charged += (meter.spent() - spent) as f64 / (1.0 + record.successes);
        self.idle_work += meter.spent() - spent;

        if let Some(routing) = routing {
            self.learn(&routing);
            if routing.energy() <= threshold {
                self.current = routing;
            }
        }
        if self.is_stale() && !self.is_strict && self.current.penalty() > 0.0 {
            self.current.raise_penalties(STRICTNESS);
            (self.is_strict, self.least, self.idle_work) = (true, self.energy(), 0);
        }
        Ok(())
    }

    /// Notes what the trial by the first of the records has found.
    fn learn(&mut self, routing: &Routing<'a>) {
        let (energy, is_valid) = (routing.energy(), routing.penalty() == 0.0);
        if energy < self.least - GAIN {
            (self.least, self.idle_work) = (energy, 0);
        }
        if energy < self.least_ever - GAIN || is_valid && routing.cars_moved() < self.fewest_moved {
            self.least_ever = self.least_ever.min(energy);
            self.records.iter_mut().for_each(|record| record.successes *= FADING);
            self.records[0].successes += SUCCESS;
        }
        self.least_strain = self.least_strain.min(routing.strain());
        if is_valid {
            self.fewest_moved = self.fewest_moved.min(routing.cars_moved());
            self.valid = Some(routing.clone());
        }
    }
}
