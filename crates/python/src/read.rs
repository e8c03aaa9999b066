//! Trains from files.

use std::collections::HashMap;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use tmp_planner::{Error, Input, Setting, Source};

use crate::error::{InputError, guarded, raise, spell, spell_notes};
use crate::train::Consist;

const READING: [Setting; 20] = {
    use Setting::*;
    [
        DestinationColumn,
        TrainColumn,
        CarColumn,
        PositionColumn,
        CountColumn,
        LengthColumn,
        DateColumn,
        TrackColumn,
        OutboundColumn,
        NoteColumn,
        Sheet,
        NoHeader,
        HeaderRow,
        SkipRows,
        KeepRows,
        HiddenRows,
        SkipBlank,
        ExactLabels,
        InputFormat,
        Encoding,
    ]
};

/// A file's name and its bytes.
pub(crate) type File = (String, PyBackedBytes);

pub(crate) fn source((name, bytes): &File) -> Source {
    Source::bytes(name, &bytes[..])
}

/// The trains, the notes, and each fault with the name of its train if it has one.
type Loaded = (Vec<Consist>, Vec<String>, Vec<(Option<String>, String)>);

/// Reads `files`. The `options` are by keyword, with values as the command line takes them.
#[pyfunction]
pub(crate) fn read(
    py: Python<'_>,
    files: Vec<File>,
    options: HashMap<String, String>,
    trains: Vec<String>,
    combine: bool,
    inventory: bool,
    lengths: bool,
) -> PyResult<Loaded> {
    let mut input = Input::default();
    (input.trains, input.combine, input.reading.lengths) = (trains, combine, lengths);
    input.reading.inventory = inventory;
    for (keyword, value) in options {
        let setting = READING
            .into_iter()
            .find(|setting| setting.keyword() == keyword)
            .ok_or_else(|| InputError::new_err(format!("there is no option {keyword}")))?;
        input.reading.set(setting, Some(&value)).map_err(raise)?;
    }
    guarded(py, || {
        let loaded = input.load(files.iter().map(source));
        // The caller may have cars that arrive.
        let is_a_fault = |error: &&Error| !matches!(error, Error::EmptyYard { .. });
        let trains = loaded.trains.into_iter().map(Consist).collect();
        Ok((
            trains,
            spell_notes(&loaded.notes),
            loaded.errors.iter().filter(is_a_fault).map(fault).collect(),
        ))
    })
}

fn fault(error: &Error) -> (Option<String>, String) {
    let train = if let Error::Input(error) = error { error.train() } else { None };
    (train.map(str::to_owned), spell(&error.message()))
}
