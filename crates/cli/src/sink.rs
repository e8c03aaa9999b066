//! Where results go: standard output, or a file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;
use tempfile::TempPath;

use crate::args::{Format, PlainFormat, PlainOutput};
use crate::input::is_standard;

pub(crate) struct Sink {
    writer: BufWriter<Box<dyn Write>>,
    /// The draft, which is deleted if it is dropped, and the file that it is to become.
    pending: Option<(TempPath, PathBuf)>,
}

impl Sink {
    /// Fails now, and not after a long run, if `output` cannot be written or is one of `inputs`.
    pub(crate) fn open(output: Option<&Path>, inputs: &[PathBuf]) -> Result<Self> {
        let Some(path) = output.filter(|path| !is_standard(path)) else {
            return Ok(Self { writer: BufWriter::new(Box::new(io::stdout())), pending: None });
        };
        Self::file(path, inputs).with_context(|| format!("{}: cannot write it", path.display()))
    }

    fn file(path: &Path, inputs: &[PathBuf]) -> Result<Self> {
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe cannot be replaced.
            return Ok(Self {
                writer: BufWriter::new(Box::new(File::create(path)?)),
                pending: None,
            });
        }
        if let Ok(output) = Handle::from_path(path) {
            let handle = |input: &PathBuf| {
                if is_standard(input) { Handle::stdin() } else { Handle::from_path(input) }
            };
            let mut files = inputs.iter().filter(|input| is_standard(input) || input.is_file());
            ensure!(
                !files.any(|input| handle(input).is_ok_and(|input| input == output)),
                "it is an input"
            );
        }
        let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder = target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        ensure!(folder.is_dir(), "there is no folder {}", folder.display());
        // `File::create_new` gives the draft the usual permissions, and not a temporary file's.
        let draft = tempfile::Builder::new()
            .prefix(".tmp-")
            .make_in(folder, |path| File::create_new(path))?;
        let (file, draft) = draft.into_parts();
        if let Some(existing) = existing {
            ensure!(!existing.permissions().readonly(), "it is read-only");
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { writer: BufWriter::new(Box::new(file)), pending: Some((draft, target)) })
    }

    /// Puts the file in place.
    pub(crate) fn commit(mut self) -> Result<()> {
        self.writer.flush()?;
        drop(self.writer);
        let Some((draft, target)) = self.pending else { return Ok(()) };
        draft.persist(&target).with_context(|| format!("{}: cannot write it", target.display()))
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

impl Format {
    /// The format that the extension of `output` stands for.
    pub(crate) fn of(output: Option<&Path>) -> Result<Self> {
        let extension =
            output.and_then(Path::extension).map(|text| text.to_string_lossy().to_lowercase());
        Ok(match extension.as_deref() {
            Some("json" | "jsonl" | "ndjson") => Self::Json,
            Some("csv") => Self::Csv,
            Some("svg") => Self::Svg,
            Some("html" | "htm") => Self::Html,
            Some(other @ ("xlsx" | "xls" | "ods" | "pdf" | "png" | "tsv")) => {
                bail!(
                    "--output: tmp writes no .{other} files; use .csv for a spreadsheet, or .html to print"
                )
            }
            _ => Self::Text,
        })
    }
}

impl PlainOutput {
    pub(crate) fn open(&self, inputs: &[PathBuf]) -> Result<(Sink, PlainFormat)> {
        let format = match self.format {
            Some(format) => format,
            None => match Format::of(self.output.as_deref()) {
                Ok(Format::Text) => PlainFormat::Text,
                Ok(Format::Json) => PlainFormat::Json,
                _ => bail!(
                    "--output: this command writes text or JSON, and the extension asks for neither"
                ),
            },
        };
        Ok((Sink::open(self.output.as_deref(), inputs)?, format))
    }
}
