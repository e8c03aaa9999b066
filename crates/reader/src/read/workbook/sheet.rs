//! A sheet as the user sees it: its cells, with merged ones filled in and hidden rows marked.

use std::collections::HashMap;
use std::ops::Range;

use itertools::iproduct;

use super::faults::{MOST_BYTES, too_large};
use crate::InputError;
use crate::label::is_blank;
use crate::read::row::{Marks, Row};
use crate::read::table::header::MOST_COLUMNS;

/// A row and a column, counting from 0.
pub(super) type Place = (usize, usize);

/// A rectangle of cells.
#[derive(Clone, Default)]
pub(super) struct Area {
    pub(super) rows: Range<usize>,
    pub(super) columns: Range<usize>,
}

impl Area {
    pub(super) fn between(first: Place, last: Place) -> Self {
        Self { rows: first.0..last.0 + 1, columns: first.1..last.1 + 1 }
    }

    pub(super) fn places(&self) -> impl Iterator<Item = Place> + use<> {
        let columns = self.columns.start..self.columns.end.min(MOST_COLUMNS);
        iproduct!(if columns.is_empty() { 0..0 } else { self.rows.clone() }, columns)
    }
}

/// What a workbook says of a sheet, besides its values.
#[derive(Clone, Default)]
pub(super) struct Layout {
    pub(super) hidden_rows: Vec<Range<usize>>,
    pub(super) hidden_columns: Vec<Range<usize>>,
    pub(super) merged: Vec<Area>,
    pub(super) struck: Vec<Place>,
    /// The formulas that give 0.
    pub(super) zeros: Vec<Place>,
}

#[derive(Clone, Default)]
pub(super) struct Sheet {
    /// The cells that are not blank; in reading order after [`Sheet::lay_out`].
    cells: Vec<(Place, String)>,
    pub(super) layout: Layout,
    marks: HashMap<usize, Marks>,
    /// What counts against the limit so far.
    pub(super) bytes: u64,
}

impl Sheet {
    pub(super) fn new(layout: Layout) -> Self {
        Self { layout, ..Self::default() }
    }

    /// Counts a cell against the limit, which so bounds time as well as memory.
    fn charge(&mut self, text: &str) -> Result<(), InputError> {
        self.bytes += (text.len() + size_of::<(Place, String)>()) as u64;
        if self.bytes > MOST_BYTES { Err(too_large()) } else { Ok(()) }
    }

    /// Adds a cell unless it is blank or too far out, and tells which. It replaces an earlier one.
    pub(super) fn add(&mut self, place: Place, text: String) -> Result<bool, InputError> {
        let is_kept = !is_blank(&text) && place.1 < MOST_COLUMNS;
        if is_kept {
            self.charge(&text)?;
            self.cells.push((place, text));
        }
        Ok(is_kept)
    }

    /// Puts the cells in reading order, and keeps the last of those in one place.
    fn sort(&mut self) {
        self.cells.sort_by_key(|&(place, _)| place);
        self.cells.dedup_by(|later, earlier| {
            let is_replaced = later.0 == earlier.0;
            if is_replaced {
                std::mem::swap(later, earlier);
            }
            is_replaced
        });
    }

    pub(super) fn lay_out(mut self) -> Result<Self, InputError> {
        self.sort();
        let (merged, sorted) = (std::mem::take(&mut self.layout.merged), self.cells.len());
        if !merged.is_empty() {
            merged.iter().try_for_each(|area| self.merge(area, sorted))?;
            self.sort();
            self.cells.retain(|(_, text)| !text.is_empty());
        }
        for (row, column) in self.layout.struck.drain(..) {
            self.marks.entry(row).or_default().struck.push(column);
        }
        for (row, column) in self.layout.zeros.drain(..) {
            self.marks.entry(row).or_default().zeros.push(column);
        }
        self.layout.hidden_rows.sort_by_key(|rows| rows.start);
        Ok(self)
    }

    pub(super) fn hides_column(&self, column: usize) -> bool {
        self.layout.hidden_columns.iter().any(|columns| columns.contains(&column))
    }

    /// Repeats the text of `area` in each of its rows, and blanks what it covers. The sheet's own
    /// cells are the first `sorted`.
    fn merge(&mut self, area: &Area, sorted: usize) -> Result<(), InputError> {
        let find = |sheet: &Self, place| {
            sheet.cells[..sorted].binary_search_by_key(&place, |cell| cell.0).ok()
        };
        let (top, left) = (area.rows.start, area.columns.start);
        let Some(text) = find(self, (top, left)).map(|index| self.cells[index].1.clone()) else {
            return Ok(());
        };
        for (row, column) in area.places() {
            self.charge("")?;
            if column > left {
                find(self, (row, column)).into_iter().for_each(|index| self.cells[index].1.clear());
                continue;
            }
            let marks = self.marks.entry(row).or_default();
            marks.spans.push((left, area.columns.len()));
            if row > top {
                marks.inherited.push(left);
                self.add((row, left), text.clone())?;
            }
        }
        Ok(())
    }

    fn marks(&self, row: usize) -> Option<Box<Marks>> {
        let hidden = &self.layout.hidden_rows;
        let next = hidden.partition_point(|rows| rows.end <= row);
        let is_hidden = hidden.get(next).is_some_and(|rows| rows.contains(&row));
        let marks = self.marks.get(&row);
        (is_hidden || marks.is_some())
            .then(|| Marks { is_hidden, ..marks.cloned().unwrap_or_default() }.into())
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'_>> {
        self.cells.chunk_by(|(a, _), (b, _)| a.0 == b.0).map(|filled| {
            let (row, last) = filled[filled.len() - 1].0;
            let mut cells = vec!["".into(); last + 1];
            for ((_, column), text) in filled {
                cells[*column] = text.into();
            }
            Row { line: row + 1, cells, marks: self.marks(row) }
        })
    }
}
