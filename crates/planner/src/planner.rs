//! The method and the limits that runs share.

use std::fmt;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use tmp_core::{Options, Stop};

use crate::{Method, Progress, memory};

/// How long a search goes on, unless told. It always has a plan to show.
const SEARCH_TIME_LIMIT: Duration = Duration::from_secs(60);

type Callback = Arc<dyn Fn(Progress) + Send + Sync>;

/// Runs a method within limits. By default: [`Method::Auto`], seed 0, all cores and the memory
/// available, with 60 s for a search by `auto` and no time limit on anything else.
///
/// ```
/// use std::time::Duration;
/// use tmp_planner::{Consist, Planner, Status, Stop, Values};
///
/// let stop = Stop::new(); // Call `stop.request()` from any thread.
/// let planner = Planner::new()
///     .time_limit(Duration::from_secs(10))
///     .stop(stop.clone())
///     .on_progress(|progress| eprintln!("{progress:?}"));
/// let (train, _notes) = Consist::from_values(&Values::new(["Ems", "Kiel", "Ems"]))?;
/// assert_eq!(planner.decide(train, 1)?.status(), Status::Infeasible);
/// # Ok::<(), tmp_planner::Error>(())
/// ```
#[derive(Clone, Default)]
pub struct Planner {
    pub(crate) method: Method,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) stop: Stop,
    memory_limit: Option<u64>,
    threads: usize,
    pub(crate) seed: u64,
    progress: Option<Callback>,
}

impl Planner {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Runs `method`.
    #[must_use]
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Stops the work on each train after `limit`. `None` is the default.
    #[must_use]
    pub fn time_limit(self, limit: impl Into<Option<Duration>>) -> Self {
        Self { time_limit: limit.into(), ..self }
    }

    /// Keeps searches within `bytes`, and refuses a method whose tables need more. The trains of a
    /// batch share it. `None` is the default.
    #[must_use]
    pub fn memory_limit(self, bytes: impl Into<Option<u64>>) -> Self {
        Self { memory_limit: bytes.into(), ..self }
    }

    /// Uses at most `threads` threads; 0 means one a core. The trains of a batch share them.
    #[must_use]
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Seeds the search.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Makes runs return what they have when `stop` is requested.
    #[must_use]
    pub fn stop(self, stop: Stop) -> Self {
        Self { stop, ..self }
    }

    /// Calls `callback` as a run goes on, often and from any of its threads: keep it quick.
    #[must_use]
    pub fn on_progress(self, callback: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { progress: Some(Arc::new(callback)), ..self }
    }

    pub(crate) fn thread_count(&self) -> usize {
        static CORES: OnceLock<usize> = OnceLock::new();
        match self.threads {
            0 => *CORES.get_or_init(|| std::thread::available_parallelism().map_or(1, Into::into)),
            threads => threads,
        }
    }

    fn memory(&self) -> u64 {
        self.memory_limit.unwrap_or_else(memory::default_limit)
    }

    /// The planner for each of `workers` that run side by side. It reports no progress.
    pub(crate) fn share(&self, workers: usize) -> Self {
        Self {
            threads: self.thread_count() / workers,
            memory_limit: Some(self.memory() / workers as u64),
            progress: None,
            ..self.clone()
        }
    }

    pub(crate) fn report(&self, progress: Progress) {
        if let Some(callback) = &self.progress {
            callback(progress);
        }
    }

    /// The solver's options, without rules.
    pub(crate) fn options(&self) -> Options {
        let options = Options::new()
            .method(self.method.in_core().unwrap_or_default())
            .seed(self.seed)
            .threads(self.thread_count())
            .memory_limit(self.memory())
            .time_limit(self.time_limit.unwrap_or(Duration::MAX))
            .stop(self.stop.clone());
        let Some(callback) = self.progress.clone() else { return options };
        options.on_progress(move |now| Progress::of(now).into_iter().for_each(&*callback))
    }

    /// As [`Planner::options`], for a run that can end at any time with its best so far.
    pub(crate) fn search_options(&self) -> Options {
        match (self.method, self.time_limit) {
            (Method::Auto, None) => self.options().time_limit(SEARCH_TIME_LIMIT),
            _ => self.options(),
        }
    }
}

impl fmt::Debug for Planner {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planner")
            .field("method", &self.method)
            .field("time_limit", &self.time_limit)
            .field("memory_limit", &self.memory_limit)
            .field("threads", &self.threads)
            .field("seed", &self.seed)
            .finish_non_exhaustive()
    }
}
