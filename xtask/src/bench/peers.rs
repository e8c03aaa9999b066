//! HiGHS and CP-SAT, in a virtual environment of their own.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::tool::{Run, build_folder, root, succeed};

pub(super) struct Peers {
    python: PathBuf,
}

impl Peers {
    pub(super) fn install() -> Result<Self> {
        let home = build_folder()?.with_file_name("peers");
        let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
        if !python.exists() {
            succeed(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
        }
        let requirements = root().join("xtask/peers/requirements.txt");
        succeed(
            Command::new(&python)
                .args(["-m", "pip", "install", "--quiet", "--requirement"])
                .arg(requirements),
        )?;
        Ok(Self { python })
    }

    pub(super) fn run(
        &self,
        solver: &str,
        train: &Path,
        seconds: f64,
        output: PathBuf,
    ) -> Result<Run> {
        let mut command = Command::new(&self.python);
        Run::of(
            command
                .arg(root().join("xtask/peers/solve.py"))
                .arg(solver)
                .arg(train)
                .arg(seconds.to_string()),
            output,
        )
    }
}
