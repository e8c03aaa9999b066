//! The writers of a schedule.

use std::io::{self, Write};
use std::sync::Arc;

use itertools::Itertools;
use tmp_formats::shunting::Step;
use tmp_formats::shunting::write::{self, Summary};
use tmp_formats::{Consist, Status};

use super::Shunted;
use crate::print::{USUAL_WIDTH, Writers, to_text};
use crate::{Answer, Format, Note};

pub(super) fn step(step: &Step, format: Format) -> Option<String> {
    match format {
        Format::Text => Some(to_text(|out| write::step_text(out, step, USUAL_WIDTH))),
        Format::Svg => Some(to_text(|out| write::step_svg(out, step))),
        Format::Html => Some(to_text(|out| write::step_html(out, step))),
        Format::Json | Format::Csv => None,
    }
}

impl Answer for Shunted {
    fn status(&self) -> Status {
        self.status()
    }

    fn caveat(&self) -> Option<Note> {
        (self.status() != Status::Optimal)
            .then(|| Note::Caveat { train: self.consist().title(), verdict: self.verdict() })
    }
}

impl Writers for Shunted {
    type Summary = Summary;

    fn begin_summary(
        out: &mut impl Write,
        trains: &[Arc<Consist>],
        width: usize,
    ) -> io::Result<Summary> {
        Summary::begin(out, &trains.iter().map(Arc::as_ref).collect_vec(), width)
    }

    fn summary_row(&self, out: &mut impl Write, summary: &mut Summary) -> io::Result<()> {
        summary.row(out, self.report())
    }

    fn end_summary(out: &mut impl Write, summary: Summary) -> io::Result<()> {
        summary.end(out)
    }

    fn text(&self, out: &mut impl Write, width: usize) -> io::Result<()> {
        write::text(out, self.report(), width)
    }

    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        write::json(out, self.report())
    }

    fn csv_header(out: &mut impl Write) -> io::Result<()> {
        write::csv_header(out)
    }

    fn csv(&self, out: &mut impl Write, with_file: bool) -> io::Result<()> {
        write::csv(out, self.report(), with_file)
    }

    fn svg(out: &mut impl Write, all: &[Self]) -> io::Result<()> {
        write::svg(out, &all.iter().map(Self::report).collect_vec())
    }

    fn html(out: &mut impl Write, all: &[Self]) -> io::Result<()> {
        write::html(out, &all.iter().map(Self::report).collect_vec())
    }
}
