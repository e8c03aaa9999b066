//! Waiting for long work in a way that Python can interrupt.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use pyo3::prelude::*;

use crate::error::{guarded, of_panic};

/// How often a waiting caller looks for signals and reports progress: too short for a person to
/// notice, and long enough that other threads hardly miss the GIL.
pub(crate) const TICK: Duration = Duration::from_millis(50);

/// Runs `work` on a thread of its own, while the caller's waits without the GIL and calls `tick`
/// with it now and then. Python runs signal handlers only on its main thread, so the caller's must
/// stay free for them.
pub(crate) fn watch<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send,
    mut tick: impl FnMut(Python<'_>) + Send,
) -> PyResult<T> {
    guarded(py, || {
        thread::scope(|scope| {
            // Nothing is sent: the channel closes when the work ends, by a panic too.
            let (working, ended) = mpsc::channel::<()>();
            let worker = thread::Builder::new().spawn_scoped(scope, move || {
                let _working = working;
                work()
            })?;
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                // An interpreter that is shutting down has no use for a daemon thread's progress.
                Python::try_attach(&mut tick);
            }
            worker.join().map_err(of_panic)?
        })
    })
}

/// Panics, on a thread as a search would or else on the caller's, since no input is known to.
#[pyfunction]
pub(crate) fn panic(py: Python<'_>, in_search: bool) -> PyResult<()> {
    let work = || panic!("on request");
    match in_search {
        true => watch(py, work, |_| ()),
        false => guarded(py, work),
    }
}
