//! Verified answers, and their files.

use std::io::Write;
use std::path::PathBuf;

use pyo3::prelude::*;
use tmp_planner::{Car, Format, OutputFile, Shunted, Solved};

use crate::error::{guarded, raise};

/// A plan or a schedule that the verifier has passed.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Answer(Kind);

enum Kind {
    Plan(Solved),
    Schedule(Shunted),
}

impl From<Solved> for Answer {
    fn from(solved: Solved) -> Self {
        Self(Kind::Plan(solved))
    }
}

impl From<Shunted> for Answer {
    fn from(shunted: Shunted) -> Self {
        Self(Kind::Schedule(shunted))
    }
}

#[pymethods]
impl Answer {
    fn render(&self, py: Python<'_>, format: &str) -> PyResult<String> {
        let format = format.parse::<Format>().map_err(raise)?;
        guarded(py, || {
            Ok(match &self.0 {
                Kind::Plan(solved) => solved.render(format),
                Kind::Schedule(shunted) => shunted.render(format),
            })
        })
    }

    /// What the JSON leaves to be worked out, as positions in the inbound train: for a plan the
    /// outbound train, and for a schedule the cars that roll in each step.
    fn cars(&self) -> Vec<Vec<usize>> {
        let positions = |cars: &[Car]| cars.iter().map(|car| car.number()).collect();
        match &self.0 {
            Kind::Plan(solved) => Vec::from_iter(solved.plan().map(|it| positions(&it.outbound()))),
            Kind::Schedule(shunted) => {
                let humps = shunted.schedule().into_iter().flat_map(|schedule| schedule.humps());
                humps.map(|hump| positions(&hump.cars)).collect()
            }
        }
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
