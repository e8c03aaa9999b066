//! The time and the memory that a program takes.

use std::ffi::OsString;
use std::fs::File;
use std::io::{BufReader, stdout};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;
use wait4::Wait4;

/// A program that has ended.
pub(crate) struct Run {
    pub(crate) code: Option<i32>,
    pub(crate) seconds: f64,
    pub(crate) peak_bytes: u64,
    /// The file with its standard output.
    pub(crate) output: PathBuf,
}

impl Run {
    /// Runs the program of `command` with its arguments. A child's peak memory counts from its
    /// parent's, so a fresh copy of this program starts it, by [`measure`].
    pub(crate) fn of(command: &Command, output: PathBuf) -> Result<Self> {
        Self::with_errors_to(Stdio::inherit(), command, output)
    }

    /// The same, with its standard error sent to `errors`.
    pub(crate) fn with_errors_to(
        errors: Stdio,
        command: &Command,
        output: PathBuf,
    ) -> Result<Self> {
        let mut parent = Command::new(std::env::current_exe()?);
        parent.arg("measure").arg(&output).arg("--").arg(command.get_program());
        let report = parent.args(command.get_args()).stderr(errors).output()?;
        ensure!(report.status.success(), "cannot run {command:?}");
        let (code, seconds, peak_bytes) = serde_json::from_slice(&report.stdout)?;
        Ok(Self { code, seconds, peak_bytes, output })
    }

    /// Its JSON lines.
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

#[derive(clap::Args)]
pub(crate) struct Args {
    output: PathBuf,
    program: OsString,
    arguments: Vec<OsString>,
}

/// Runs a program, and prints its exit code, seconds and peak memory.
pub(crate) fn measure(args: &Args) -> Result<()> {
    let mut command = Command::new(&args.program);
    command.args(&args.arguments).stdout(File::create(&args.output)?);
    let started = Instant::now();
    let ended = command.spawn()?.wait4()?;
    let report = (ended.status.code(), started.elapsed().as_secs_f64(), ended.rusage.maxrss);
    Ok(serde_json::to_writer(stdout(), &report)?)
}
