//! Shares the time among the bound, the repair searches and the exact search.
//!
//! The run goes in *epochs*. Each gives every task a budget counted in work and not in time, and
//! reads their results in a fixed order. So threads change how long an epoch takes, and never
//! what it finds.

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::circle::{Circle, Weights};
use super::game::Game;
use super::repair::{Advice, Style};
use super::task::{Task, Walker};
use super::tree::{Tree, Verdict};
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Race;
use crate::{Certificate, StopReason};

/// Epochs grow to this much work a task, some tens of milliseconds.
const LONGEST_EPOCH: u64 = 1 << 24;
/// Below this much work a task, starting a thread costs more than it saves.
const WORTH_A_THREAD: u64 = 1 << 18;
/// The rounds of the bound in the first epoch, which settle most small trains.
const FIRST_ROUNDS: u64 = 32;
/// Repair searches take these in turn. Narrow shortlists find most plans soonest, and the wide
/// ones see to the rest; short tenures suit large destinations, and long ones small.
const STYLES: [Style; 9] = [
    Style { breadth: 0.25, thrift: 5.0, tenure: 3 },
    Style { breadth: 0.1, thrift: 4.0, tenure: 2 },
    Style { breadth: 0.4, thrift: 5.0, tenure: 3 },
    Style { breadth: 0.07, thrift: 6.0, tenure: 1 },
    Style { breadth: 1.0, thrift: 5.0, tenure: 3 },
    Style { breadth: 0.1, thrift: 8.0, tenure: 1 },
    Style { breadth: 0.15, thrift: 3.0, tenure: 2 },
    Style { breadth: 0.07, thrift: 4.0, tenure: 1 },
    Style { breadth: 4.0, thrift: 2.0, tenure: 4 },
];

pub(super) struct Search<'a> {
    problem: &'a Problem<'a>,
    circle: &'a Circle<'a>,
    race: &'a mut Race,
    control: Control<'a>,
    game: Game,
    advice: Advice,
    /// What the last epoch added to the value of the weights.
    rise: f64,
    walkers: [Option<Walker>; 2],
    tree: Option<Tree<'a>>,
    /// The number of random streams handed out.
    streams: u64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        circle: &'a Circle<'a>,
        race: &'a mut Race,
        control: Control<'a>,
    ) -> Self {
        let advice = Advice { weights: Weights::trivial(circle), shares: Vec::new() };
        let game = Game::new(circle);
        Self {
            problem,
            circle,
            race,
            control,
            game,
            advice,
            rise: 0.0,
            walkers: [None, None],
            tree: None,
            streams: 0,
        }
    }

    pub(super) fn run(&mut self, allowance: u64) -> Result<(), StopReason> {
        let first = FIRST_ROUNDS * self.game.cost();
        let (mut work, mut spent) = (first, 0);
        while !self.race.is_over() && spent < allowance {
            self.control.report_bounds(self.race.lower(), self.race.upper());
            self.control.check()?;
            spent += work;
            self.staff(work, spent);
            self.epoch(work);
            work = (work + work / 4).min(LONGEST_EPOCH.max(first));
        }
        Ok(())
    }

    /// How far the weights are from ruling out the target, in tracks.
    fn slack(&self) -> f64 {
        self.race.target() as f64 - self.advice.weights.value()
    }

    fn stream(&mut self) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.control.seed());
        rng.set_stream(self.streams);
        self.streams += 1;
        rng
    }

    /// Sets up the searches for the next epoch, and retires those that have had their turn.
    fn staff(&mut self, work: u64, spent: u64) {
        let rounds = self.game.rounds();
        if rounds == 0 {
            return;
        }
        let (target, upper) = (self.race.target(), self.race.upper());
        // While the bound still climbs past the target, a search for the target is wasted.
        let settled = rounds > 500 || self.rise * 0.3 <= self.slack() + 1e-9;
        let aims =
            [settled.then_some(target), (work >= WORTH_A_THREAD).then_some(target.midpoint(upper))];
        for (index, aim) in aims.into_iter().enumerate() {
            if self.walkers[index]
                .as_ref()
                .is_none_or(|walker| walker.life == 0 || Some(walker.tracks) != aim)
            {
                self.walkers[index] = aim.map(|tracks| {
                    let mut style = STYLES[self.streams as usize % STYLES.len()];
                    // Early weights are too rough to be followed closely.
                    style.thrift *= (rounds as f32 / 400.0).min(1.0);
                    let life = work.max(spent / 4);
                    Walker::new(tracks, life, style, self.stream())
                });
            }
        }
        let wanted = settled && rounds >= 150 && (self.slack() < 0.1 || rounds > 2000);
        if self.tree.as_ref().is_none_or(|tree| tree.tracks() != target) {
            self.tree = wanted.then(|| Tree::new(self.circle, target, self.stream()));
        }
    }

    fn epoch(&mut self, work: u64) {
        let (target, slack, rounds) = (self.race.target(), self.slack(), self.game.rounds());
        let salvage = self.race.upper() > target + 1;
        // The exact search pays where there is next to no slack, and rounds pay less and less.
        let branching = if slack < 0.04 { 2 * work } else { work / 8 };
        let weighing = if rounds < 2000 { work } else { work / 4 };
        let walks = self
            .walkers
            .iter_mut()
            .flatten()
            .map(|walker| (Task::Walk(walker, salvage), work * 3 / 4));
        let tasks = (self.tree.iter_mut().map(|tree| (Task::Branch(tree), branching)))
            .chain(walks)
            .chain([(Task::Weigh(&mut self.game), weighing)]);
        let mut tasks: Vec<_> =
            tasks.enumerate().map(|(index, task)| (index, task, None)).collect();

        // The first task that has ended the run. Those after it will not be read, and may stop.
        let decided = AtomicUsize::new(usize::MAX);
        let perform =
            |(index, (task, work), verdict): &mut (usize, (Task, u64), Option<Verdict>)| {
                let halted =
                    || decided.load(Ordering::Relaxed) < *index || self.control.check().is_err();
                if !halted() {
                    *verdict = task.run(self.circle, &self.advice, *work, &halted);
                }
                let decisive = match verdict {
                    Some(Verdict::Plan(order)) => self.problem.tracks(order) <= target,
                    Some(Verdict::Impossible(_)) => !salvage,
                    None => false,
                };
                if decisive {
                    decided.fetch_min(*index, Ordering::Relaxed);
                }
            };
        if work >= WORTH_A_THREAD && tasks.len() > 1 {
            self.control.each(&mut tasks, perform);
        } else {
            tasks.iter_mut().for_each(perform);
        }

        let verdicts: Vec<_> = tasks.into_iter().filter_map(|(.., verdict)| verdict).collect();
        for verdict in verdicts {
            match verdict {
                Verdict::Plan(order) => self.race.offer(self.problem, &order),
                Verdict::Impossible(proof) => {
                    self.race.raise(target + 1, proof.map(|p| self.expanded(p)))
                }
            }
            if self.race.is_over() {
                return;
            }
        }
        self.take_advice();
    }

    fn take_advice(&mut self) {
        if self.game.rounds() == 0 {
            return;
        }
        let weights = self.game.weights(self.circle);
        let first = self.advice.shares.is_empty();
        self.rise =
            if first { 0.0 } else { (weights.value() - self.advice.weights.value()).max(0.0) };
        if weights.value() > self.advice.weights.value() {
            self.race.raise(weights.bound(), None);
            self.advice.weights = weights;
        }
        self.advice.shares = self.game.shares();
    }

    /// Hands in the weights, unless a branching proof has passed them.
    pub(super) fn certify(&mut self) {
        let weights = &self.advice.weights;
        if weights.bound() >= self.race.lower() {
            self.race.raise(weights.bound(), Some(self.expanded(weights.certificate(self.circle))));
        }
    }

    fn expanded(&self, mut certificate: Certificate) -> Certificate {
        certificate.expand(&self.problem.train().run_starts());
        certificate
    }
}
