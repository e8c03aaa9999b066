//! The choice of writer, for one answer or a batch.

use std::io::{self, Write};
use std::sync::Arc;

use itertools::Itertools;
use tmp_formats::write::{self, Summary};
use tmp_formats::{Consist, Status};

use crate::{Format, Loaded, Note, Solved};

/// The width of text that no terminal limits.
pub(crate) const USUAL_WIDTH: usize = 80;

/// A verified result for one train, which a [`Printer`] can write. Only this crate has such.
pub trait Answer: Writers + Send + 'static {
    /// What it amounts to.
    fn status(&self) -> Status;

    /// Its verdict, if it has no plan or was stopped. That must not pass unseen where the result
    /// goes to a file, or is written as bare rows.
    fn caveat(&self) -> Option<Note>;
}

/// The writers of one kind of answer. It is not exported, which seals [`Answer`].
pub trait Writers: Sized {
    /// A table with a row a train, while it is being written.
    type Summary;

    fn begin_summary(
        out: &mut impl Write,
        trains: &[Arc<Consist>],
        width: usize,
    ) -> io::Result<Self::Summary>;
    fn summary_row(&self, out: &mut impl Write, summary: &mut Self::Summary) -> io::Result<()>;
    fn end_summary(out: &mut impl Write, summary: Self::Summary) -> io::Result<()>;
    fn text(&self, out: &mut impl Write, width: usize) -> io::Result<()>;
    fn json(&self, out: &mut impl Write) -> io::Result<()>;
    fn csv_header(out: &mut impl Write) -> io::Result<()>;
    fn csv(&self, out: &mut impl Write, with_file: bool) -> io::Result<()>;
    fn svg(out: &mut impl Write, all: &[Self]) -> io::Result<()>;
    fn html(out: &mut impl Write, all: &[Self]) -> io::Result<()>;
}

/// Writes answers as they come, and flushes after each.
pub struct Printer<W, A: Answer> {
    out: W,
    format: Format,
    width: usize,
    /// The trains of a batch whose text is a row each.
    summarised: Option<Vec<Arc<Consist>>>,
    summary: Option<A::Summary>,
    /// Whether CSV must name each train's file, to tell the trains apart.
    with_file: bool,
    /// A picture or a page is written when all its trains are there.
    held: Vec<A>,
    written: usize,
}

impl<W: Write, A: Answer> Printer<W, A> {
    /// Writes each answer in full, with text 80 columns wide.
    pub fn new(out: W, format: Format) -> Self {
        Self {
            out,
            format,
            width: USUAL_WIDTH,
            summarised: None,
            summary: None,
            with_file: false,
            held: Vec::new(),
            written: 0,
        }
    }

    /// Breaks text at `columns`. `None` is the default.
    #[must_use]
    pub fn width(self, columns: impl Into<Option<usize>>) -> Self {
        Self { width: columns.into().unwrap_or(USUAL_WIDTH), ..self }
    }

    /// Expects the answers for `loaded`. If that is a batch, its text is a row a train, unless
    /// `detail` is asked for.
    #[must_use]
    pub fn trains(self, loaded: &Loaded, detail: bool) -> Self {
        let with_file = loaded.files > 1;
        let is_batch = with_file || loaded.trains.len() > 1;
        Self { summarised: (is_batch && !detail).then(|| loaded.trains.clone()), with_file, ..self }
    }

    /// Writes `answer`, or holds it until the end. In CSV, an answer with no plan has no rows.
    pub fn add(&mut self, answer: A) -> io::Result<()> {
        let out = &mut self.out;
        let has_plan = matches!(answer.status(), Status::Optimal | Status::Feasible);
        match (self.format, &self.summarised) {
            (Format::Text, Some(trains)) => {
                let summary = match &mut self.summary {
                    Some(summary) => summary,
                    none => none.insert(A::begin_summary(out, trains, self.width)?),
                };
                answer.summary_row(out, summary)?;
            }
            (Format::Text, None) => {
                if self.written > 0 {
                    writeln!(out)?;
                }
                answer.text(out, self.width)?;
            }
            (Format::Json, _) => answer.json(out)?,
            (Format::Csv, _) if !has_plan => return Ok(()),
            (Format::Csv, _) => {
                if self.written == 0 {
                    A::csv_header(out)?;
                }
                answer.csv(out, self.with_file)?;
            }
            (Format::Svg | Format::Html, _) => self.held.push(answer),
        }
        self.written += 1;
        out.flush()
    }

    /// Writes the rest. Returns whether there was anything to write at all: if not, an existing
    /// file should stay as it is.
    pub fn finish(mut self) -> io::Result<bool> {
        if self.written == 0 {
            return Ok(false);
        }
        match (self.format, self.summary) {
            (Format::Svg, _) => A::svg(&mut self.out, &self.held)?,
            (Format::Html, _) => A::html(&mut self.out, &self.held)?,
            (_, Some(summary)) => A::end_summary(&mut self.out, summary)?,
            _ => {}
        }
        self.out.flush().map(|()| true)
    }

    /// Writes `answer` and nothing more.
    pub(crate) fn only(mut self, answer: A) -> io::Result<()> {
        self.add(answer)?;
        self.finish().map(drop)
    }
}

/// What one of our writers writes.
pub(crate) fn to_text(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> String {
    let mut bytes = Vec::new();
    write(&mut bytes).expect("memory takes any bytes");
    String::from_utf8(bytes).expect("every format is UTF-8")
}

impl Answer for Solved {
    fn status(&self) -> Status {
        self.status()
    }

    fn caveat(&self) -> Option<Note> {
        (self.stopped().is_some() || self.plan().is_none())
            .then(|| Note::Caveat { train: self.consist().title(), verdict: self.verdict() })
    }
}

impl Writers for Solved {
    type Summary = Summary;

    fn begin_summary(
        out: &mut impl Write,
        trains: &[Arc<Consist>],
        width: usize,
    ) -> io::Result<Summary> {
        Summary::begin_for(out, &trains.iter().map(Arc::as_ref).collect_vec(), width)
    }

    fn summary_row(&self, out: &mut impl Write, summary: &mut Summary) -> io::Result<()> {
        summary.row(out, &self.report())
    }

    fn end_summary(out: &mut impl Write, summary: Summary) -> io::Result<()> {
        summary.end(out)
    }

    fn text(&self, out: &mut impl Write, width: usize) -> io::Result<()> {
        write::text(out, &self.report(), width)
    }

    fn json(&self, out: &mut impl Write) -> io::Result<()> {
        write::json(out, &self.report())
    }

    fn csv_header(out: &mut impl Write) -> io::Result<()> {
        write::csv_header(out)
    }

    fn csv(&self, out: &mut impl Write, with_file: bool) -> io::Result<()> {
        write::csv(out, &self.report(), with_file)
    }

    fn svg(out: &mut impl Write, all: &[Self]) -> io::Result<()> {
        write::svg(out, &all.iter().map(Self::report).collect_vec())
    }

    fn html(out: &mut impl Write, all: &[Self]) -> io::Result<()> {
        write::html(out, &all.iter().map(Self::report).collect_vec())
    }
}
