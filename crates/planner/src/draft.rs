//! Temporary files that do not outlive the process, even when a signal ends it.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};

/// The paths of all drafts that exist.
fn drafts() -> MutexGuard<'static, BTreeSet<PathBuf>> {
    static DRAFTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());
    DRAFTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A file that is to become another. It is deleted if it is dropped before that.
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

    pub(crate) fn put_in_place(self) -> io::Result<()> {
        let mut drafts = drafts();
        fs::rename(&self.path, &self.target)?;
        drafts.remove(&self.path);
        Ok(())
    }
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
pub fn exit_without_drafts(code: u8) -> ! {
    // The lock is never released, so no other thread can begin a draft or miss one.
    let drafts = drafts();
    drafts.iter().for_each(|path| discard(path));
    std::process::exit(code.into())
}
