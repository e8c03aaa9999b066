//! `train_marshalling._native`: the planner, for the Python code in `python/`.
//!
//! That code turns the caller's objects into plain values, and our JSON into results. This crate
//! does the rest without the GIL. `_native.pyi` has the signatures as Python sees them.

#![cfg(feature = "extension")]

mod answer;
mod error;
mod orders;
mod read;
mod run;
mod train;
mod verify;
mod watch;
mod yard;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `tmp` command, which takes over the process, and returns its exit code.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| tmp_cli::run(arguments))
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        answer::{Answer, format_of, save},
        command,
        orders::Orders,
        read::read,
        run::Run,
        train::{Consist, generate},
        verify::Claims,
        watch::panic,
        yard::Yard,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_FILE_BYTES: usize = tmp_formats::MAX_FILE_BYTES;

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // The hook belongs to this library alone, and not to other extensions in the process.
        tmp_planner::hush_workbook_panics();
        module.add("FORMATS", tmp_planner::Format::NAMES)
    }
}
