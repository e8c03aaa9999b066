//! Judging plans and schedules from anywhere.

use pyo3::prelude::*;
use tmp_planner::{ClaimKind, PlainFormat};

use crate::answer::Answer;
use crate::error::{guarded, raise};
use crate::read::{File, source};
use crate::train::Consist;
use crate::yard::Yard;

/// What a file of plans or schedules says.
#[pyclass(frozen, module = "train_marshalling._native")]
pub(crate) struct Claims(pub(crate) tmp_planner::Claims);

#[pymethods]
impl Claims {
    #[new]
    fn new(py: Python<'_>, file: File) -> PyResult<Self> {
        guarded(py, || tmp_planner::Claims::read(source(&file)).map(Self).map_err(raise))
    }

    /// The same, held to `yard` if one is given.
    fn in_yard(&self, yard: Option<&Yard>) -> PyResult<Self> {
        let mut yard = yard.into_iter().map(|yard| yard.0.clone());
        yard.try_fold(self.0.clone(), tmp_planner::Claims::in_yard).map(Self).map_err(raise)
    }

    fn has_moves(&self) -> bool {
        self.0.kind() == ClaimKind::Switch
    }

    fn needs_lengths(&self) -> bool {
        self.0.needs_lengths()
    }

    /// Its steps for `train`, as an answer.
    fn replay(&self, py: Python<'_>, train: &Consist) -> PyResult<Answer> {
        guarded(py, || self.0.replay(&train.0).map(Answer).map_err(raise))
    }

    /// The verdict on the claim for `train`, as JSON and as text.
    fn verify(&self, py: Python<'_>, train: &Consist) -> PyResult<(String, String)> {
        guarded(py, || {
            let verdict = self.0.verify(&train.0).map_err(raise)?;
            let render = |format| -> PyResult<String> {
                let mut bytes = Vec::new();
                verdict.write(&mut bytes, format)?;
                Ok(String::from_utf8_lossy(&bytes).into_owned())
            };
            Ok((render(PlainFormat::Json)?, render(PlainFormat::Text)?))
        })
    }
}
