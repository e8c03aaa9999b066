//! Many jobs on many threads, with their results in order.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use tmp_core::Stop;

use crate::{Planner, Progress};

/// More threads than this would risk the system's own limit.
const MOST_WORKERS: usize = 1024;
/// How often progress is reported and a stop is passed on, while no job ends.
const TICK: Duration = Duration::from_millis(20);

impl Planner {
    /// Runs `work` on each of `jobs`, side by side, and hands each result to `take` as soon as
    /// those before it have been taken. `take` runs on the caller's thread.
    ///
    /// `work` gets a planner with its share of the threads and the memory. A lone job reports its
    /// own progress, and several report [`Progress::Trains`]. After a stop every job still runs,
    /// to return what it has at once.
    ///
    /// ```
    /// use tmp_planner::{Error, Input, Planner, Source};
    ///
    /// let file = Source::bytes("day.csv", "train,block\n1,Ems\n1,Ulm\n1,Ems\n2,Hof\n");
    /// let (trains, mut tracks) = (Input::default().load([file]).all()?, Vec::new());
    /// Planner::new().batch(
    ///     &trains,
    ///     |planner, train| planner.solve(train.clone()),
    ///     |solved| solved.map(|solved| tracks.push(solved.lower_bound())),
    /// )?;
    /// assert_eq!(tracks, [2, 1]);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// The first of `take`. The jobs under way are then stopped and dropped.
    pub fn batch<'a, J: Sync, R: Send, E>(
        &self,
        jobs: &'a [J],
        work: impl Fn(&Self, &'a J) -> R + Sync,
        mut take: impl FnMut(R) -> Result<(), E>,
    ) -> Result<(), E> {
        if jobs.len() < 2 {
            return jobs.iter().try_for_each(|job| take(work(self, job)));
        }
        let workers = self.thread_count().min(jobs.len()).min(MOST_WORKERS);
        // A handle of the batch's own, so that a failure here leaves the caller's as it was.
        let share = self.share(workers).stop(Stop::new());
        let pass_on_stop = || {
            if self.stop.is_requested() {
                share.stop.request();
            }
        };
        let next = AtomicUsize::new(0);
        let run_next = || {
            let index = next.fetch_add(1, Ordering::Relaxed);
            pass_on_stop();
            Some((index, work(&share, jobs.get(index)?)))
        };
        std::thread::scope(|scope| {
            let (sender, receiver) = mpsc::channel();
            for sender in std::iter::repeat_n(sender, workers) {
                // Sending fails once the results are no longer wanted.
                scope.spawn(move || {
                    std::iter::from_fn(run_next).try_for_each(|done| sender.send(done)).is_ok()
                });
            }
            let (mut early, mut taken) = (HashMap::new(), 0);
            loop {
                match receiver.recv_timeout(TICK) {
                    Ok((index, result)) => drop(early.insert(index, result)),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(()),
                }
                self.report(Progress::Trains { done: taken + early.len(), all: jobs.len() });
                pass_on_stop();
                while let Some(result) = early.remove(&taken) {
                    taken += 1;
                    take(result).inspect_err(|_| share.stop.request())?;
                }
            }
        })
    }
}
