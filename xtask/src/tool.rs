//! The release build of `tmp`, run as users run it.

use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tempfile::TempDir;

use crate::run::Run;

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask is inside the workspace")
}

pub(crate) fn cargo() -> Command {
    let mut command = Command::new(env!("CARGO"));
    command.current_dir(root());
    command
}

/// The folder that this program was built into, `target/release` unless configured otherwise.
pub(crate) fn build_folder() -> Result<PathBuf> {
    Ok(std::env::current_exe()?.parent().context("the program has no folder")?.to_owned())
}

pub(crate) fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

/// The fields of a JSON plan that the checks and benchmarks look at.
#[derive(Deserialize)]
pub(crate) struct Answer {
    pub(crate) train: Option<String>,
    pub(crate) cars: usize,
    pub(crate) destinations: usize,
    pub(crate) status: String,
    pub(crate) tracks: usize,
    pub(crate) lower_bound: usize,
    pub(crate) seconds: f64,
}

impl Answer {
    /// The tracks between the bound and the plan.
    pub(crate) fn gap(&self) -> usize {
        self.tracks - self.lower_bound
    }
}

pub(crate) struct Tool {
    program: PathBuf,
    scratch: TempDir,
}

impl Tool {
    pub(crate) fn build() -> Result<Self> {
        // `cargo xtask` is a release build. A debug build of it tries a task on a debug `tmp`.
        let profile = if cfg!(debug_assertions) { "--profile=dev" } else { "--release" };
        succeed(cargo().args(["build", "--quiet", profile, "--package", "tmp-cli"]))?;
        Self::at(build_folder()?.join(format!("tmp{}", std::env::consts::EXE_SUFFIX)))
    }

    pub(crate) fn at(program: PathBuf) -> Result<Self> {
        ensure!(program.is_file(), "{} is no program", program.display());
        Ok(Self { program, scratch: TempDir::new()? })
    }

    pub(crate) fn scratch(&self, name: &str) -> PathBuf {
        self.scratch.path().join(name)
    }

    /// Runs `tmp COMMAND FILES FLAGS --format json`. Its output lasts until the next such command.
    pub(crate) fn run(
        &self,
        command: &str,
        files: &[&Path],
        flags: &[impl AsRef<OsStr>],
    ) -> Result<Run> {
        let mut program = Command::new(&self.program);
        Run::of(
            program.arg(command).args(files).args(flags).args(["--format", "json"]),
            self.scratch(command),
        )
    }

    /// Reads `train` and writes its first plan as CSV, without the note that nothing is proved.
    pub(crate) fn convert(&self, train: &Path) -> Result<Run> {
        let mut program = Command::new(&self.program);
        program.arg("solve").arg(train).args(["--time-limit=0", "--format=csv"]);
        Run::with_errors_to(Stdio::null(), &program, self.scratch("plan.csv"))
    }

    /// A file with a uniform train as a plain list.
    pub(crate) fn uniform(&self, cars: usize, destinations: usize, seed: u64) -> Result<PathBuf> {
        let flags = format!(
            "gen uniform --cars {cars} --destinations {destinations} --seed {seed} --format list"
        );
        let run =
            Run::of(Command::new(&self.program).args(flags.split(' ')), self.scratch("train.txt"))?;
        ensure!(run.code == Some(0), "tmp {flags} failed");
        Ok(run.output)
    }
}
