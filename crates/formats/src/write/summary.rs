//! A row for each train of a batch.

use std::io::{self, Write};

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use super::text::{padded, paragraph};
use crate::error::counted;
use crate::{Consist, Report, Status, printable};

/// A table with a row for each train of a batch, written as the results come.
#[derive(Clone, Debug)]
pub struct Summary {
    with_file: bool,
    name_width: usize,
    width: usize,
    statuses: Vec<Status>,
}

impl Summary {
    /// Writes the head of the table for `trains`, for lines of `width`.
    pub fn begin(out: &mut impl Write, trains: &[Consist], width: usize) -> io::Result<Self> {
        Self::begin_for(out, &trains.iter().collect_vec(), width)
    }

    /// As [`Summary::begin`], for trains that are kept apart.
    pub fn begin_for(out: &mut impl Write, trains: &[&Consist], width: usize) -> io::Result<Self> {
        let with_file = !trains.iter().map(|train| train.file()).all_equal()
            || trains.iter().any(|train| train.name.is_none());
        let mut summary = Self { with_file, name_width: 0, width, statuses: Vec::new() };
        summary.name_width =
            trains.iter().map(|train| summary.name(train).width()).fold(5, usize::max);
        if let Some(train) = trains.first().filter(|_| !with_file) {
            paragraph(
                out,
                &format!("{}: {}", train.file(), counted(trains.len(), "train")),
                width,
            )?;
        }
        for line in trains.iter().filter_map(|train| train.reading.as_ref()).unique() {
            paragraph(out, line, width)?;
        }
        summary.line(
            out,
            "Train",
            ["Cars", "Dest.", "Tracks", "Bound"].map(String::from),
            "Status",
        )?;
        Ok(summary)
    }

    fn name(&self, consist: &Consist) -> String {
        printable(&super::train_cell(consist, self.with_file)).into_owned()
    }

    fn line(
        &self,
        out: &mut impl Write,
        name: &str,
        numbers: [String; 4],
        status: &str,
    ) -> io::Result<()> {
        let numbers = numbers.iter().map(|number| format!("{number:>6}")).join(" ");
        writeln!(out, "{} {numbers}  {status}", padded(name, self.name_width))
    }

    /// Writes the row for `report`.
    pub fn row(&mut self, out: &mut impl Write, report: &Report) -> io::Result<()> {
        let train = report.consist.train();
        let tracks = report.fitting_plan().map_or("-".to_owned(), |plan| plan.tracks().to_string());
        let numbers = [
            train.cars().to_string(),
            train.destinations().to_string(),
            tracks,
            report.lower_bound.to_string(),
        ];
        let stopped = report.stopped.map_or(String::new(), |reason| format!(", {reason}"));
        self.statuses.push(report.status());
        self.line(
            out,
            &self.name(report.consist),
            numbers,
            &format!("{}{stopped}", report.status()),
        )
    }

    /// Writes the totals.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        let count = |status| self.statuses.iter().filter(|&&other| other == status).count();
        let counts = self
            .statuses
            .iter()
            .unique_by(|&&status| status as u8)
            .map(|&status| format!("{} {status}", count(status)));
        let totals = [counted(self.statuses.len(), "train")].into_iter().chain(counts).join(", ");
        writeln!(out)?;
        paragraph(out, &format!("{totals}. Add --detail for the hump lists."), self.width)
    }
}
