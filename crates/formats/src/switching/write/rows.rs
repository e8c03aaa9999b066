//! Moves as CSV for a spreadsheet.

use std::io::{self, Write};

use itertools::Itertools;

use super::words::verb;
use crate::shunting::Seconds;
use crate::switching::SwitchReport;
use crate::write::cars::named;
use crate::write::rows::{Layout, cell};
use crate::write::train_cell;

/// After the byte-order mark that tells Excel it is UTF-8.
const HEADER: &str =
    "\u{feff}train,step,track,move,cars,cut_behind,engine_holds,done_at_seconds,taken_or_left\r\n";

/// Writes a row for each move of `report`.
#[doc(hidden)]
pub fn csv(out: &mut impl Write, report: &SwitchReport, layout: Layout) -> io::Result<()> {
    if layout.is_first {
        out.write_all(HEADER.as_bytes())?;
    }
    let (consist, Some(mut scene)) = (report.site.consist(), report.scene(0)) else {
        return Ok(());
    };
    while let Some(made) = scene.advance() {
        let time = scene.milliseconds().map(Seconds::from_milliseconds);
        let row = [
            train_cell(consist, layout.with_file),
            scene.number().to_string(),
            report.site.track_name(made.track()).into_owned(),
            verb(made).to_owned(),
            made.cars().to_string(),
            scene.cut_behind().map(|car| consist.car_number(car).into_owned()).unwrap_or_default(),
            scene.state().engine().len().to_string(),
            time.map(|time| time.to_string()).unwrap_or_default(),
            named(consist, scene.moved()).join(" "),
        ];
        write!(out, "{}\r\n", row.iter().map(|text| cell(text)).format(","))?;
    }
    Ok(())
}
