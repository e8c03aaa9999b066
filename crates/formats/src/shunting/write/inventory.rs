//! The cars that stand in a yard, as a file that the next run reads.

use std::io::{self, Write};

use itertools::Itertools;
use tmp_core::{Car, Track};

use crate::shunting::Site;
use crate::write::rows::cell;

const COLUMNS: [&str; 6] = ["track", "car", "destination", "length", "outbound", "note"];

/// Writes `cars` as CSV. They are each car with its track, every track's from its head. A column
/// other than the track and the destination is left out if it would be blank.
pub fn inventory(out: &mut impl Write, site: &Site, cars: &[(Track, Car)]) -> io::Result<()> {
    let consist = site.consist();
    // The one train of a yard that lists none has no name, and takes the same cars again anyway.
    let taker = |car| site.taker(car).filter(|_| !site.yard().outbound().is_empty());
    let row = |&(track, car): &(Track, Car)| {
        [
            Some(&*site.track_name(track)),
            consist.lasting_number(car),
            Some(consist.label_of(car)),
            consist.length(car).map(|length| length.to_string()).as_deref(),
            taker(car).map(|train| &*train.title),
            consist.note_of(car),
        ]
        .map(|text| cell(text.unwrap_or_default()).into_owned())
    };
    let rows = cars.iter().map(row).collect_vec();
    let is_needed = |&column: &usize| {
        matches!(COLUMNS[column], "track" | "destination")
            || rows.iter().any(|row| !row[column].is_empty())
    };
    let columns = (0..COLUMNS.len()).filter(is_needed).collect_vec();
    write!(out, "\u{feff}{}\r\n", columns.iter().map(|&at| COLUMNS[at]).join(","))?;
    rows.iter()
        .try_for_each(|row| write!(out, "{}\r\n", columns.iter().map(|&at| &row[at]).join(",")))
}
