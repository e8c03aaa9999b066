//! Yards from files and from JSON.

use pyo3::prelude::*;
use tmp_formats::switching::RasProblem;
use tmp_planner::{Note, YardSpec, read_yard};

use crate::error::{guarded, raise, spell_notes};
use crate::read::{File, source};

/// The tracks and the outbound trains.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Yard(pub(crate) YardSpec);

#[pymethods]
impl Yard {
    #[staticmethod]
    fn from_json(text: &str) -> PyResult<Self> {
        YardSpec::from_json(text).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn with_tracks(tracks: usize) -> PyResult<Self> {
        YardSpec::with_tracks(tracks).map(Self).map_err(raise)
    }

    #[staticmethod]
    fn read(py: Python<'_>, file: File) -> PyResult<Self> {
        guarded(py, || read_yard(source(&file)).map(Self).map_err(raise))
    }

    /// The yard of `file`, if that is a problem of the RAS 2024 competition.
    #[staticmethod]
    fn of_problem(py: Python<'_>, file: File) -> PyResult<Option<Self>> {
        guarded(py, || {
            let problem = RasProblem::read(&file.0, &file.1).transpose().map_err(raise)?;
            Ok(problem.map(|problem| Self(problem.yard)))
        })
    }

    fn needs_lengths(&self) -> bool {
        self.0.needs_lengths()
    }

    fn has_track_lengths(&self) -> bool {
        self.0.has_track_lengths()
    }

    fn notes_on_switching(&self) -> Vec<String> {
        spell_notes(Note::on_switching(&self.0).as_slice())
    }

    fn notes_on_shunting(&self) -> Vec<String> {
        spell_notes(Note::on_shunting(&self.0).as_slice())
    }
}
