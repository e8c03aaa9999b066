//! One attempt at a plan after another: belief propagation, then a short repair of its guess.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::belief::{Beliefs, Reinforcement};
use super::context::{Context, QUANTUM};
use super::fractional::Fractional;
use super::repair::{Repair, Tuning};
use crate::Destination;

/// Shortlists take these breadths in turn. Each train has its own best, mostly among the first two.
const BREADTHS: [f32; 4] = [0.35, 0.6, 0.2, 1.0];
/// The rate of reinforcement in the first attempt, which is enough where plans are many. It falls with the root
/// of the attempts to the least, since slow attempts do better where plans are few.
const FIRST_RATE: f32 = 0.016;
const LEAST_RATE: f32 = 0.001;
/// With less noise attempts repeat each other, and with more they lose the trail.
const NOISE: std::ops::Range<f32> = 0.3..1.8;
/// A guess that fails is mostly either a few moves from a plan or far from any. So its repair is
/// of the most general tuning, and gets only this fraction of the work that the guess took.
const REPAIR_TUNING: Tuning = Tuning { breadth: 0.25, excess_cost: 5.0, tenure: 2 };
const REPAIR_FRACTION: u64 = 8;
/// The work for each position of making a shortlist.
const LISTING_WORK: u64 = 12;
/// A shortlist is renewed once it has served for this many times the work of making it.
const LIST_LIFE: u64 = 4;

enum Stage {
    Idle,
    Believing,
    /// With the steps that are left.
    Repairing(Box<Repair>, u64),
}

pub(super) struct BeliefSearch<'a> {
    context: Context<'a>,
    pub(super) tracks: usize,
    beliefs: Option<Beliefs>,
    stage: Stage,
    /// The work that may be done, the work done, and the point at which to renew the shortlist.
    allowance: u64,
    done: u64,
    renewal: u64,
    lists: usize,
    attempts: u64,
    rng: ChaCha8Rng,
}

impl<'a> BeliefSearch<'a> {
    pub(super) fn new(context: Context<'a>, tracks: usize, rng: ChaCha8Rng) -> Self {
        Self {
            context,
            tracks,
            beliefs: None,
            stage: Stage::Idle,
            allowance: 0,
            done: 0,
            renewal: 0,
            lists: 0,
            attempts: 0,
            rng,
        }
    }

    /// Goes on for `work`, less what earlier calls overran. Returns an order if it finds a plan.
    pub(super) fn run(
        &mut self,
        fractional: &Fractional,
        work: u64,
        halted: &dyn Fn() -> bool,
    ) -> Option<Vec<Destination>> {
        let Context { circle, arch, .. } = self.context;
        self.allowance += work;
        while self.done < self.allowance && !halted() {
            match (&mut self.stage, &mut self.beliefs) {
                (Stage::Believing, Some(beliefs)) => {
                    let before = beliefs.work();
                    let is_sure = beliefs.run(QUANTUM, arch);
                    self.done += beliefs.work() - before;
                    if is_sure {
                        let (guess, work) = (beliefs.choice(circle), beliefs.work());
                        self.begin_repair(fractional, guess, work / REPAIR_FRACTION);
                    }
                }
                (Stage::Repairing(repair, left), _) => {
                    let steps = QUANTUM.div_ceil(repair.cost()).min(*left);
                    if let Some(order) = repair.run(circle, steps, arch) {
                        return Some(order);
                    }
                    self.done += steps * repair.cost();
                    *left -= steps;
                    if *left == 0 {
                        self.stage = Stage::Idle;
                    }
                }
                _ => self.begin_attempt(fractional),
            }
        }
        None
    }

    fn listing_work(&self) -> u64 {
        LISTING_WORK * self.context.circle.positions() as u64
    }

    fn begin_attempt(&mut self, fractional: &Fractional) {
        let listing = self.listing_work();
        self.beliefs.take_if(|_| self.done > self.renewal);
        let beliefs = self.beliefs.get_or_insert_with(|| {
            let breadth = BREADTHS[self.lists % BREADTHS.len()];
            self.lists += 1;
            self.done += listing;
            self.renewal = self.done + LIST_LIFE * listing;
            Beliefs::new(self.context.circle, fractional, self.tracks, breadth)
        });
        self.attempts += 1;
        let rate = (FIRST_RATE / (self.attempts as f32).sqrt()).max(LEAST_RATE);
        beliefs.restart(Reinforcement { rate, noise: self.rng.random_range(NOISE) }, &mut self.rng);
        self.stage = Stage::Believing;
    }

    fn begin_repair(&mut self, fractional: &Fractional, guess: Vec<u32>, work: u64) {
        let (circle, rng) = (self.context.circle, ChaCha8Rng::from_rng(&mut self.rng));
        let repair =
            Repair::new(circle, &fractional.weights, guess, self.tracks, REPAIR_TUNING, rng);
        let steps = work.div_ceil(repair.cost());
        self.stage = Stage::Repairing(Box::new(repair), steps);
        self.done += self.listing_work();
    }
}
