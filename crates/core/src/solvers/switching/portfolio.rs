//! Rounds of ever wider beams, two at a time. What a pair does depends only on the pairs before
//! it, so the plan is the same on any number of threads.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::beam::{self, Outcome, Request};
use super::construction;
use super::heuristic::{Heuristic, Weights};
use super::incumbent::Incumbent;
use super::job::{ENGINE, Job, PackedMove};
use super::tariff::{ONE_MOVE, Tariff};
use crate::run::{Control, Meter};
use crate::{Car, Objective, StopReason};

/// The beams that run side by side.
const LANES: usize = 2;
/// The width of the first round. Each round doubles it.
const FIRST_WIDTH: usize = 4;
/// The pairs of half-width beams in a round that keep the start of the best plan, and search for a
/// better end.
const RETRIES: usize = 4;
/// The most of the best plan that they keep. Its last moves leave little choice.
const LONGEST_PREFIX: f32 = 0.85;
/// A run with a plan ends after a round of this much work, some tens of seconds, that gains nothing.
const WORK_IN_VAIN: u64 = 1 << 32;
/// Once the fewest moves are proved, this much work, a few hundredths of a second, goes to fewer
/// cars moved; or a quarter of the work so far, if that is more.
const POLISHING_WORK: u64 = 1 << 22;
/// Where moves are counted, a beam ranks a move like this many full leads of cars moved: so many
/// that cars only break ties. When it looks for fewer cars, they must weigh more.
const LEADS_A_MOVE: [f32; 2] = [200.0, 8.0];

/// One beam.
#[derive(Default)]
struct Task {
    weights: Weights,
    prefix: Vec<PackedMove>,
    cutoff: u64,
    /// Whether it must end with the tracks and the orders of the best plan.
    is_narrowed: bool,
    outcome: Outcome,
    work: u64,
}

pub(super) struct Portfolio<'a> {
    job: &'a Job,
    tariff: &'a Tariff,
    /// The cars on each track in some valid end.
    end: Option<&'a [Vec<Car>]>,
    control: Control<'a>,
    incumbent: &'a mut Incumbent,
    rng: ChaCha8Rng,
    work: u64,
    has_stalled: bool,
}

impl<'a> Portfolio<'a> {
    pub(super) fn new(
        job: &'a Job,
        tariff: &'a Tariff,
        end: Option<&'a [Vec<Car>]>,
        incumbent: &'a mut Incumbent,
        control: Control<'a>,
    ) -> Self {
        let rng = ChaCha8Rng::seed_from_u64(control.seed());
        Self { job, tariff, end, control, incumbent, rng, work: 0, has_stalled: false }
    }

    pub(super) fn run(&mut self) -> Result<(), StopReason> {
        let mut width = FIRST_WIDTH;
        while !self.incumbent.is_proved() {
            let (work, gap) = (self.work, self.incumbent.gap());
            self.round(width)?;
            let is_in_vain = self.incumbent.plan.is_some() && self.incumbent.gap() == gap;
            if is_in_vain && self.work - work > WORK_IN_VAIN {
                return Ok(());
            }
            width *= 2;
        }
        self.polish()
    }

    fn round(&mut self, width: usize) -> Result<(), StopReason> {
        let (usual, to_beat) = (Weights::of(self.tariff.objective), self.incumbent.to_beat());
        // Asking for a plan that meets the bound prunes the most, and refuting it raises the bound.
        let at_bound = match self.tariff.objective {
            Objective::Moves => to_beat.min((self.incumbent.bound / ONE_MOVE + 1) * ONE_MOVE),
            Objective::Time => to_beat,
        };
        let tasks = [(usual, to_beat), (usual.varied(&mut self.rng), at_bound)];
        self.search(
            width,
            tasks.map(|(weights, cutoff)| Task { weights, cutoff, ..Task::default() }),
        )?;

        for stretch in 0..RETRIES {
            if self.incumbent.is_proved() || self.incumbent.plan.is_none() {
                break;
            }
            // A beam stalls where its estimate overlooks that trains compete for tracks.
            let tasks = [false, self.has_stalled].map(|is_narrowed| {
                let share =
                    (stretch as f32 + self.rng.random::<f32>()) / RETRIES as f32 * LONGEST_PREFIX;
                let steps = &self.incumbent.steps;
                let prefix = steps[..(share * steps.len() as f32) as usize].to_vec();
                let (weights, cutoff) = (usual.varied(&mut self.rng), self.incumbent.cost);
                Task { weights, prefix, cutoff, is_narrowed, ..Task::default() }
            });
            self.search(width / 2, tasks)?;
        }
        Ok(())
    }

    /// Looks for fewer cars moved in the fewest moves.
    fn polish(&mut self) -> Result<(), StopReason> {
        let (mut width, end) = (FIRST_WIDTH, self.work + POLISHING_WORK.max(self.work / 4));
        while self.incumbent.bound < self.incumbent.cost && self.work < end {
            let (usual, cutoff) = (Weights::of(self.tariff.objective), self.incumbent.cost);
            let weights = [usual, usual.varied(&mut self.rng)];
            self.search(width, weights.map(|weights| Task { weights, cutoff, ..Task::default() }))?;
            width *= 2;
        }
        Ok(())
    }

    fn search(&mut self, width: usize, mut tasks: [Task; LANES]) -> Result<(), StopReason> {
        self.control.check()?;
        self.control.each(&mut tasks, |task| self.run_task(width, task));
        let stopped = tasks.iter().find_map(|task| task.outcome.stopped);
        for Task { prefix, cutoff, is_narrowed, outcome, work, .. } in tasks {
            if let Some(steps) = outcome.steps {
                self.incumbent.offer(self.job, self.tariff, steps);
            }
            if outcome.is_exhaustive && prefix.is_empty() && !is_narrowed {
                self.incumbent.refute(cutoff);
            }
            self.has_stalled |= outcome.stalled.is_some();
            self.work += work;
        }
        self.incumbent.report(self.control);
        stopped.map_or(Ok(()), Err)
    }

    fn run_task(&self, width: usize, task: &mut Task) {
        let plan = self.incumbent.plan.as_ref().filter(|_| task.is_narrowed);
        let narrowed = plan.map(|plan| Job::narrowed(&self.job.instance, plan.departures()));
        let job = narrowed.as_ref().unwrap_or(self.job);
        let tariff = &Tariff::new(job, self.tariff.objective);
        let heuristic = &Heuristic::new(job, tariff, self.mean_move(), task.weights);
        let most_bytes = usize::try_from(self.control.memory_limit()).unwrap_or(usize::MAX) / LANES;
        let (prefix, cutoff, mut meter) = (&task.prefix[..], task.cutoff, Meter::new(self.control));
        let request = Request { job, tariff, heuristic, prefix, cutoff, width, most_bytes };
        let mut outcome = beam::search(&request, &mut meter);
        if let (None, Some(stalled), Some(end)) = (&outcome.steps, &outcome.stalled, self.end) {
            outcome.steps = construction::complete(self.job, stalled, end, &mut meter);
        }
        (task.outcome, task.work) = (outcome, meter.spent());
    }

    /// What a move is likely to cost.
    fn mean_move(&self) -> f32 {
        let (tariff, lead) = (self.tariff, self.job.limits[ENGINE].cars);
        match (tariff.objective, self.incumbent.steps.len()) {
            (Objective::Moves, _) => {
                LEADS_A_MOVE[usize::from(self.incumbent.is_proved())] * lead as f32
            }
            (_, 0) => {
                (tariff.each_move + tariff.cheapest[1] + tariff.each_car * lead as u64) as f32
            }
            (_, moves) => self.incumbent.cost as f32 / moves as f32,
        }
    }
}
