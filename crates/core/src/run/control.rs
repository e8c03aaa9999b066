//! Stopping a run, watching it, and spreading it over threads.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use crate::{Cost, Effort, Error, Measure, Options};

/// A handle that ends runs early. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Stop(Arc<AtomicBool>);

impl Stop {
    /// A handle that has not been requested.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks every run that holds this handle to return what it has.
    pub fn request(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Stop::request`] has been called.
    pub fn is_requested(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// Why a run ended before it had its answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StopReason {
    /// The time limit passed.
    #[error("stopped at the time limit")]
    TimeLimit,
    /// A [`Stop`] was requested.
    #[error("interrupted")]
    Interrupted,
    /// The searches that could go on do not fit in the memory limit.
    #[error("stopped at the memory limit")]
    MemoryLimit,
}

/// How far a run has come. A search reports its bounds; an enumeration reports a fraction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The proved lower bound of a search of any kind.
    pub bound: Option<Cost>,
    /// The cost of its best answer, once there is one.
    pub cost: Option<Cost>,
    /// The proved lower bound on tracks.
    pub lower_bound: Option<usize>,
    /// The tracks of the best plan.
    pub tracks: Option<usize>,
    /// In shunting, the proved lower bounds.
    pub effort_bound: Option<Effort>,
    /// In shunting, the work of the best schedule, once there is one.
    pub effort: Option<Effort>,
    /// An estimate of the share of the work that is done, from 0 to 1.
    pub fraction: Option<f64>,
    /// The time since the run began.
    pub elapsed: Duration,
}

/// A run's clock and its line to the caller.
#[derive(Clone, Copy)]
pub(crate) struct Control<'a> {
    options: &'a Options,
    started: Instant,
    /// The stretch of the whole run that fractions from 0 to 1 stand for; `None` reports nothing.
    stage: Option<(f64, f64)>,
}

impl<'a> Control<'a> {
    pub(crate) fn start(options: &'a Options) -> Self {
        Self { options, started: Instant::now(), stage: Some((0.0, 1.0)) }
    }

    /// The control for the part of this stage between the fractions `from` and `to`.
    pub(crate) fn stage(self, from: f64, to: f64) -> Self {
        let stage = self.stage.map(|(a, b)| (a + from * (b - a), a + to * (b - a)));
        Self { stage, ..self }
    }

    /// The control for a subproblem whose bounds would mislead the caller.
    pub(crate) fn silent(self) -> Self {
        Self { stage: None, ..self }
    }

    pub(crate) fn seed(&self) -> u64 {
        self.options.seed
    }

    pub(crate) fn check(&self) -> Result<(), StopReason> {
        if self.options.stop.as_ref().is_some_and(Stop::is_requested) {
            Err(StopReason::Interrupted)
        } else if self.options.time_limit.is_some_and(|limit| self.started.elapsed() >= limit) {
            Err(StopReason::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// Reports that `done` of `total` steps are done, then checks.
    pub(crate) fn advance(&self, done: u64, total: u64) -> Result<(), StopReason> {
        let share = done as f64 / total as f64;
        self.report(|now| now.fraction = self.stage.map(|(from, to)| from + share * (to - from)));
        self.check()
    }

    pub(crate) fn report_bounds(&self, lower: usize, upper: usize) {
        let [lower, upper] = [lower, upper].map(|tracks| Cost::of(Measure::Tracks, tracks as u64));
        self.report_cost(lower, Some(upper));
    }

    pub(crate) fn report_cost(&self, bound: Cost, best: Option<Cost>) {
        let tracks = |cost: Cost| cost.get(Measure::Tracks).map(|tracks| tracks as usize);
        self.report(|now| {
            (now.bound, now.cost) = (Some(bound), best);
            (now.lower_bound, now.tracks) = (tracks(bound), best.and_then(tracks));
            (now.effort_bound, now.effort) = (Effort::of(bound), best.and_then(Effort::of));
        });
    }

    fn report(&self, fill: impl FnOnce(&mut Progress)) {
        if let (Some(callback), Some(_)) = (&self.options.progress, self.stage) {
            let mut now = Progress {
                bound: None,
                cost: None,
                lower_bound: None,
                tracks: None,
                effort_bound: None,
                effort: None,
                fraction: None,
                elapsed: self.started.elapsed(),
            };
            fill(&mut now);
            callback(&now);
        }
    }

    pub(crate) fn memory_limit(&self) -> u64 {
        self.options.memory_limit.unwrap_or(4 << 30)
    }

    /// Refuses tables of `needed` bytes that pass the memory limit.
    pub(crate) fn reserve(&self, needed: f64) -> Result<(), Error> {
        let limit = self.memory_limit();
        if needed > limit as f64 { Err(Error::Memory { needed, limit }) } else { Ok(()) }
    }

    pub(crate) fn threads(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        match self.options.threads {
            0 => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, Into::into)),
            threads => threads,
        }
    }

    /// Runs `work` on each of `tasks`, side by side as far as threads allow.
    ///
    /// These are plain threads and not a shared pool, where a waiting run could pick up another
    /// run's work and miss its own time limit.
    pub(crate) fn each<T: Send>(&self, tasks: &mut [T], work: impl Fn(&mut T) + Sync) {
        let helpers = self.threads().min(tasks.len()).saturating_sub(1);
        let queue = Mutex::new(tasks.iter_mut());
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || std::iter::from_fn(next).for_each(&work);
        std::thread::scope(|scope| {
            for _ in 0..helpers {
                // A thread that cannot start leaves its share to the others.
                let _ = std::thread::Builder::new().spawn_scoped(scope, drain);
            }
            drain();
        });
    }
}
