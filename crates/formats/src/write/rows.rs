//! Plans as CSV for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use tmp_core::Car;

use crate::label::FORMULA_SIGNS;
use crate::{Consist, Report, printable};

const COLUMNS: &str = "train,position,car,destination,track,outbound_position";

/// How an answer is set out among others.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    /// The width of text.
    pub width: usize,
    /// Whether CSV needs its header.
    pub is_first: bool,
    /// Whether CSV must name each train's file, to tell the trains apart.
    pub with_file: bool,
    /// Whether CSV has a last column for the notes on cars.
    pub with_notes: bool,
}

impl Layout {
    /// For an answer without notes, and text that no terminal limits.
    pub const ALONE: Self = Self { width: 80, is_first: true, with_file: false, with_notes: false };
}

/// `text` with an apostrophe in front if a spreadsheet would run it as a formula, and with escapes
/// for what would steer a terminal. A cell may hold tabs and line feeds.
pub(crate) fn defuse(text: &str) -> Cow<'_, str> {
    let escape = |c: char| match c {
        '\t' | '\n' => c.to_string(),
        _ => printable(&c.to_string()).into_owned(),
    };
    let shown = match printable(text) {
        Cow::Owned(_) => text.chars().map(escape).collect(),
        plain => plain,
    };
    let is_formula = text.trim_start().starts_with(FORMULA_SIGNS) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{shown}").into() } else { shown }
}

/// Writes the header of `columns` if it is due, after the mark that tells Excel the file is UTF-8.
pub(crate) fn header(out: &mut impl Write, columns: &str, layout: Layout) -> io::Result<()> {
    let note = if layout.with_notes { ",note" } else { "" };
    if layout.is_first { write!(out, "\u{feff}{columns}{note}\r\n") } else { Ok(()) }
}

/// The cell for the note on `car` with the comma before it, if `layout` has that column.
pub(crate) fn note_cell(consist: &Consist, car: Car, layout: Layout) -> String {
    let note = || format!(",{}", cell(consist.note_of(car).unwrap_or_default()));
    layout.with_notes.then(note).unwrap_or_default()
}

pub(crate) fn train_cell(consist: &Consist, with_file: bool) -> String {
    if with_file { consist.title() } else { consist.name().unwrap_or("").to_owned() }
}

/// Writes the header of a CSV plan, after the byte-order mark that tells Excel it is UTF-8.
pub fn csv_header(out: &mut impl Write) -> io::Result<()> {
    header(out, COLUMNS, Layout::ALONE)
}

/// Writes a row for each car of `report`, in hump order. `with_file` puts the file's name in the
/// train column, to tell apart the trains of several files.
pub fn csv(out: &mut impl Write, report: &Report, with_file: bool) -> io::Result<()> {
    csv_rows(out, report, Layout { is_first: false, with_file, ..Layout::ALONE })
}

/// Both, as `layout` has them.
pub fn csv_rows(out: &mut impl Write, report: &Report, layout: Layout) -> io::Result<()> {
    let (consist, Some(plan)) = (report.consist, report.fitting_plan()) else { return Ok(()) };
    header(out, COLUMNS, layout)?;
    let mut outbound = vec![0; consist.train().cars()];
    for (place, car) in (1usize..).zip(plan.outbound()) {
        outbound[car.index()] = place;
    }
    let train = train_cell(consist, layout.with_file);
    let (train, labels) = (cell(&train), consist.labels().iter().map(|label| cell(label)));
    let (labels, mut row): (Vec<_>, _) = (labels.collect(), String::new());
    let mut digits = [itoa::Buffer::new(); 3];
    for (car, destination) in consist.train().iter() {
        let [position, track, place] = &mut digits;
        let number = consist.car_number(car);
        row.clear();
        row.extend([&*train, ",", position.format(car.number()), ",", &cell(&number), ","]);
        row.extend([&*labels[destination.index()], ","]);
        row.extend([track.format(plan.assignment()[car.index()].number()), ","]);
        row.extend([place.format(outbound[car.index()]), &note_cell(consist, car, layout), "\r\n"]);
        out.write_all(row.as_bytes())?;
    }
    Ok(())
}

/// Semicolons and tabs are quoted too: in some locales a spreadsheet splits on them, and what
/// follows could be a formula.
pub(crate) fn cell(text: &str) -> Cow<'_, str> {
    let text = defuse(text);
    if text.contains([',', ';', '\t', '"', '\n', '\r']) {
        format!("\"{}\"", text.replace('"', "\"\"")).into()
    } else {
        text
    }
}
