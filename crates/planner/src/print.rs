//! Writing a batch of answers as they come.

use std::io::{self, Write};
use std::sync::Arc;

use itertools::Itertools;
use tmp_formats::Consist;
use tmp_formats::write::summary::Table;

use crate::answer::{Layout, USUAL_WIDTH, is_blank};
use crate::{Answer, Format, Loaded};

/// Writes answers as they come, and flushes after each.
pub struct Printer<W, A: Answer> {
    out: W,
    format: Format,
    layout: Layout,
    /// The trains of a batch whose text is a row each.
    summarised: Option<Vec<Arc<Consist>>>,
    summary: Option<Table>,
    /// A picture or a page is written when all its trains are there.
    held: Vec<A>,
}

impl<W: Write, A: Answer> Printer<W, A> {
    /// Writes each answer in full, with text 80 columns wide.
    pub fn new(out: W, format: Format) -> Self {
        Self {
            out,
            format,
            layout: Layout::ALONE,
            summarised: None,
            summary: None,
            held: Vec::new(),
        }
    }

    /// Breaks text at `columns`. `None` is the default.
    #[must_use]
    pub fn width(mut self, columns: impl Into<Option<usize>>) -> Self {
        self.layout.width = columns.into().unwrap_or(USUAL_WIDTH);
        self
    }

    /// Expects the answers for `loaded`. If that is a batch, its text is a row a train, unless
    /// `detail` is asked for.
    #[must_use]
    pub fn trains(mut self, loaded: &Loaded, detail: bool) -> Self {
        self.layout.with_file = loaded.files > 1;
        self.layout.with_notes = loaded.trains.iter().any(|train| train.has_notes());
        let is_batch = self.layout.with_file || loaded.trains.len() > 1;
        Self { summarised: (is_batch && !detail).then(|| loaded.trains.clone()), ..self }
    }

    /// Writes `answer`, or holds it until the end. In CSV, an answer with no plan has no rows.
    pub fn add(&mut self, answer: A) -> io::Result<()> {
        self.layout.with_notes |= self.layout.is_first && answer.consist().has_notes();
        let (out, layout) = (&mut self.out, self.layout);
        match (self.format, &self.summarised) {
            (format, _) if is_blank(&answer, format) => return Ok(()),
            (Format::Svg | Format::Html, _) => self.held.push(answer),
            (Format::Text, Some(trains)) => {
                let row = answer.row();
                let table = match &mut self.summary {
                    Some(table) => table,
                    none => {
                        let trains = trains.iter().map(Arc::as_ref).collect_vec();
                        none.insert(Table::begin(out, &trains, row.columns, layout.width)?)
                    }
                };
                table.row(out, answer.consist(), row)?;
            }
            (format, _) => {
                if format == Format::Text && !layout.is_first {
                    writeln!(out)?;
                }
                A::write_all(out, &[&answer], format, layout)?;
            }
        }
        self.layout.is_first = false;
        out.flush()
    }

    /// Writes the rest. Returns whether there was anything to write at all: if not, an existing
    /// file should stay as it is.
    pub fn finish(mut self) -> io::Result<bool> {
        if !self.held.is_empty() {
            A::write_all(&mut self.out, &self.held.iter().collect_vec(), self.format, self.layout)?;
        }
        self.summary.map_or(Ok(()), |table| table.end(&mut self.out))?;
        self.out.flush().map(|()| !self.layout.is_first)
    }
}
