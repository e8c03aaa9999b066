//! One row of a table, from text or from a sheet.

use std::borrow::Cow;

use itertools::Itertools;

use crate::label::{is_blank, trim};

#[derive(Clone, Debug)]
pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    /// Few rows have any.
    pub(super) marks: Option<Box<Marks>>,
}

/// What a file shows of a row, besides its cells.
#[derive(Clone, Debug, Default)]
pub(super) struct Marks {
    pub(super) is_hidden: bool,
    /// The columns whose cell is merged with the one above, and repeats its text.
    pub(super) inherited: Vec<usize>,
    /// The columns whose cell is struck through.
    pub(super) struck: Vec<usize>,
    /// The columns whose cell is a formula that gives 0, as a link to an empty cell does.
    pub(super) zeros: Vec<usize>,
    /// The columns whose cell has quotes within quotes that are not doubled.
    pub(super) misquoted: Vec<usize>,
    /// The first column and the width of each cell that is merged across columns.
    pub(super) spans: Vec<(usize, usize)>,
}

impl<'a> Row<'a> {
    pub(super) fn new(line: usize, cells: Vec<Cow<'a, str>>) -> Self {
        Self { line, cells, marks: None }
    }

    /// The cell in `column`; empty if the row is shorter.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The same, trimmed.
    pub(super) fn trimmed(&self, column: usize) -> &str {
        trim(self.cell(column))
    }

    /// The number of cells up to the last that is not blank.
    pub fn extent(&self) -> usize {
        self.cells.iter().rposition(|cell| !is_blank(cell)).map_or(0, |last| last + 1)
    }

    /// The cells that are not blank, trimmed.
    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.columns().map(|(_, cell)| cell)
    }

    /// The same, each with its column.
    pub(super) fn columns(&self) -> impl Iterator<Item = (usize, &str)> {
        let filled = self.cells.iter().enumerate().filter(|(_, cell)| !is_blank(cell));
        filled.map(|(column, cell)| (column, trim(cell)))
    }

    /// Its cells with spaces between.
    pub(super) fn text(&self) -> String {
        self.filled().join(" ")
    }

    pub(super) fn is_hidden(&self) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.is_hidden)
    }

    /// Whether `column` is among those that `list` picks from its marks.
    pub(super) fn is_marked(&self, column: usize, list: fn(&Marks) -> &[usize]) -> bool {
        self.marks.as_ref().is_some_and(|marks| list(marks).contains(&column))
    }

    /// Whether the cell in `column` is merged with the one above.
    pub(super) fn inherits(&self, column: usize) -> bool {
        self.is_marked(column, |marks| &marks.inherited)
    }

    /// Whether all that it holds is merged with the row above.
    pub(super) fn inherits_all(&self) -> bool {
        self.marks.is_some() && self.columns().all(|(column, _)| self.inherits(column))
    }

    /// How many columns the cell in `column` covers.
    pub(super) fn span(&self, column: usize) -> usize {
        let mut spans = self.marks.iter().flat_map(|marks| &marks.spans);
        spans.find(|(first, _)| *first == column).map_or(1, |&(_, width)| width)
    }
}
