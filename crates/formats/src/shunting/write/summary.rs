//! A row for each train of a batch.

use std::io::{self, Write};

use crate::shunting::ShuntReport;
use crate::write::summary::{Columns, Row, Table};
use crate::{Consist, Status};

const COLUMNS: Columns =
    Columns { titles: &["Pulls", "Bound", "Moved", "Bound"], details: "switch lists" };

/// A table with a row for each train of a batch, written as the results come.
#[derive(Clone, Debug)]
pub struct Summary(Table);

impl Summary {
    /// Writes the head of the table for `trains`, for lines of `width`.
    pub fn begin(out: &mut impl Write, trains: &[&Consist], width: usize) -> io::Result<Self> {
        Table::begin(out, trains, COLUMNS, width).map(Self)
    }

    /// Writes the row for `report`.
    pub fn row(&mut self, out: &mut impl Write, report: &ShuntReport) -> io::Result<()> {
        self.0.row(out, report.site.consist(), report.row())
    }

    /// Writes the totals.
    pub fn end(self, out: &mut impl Write) -> io::Result<()> {
        self.0.end(out)
    }
}

impl ShuntReport {
    #[doc(hidden)]
    pub fn row(&self) -> Row {
        let effort = self.schedule().map(|schedule| schedule.effort());
        let bound = (self.status() != Status::Infeasible).then_some(self.shunting.lower_bound);
        let pulls = [effort, bound].map(|work| work.map(|work| work.pulls));
        let moved = [effort, bound].map(|work| work.map(|work| work.cars_moved));
        let stopped = self.shunting.stopped.map(|reason| format!(", {reason}"));
        let remark = self.obstacle().map(|cause| format!(": {cause}")).or(stopped);
        Row { columns: COLUMNS, numbers: [pulls, moved].concat(), status: self.status(), remark }
    }
}
