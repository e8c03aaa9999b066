//! Where results go: standard output, or a file that is replaced whole or not at all.

use std::io::{self, BufWriter, Stdout, Write};
use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use same_file::Handle;
use tmp_planner::{Error, Format, OutputFile, PlainFormat};

use crate::args::{OutputArgs, PlainOutput};
use crate::input::is_standard;

pub(crate) enum Sink {
    Standard(BufWriter<Stdout>),
    File(OutputFile),
}

impl Sink {
    /// Fails now, and not after a long run, if `output` cannot be written or is one of `inputs`.
    pub(crate) fn open(output: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = output.filter(|path| !is_standard(path)) else {
            return Ok(Self::Standard(BufWriter::new(io::stdout())));
        };
        ensure!(!is_one_of(path, inputs), "{}: cannot write it: it is an input", path.display());
        Ok(Self::File(OutputFile::create(path)?))
    }

    /// Puts the file in place.
    pub(crate) fn commit(mut self) -> Result<()> {
        match self {
            Self::Standard(_) => Ok(self.flush()?),
            Self::File(file) => Ok(file.commit()?),
        }
    }

    /// Does `action`, and names the output in any error.
    fn write_by<T>(
        &mut self,
        action: impl FnOnce(&mut dyn Write) -> io::Result<T>,
    ) -> io::Result<T> {
        match self {
            Self::Standard(out) => {
                action(out).map_err(|cause| Error::in_writing("standard output", cause))
            }
            Self::File(file) => action(file),
        }
    }
}

/// Only regular files are compared, since opening a pipe can block.
fn is_one_of(path: &Path, inputs: &[PathBuf]) -> bool {
    let handle = |path: &Path| match is_standard(path) {
        true => Handle::stdin().ok(),
        false => path.is_file().then(|| Handle::from_path(path).ok())?,
    };
    let output = handle(path);
    output.is_some() && inputs.iter().any(|input| handle(input) == output)
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.write_by(|out| out.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.write_by(|out| out.flush())
    }
}

impl OutputArgs {
    pub(crate) fn format(&self) -> Result<Format> {
        match (self.format, &self.output) {
            (None, Some(path)) => Ok(Format::of_path(path)?),
            (format, _) => Ok(format.unwrap_or_default()),
        }
    }
}

impl PlainOutput {
    pub(crate) fn open(&self, inputs: &[PathBuf]) -> Result<(Sink, PlainFormat)> {
        let format = match (self.format, &self.output) {
            (None, Some(path)) => PlainFormat::of_path(path)?,
            (format, _) => format.unwrap_or_default(),
        };
        Ok((Sink::open(self.output.as_deref(), inputs)?, format))
    }
}
