//! Many jobs on many threads, with their results in order.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::Result;
use tmp_core::Stop;

use crate::meter::Meter;

/// Runs `work` on each of `jobs`, and hands the results to `take` in the order of the jobs.
///
/// `work` is told its share of the threads, and gets the meter if it is the only job. If `take`
/// fails, `stop` is requested and no further job begins.
pub(crate) fn in_order<'a, J: Sync, R: Send>(
    jobs: &'a [J],
    threads: usize,
    stop: &Stop,
    work: impl Fn(&'a J, usize, &Meter) -> R + Sync,
    mut take: impl FnMut(R) -> Result<()>,
) -> Result<()> {
    let meter = Meter::new();
    if let [job] = jobs {
        let result = work(job, threads, &meter);
        meter.clear();
        return take(result);
    }
    let workers = threads.min(jobs.len()).min(1024);
    let (next, work) = (&AtomicUsize::new(0), &work);
    let (sender, receiver) = mpsc::channel();
    let ended = std::thread::scope(|scope| {
        for _ in 0..workers {
            let sender = sender.clone();
            scope.spawn(move || {
                let mut index = next.fetch_add(1, Ordering::Relaxed);
                while let Some(job) = jobs.get(index)
                    && sender.send((index, work(job, threads / workers, &Meter::hidden()))).is_ok()
                {
                    index = next.fetch_add(1, Ordering::Relaxed);
                }
            });
        }
        drop(sender);
        let (mut early, mut taken) = (HashMap::new(), 0);
        loop {
            match receiver.recv_timeout(Duration::from_millis(100)) {
                Ok((index, result)) => drop(early.insert(index, result)),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => return Ok(()),
            }
            meter.show_trains(taken + early.len(), jobs.len());
            while let Some(result) = early.remove(&taken) {
                taken += 1;
                if let Err(error) = meter.aside(|| take(result)) {
                    stop.request();
                    drop(receiver);
                    return Err(error);
                }
            }
        }
    });
    meter.clear();
    ended
}
