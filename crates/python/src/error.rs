//! The planner's errors, notes and panics, as Python wants them.

use std::any::Any;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use tmp_planner::{Error, Message, Note, Setting};

pyo3::import_exception!(train_marshalling._errors, InputError);
pyo3::import_exception!(train_marshalling._errors, StoppedError);

/// `message` with keywords where the command line has flags.
pub(crate) fn spell(message: &Message) -> String {
    message.spell(|setting, value| {
        let keyword = setting.keyword();
        match (setting, value) {
            (Setting::Output, _) => "path".to_owned(),
            (_, Some(value)) if value.parse::<usize>().is_ok() => format!("{keyword}={value}"),
            (_, Some(value)) => format!("{keyword}={value:?}"),
            (_, None) if is_switch(setting) => format!("{keyword}=True"),
            (_, None) => keyword.to_owned(),
        }
    })
}

fn is_switch(setting: Setting) -> bool {
    use Setting::{Combine, ExactLabels, NoHeader, SkipBlank};
    matches!(setting, Combine | ExactLabels | NoHeader | SkipBlank)
}

pub(crate) fn spell_notes(notes: &[Note]) -> Vec<String> {
    notes.iter().map(|note| spell(&note.message())).collect()
}

/// The exception for `error`.
pub(crate) fn raise(error: impl Into<Error>) -> PyErr {
    let error = error.into();
    let text = spell(&error.message());
    match error {
        Error::Read { cause, .. } | Error::Write { cause, .. } => {
            io::Error::new(cause.kind(), text).into()
        }
        Error::Stopped { .. } => StoppedError::new_err(text),
        Error::Refused { .. } => PyRuntimeError::new_err(text),
        _ => InputError::new_err(text),
    }
}

/// Runs `work` without the GIL. A panic becomes a `RuntimeError`, where PyO3's own exception would
/// pass every `except Exception` and end the program.
pub(crate) fn guarded<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> PyResult<T> + Send,
) -> PyResult<T> {
    py.detach(|| catch_unwind(AssertUnwindSafe(work))).unwrap_or_else(|panic| Err(of_panic(panic)))
}

pub(crate) fn of_panic(panic: Box<dyn Any + Send>) -> PyErr {
    let cause = panic.downcast_ref::<String>().map(String::as_str);
    let cause = cause.or_else(|| panic.downcast_ref::<&str>().copied()).unwrap_or("a panic");
    PyRuntimeError::new_err(format!("this is a bug in train_marshalling: {cause}"))
}
