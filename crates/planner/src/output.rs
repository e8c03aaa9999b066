//! A file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Error;

/// A file that is replaced whole or not at all. What is written goes to a draft beside it, which
/// [`OutputFile::commit`] puts in place and a drop deletes.
#[derive(Debug)]
pub struct OutputFile {
    name: String,
    writer: BufWriter<File>,
    /// The draft, and the file that it is to become.
    pending: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Call it before a long run, so as not to fail after it.
    ///
    /// # Errors
    /// If `path` cannot be written.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        match open(path) {
            Ok((file, pending)) => Ok(Self { name, writer: BufWriter::new(file), pending }),
            Err(cause) => Err(Error::Write { file: name, cause }),
        }
    }

    /// Puts the file in place.
    ///
    /// # Errors
    /// If the disk refuses.
    pub fn commit(self) -> Result<(), Error> {
        let Self { name, mut writer, pending } = self;
        let flushed = writer.flush();
        drop(writer);
        let persist = |(draft, target): (TempPath, _)| Ok(draft.persist(target)?);
        flushed
            .and_then(|()| pending.map_or(Ok(()), persist))
            .map_err(|cause| Error::Write { file: name, cause })
    }
}

fn open(path: &Path) -> io::Result<(File, Option<(TempPath, PathBuf)>)> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced.
        return Ok((File::create(path)?, None));
    }
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder = folder_of(&target);
    if !folder.is_dir() {
        let cause = format!("there is no folder {}", folder.display());
        return Err(io::Error::new(io::ErrorKind::NotFound, cause));
    }
    // `File::create_new` gives the draft the usual permissions, and not a temporary file's.
    let draft =
        tempfile::Builder::new().prefix(".tmp-").make_in(folder, |path| File::create_new(path))?;
    let (file, draft) = draft.into_parts();
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, Some((draft, target))))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}
