//! The zip archive around every workbook but `.xls`.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};

use memchr::memmem;
use zip::ZipArchive;

use super::{Bytes, MOST_BYTES, damaged, too_large};
use crate::InputError;

/// Text of which a sheet's XML must hold some if it hides rows or merges cells.
const LAYOUT_SIGNS: [&str; 7] =
    ["mergeCell", "hidden=\"1", "hidden=\"t", "hidden='", " ht=\"0", "-spanned=", "visibility="];
/// The same, for formulas.
const FORMULA_SIGNS: [&str; 2] = ["f>", ":formula="];
/// No sign is longer.
const LONGEST_SIGN: usize = 16;

/// What a part may hold. Most hold neither, and need not be parsed a second time.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    pub(super) layout: bool,
    pub(super) formulas: bool,
}

/// Looks for signs in what is written to it.
#[derive(Default)]
struct Lookout {
    signs: Signs,
    /// The end of the last piece, since a sign may lie across two.
    window: Vec<u8>,
}

impl Write for Lookout {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        self.window.extend_from_slice(piece);
        let shows = |sign: &&str| memmem::find(&self.window, sign.as_bytes()).is_some();
        self.signs.layout = self.signs.layout || LAYOUT_SIGNS.iter().any(shows);
        self.signs.formulas = self.signs.formulas || FORMULA_SIGNS.iter().any(shows);
        self.window.drain(..self.window.len().saturating_sub(LONGEST_SIGN));
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Package<'a> {
    archive: ZipArchive<Bytes<'a>>,
    /// Each part's index and signs, by its [`key`].
    parts: HashMap<String, (usize, Signs)>,
}

/// Writers differ in the case and the slashes of a part's name.
fn key(name: &str) -> String {
    name.replace('\\', "/").trim_start_matches('/').to_lowercase()
}

impl<'a> Package<'a> {
    /// A zip may understate its sizes, so each part is unpacked to see that it keeps the limit.
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, InputError> {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let count = archive.len();
        let stated = |index| archive.by_index_raw(index).map_or(0, |part| part.size());
        if (0..count).map(stated).fold(0, u64::saturating_add) > MOST_BYTES {
            return Err(too_large());
        }
        let (mut room, mut parts) = (MOST_BYTES, HashMap::new());
        for index in 0..count {
            let part = archive.by_index(index).map_err(damaged)?;
            let (name, mut lookout) =
                (key(&String::from_utf8_lossy(part.name_raw())), Lookout::default());
            let size = io::copy(&mut part.take(room + 1), &mut lookout).map_err(damaged)?;
            room = room.checked_sub(size).ok_or_else(too_large)?;
            parts.insert(name, (index, lookout.signs));
        }
        Ok(Self { archive, parts })
    }

    fn find(&self, name: &str) -> Result<(usize, Signs), InputError> {
        self.parts.get(&key(name)).copied().ok_or_else(|| damaged(format!("it has no part {name}")))
    }

    pub(super) fn signs(&self, name: &str) -> Result<Signs, InputError> {
        Ok(self.find(name)?.1)
    }

    pub(super) fn part(&mut self, name: &str) -> Result<impl BufRead, InputError> {
        let (index, _) = self.find(name)?;
        Ok(BufReader::new(self.archive.by_index(index).map_err(damaged)?))
    }
}
