//! Judging plans and schedules from anywhere.

use pyo3::prelude::*;
use tmp_planner::PlainFormat;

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
    /// Those of `file`, held to `yard` if one is given.
    #[new]
    fn new(py: Python<'_>, file: File, yard: Option<&Yard>) -> PyResult<Self> {
        guarded(py, || {
            let claims = tmp_planner::Claims::read(source(&file)).map_err(raise)?;
            let Some(yard) = yard else { return Ok(Self(claims)) };
            claims.in_yard(yard.0.clone()).map(Self).map_err(raise)
        })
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
