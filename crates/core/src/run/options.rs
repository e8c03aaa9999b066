//! How to run a solver.

use std::fmt;
use std::sync::Arc;
use std::time::Duration;

use crate::{Move, Progress, Rules, Schedule, Stop};

/// An exact method. All agree on the optimum; only [`Method::Auto`] takes [`Rules`] and gives
/// certificates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Spans on a circle: a weight bound, a repair search and branching. Any size.
    #[default]
    Auto,
    /// The paper's count on vector instructions and all threads. Up to 34 destinations.
    InclusionExclusion,
    /// Algorithms 1–3 as printed, with binary search. Up to 34 destinations.
    Paper,
    /// A table of the earliest end of each set of destinations: 4 · 2^t bytes.
    SubsetDp,
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Auto => "auto",
            Self::InclusionExclusion => "inclusion-exclusion",
            Self::Paper => "paper",
            Self::SubsetDp => "subset-dp",
        })
    }
}

type Callback = Arc<dyn Fn(&Progress) + Send + Sync>;

/// The method, limits and rules of a run. By default: [`Method::Auto`], no time limit, no rules,
/// seed 0 and all cores.
///
/// ```
/// use std::time::Duration;
/// use tmp_core::{Options, Stop, Train, solve};
///
/// let stop = Stop::new(); // Call `stop.request()` from any thread.
/// let options = Options::new()
///     .time_limit(Duration::from_secs(10))
///     .stop(stop.clone())
///     .on_progress(|now| eprintln!("{:?} to {:?} tracks", now.lower_bound, now.tracks));
/// assert!(solve(&Train::new([1, 2, 1, 3])?, &options)?.stopped.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) rules: Rules,
    pub(crate) seed: u64,
    pub(crate) threads: usize,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) memory_limit: Option<u64>,
    pub(crate) stop: Option<Stop>,
    pub(crate) progress: Option<Callback>,
    pub(crate) start: Option<Arc<Schedule>>,
    pub(crate) start_moves: Option<Arc<[Move]>>,
}

impl Options {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs `method`.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Plans under `rules`.
    #[must_use]
    pub fn rules(self, rules: Rules) -> Self {
        Self { rules, ..self }
    }

    /// Seeds the search. A run that is not stopped gives the same plan for the same train and
    /// seed, on any number of threads.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Uses at most `threads` threads; 0 means one a core.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Stops after `limit`, counted from the call.
    #[must_use]
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Refuses up front a method whose tables need more than `bytes`; 4 GiB by default.
    /// [`Method::Auto`] is never refused: its searches keep to `bytes`, beside what the train takes.
    #[must_use]
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Has [`shunt`](crate::shunt) start from `schedule`, so that its answer is no worse, unless
    /// `schedule` has more pulls than are allowed. Its steps must be valid in the yard of that run,
    /// which may have more tracks or longer ones than the yard that it was made for.
    #[must_use]
    pub fn start(self, schedule: Schedule) -> Self {
        Self { start: Some(Arc::new(schedule)), ..self }
    }

    /// Has [`switch`](crate::switch) start from `moves`, so that its answer is no worse. They must
    /// be a valid plan in the yard of that run.
    #[must_use]
    pub fn start_moves(self, moves: impl IntoIterator<Item = Move>) -> Self {
        Self { start_moves: Some(moves.into_iter().collect()), ..self }
    }

    /// Stops when `stop` is requested.
    #[must_use]
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop: Some(stop), ..self }
    }

    /// Calls `callback` as the run goes on, often and from any of its threads: keep it quick.
    #[must_use]
    pub fn on_progress(self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("method", &self.method)
            .field("rules", &self.rules)
            .field("seed", &self.seed)
            .field("threads", &self.threads)
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .finish_non_exhaustive()
    }
}
