//! Temporary files that do not outlive the process, even when a signal ends it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The paths of all drafts that exist.
fn drafts() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static DRAFTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is to become another. It is deleted when it is dropped.
#[derive(Debug)]
pub(crate) struct Draft {
    path: PathBuf,
    target: PathBuf,
}

impl Draft {
    /// A new file in `folder`, which must be that of `target`.
    pub(crate) fn create(folder: &Path, target: &Path) -> io::Result<(File, Self)> {
        let mut drafts = drafts();
        // `File::create_new` gives the draft the usual permissions, and not a temporary file's.
        let made =
            tempfile::Builder::new().prefix(".tmp-").make_in(folder, |path| File::create_new(path));
        let (file, path) = made?.keep()?;
        drafts.insert(path.clone());
        Ok((file, Self { path, target: target.to_owned() }))
    }

    /// Makes the draft, which is open as `file`, the target. Where that cannot be done, what it
    /// holds is saved under another name, which the error gives.
    pub(crate) fn put_in_place(self, mut file: File) -> io::Result<()> {
        // While this is held, no signal ends the process in the middle of a copy.
        let mut drafts = drafts();
        if fs::rename(&self.path, &self.target).is_ok() {
            drafts.remove(&self.path);
            return Ok(());
        }
        // A bind mount, or another user's file in a sticky folder, can still be written to.
        let target = File::options().write(true).truncate(true).open(&self.target);
        let Err(cause) = target.and_then(|mut target| copy(&mut file, &mut target)) else {
            return Ok(());
        };
        let folders = [self.path.with_file_name(""), std::env::temp_dir()];
        let spare = folders.iter().find_map(|folder| self.save_in(folder, &mut file).ok());
        let kept = spare.unwrap_or_else(|| {
            drafts.remove(&self.path);
            self.path.clone()
        });
        Err(io::Error::new(cause.kind(), format!("{cause}; the output is in {}", kept.display())))
    }

    /// Copies `file` to a new one in `folder`, named as `plan-x7Qa2b.csv` is for `plan.csv`.
    fn save_in(&self, folder: &Path, file: &mut File) -> io::Result<PathBuf> {
        let prefix = format!("{}-", self.target.file_stem().unwrap_or_default().display());
        let suffix = self.target.extension().map(|it| format!(".{}", it.display()));
        let mut spare = tempfile::Builder::new()
            .prefix(&prefix)
            .suffix(&suffix.unwrap_or_default())
            .tempfile_in(folder)?;
        copy(file, spare.as_file_mut())?;
        Ok(spare.keep()?.1)
    }
}

fn copy(from: &mut File, to: &mut File) -> io::Result<()> {
    from.rewind()?;
    io::copy(from, to).map(drop)
}

impl Drop for Draft {
    fn drop(&mut self) {
        let mut drafts = drafts();
        if drafts.remove(&self.path) {
            discard(&self.path);
        }
    }
}

fn discard(path: &Path) {
    // Nothing more can be done about a draft that will not go.
    let _ = fs::remove_file(path);
}

/// Ends the process at once with `code`, and leaves no draft of any
/// [`OutputFile`](crate::OutputFile) behind. It is for a front end that handles signals.
#[doc(hidden)]
pub fn exit_without_drafts(code: u8) -> ! {
    // The lock is never released, so no other thread can begin a draft or miss one.
    let drafts = drafts();
    drafts.iter().for_each(|path| discard(path));
    std::process::exit(code.into())
}
