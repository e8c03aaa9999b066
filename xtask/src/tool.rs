//! The release build of `tmp`, run as users run it.

use std::ffi::OsStr;
use std::fs::File;
use std::io::BufReader;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tempfile::TempDir;
use wait4::Wait4;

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

/// A program that has ended.
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
    /// The file with its standard output.
    pub(crate) output: PathBuf,
}

impl Run {
    pub(crate) fn of(command: &mut Command, output: PathBuf) -> Result<Self> {
        command.stdout(File::create(&output)?);
        let started = Instant::now();
        let ended = command.spawn().with_context(|| format!("cannot run {command:?}"))?.wait4()?;
        Ok(Self {
            code: ended.status.code(),
            seconds: started.elapsed().as_secs_f64(),
            peak_bytes: ended.rusage.maxrss,
            output,
        })
    }

    /// Its JSON lines. They are streamed: a child's peak memory counts from this program's.
    pub(crate) fn lines<T: DeserializeOwned>(&self) -> Result<Vec<T>> {
        let reader =
            serde_json::Deserializer::from_reader(BufReader::new(File::open(&self.output)?));
        Ok(reader.into_iter().collect::<Result<_, _>>()?)
    }

    /// Its only JSON line.
    pub(crate) fn line<T: DeserializeOwned>(&self) -> Result<T> {
        self.lines()?.pop().with_context(|| format!("no answer, and exit code {:?}", self.code))
    }
}

pub(crate) struct Tool {
    program: PathBuf,
    scratch: TempDir,
}

impl Tool {
    pub(crate) fn build() -> Result<Self> {
        succeed(cargo().args(["build", "--quiet", "--release", "--package", "tmp-cli"]))?;
        let program = build_folder()?.join(format!("tmp{}", std::env::consts::EXE_SUFFIX));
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
