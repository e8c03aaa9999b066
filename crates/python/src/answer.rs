//! Verified answers, and their files.

use std::any::Any;
use std::io::Write;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use tmp_planner::{Car, Format, OutputFile, Shunted, Solved};

use crate::error::{guarded, raise};

/// A plan or a schedule that the verifier has passed.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Answer(pub(crate) Arc<dyn tmp_planner::Answer>);

impl<A: tmp_planner::Answer> From<A> for Answer {
    fn from(answer: A) -> Self {
        Self(Arc::new(answer))
    }
}

impl Answer {
    /// It as its own type, if that is `A`.
    pub(crate) fn of_kind<A: Any>(&self) -> Option<&A> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

#[pymethods]
impl Answer {
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = format.parse::<Format>().map_err(raise)?;
        guarded(py, || Ok(self.0.render(format)))
    }

    /// The inventory as CSV, `after` the number of a step or after `departure`.
    fn inventory(&self, py: Python<'_>, after: &str) -> PyResult<String> {
        guarded(py, || after.parse().and_then(|after| self.0.inventory(after)).map_err(raise))
    }

    /// What the JSON leaves to be worked out, as positions among all cars: for a plan the
    /// outbound train, and for a schedule the cars that roll in each step.
    fn cars(&self) -> Vec<Vec<usize>> {
        let positions = |cars: &[Car]| cars.iter().map(|car| car.number()).collect();
        let plan = self.of_kind().and_then(Solved::plan).map(|plan| positions(&plan.outbound()));
        let humps = self.of_kind().and_then(Shunted::schedule).map_or(&[][..], |it| it.humps());
        plan.into_iter().chain(humps.iter().map(|hump| positions(&hump.cars))).collect()
    }

    fn track_names(&self) -> Vec<String> {
        let Some(site) = self.0.site() else { return Vec::new() };
        site.instance().tracks().map(|track| site.track_name(track).into_owned()).collect()
    }

    /// Each car's outbound train, as CSV names it.
    fn takers(&self) -> Vec<Option<&str>> {
        self.0.consist().train().iter().map(|(car, _)| self.0.site()?.listed_taker(car)).collect()
    }

    /// The position of the first car of each list that was read.
    fn list_starts(&self) -> Vec<usize> {
        let (consist, cars) = (self.0.consist(), self.0.consist().train().iter());
        cars.filter(|&(car, _)| consist.begins_a_list(car)).map(|(car, _)| car.number()).collect()
    }
}

/// The name of the format that the extension of `path` stands for.
#[pyfunction]
pub(crate) fn format_of(path: PathBuf) -> PyResult<String> {
    Ok(Format::of_path(&path).map_err(raise)?.to_string())
}

/// Replaces the file at `path` with `text`, whole or not at all.
#[pyfunction]
pub(crate) fn save(py: Python<'_>, path: PathBuf, text: &str) -> PyResult<()> {
    guarded(py, || {
        let mut file = OutputFile::create(&path).map_err(raise)?;
        file.write_all(text.as_bytes())?;
        file.commit().map_err(raise)
    })
}
