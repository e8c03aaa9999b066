//! A file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::Error;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that is replaced whole or not at all. What is written goes to a draft beside it, which
/// [`OutputFile::commit`] puts in place and a drop deletes.
///
/// A symbolic link is followed and stays. A device, a pipe or an open descriptor such as
/// `/dev/stdout` is written to as it is. Every error names the file.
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
    let target = follow_links(path)?;
    if is_descriptor(&target) {
        return Ok((open_descriptor(&target)?, None));
    }
    let existing = fs::metadata(&target).ok();
    if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        // A device or a pipe cannot be replaced.
        return Ok((File::create(&target)?, None));
    }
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

/// Where `path` leads, whether or not a file is there yet. The way ends at a descriptor.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_LINKS {
        match fs::read_link(&path) {
            Ok(next) if !is_descriptor(&path) => path = folder_of(&path).join(next),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its symbolic links go round in a circle"))
}

/// Whether `path` stands for a file that is open already, as `/dev/fd/1` does.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(folder_of(path)).is_ok_and(|folder| {
        folder.ends_with("fd") && (folder.starts_with("/proc") || folder.starts_with("/dev"))
    })
}

/// Whoever opened the descriptor chose what to keep, so this only adds to it.
fn open_descriptor(path: &Path) -> io::Result<File> {
    #[cfg(unix)]
    if fs::canonicalize(folder_of(path)).ok() == fs::canonicalize("/dev/fd").ok() {
        use std::os::fd::AsFd;
        // A copy shares its place in the file with later writers; a new opening would not.
        if path.ends_with("1") {
            return Ok(io::stdout().as_fd().try_clone_to_owned()?.into());
        } else if path.ends_with("2") {
            return Ok(io::stderr().as_fd().try_clone_to_owned()?.into());
        }
    }
    File::options().append(true).open(path)
}

impl Write for OutputFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes).map_err(|cause| Error::in_writing(&self.name, cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush().map_err(|cause| Error::in_writing(&self.name, cause))
    }
}
