//! The orders that fit, found a little ahead of the caller.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread::{self, JoinHandle};

use pyo3::prelude::*;
use tmp_planner::{Destination, Stop, StopReason};

use crate::error::{StoppedError, of_panic};
use crate::watch::TICK;

/// Enough that the caller seldom waits, and few enough to cost little if it wants only one.
const AHEAD: usize = 64;

type Found = Result<Vec<Destination>, StopReason>;

/// An iterator of lists of destinations, by index. The next order can take long to find, so the
/// search has a thread of its own, which ends when the iterator is dropped.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Orders {
    title: String,
    stop: Stop,
    found: Mutex<Receiver<Found>>,
    search: Mutex<Option<JoinHandle<()>>>,
}

impl Orders {
    /// `stop` is the handle that `orders` obeys.
    pub(crate) fn start(orders: tmp_planner::Orders, title: String, stop: Stop) -> PyResult<Self> {
        let (sender, found) = mpsc::sync_channel(AHEAD);
        let search = thread::Builder::new().spawn(move || {
            // Sending fails once the iterator is dropped.
            let _ = { orders }.try_for_each(|order| sender.send(order));
        })?;
        Ok(Self { title, stop, found: found.into(), search: Some(search).into() })
    }

    fn wait(&self) -> Result<Found, RecvTimeoutError> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(TICK)
    }

    /// Fails if the search ended by a panic, so that a short list is not taken for all.
    fn finish(&self) -> PyResult<()> {
        let search = self.search.lock().unwrap_or_else(PoisonError::into_inner).take();
        search.map_or(Ok(()), |search| search.join().map_err(of_panic))
    }
}

#[pymethods]
impl Orders {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&self, py: Python<'_>) -> PyResult<Option<Vec<usize>>> {
        loop {
            match py.detach(|| self.wait()) {
                Ok(Ok(order)) => return Ok(Some(order.iter().map(|to| to.index()).collect())),
                Ok(Err(reason)) => {
                    let text = format!("{}: {reason}; the list is not complete", self.title);
                    return Err(StoppedError::new_err(text));
                }
                Err(RecvTimeoutError::Timeout) => py.check_signals()?,
                Err(RecvTimeoutError::Disconnected) => return self.finish().map(|()| None),
            }
        }
    }
}

impl Drop for Orders {
    fn drop(&mut self) {
        self.stop.request();
    }
}
