//! Schedules as CSV for a spreadsheet.

use std::io::{self, Write};

use itertools::Itertools;

use crate::shunting::{Cut, ShuntReport, step};
use crate::write::rows::{Layout, cell, header, note_cell};
use crate::write::train_cell;

const COLUMNS: &str = "train,step,pull,cut,car,destination,track,inbound_position,outbound";

/// Writes the header of a CSV schedule, after the byte-order mark that tells Excel it is UTF-8.
pub fn csv_header(out: &mut impl Write) -> io::Result<()> {
    header(out, COLUMNS, Layout::ALONE)
}

/// Writes a row for each car in each step of `report`, as they roll. `with_file` puts the file's
/// name in the train column, to tell apart the trains of several files.
pub fn csv(out: &mut impl Write, report: &ShuntReport, with_file: bool) -> io::Result<()> {
    csv_rows(out, report, Layout { is_first: false, with_file, ..Layout::ALONE })
}

/// Both, as `layout` has them.
pub fn csv_rows(out: &mut impl Write, report: &ShuntReport, layout: Layout) -> io::Result<()> {
    let (site, Some(schedule)) = (&report.site, report.schedule()) else { return Ok(()) };
    header(out, COLUMNS, layout)?;
    let (consist, yard) = (site.consist(), site.yard());
    let names =
        yard.each_track().map(|track| cell(&yard.track_name(track)).into_owned()).collect_vec();
    let train = cell(&train_cell(consist, layout.with_file)).into_owned();
    for (step, hump) in schedule.humps().iter().enumerate() {
        let pull = hump.pull.map_or("", |track| &names[track.index()]);
        for (cut, Cut { track, cars }) in (1usize..).zip(step::cuts(consist, hump)) {
            let track = &names[track.index()];
            for &car in cars {
                let (number, note) = (consist.car_number(car), note_cell(consist, car, layout));
                let taker = site.listed_taker(car).unwrap_or_default();
                let [number, label, taker] = [&*number, consist.label_of(car), taker].map(cell);
                write!(
                    out,
                    "{train},{step},{pull},{cut},{number},{label},{track},{car},{taker}{note}\r\n"
                )?;
            }
        }
    }
    Ok(())
}
