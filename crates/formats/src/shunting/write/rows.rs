//! Schedules as CSV for a spreadsheet.

use std::io::{self, Write};

use itertools::Itertools;

use crate::shunting::{ShuntReport, step};
use crate::write::rows::cell;
use crate::write::train_cell;

/// Writes the header of a CSV schedule, after the byte-order mark that tells Excel it is UTF-8.
pub fn csv_header(out: &mut impl Write) -> io::Result<()> {
    write!(out, "\u{feff}train,step,pull,cut,car,destination,track,inbound_position,outbound\r\n")
}

/// Writes a row for each car in each step of `report`, as they roll. `with_file` puts the file's
/// name in the train column, to tell apart the trains of several files.
pub fn csv(out: &mut impl Write, report: &ShuntReport, with_file: bool) -> io::Result<()> {
    let (site, Some(schedule)) = (&report.site, report.schedule()) else { return Ok(()) };
    let (consist, yard) = (site.consist(), site.yard());
    let names =
        yard.each_track().map(|track| cell(&yard.track_name(track)).into_owned()).collect_vec();
    // By destination. It stays blank where all cars leave as one train.
    let mut takers = vec![""; consist.train().destinations()];
    for outbound in site.outbound().iter().filter(|_| !yard.outbound().is_empty()) {
        outbound.destinations.iter().for_each(|to| takers[to.index()] = &outbound.title);
    }
    let train = cell(&train_cell(consist, with_file)).into_owned();
    for (step, hump) in schedule.humps().iter().enumerate() {
        let pull = hump.pull.map_or("", |track| &names[track.index()]);
        for (cut, step::Cut { track, cars }) in (1usize..).zip(step::cuts(hump)) {
            let track = &names[track.index()];
            for &car in cars {
                let (number, to) = (consist.car_number(car), consist.train().destination_of(car));
                let [number, label, taker] =
                    [&*number, consist.label(to), takers[to.index()]].map(cell);
                write!(
                    out,
                    "{train},{step},{pull},{cut},{number},{label},{track},{car},{taker}\r\n"
                )?;
            }
        }
    }
    Ok(())
}
