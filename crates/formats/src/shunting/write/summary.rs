//! A row for each train of a batch.

use std::io::{self, Write};

use crate::shunting::ShuntReport;
use crate::write::summary::Table;
use crate::{Consist, Status};

/// A table with a row for each train of a batch, written as the results come.
#[derive(Clone, Debug)]
pub struct Summary(Table);

impl Summary {
    /// Writes the head of the table for `trains`, for lines of `width`.
    pub fn begin(out: &mut impl Write, trains: &[&Consist], width: usize) -> io::Result<Self> {
        Table::begin(out, trains, &["Pulls", "Bound", "Moved", "Bound"], width).map(Self)
    }

    /// Writes the row for `report`.
    pub fn row(&mut self, out: &mut impl Write, report: &ShuntReport) -> io::Result<()> {
        let effort = report.schedule().map(|schedule| schedule.effort());
        let bound = (report.status() != Status::Infeasible).then_some(report.shunting.lower_bound);
        let pulls = [effort, bound].map(|work| work.map(|work| work.pulls));
        let moved = [effort, bound].map(|work| work.map(|work| work.cars_moved));
        let stopped = report.shunting.stopped.map(|reason| format!(", {reason}"));
        let remark = report.obstacle().map(|cause| format!(": {cause}")).or(stopped);
        self.0.row(out, report.site.consist(), &[pulls, moved].concat(), report.status(), remark)
    }

    /// Writes the totals.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        self.0.end(out, "switch lists")
    }
}
