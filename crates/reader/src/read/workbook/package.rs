//! The zip archive around every workbook but `.xls`.

use std::collections::HashMap;
use std::io::{self, BufRead, BufReader, Cursor, Read, Write};

use memchr::memmem;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::faults::{MOST_BYTES, damaged, too_large};
use crate::InputError;

/// Text of which a sheet's XML must hold some if it hides or merges cells.
const LAYOUT_SIGNS: [&str; 6] =
    ["mergeCell", "hidden=\"1", "hidden=\"t", "hidden='", " ht=\"0", " width=\"0"];
/// The same, for formulas.
const FORMULA_SIGN: &str = "f>";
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
struct SignSearch {
    signs: Signs,
    /// The end of the last piece, since a sign may lie across two.
    window: Vec<u8>,
}

impl Write for SignSearch {
    fn write(&mut self, piece: &[u8]) -> io::Result<usize> {
        self.window.extend_from_slice(piece);
        let shows = |sign: &&str| memmem::find(&self.window, sign.as_bytes()).is_some();
        self.signs.layout = self.signs.layout || LAYOUT_SIGNS.iter().any(shows);
        self.signs.formulas = self.signs.formulas || shows(&FORMULA_SIGN);
        self.window.drain(..self.window.len().saturating_sub(LONGEST_SIGN));
        Ok(piece.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

pub(super) struct Package<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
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
            let (name, mut search) =
                (key(&String::from_utf8_lossy(part.name_raw())), SignSearch::default());
            let size = io::copy(&mut part.take(room + 1), &mut search).map_err(damaged)?;
            room = room.checked_sub(size).ok_or_else(too_large)?;
            parts.insert(name, (index, search.signs));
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

    pub(super) fn has(&self, name: &str) -> bool {
        self.parts.contains_key(&key(name))
    }

    pub(super) fn whole_part(&mut self, name: &str) -> Result<Vec<u8>, InputError> {
        let mut bytes = Vec::new();
        self.part(name)?.read_to_end(&mut bytes).map_err(damaged)?;
        Ok(bytes)
    }

    /// The same parts in a new archive, and without the sheets that the `main` part lists and that
    /// have no part, as old macro modules do. Spreadsheets overlook such faults, and those of the
    /// archive's own records; the workbook library does not.
    pub(super) fn mended(&mut self, main: &str) -> Result<Vec<u8>, InputError> {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        let options = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for name in self.parts.keys().cloned().collect::<Vec<_>>() {
            let mut bytes = self.whole_part(&name)?;
            if name == key(main) {
                let has_no_part = |tag: &str| tag.contains("sheet ") && tag.contains(":id=\"\"");
                let xml = String::from_utf8_lossy(&bytes);
                bytes = xml
                    .split_inclusive("/>")
                    .map(|piece| match piece.rfind('<') {
                        Some(start) if has_no_part(&piece[start..]) => &piece[..start],
                        _ => piece,
                    })
                    .collect::<String>()
                    .into();
            }
            zip.start_file(name, options).map_err(damaged)?;
            zip.write_all(&bytes).map_err(damaged)?;
        }
        Ok(zip.finish().map_err(damaged)?.into_inner())
    }
}
