//! One run: a first answer at once, the comparison, and then a longer search if one is needed.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use serde::Serialize;
use tmp_planner::{Cost, Gap, Measure, Planner, Progress, Stop};
use tokio::sync::mpsc::UnboundedSender;

use crate::found::{self, Found, Summary, Work};
use crate::question::{Question, Task};
use crate::wording::Remark;

/// The time for the first answer, which should seem to follow the user's change.
const GLANCE: Duration = Duration::from_millis(500);
/// The time for each row of the comparison.
const COMPARISON: Duration = Duration::from_secs(1);

/// What a run shares with later requests.
#[derive(Default)]
pub(crate) struct Run {
    pub(crate) stop: Stop,
    found: Mutex<Option<Found>>,
}

impl Run {
    pub(crate) fn found(&self) -> Option<Found> {
        lock(&self.found).clone()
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
    /// A row of the comparison.
    Alternative { answer: Summary },
    /// The longer search for a plan has a new bound or a better plan.
    Tracks { best: usize, lower_bound: usize },
    /// The same, for a schedule.
    Work { best: Option<Work>, lower_bound: Work },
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

    pub(crate) fn answer(self, question: &Question, file: &[u8]) {
        if let Err(problem) = question.task(file).and_then(|task| self.work_on(&task)) {
            self.send(Event::Problem { problem });
        }
    }

    fn work_on(&self, task: &Task) -> Result<(), Remark> {
        let first = task.solve(&self.planner().time_limit(GLANCE))?;
        let is_final = !found::ran_out_of_time(&first);
        self.publish(&first, is_final);
        let tracks = found::tracks(&first);
        self.compare(task, tracks);
        if is_final {
            return Ok(());
        }
        let planner = self.planner().on_progress(self.reporter(first.clone()));
        let best = found::better(first, task.solve(&planner)?);
        self.publish(&best, true);
        if found::tracks(&best) != tracks {
            self.compare(task, found::tracks(&best));
        }
        Ok(())
    }

    /// Sends the work on one track fewer than `tracks`, on as many, and on one more. A number that
    /// makes no yard has no row, and a schedule is its own row.
    fn compare(&self, task: &Task, tracks: usize) {
        let planner = self.planner().time_limit(COMPARISON);
        for other in [tracks.saturating_sub(1), tracks, tracks + 1] {
            let is_known = other == tracks && task.is_shunting();
            if !is_known
                && !self.run.stop.is_requested()
                && let Ok(found) = task.shunt_on(&planner, other)
            {
                self.send(Event::Alternative { answer: Summary::of(&found) });
            }
        }
    }

    fn planner(&self) -> Planner {
        Planner::new().stop(self.run.stop.clone())
    }

    /// Passes on each report of progress that differs from the last. The longer search begins
    /// anew, so for a while the `first` answer is the best.
    fn reporter(&self, first: Found) -> impl Fn(Progress) + Send + Sync + 'static {
        let (events, last) = (self.events.clone(), Mutex::new(None));
        move |progress| {
            let is_news = |gap: &Gap| lock(&last).replace(*gap) != Some(*gap);
            let Some(Gap { bound, best, .. }) = progress.gap().filter(is_news) else { return };
            let best = best.into_iter().chain(first.cost()).min();
            let tracks = |cost: Cost| Some(cost.get(Measure::Tracks)? as usize);
            let event = match (Work::of(bound), tracks(bound).zip(best.and_then(tracks))) {
                (Some(lower_bound), _) => {
                    Event::Work { best: best.and_then(Work::of), lower_bound }
                }
                (_, Some((lower_bound, best))) => Event::Tracks { best, lower_bound },
                _ => return,
            };
            let _ = events.send(event);
        }
    }

    fn publish(&self, found: &Found, is_final: bool) {
        *lock(&self.run.found) = Some(found.clone());
        self.send(Event::Answer { answer: Summary::of(found), is_final });
    }

    fn send(&self, event: Event) {
        // If the listener has gone, the run has been told to stop.
        let _ = self.events.send(event);
    }
}
