//! A row for each train of a batch.

use std::fmt::Display;
use std::io::{self, Write};

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::text::{padded, paragraph};
use crate::error::counted;
use crate::{Consist, Report, Status, printable};

const COLUMNS: Columns = Columns { titles: &["Tracks", "Bound"], details: "hump lists" };

/// A table with a row for each train of a batch, written as the results come.
#[derive(Clone, Debug)]
pub struct Summary(Table);

impl Summary {
    /// Writes the head of the table for `trains`, for lines of `width`.
    pub fn begin(out: &mut impl Write, trains: &[Consist], width: usize) -> io::Result<Self> {
        Self::begin_for(out, &trains.iter().collect_vec(), width)
    }

    /// As [`Summary::begin`], for trains that are kept apart.
    pub fn begin_for(out: &mut impl Write, trains: &[&Consist], width: usize) -> io::Result<Self> {
        Table::begin(out, trains, COLUMNS, width).map(Self)
    }

    /// Writes the row for `report`.
    pub fn row(&mut self, out: &mut impl Write, report: &Report) -> io::Result<()> {
        self.0.row(out, report.consist, report.row())
    }

    /// Writes the totals.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        self.0.end(out)
    }
}

impl Report<'_> {
    #[doc(hidden)]
    pub fn row(&self) -> Row {
        let numbers = vec![self.fitting_plan().map(|plan| plan.tracks()), Some(self.lower_bound)];
        let remark = self.stopped.map(|reason| format!(", {reason}"));
        Row { columns: COLUMNS, numbers, status: self.status(), remark }
    }
}

/// What the table of one kind of answer shows.
#[derive(Clone, Copy, Debug)]
pub struct Columns {
    pub(crate) titles: &'static [&'static str],
    /// What the table stands in for.
    pub(crate) details: &'static str,
}

/// One answer in a [`Table`].
#[derive(Clone, Debug)]
pub struct Row {
    /// Those of its kind.
    pub columns: Columns,
    /// A number that there is not shows as a dash.
    pub(crate) numbers: Vec<Option<usize>>,
    pub(crate) status: Status,
    /// It follows the status.
    pub(crate) remark: Option<String>,
}

/// The summary of any kind of answer: each train's name and size, some numbers, and a status.
#[derive(Clone, Debug)]
pub struct Table {
    columns: Columns,
    with_file: bool,
    name_width: usize,
    width: usize,
    statuses: Vec<Status>,
}

impl Table {
    /// Writes its head for `trains`, for lines of `width`.
    pub fn begin(
        out: &mut impl Write,
        trains: &[&Consist],
        columns: Columns,
        width: usize,
    ) -> io::Result<Self> {
        let with_file = !trains.iter().map(|train| train.file()).all_equal()
            || trains.iter().any(|train| train.name().is_none());
        let mut table = Self { columns, with_file, name_width: 0, width, statuses: Vec::new() };
        table.name_width = trains.iter().map(|train| table.name(train).width()).fold(5, usize::max);
        if let Some(train) = trains.first().filter(|_| !with_file) {
            let line = format!("{}: {}", train.file(), counted(trains.len(), "train"));
            paragraph(out, &line, width)?;
        }
        for line in trains.iter().filter_map(|train| train.reading.as_ref()).unique() {
            paragraph(out, line, width)?;
        }
        table.line(out, "Train", ["Cars", "Dest."].iter().chain(columns.titles), "Status")?;
        Ok(table)
    }

    fn name(&self, consist: &Consist) -> String {
        printable(&super::train_cell(consist, self.with_file)).into_owned()
    }

    fn line(
        &self,
        out: &mut impl Write,
        name: &str,
        cells: impl Iterator<Item = impl Display>,
        status: &str,
    ) -> io::Result<()> {
        let cells = cells.map(|cell| format!("{cell:>6}")).join(" ");
        writeln!(out, "{} {cells}  {}", padded(name, self.name_width), printable(status))
    }

    /// Writes the `row` of `consist`.
    pub fn row(&mut self, out: &mut impl Write, consist: &Consist, row: Row) -> io::Result<()> {
        let Row { numbers, status, remark, .. } = row;
        let size = [consist.train().cars(), consist.train().destinations()].map(Some);
        let cell = |number: &Option<usize>| number.map_or("-".to_owned(), |it| it.to_string());
        self.statuses.push(status);
        let status = format!("{status}{}", remark.unwrap_or_default());
        self.line(out, &self.name(consist), size.iter().chain(&numbers).map(cell), &status)
    }

    /// Writes the totals, and how to get the details.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        let details = self.columns.details;
        let count = |status| self.statuses.iter().filter(|&&other| other == status).count();
        let kinds = self.statuses.iter().unique_by(|&&status| status as u8);
        let counts = kinds.map(|&status| format!("{} {status}", count(status)));
        let totals = [counted(self.statuses.len(), "train")].into_iter().chain(counts).join(", ");
        writeln!(out)?;
        paragraph(out, &format!("{totals}. Add --detail for the {details}."), self.width)
    }
}
