//! HiGHS and CP-SAT, in a virtual environment of their own.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::python::environment;
use crate::run::Run;
use crate::tool::root;

/// The number of settings that each script has for each peer.
pub(super) const SETTINGS: usize = 2;

pub(super) struct Peers {
    pub(super) python: PathBuf,
}

impl Peers {
    pub(super) fn install() -> Result<Self> {
        Ok(Self { python: environment("peers")? })
    }

    pub(super) fn run(
        &self,
        solver: &str,
        setting: usize,
        train: &Path,
        seconds: f64,
        output: PathBuf,
    ) -> Result<Run> {
        let mut command = Command::new(&self.python);
        Run::of(
            command
                .arg(root().join("xtask/peers/solve.py"))
                .arg(solver)
                .arg(setting.to_string())
                .arg(train)
                .arg(seconds.to_string()),
            output,
        )
    }
}
