//! A row for each train of a batch.

use std::io::{self, Write};

use itertools::Itertools;
use unicode_width::UnicodeWidthStr;

use crate::error::counted;
use crate::shunting::ShuntReport;
use crate::write::text::{padded, paragraph};
use crate::write::train_cell;
use crate::{Consist, Status, printable};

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
    pub fn begin(out: &mut impl Write, trains: &[&Consist], width: usize) -> io::Result<Self> {
        let with_file = !trains.iter().map(|train| train.file()).all_equal()
            || trains.iter().any(|train| train.name.is_none());
        let mut summary = Self { with_file, name_width: 0, width, statuses: Vec::new() };
        summary.name_width =
            trains.iter().map(|train| summary.name(train).width()).fold(5, usize::max);
        if let Some(train) = trains.first().filter(|_| !with_file) {
            let line = format!("{}: {}", train.file(), counted(trains.len(), "train"));
            paragraph(out, &line, width)?;
        }
        for line in trains.iter().filter_map(|train| train.reading.as_ref()).unique() {
            paragraph(out, line, width)?;
        }
        let titles = ["Cars", "Dest.", "Pulls", "Bound", "Moved", "Bound"].map(String::from);
        summary.line(out, "Train", titles, "Status")?;
        Ok(summary)
    }

    fn name(&self, consist: &Consist) -> String {
        printable(&train_cell(consist, self.with_file)).into_owned()
    }

    fn line(
        &self,
        out: &mut impl Write,
        name: &str,
        numbers: [String; 6],
        status: &str,
    ) -> io::Result<()> {
        let numbers = numbers.iter().map(|number| format!("{number:>6}")).join(" ");
        writeln!(out, "{} {numbers}  {}", padded(name, self.name_width), printable(status))
    }

    /// Writes the row for `report`.
    pub fn row(&mut self, out: &mut impl Write, report: &ShuntReport) -> io::Result<()> {
        let (consist, bound) = (report.site.consist(), report.shunting.lower_bound);
        let effort = report.schedule().map(|schedule| schedule.effort());
        let is_possible = report.status() != Status::Infeasible;
        let numbers = [
            Some(consist.train().cars()),
            Some(consist.train().destinations()),
            effort.map(|effort| effort.pulls),
            is_possible.then_some(bound.pulls),
            effort.map(|effort| effort.cars_moved),
            is_possible.then_some(bound.cars_moved),
        ];
        let numbers =
            numbers.map(|number| number.map_or("-".to_owned(), |number| number.to_string()));
        let stopped = report.shunting.stopped.map(|reason| format!(", {reason}"));
        let remark = report.obstacle().map(|cause| format!(": {cause}")).or(stopped);
        self.statuses.push(report.status());
        let status = format!("{}{}", report.status(), remark.unwrap_or_default());
        self.line(out, &self.name(consist), numbers, &status)
    }

    /// Writes the totals.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        let count = |status| self.statuses.iter().filter(|&&other| other == status).count();
        let kinds = self.statuses.iter().unique_by(|&&status| status as u8);
        let counts = kinds.map(|&status| format!("{} {status}", count(status)));
        let totals = [counted(self.statuses.len(), "train")].into_iter().chain(counts).join(", ");
        writeln!(out)?;
        paragraph(out, &format!("{totals}. Add --detail for the switch lists."), self.width)
    }
}
