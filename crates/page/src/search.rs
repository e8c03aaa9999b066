//! One run: a first answer at once, the comparison, and then a longer search if one is needed.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use serde::Serialize;
use tmp_planner::{Gap, Planner, Progress, Stop};
use tokio::sync::mpsc::UnboundedSender;

use crate::found::{self, Found, Summary};
use crate::question::Question;
use crate::task::Task;
use crate::upload::Files;
use crate::wording::Remark;

/// The time for the first answer, which should seem to follow the user's change.
const GLANCE: Duration = Duration::from_millis(500);
/// The time for each row of the comparison.
const COMPARISON: Duration = Duration::from_secs(1);

/// What a run shares with later requests.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) stop: Stop,
    best: Mutex<Option<Found>>,
    /// The user's own plan, if it is valid.
    own: OnceLock<Found>,
    /// Its latest answer on each number of tracks, and until then those of the run before it. Each
    /// search starts from these, so that neither a further track nor "Use" makes things worse.
    known: Mutex<BTreeMap<usize, Found>>,
}

impl Run {
    /// The run that follows this one in its tab.
    pub(crate) fn next(&self) -> Self {
        let known = Mutex::new(lock(&self.known).clone());
        Self { known, ..Self::default() }
    }

    fn solve(&self, task: &Task, planner: &Planner) -> Result<Found, Remark> {
        let earlier: Vec<_> = lock(&self.known).values().chain(self.own.get()).cloned().collect();
        let found = task.solve(planner, &earlier)?;
        let (mut known, tracks) = (lock(&self.known), found::tracks(&found));
        // A comparison reaches no further.
        known.retain(|other, _| other.abs_diff(tracks) <= 2);
        known.insert(tracks, found.clone());
        Ok(found)
    }

    /// The plan that an address calls `name`.
    pub(crate) fn found(&self, name: &str) -> Option<Found> {
        match name {
            "best" => lock(&self.best).clone(),
            "own" => self.own.get().cloned(),
            _ => None,
        }
    }
}

/// A panic leaves nothing half-done in what this crate locks.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the page is told as a run goes on.
#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    /// Other runs have every turn.
    Waiting,
    /// The best so far. A final one is not replaced.
    Answer { answer: Summary, is_final: bool },
    /// The user's own plan is valid.
    Own { answer: Summary },
    /// It is not, for these causes.
    OwnFaults { faults: Vec<Remark> },
    /// A row of the comparison. It has no answer if that many tracks make no yard for the cars.
    Alternative { tracks: usize, answer: Option<Summary> },
    /// The longer search has a new bound, or has done better than the first answer.
    Progress { better: Option<String>, bound: String },
    /// The question has no answer as it stands.
    Problem { problem: Remark },
}

pub(crate) struct Search {
    run: Arc<Run>,
    events: UnboundedSender<Event>,
}

impl Search {
    pub(crate) fn new(run: Arc<Run>, events: UnboundedSender<Event>) -> Self {
        Self { run, events }
    }

    pub(crate) fn answer(self, question: &Question, files: &Files) {
        if let Err(problem) = self.work_on(question, files) {
            self.send(Event::Problem { problem });
        }
    }

    fn work_on(&self, question: &Question, files: &Files) -> Result<(), Remark> {
        let task = &Task::new(question, files)?;
        if let Some(plan) = question.plan.as_ref().filter(|_| task.has_tracks()) {
            self.send(match task.replay(files.source(plan)) {
                Ok(own) => Event::Own { answer: Summary::of(self.run.own.get_or_init(|| own)) },
                Err(faults) => Event::OwnFaults { faults },
            });
        }
        let first = self.run.solve(task, &self.planner().time_limit(GLANCE))?;
        let is_final = !found::ran_out_of_time(&first);
        self.publish(&first, is_final);
        self.compare(task, &first, &self.planner());
        if is_final {
            return Ok(());
        }
        let planner = self.planner().on_progress(self.reporter(first.clone()));
        let best = found::better(first, self.run.solve(task, &planner)?);
        self.publish(&best, true);
        // Stop ends the search, and the answer that it keeps still gets its comparison.
        self.compare(task, &best, &Planner::new());
        Ok(())
    }

    /// Sends the work on one track fewer than `answer` has, on as many, and on one more. An answer
    /// on the user's tracks is its own row.
    fn compare(&self, task: &Task, answer: &Found, planner: &Planner) {
        let (planner, tracks) = (planner.clone().time_limit(COMPARISON), found::tracks(answer));
        for count in [tracks.saturating_sub(1), tracks, tracks + 1] {
            let is_known = count == tracks && task.has_tracks();
            if !is_known && !self.events.is_closed() {
                let found = task.on_tracks(count).and_then(|task| self.run.solve(&task, &planner));
                let answer = found.ok().as_ref().map(Summary::of);
                self.send(Event::Alternative { tracks: count, answer });
            }
        }
    }

    fn planner(&self) -> Planner {
        Planner::new().stop(self.run.stop.clone())
    }

    /// Passes on each report of progress that differs from the last.
    fn reporter(&self, first: Found) -> impl Fn(Progress) + Send + Sync + 'static {
        let (events, last) = (self.events.clone(), Mutex::new(None));
        move |progress| {
            let is_news = |gap: &Gap| lock(&last).replace(*gap) != Some(*gap);
            let Some(Gap { bound, best, .. }) = progress.gap().filter(is_news) else { return };
            let better = best.filter(|&best| first.cost().is_none_or(|first| best < first));
            let bound = format!("The lower bound is {}.", found::in_words(bound));
            let _ = events.send(Event::Progress { better: better.map(found::in_words), bound });
        }
    }

    fn publish(&self, found: &Found, is_final: bool) {
        *lock(&self.run.best) = Some(found.clone());
        self.send(Event::Answer { answer: Summary::of(found), is_final });
    }

    fn send(&self, event: Event) {
        // If the listener has gone, the run has been told to stop.
        let _ = self.events.send(event);
    }
}
