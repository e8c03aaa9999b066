//! Plans as CSV for a spreadsheet.

use std::borrow::Cow;
use std::io::{self, Write};

use crate::{Consist, Report};

/// A spreadsheet in an East Asian locale takes the full-width signs for the others.
const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// `text` with an apostrophe in front if a spreadsheet would run it as a formula.
pub(crate) fn defuse(text: &str) -> Cow<'_, str> {
    let is_formula = text.trim_start().starts_with(FORMULA_SIGNS) || text.starts_with(['\t', '\r']);
    if is_formula { format!("'{text}").into() } else { text.into() }
}

pub(crate) fn train_cell(consist: &Consist, with_file: bool) -> String {
    if with_file { consist.title() } else { consist.name().unwrap_or("").to_owned() }
}

/// Writes the header of a CSV plan, after the byte-order mark that tells Excel it is UTF-8.
pub fn csv_header(out: &mut impl Write) -> io::Result<()> {
    write!(out, "\u{feff}train,position,car,destination,track,outbound_position\r\n")
}

/// Writes a row for each car of `report`, in hump order. `with_file` puts the file's name in the
/// train column, to tell apart the trains of several files.
pub fn csv(out: &mut impl Write, report: &Report, with_file: bool) -> io::Result<()> {
    let (consist, Some(plan)) = (report.consist, report.fitting_plan()) else { return Ok(()) };
    let mut outbound = vec![0; consist.train().cars()];
    for (place, car) in (1usize..).zip(plan.outbound()) {
        outbound[car.index()] = place;
    }
    let train = train_cell(consist, with_file);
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
        row.extend([place.format(outbound[car.index()]), "\r\n"]);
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
