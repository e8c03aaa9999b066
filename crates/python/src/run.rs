//! One call of a solver, within its limits.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use tmp_planner::{Error, Gap, Measure, Method, Planner, Progress, Site, Stop};

use crate::answer::Answer;
use crate::error::raise;
use crate::orders::Orders;
use crate::train::Consist;
use crate::verify::Claims;
use crate::watch::watch;
use crate::yard::Yard;

/// The limits of one run, and the means to watch and stop it.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Run {
    planner: Planner,
    stop: Stop,
    /// Takes the fields of a report as keywords, and returns whether to stop.
    callback: Option<Py<PyAny>>,
    latest: Arc<Mutex<Option<Progress>>>,
}

/// The result if there is one, and the exception of a signal handler or the callback if there was
/// one. Ctrl-C gives both.
type Outcome<T> = PyResult<(Option<T>, Option<Py<PyAny>>)>;

#[pymethods]
impl Run {
    #[new]
    fn new(
        method: &str,
        seconds: Option<f64>,
        mebibytes: Option<u64>,
        threads: Option<usize>,
        seed: u64,
        callback: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let (stop, latest) = (Stop::new(), Arc::<Mutex<_>>::default());
        let duration = |seconds| Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX);
        let mut planner = Planner::new()
            .method(method.parse::<Method>().map_err(raise)?)
            .time_limit(seconds.map(duration))
            .memory_limit(mebibytes.map(|mebibytes| mebibytes.saturating_mul(1 << 20)))
            .threads(threads.unwrap_or(0))
            .seed(seed)
            .stop(stop.clone());
        if callback.is_some() {
            let latest = Arc::clone(&latest);
            planner = planner.on_progress(move |now| {
                *latest.lock().unwrap_or_else(PoisonError::into_inner) = Some(now);
            });
        }
        Ok(Self { planner, stop, callback, latest })
    }

    /// Finds the fewest tracks, or decides whether `tracks` suffice.
    fn solve(&self, py: Python<'_>, train: &Consist, tracks: Option<usize>) -> Outcome<Answer> {
        self.watch(py, |planner| {
            let solved = match tracks {
                Some(tracks) => planner.decide(train.shared(), tracks),
                None => planner.solve(train.shared()),
            };
            solved.map(Answer::from)
        })
    }

    fn shunt(
        &self,
        py: Python<'_>,
        train: &Consist,
        yard: &Yard,
        pulls: Option<usize>,
        start: Option<&Claims>,
    ) -> Outcome<Answer> {
        self.watch(py, |planner| {
            let site = Site::new(train.shared(), &yard.0)?;
            let start = start.map(|claims| claims.0.schedule(&site)).transpose()?;
            planner.shunt_from(site, pulls, start.as_ref()).map(Answer::from)
        })
    }

    fn switch(
        &self,
        py: Python<'_>,
        train: &Consist,
        yard: &Yard,
        minimize: Option<&str>,
        start: Option<&Claims>,
    ) -> Outcome<Answer> {
        self.watch(py, |planner| {
            let minimize = minimize.map(str::parse).transpose()?;
            let site = Site::flat(train.shared(), &yard.0)?;
            let start = start.map(|claims| claims.0.moves(&site)).transpose()?;
            planner.switch_from(site, minimize, start.as_ref()).map(Answer::from)
        })
    }

    /// Pairs of a number of tracks and the orders that fit it.
    fn count(
        &self,
        py: Python<'_>,
        train: &Consist,
        tracks: Option<usize>,
    ) -> Outcome<Vec<(usize, u128)>> {
        self.watch(py, |planner| {
            let counts = planner.count(&train.shared(), tracks)?;
            Ok(counts.counts().iter().map(|count| (count.tracks, count.orders)).collect())
        })
    }

    fn orders(&self, py: Python<'_>, train: &Consist, tracks: Option<usize>) -> Outcome<Orders> {
        let (orders, exception) =
            self.watch(py, |planner| planner.orders(train.shared(), tracks))?;
        let start = |orders| Orders::start(orders, train.shared().title(), self.stop.clone());
        Ok((orders.map(start).transpose()?, exception))
    }
}

impl Run {
    fn watch<T: Send>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&Planner) -> Result<T, Error> + Send,
    ) -> Outcome<T> {
        let mut exception = None;
        let mut tick = |py: Python<'_>| {
            if exception.is_none() {
                exception = py.check_signals().and_then(|()| self.report(py)).err();
            }
            if exception.is_some() {
                self.stop.request();
            }
        };
        let result = watch(py, || work(&self.planner).map_err(raise), &mut tick);
        // A run shorter than a tick is reported too, and a late Ctrl-C still gets its result.
        tick(py);
        match exception {
            Some(exception) => Ok((result.ok(), Some(exception.into_value(py).into_any()))),
            None => Ok((Some(result?), None)),
        }
    }

    /// Gives the callback the latest state, until the run has been told to stop.
    fn report(&self, py: Python<'_>) -> PyResult<()> {
        let Some(callback) = self.callback.as_ref().filter(|_| !self.stop.is_requested()) else {
            return Ok(());
        };
        let latest = *self.latest.lock().unwrap_or_else(PoisonError::into_inner);
        if callback.bind(py).call((), Some(&fields(py, latest)?))?.is_truthy()? {
            self.stop.request();
        }
        Ok(())
    }
}

/// What `progress` knows, by the names of the Python class.
fn fields(py: Python<'_>, progress: Option<Progress>) -> PyResult<Bound<'_, PyDict>> {
    let fields = PyDict::new(py);
    if let Some(Progress::Fraction(fraction)) = progress {
        fields.set_item("fraction", fraction)?;
    }
    let Some(Gap { bound, best, .. }) = progress.and_then(|it| it.gap()) else { return Ok(fields) };
    for (measure, bound) in bound.iter() {
        let names = match measure {
            Measure::Tracks => ["tracks", "lower_bound"],
            Measure::Pulls => ["pulls", "lower_bound"],
            Measure::Moves => ["moves", "lower_bound"],
            Measure::CarsMoved => ["cars_moved", "cars_moved_bound"],
            Measure::Milliseconds => ["work_seconds", "work_seconds_bound"],
            _ => continue,
        };
        let amounts = [best.and_then(|best| best.get(measure)), Some(bound)];
        for (name, amount) in names.into_iter().zip(amounts) {
            match measure {
                Measure::Milliseconds => fields.set_item(name, amount.map(|it| it as f64 / 1e3))?,
                _ => fields.set_item(name, amount)?,
            }
        }
    }
    Ok(fields)
}
