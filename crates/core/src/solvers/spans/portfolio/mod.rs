//! The portfolio: the bound, the searches for a plan and the exact search, side by side.
//!
//! A run is a sequence of *epochs*, each a little longer than the last. An epoch has three phases:
//!
//! 1. Start the tasks that [`policy`] now wants, and drop those whose target has changed.
//! 2. Run each task for a budget of work. Tasks share nothing that they change.
//! 3. Collect what they found, in a fixed order.
//!
//! Work is counted and not timed. So threads change how long an epoch takes, never what it finds.

mod policy;
mod task;

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::belief_search::BeliefSearch;
use super::circle::Weights;
use super::column_generation::{ColumnGeneration, End};
use super::context::Context;
use super::fractional::Fractional;
use super::multiplicative_weights::MultiplicativeWeights;
use super::tree::{Tree, Verdict};
use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Certificate, StopReason};
use policy::{FULL, Status};
use task::{LocalSearch, Task};

/// The rounds of multiplicative weights in the first epoch, which runs nothing else.
const FIRST_ROUNDS: u64 = 32;
/// Each epoch is longer than the last by one part in this many, so little is done past the end.
const GROWTH: u64 = 4;
/// Epochs grow to this much work a task, some tens of milliseconds.
const LONGEST_EPOCH: u64 = 1 << 23;
/// Below this much work a task, starting a thread costs more than it saves.
const WORTH_A_THREAD: u64 = 1 << 18;
/// A local search lives for one part in this many of the run so far, so every length gets a turn.
const LIFE_FRACTION: u64 = 4;
/// On a circle this large the weights outgrow the cache, and are the longest task of an epoch.
pub(super) const LARGE_CIRCLE: usize = 1 << 17;

pub(super) struct Portfolio<'a> {
    problem: &'a Problem<'a>,
    context: Context<'a>,
    incumbent: &'a mut Incumbent,
    control: Control<'a>,
    fractional: Fractional,
    /// As in [`Status`].
    rise: f64,
    projected_rise: f64,
    columns_end: Option<End>,
    /// The number of random streams handed out.
    streams: u64,

    mwu: MultiplicativeWeights,
    columns: Option<ColumnGeneration<'a>>,
    /// One aims at the target, and one halfway from there to the incumbent.
    local_searches: [Option<LocalSearch>; 2],
    belief_searches: Vec<BeliefSearch<'a>>,
    tree: Option<Tree<'a>>,
}

/// A task in one epoch.
struct Job<'a, 'b> {
    /// Its place in the order in which verdicts are read.
    place: usize,
    task: Task<'a, 'b>,
    work: u64,
    verdict: Option<Verdict>,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        context: Context<'a>,
        incumbent: &'a mut Incumbent,
        control: Control<'a>,
    ) -> Self {
        Self {
            problem,
            context,
            incumbent,
            control,
            fractional: Fractional {
                weights: Weights::trivial(context.circle),
                shares: Vec::new(),
            },
            rise: 0.0,
            projected_rise: 0.0,
            columns_end: None,
            streams: 0,
            mwu: MultiplicativeWeights::new(context.circle),
            columns: None,
            local_searches: [None, None],
            belief_searches: Vec::new(),
            tree: None,
        }
    }

    /// Runs epochs until the incumbent is settled, or their work adds up to `allowance`.
    pub(super) fn run(&mut self, allowance: u64) -> Result<(), StopReason> {
        let first = FIRST_ROUNDS * self.mwu.cost();
        let (mut work, mut spent) = (first, 0);
        while !self.incumbent.is_settled() && spent < allowance {
            self.control.report_bounds(self.incumbent.lower(), self.incumbent.upper());
            self.control.check()?;
            spent += work;
            let status = self.status();
            // Every other task starts from weights and shares.
            if status.rounds > 0 {
                self.start_local_searches(&status, work, spent);
                self.start_belief_searches(&status);
                self.start_simplex(&status);
            }
            let verdicts = self.run_tasks(&status, work);
            self.collect(&status, verdicts);
            work = (work + work / GROWTH).min(LONGEST_EPOCH.max(first));
        }
        Ok(())
    }

    fn status(&self) -> Status {
        let target = self.incumbent.target();
        Status {
            positions: self.context.circle.positions(),
            gap: self.incumbent.upper() - target,
            slack: target as f64 - self.fractional.weights.value(),
            rounds: self.mwu.rounds(),
            rise: self.rise,
            projected_rise: self.projected_rise,
            columns: self.columns_end,
        }
    }

    fn stream(&mut self) -> ChaCha8Rng {
        let mut rng = ChaCha8Rng::seed_from_u64(self.control.seed());
        rng.set_stream(self.streams);
        self.streams += 1;
        rng
    }

    /// Also replaces those that have had their turn.
    fn start_local_searches(&mut self, status: &Status, work: u64, spent: u64) {
        let target = self.incumbent.target();
        let wants_second = work >= WORTH_A_THREAD && status.is_gap_wide();
        let aims = [
            status.is_target_stable().then_some(target),
            wants_second.then_some(target + status.gap / 2),
        ];
        for (index, aim) in aims.into_iter().enumerate() {
            let goes_on = |search: &LocalSearch| search.life > 0 && Some(search.tracks) == aim;
            if !self.local_searches[index].as_ref().is_some_and(goes_on) {
                let (life, tuning) =
                    (work.max(spent / LIFE_FRACTION), status.tuning(self.streams as usize));
                self.local_searches[index] =
                    aim.map(|tracks| LocalSearch::new(tracks, life, tuning, self.stream()));
            }
        }
    }

    fn start_belief_searches(&mut self, status: &Status) {
        let target = self.incumbent.target();
        self.belief_searches.retain(|search| search.tracks == target);
        let wanted = status.belief_searches(self.context.memory.belief_searches);
        while self.belief_searches.len() < wanted {
            let search = BeliefSearch::new(self.context, target, self.stream());
            self.belief_searches.push(search);
        }
    }

    /// Starts column generation, and after it the exact search.
    fn start_simplex(&mut self, status: &Status) {
        let target = self.incumbent.target();
        self.tree.take_if(|tree| tree.tracks() != target);
        if self.tree.is_some() || self.columns.is_some() || !status.wants_simplex() {
            return;
        }
        let (rng, weights) = (self.stream(), &self.fractional.weights);
        if status.is_ready_to_branch() {
            self.tree = Some(Tree::new(self.context, weights, target, rng));
        } else {
            self.columns = Some(ColumnGeneration::new(self.context, weights, rng));
        }
    }

    /// Runs each task for its part of `work`, and returns their verdicts in a fixed order.
    fn run_tasks(&mut self, status: &Status, work: u64) -> Vec<Verdict> {
        let budgets = status.budgets(self.tree.as_ref().map_or(0, |tree| tree.branches));
        let (target, is_gap_wide) = (self.incumbent.target(), status.is_gap_wide());
        // The longest come first, so that two threads end together. A local search that ends a
        // short run spares the setting up of a belief search.
        let mut jobs = Vec::new();
        let mut add = |task, budget| {
            jobs.push(Job { place: jobs.len(), task, work: work * budget / FULL, verdict: None });
        };
        if let Some(tree) = &mut self.tree {
            add(Task::Tree(tree), budgets.tree);
        }
        if let Some(columns) = &mut self.columns {
            add(Task::Columns(columns), budgets.columns);
        }
        for search in self.local_searches.iter_mut().flatten() {
            add(Task::Local { search, wants_near_miss: is_gap_wide }, budgets.local_search);
        }
        for search in &mut self.belief_searches {
            add(Task::Belief(search), budgets.belief_search);
        }
        if !status.are_weights_optimal() {
            add(Task::Weights(&mut self.mwu), budgets.weights);
            if status.positions >= LARGE_CIRCLE && self.control.threads() > 1 {
                // It has no verdict and keeps its place, so starting it first changes no result.
                jobs.rotate_right(1);
            }
        }

        // The place of the first job that has ended the run. Later ones will not be read, so they
        // may stop; earlier ones must go on, or the result would depend on the threads.
        let ended_by = AtomicUsize::new(usize::MAX);
        let ends_run = |verdict: &Verdict| match verdict {
            Verdict::Plan(order) => self.problem.tracks(order) <= target,
            Verdict::Impossible(_) => !is_gap_wide,
        };
        let run = |job: &mut Job| {
            let halted =
                || ended_by.load(Ordering::Relaxed) < job.place || self.control.check().is_err();
            if !halted() {
                job.verdict = job.task.run(self.context, &self.fractional, job.work, &halted);
            }
            if job.verdict.as_ref().is_some_and(ends_run) {
                ended_by.fetch_min(job.place, Ordering::Relaxed);
            }
        };
        if work >= WORTH_A_THREAD && jobs.len() > 1 {
            self.control.each(&mut jobs, run);
        } else {
            jobs.iter_mut().for_each(run);
        }
        jobs.into_iter().filter_map(|job| job.verdict).collect()
    }

    /// Takes in the results of the epoch that began at `before`.
    fn collect(&mut self, before: &Status, verdicts: Vec<Verdict>) {
        let target = self.incumbent.target();
        for verdict in verdicts {
            match verdict {
                Verdict::Plan(order) => self.incumbent.offer(self.problem, &order),
                Verdict::Impossible(proof) => {
                    self.incumbent.raise(target + 1, proof.map(|proof| self.expanded(proof)))
                }
            }
            if self.incumbent.is_settled() {
                return;
            }
        }
        if self.mwu.rounds() > 0 && !before.are_weights_optimal() {
            self.collect_weights(self.mwu.rounds() - before.rounds);
        }
        self.collect_columns();
        self.incumbent.raise(self.fractional.weights.bound(), None);
    }

    fn collect_weights(&mut self, new_rounds: u32) {
        let weights = self.mwu.weights(self.context.circle);
        let rise = (weights.value() - self.fractional.weights.value()).max(0.0);
        // The rise from the trivial weights says nothing about the next one.
        self.rise = if self.fractional.shares.is_empty() { 0.0 } else { rise };
        self.projected_rise =
            self.rise * f64::from(self.mwu.rounds()) / f64::from(new_rounds.max(1));
        if rise > 0.0 {
            self.fractional.weights = weights;
        }
        self.fractional.shares = self.mwu.shares(self.context.circle);
    }

    /// The shares of the simplex are a vertex, which is nearly whole, so the local searches start
    /// over from them. Those of multiplicative weights spread evenly over all best solutions, and
    /// where these are many, as on a `nested` train, no draw from them is near a plan.
    fn collect_columns(&mut self) {
        let Some(columns) = &mut self.columns else { return };
        if let Some(Fractional { weights, shares }) = columns.found.take() {
            let is_better = weights.value() > self.fractional.weights.value();
            if is_better {
                self.fractional.weights = weights;
            }
            if is_better || columns.end == Some(End::Solved) {
                self.fractional.shares = shares;
                (self.local_searches, self.rise) = ([None, None], 0.0);
            }
        }
        self.columns_end = columns.end;
        self.columns.take_if(|columns| columns.end.is_some());
    }

    /// Hands in the weights, unless a branching proof has passed them.
    pub(super) fn certify(&mut self) {
        let weights = &self.fractional.weights;
        if weights.bound() >= self.incumbent.lower() {
            let certificate = self.expanded(weights.certificate(self.context.circle));
            self.incumbent.raise(weights.bound(), Some(certificate));
        }
    }

    fn expanded(&self, mut certificate: Certificate) -> Certificate {
        certificate.expand(&self.problem.train().run_starts());
        certificate
    }
}
