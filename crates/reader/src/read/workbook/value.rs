//! The text of a cell's value.

use calamine::{Data, ExcelDateTime};

use crate::read::cell::{FAILED_FORMULA, is_error};

const SECONDS_A_DAY: f64 = 86_400.0;
/// Up to here, a float holds every whole number.
const EXACT_FLOATS: f64 = 9e15;

/// A whole number gets leading zeros up to `digits`.
pub(super) fn text(value: &Data, digits: usize) -> String {
    match value {
        Data::Float(number) if number.fract() == 0.0 && number.abs() < EXACT_FLOATS => {
            format!("{:0digits$}", *number as i64)
        }
        Data::DateTime(time) if time.is_datetime() && time.as_f64() >= 1.0 => date(time),
        Data::DateTime(time) => clock(time.as_f64() * SECONDS_A_DAY),
        Data::DurationIso(text) => iso_seconds(text).map_or_else(|| text.clone(), clock),
        Data::Error(error) => Some(error.to_string())
            .filter(|text| is_error(text))
            .unwrap_or_else(|| FAILED_FORMULA.to_owned()),
        _ => value.to_string(),
    }
}

fn date(time: &ExcelDateTime) -> String {
    match time.to_ymd_hms_milli() {
        (year, month, day, 0, 0, ..) => format!("{year}-{month:02}-{day:02}"),
        (year, month, day, hour, minute, ..) => {
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
        }
    }
}

/// A time of day, or a duration.
fn clock(seconds: f64) -> String {
    let (sign, seconds) = (if seconds < 0.0 { "-" } else { "" }, seconds.abs().round() as u64);
    match (seconds / 3600, seconds / 60 % 60, seconds % 60) {
        (hours, minutes, 0) => format!("{sign}{hours:02}:{minutes:02}"),
        (hours, minutes, seconds) => format!("{sign}{hours:02}:{minutes:02}:{seconds:02}"),
    }
}

/// The seconds in `PT06H30M00S`.
fn iso_seconds(text: &str) -> Option<f64> {
    let (hours, rest) = text.strip_prefix("PT")?.split_once('H')?;
    let (minutes, seconds) = rest.strip_suffix('S')?.split_once('M')?;
    [hours, minutes, seconds]
        .into_iter()
        .try_fold(0.0, |sum, part| Some(sum * 60.0 + part.parse::<f64>().ok()?))
}
