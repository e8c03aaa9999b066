//! Text to rows of cells.
//!
//! The `csv` crate takes a quote that is never closed for one long cell, which would lose rows in
//! silence, and it cannot split on runs of spaces.

use std::borrow::Cow;

use super::phrase::Phrase;
use super::row::{Marks, Row};
use crate::label::is_blank;
use crate::{ErrorKind, InputError};

/// What stands between two cells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Byte(u8),
    /// Nothing: a line is one cell.
    None,
    /// A run of spaces or tabs.
    Spaces,
    /// A tab, or two spaces or more, so that a cell may hold single spaces.
    Wide,
    /// Whichever of the last two gives `width` cells. In an `aligned` table, a row with a wide gap
    /// is split only at those, and a line such as "Page 2" is not split.
    Fitting {
        width: usize,
        aligned: bool,
    },
}

impl Delimiter {
    /// The single characters, most telling first.
    pub const BYTES: [Self; 4] =
        [Self::Byte(b'\t'), Self::Byte(b';'), Self::Byte(b','), Self::Byte(b'|')];
}

/// The rows that are not blank. After an error it goes on at the next line.
#[derive(Clone)]
pub struct Rows<'a> {
    rest: &'a str,
    line: usize,
    delimiter: Delimiter,
    /// Whether a quote that stands alone in its cell is a ditto mark.
    has_dittos: bool,
    /// The cells of a whole row, where that is known.
    width: Option<usize>,
    /// Whether the last row had such a mark.
    met_a_ditto: bool,
}

pub(super) const MISQUOTED: &str =
    "text follows a closing quote; a quote inside quotes must be doubled";

/// More cells in a row than any train has cars.
const MOST_CELLS: usize = 2 * tmp_core::Train::MAX_CARS;

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, delimiter: Delimiter) -> Self {
        Self { rest: text, line: 1, delimiter, has_dittos: false, width: None, met_a_ditto: false }
    }

    /// The rows from line `first` on.
    pub(crate) fn from_line(text: &'a str, delimiter: Delimiter, first: usize) -> Self {
        let skipped: usize = text.split_inclusive('\n').take(first - 1).map(str::len).sum();
        Self { line: first, ..Self::new(&text[skipped..], delimiter) }
    }

    /// Takes a quote that stands alone for a ditto mark. `width` is the number of a table's columns.
    pub(super) fn with_dittos(self, width: Option<usize>) -> Self {
        Self { has_dittos: true, width, ..self }
    }

    /// Whether the quote before `inside` is alone in its cell, and the next quote opens a cell
    /// where it would have to close this one.
    fn is_ditto(&self, inside: &str) -> bool {
        let is_padding = |c| self.is_padding(c);
        if !self.has_dittos || !inside[..self.cell_length(inside)].chars().all(is_padding) {
            return false;
        }
        inside.split_once('"').is_none_or(|(between, _)| match self.delimiter {
            Delimiter::Byte(byte) => {
                between.trim_end_matches(is_padding).ends_with([char::from(byte), '\n'])
            }
            Delimiter::None => between.trim_end_matches(is_padding).ends_with('\n'),
            _ => between.ends_with(char::is_whitespace),
        })
    }

    fn is_padding(&self, c: char) -> bool {
        c == ' ' || c == '\t' && self.delimiter != Delimiter::Byte(b'\t')
    }

    /// The length of the unquoted cell that `text` begins with.
    fn cell_length(&self, text: &str) -> usize {
        let bytes = text.as_bytes();
        let up_to =
            |a: u8, b: u8| bytes.iter().position(|&byte| byte == b'\n' || byte == a || byte == b);
        let end = match self.delimiter {
            Delimiter::Byte(delimiter) => up_to(delimiter, delimiter),
            Delimiter::None => up_to(b'\n', b'\n'),
            Delimiter::Wide => (0..bytes.len())
                .find(|&at| matches!(bytes[at..], [b'\n' | b'\t', ..] | [b' ', b' ', ..])),
            Delimiter::Spaces | Delimiter::Fitting { .. } => up_to(b' ', b'\t'),
        };
        end.unwrap_or(bytes.len())
    }

    fn cell(&mut self) -> Result<Cow<'a, str>, InputError> {
        let trimmed = self.rest.trim_start_matches(|c| self.is_padding(c));
        let Some(inside) = trimmed.strip_prefix('"') else {
            let text = if matches!(self.delimiter, Delimiter::Byte(_) | Delimiter::None) {
                self.rest
            } else {
                trimmed
            };
            let (cell, rest) = text.split_at(self.cell_length(text));
            self.rest = rest;
            return Ok(cell.into());
        };
        if self.is_ditto(inside) {
            (self.rest, self.met_a_ditto) = (&inside[self.cell_length(inside)..], true);
            return Ok("\"".into());
        }
        let mut end = 0;
        loop {
            end += inside[end..]
                .find('"')
                .ok_or_else(|| ErrorKind::Syntax.error("a quote is never closed"))?;
            if !inside[end + 1..].starts_with('"') {
                break;
            }
            end += 2;
        }
        let (cell, after) = (&inside[..end], &inside[end + 1..]);
        let tail = self.cell_length(after);
        if !after[..tail].chars().all(|c| self.is_padding(c)) {
            return Err(ErrorKind::Syntax.error(MISQUOTED));
        }
        self.line += cell.matches('\n').count();
        self.rest = &after[tail..];
        Ok(if cell.contains('"') { cell.replace("\"\"", "\"").into() } else { cell.into() })
    }

    fn cells(&mut self) -> Result<Vec<Cow<'a, str>>, InputError> {
        let mut cells = Vec::with_capacity(self.width.unwrap_or(0));
        while cells.len() < MOST_CELLS {
            cells.push(self.cell()?);
            if !matches!(self.delimiter, Delimiter::Byte(_)) {
                self.rest = self.rest.trim_start_matches([' ', '\t']);
            }
            match self.rest.bytes().next() {
                None | Some(b'\n') => return Ok(cells),
                Some(byte) if self.delimiter == Delimiter::Byte(byte) => {
                    self.rest = &self.rest[1..]
                }
                Some(_) => {}
            }
        }
        Err(ErrorKind::Limit.error(tmp_core::TrainError::TooLong.to_string()))
    }

    fn fitting_cells(&mut self) -> Result<Vec<Cow<'a, str>>, InputError> {
        let mut wide = Self { delimiter: Delimiter::Wide, ..*self };
        let cells = self.cells()?;
        if let Delimiter::Fitting { width, aligned } = self.delimiter
            && (aligned || cells.len() != width)
            && let Ok(cells) = wide.cells()
            && (cells.len() == width
                || aligned && (cells.len() > 1 || Phrase::of(&cells[0]).is_some()))
        {
            (self.rest, self.line) = (wide.rest, wide.line);
            return Ok(cells);
        }
        Ok(cells)
    }

    /// The first line of `text` split at every delimiter, if that gives a whole row of the table.
    /// Some programs do not double a quote within a cell.
    fn misquoted_row(&self, text: &'a str, line: usize) -> Option<Row<'a>> {
        let (Delimiter::Byte(byte), Some(width)) = (self.delimiter, self.width) else {
            return None;
        };
        let (mut row, mut marks) = (Row::new(line, Vec::new()), Marks::default());
        for (column, cell) in text.lines().next()?.split(char::from(byte)).enumerate() {
            let inside = cell.trim().strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
            // A quote without its partner may open a cell that holds the delimiter.
            if inside.is_none() && cell.matches('"').count() % 2 == 1 {
                return None;
            }
            marks.misquoted.extend(inside.unwrap_or(cell).contains('"').then_some(column));
            row.cells.push(inside.unwrap_or(cell).into());
        }
        (row.cells.len() == width).then(|| Row { marks: Some(marks.into()), ..row })
    }

    /// The next row. Its quotes are no ditto marks if, as quotes, they give a whole row that
    /// swallows no other.
    fn row(&mut self) -> Result<Vec<Cow<'a, str>>, InputError> {
        self.met_a_ditto = false;
        let mut quoting = Self { has_dittos: false, ..*self };
        let cells = self.fitting_cells();
        if self.met_a_ditto
            && let Delimiter::Byte(byte) = self.delimiter
            && let Ok(quoted) = quoting.cells()
            && Some(quoted.len()) == self.width
            && !quoted.iter().any(|cell| cell.contains('\n') && cell.contains(char::from(byte)))
        {
            (self.rest, self.line) = (quoting.rest, quoting.line);
            return Ok(quoted);
        }
        cells
    }
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let (line, start) = (self.line, self.rest);
            let cells = self.row();
            // Only after an error is anything left of the line.
            let after_line = || self.rest.split_once('\n').map_or("", |(_, rest)| rest);
            self.rest = self.rest.strip_prefix('\n').unwrap_or_else(after_line);
            self.line += 1;
            match cells {
                Ok(cells) if cells.iter().all(|cell| is_blank(cell)) => {}
                Ok(cells) => return Some(Ok(Row::new(line, cells))),
                Err(error) => {
                    let row = self.misquoted_row(start, line).filter(|_| self.line == line + 1);
                    return Some(row.ok_or(error.at(line)));
                }
            }
        }
        None
    }
}
