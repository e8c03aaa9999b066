//! A file that is replaced whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use crate::Error;
use crate::draft::Draft;

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// A file that is replaced whole or not at all. What is written goes to a draft beside it, which
/// [`OutputFile::commit`] puts in place and a drop deletes.
///
/// A file that cannot be renamed over, such as a bind mount, is overwritten from the finished
/// draft. A symbolic link is followed and stays. A device, a pipe or an open descriptor such
/// as `/dev/stdout` is written to as it is. Every error names the file.
#[derive(Debug)]
pub struct OutputFile {
    name: String,
    writer: BufWriter<File>,
    /// `None` for what cannot be replaced.
    draft: Option<Draft>,
}

impl OutputFile {
    /// Call it before a long run, so as not to fail after it.
    ///
    /// # Errors
    /// If `path` cannot be written.
    pub fn create(path: &Path) -> Result<Self, Error> {
        let name = path.display().to_string();
        match open(path) {
            Ok((file, draft)) => Ok(Self { name, writer: BufWriter::new(file), draft }),
            Err(cause) => Err(Error::Write { file: name, cause }),
        }
    }

    /// Puts the file in place.
    ///
    /// # Errors
    /// If the disk refuses. Where only this file does, as when a spreadsheet has it open, the
    /// output is saved beside it or among the temporary files, and the error says where.
    pub fn commit(self) -> Result<(), Error> {
        let Self { name, writer, draft } = self;
        let file = writer.into_inner().map_err(io::IntoInnerError::into_error);
        file.and_then(|file| draft.map_or(Ok(()), |draft| draft.put_in_place(file)))
            .map_err(|cause| Error::Write { file: name, cause })
    }
}

fn open(path: &Path) -> io::Result<(File, Option<Draft>)> {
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
    let (file, draft) = Draft::create(folder, &target)?;
    if let Some(existing) = existing {
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        file.set_permissions(existing.permissions())?;
    }
    Ok((file, Some(draft)))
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

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    /// Writes "answer" to `path`, with `meddle` between the start and the end of the run.
    fn write(path: &Path, meddle: impl FnOnce() -> io::Result<()>) -> Result<(), Error> {
        let mut output = OutputFile::create(path)?;
        output.write_all(b"answer").unwrap();
        meddle().unwrap();
        output.commit()
    }

    /// The file that `error` names, which must hold the answer.
    fn spare(error: Error) -> PathBuf {
        let path = PathBuf::from(error.to_string().split_once("the output is in ").unwrap().1);
        assert_eq!(fs::read_to_string(&path).unwrap(), "answer");
        assert_eq!(path.extension().unwrap(), "csv");
        path
    }

    #[test]
    fn a_file_that_cannot_be_renamed_over_is_overwritten() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.csv");
        fs::write(&path, "an older and longer answer").unwrap();
        // This makes the rename fail for any user, root too, without a mount.
        let remove_draft = || {
            let mut drafts = folder.path().read_dir()?.flatten().filter(|it| it.path() != path);
            fs::remove_file(drafts.next().unwrap().path())
        };
        write(&path, remove_draft).unwrap();
        assert_eq!(fs::read_to_string(&path).unwrap(), "answer");
    }

    #[test]
    fn an_answer_whose_file_refuses_it_is_saved_beside_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.csv");
        let spare = spare(write(&path, || fs::create_dir(&path)).unwrap_err());
        assert_eq!(spare.parent(), path.parent());
        assert_eq!(folder.path().read_dir().unwrap().count(), 2, "the draft is left");
    }

    #[test]
    fn an_answer_whose_folder_is_gone_is_saved_among_the_temporary_files() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plan.csv");
        fs::remove_file(spare(write(&path, || folder.close()).unwrap_err())).unwrap();
    }
}
