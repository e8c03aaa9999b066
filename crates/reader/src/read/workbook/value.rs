//! The text of a cell's value.

use calamine::{Data, ExcelDateTime};

use crate::read::cell::{FAILED_FORMULA, is_error};

const SECONDS_A_DAY: f64 = 86_400.0;
/// With fewer digits, a number in a format is a figure with its unit, and no name.
const DIGITS_OF_A_NAME: usize = 4;

/// The text of `value`, whose cell has the number `format`.
pub(super) fn text(value: &Data, format: &str) -> String {
    match value {
        &Data::Float(value) => number(value, |digits| formatted(digits, format)),
        &Data::Int(value) => number(value as f64, |digits| formatted(digits, format)),
        Data::DateTime(time) if time.is_datetime() && time.as_f64() >= 1.0 => date(time),
        Data::DateTime(time) => clock(time.as_f64() * SECONDS_A_DAY),
        Data::DurationIso(text) => iso_seconds(text).map_or_else(|| text.clone(), clock),
        Data::Error(error) => Some(error.to_string())
            .filter(|text| is_error(text))
            .unwrap_or_else(|| FAILED_FORMULA.to_owned()),
        _ => value.to_string(),
    }
}

/// The text of `value`. That is what its cell `shows` for its digits, if that is a name such as
/// `007` or `31 80 4567 123-4`.
pub(super) fn number(value: f64, shows: impl FnOnce(&str) -> Option<String>) -> String {
    // Spreadsheets show 15 digits, so that a sum of 2.9999999999999996 is 3.
    let is_whole = value.fract() == 0.0;
    let value = if is_whole { value } else { format!("{value:.14e}").parse().unwrap_or(value) };
    let plain = (value + 0.0).to_string();
    let is_a_name = |shown: &String| {
        let digits = shown.matches(|c: char| c.is_ascii_digit()).collect::<String>();
        let mut groups = shown.split([' ', ',', '.', '\'', '\u{a0}', '\u{202f}']);
        let has_thousands =
            groups.next().is_some_and(|it| it.len() <= 3 && it.parse::<u16>().is_ok())
                && !shown.starts_with('0')
                && groups.all(|group| group.len() == 3);
        let is_spaced_out = digits.len() >= DIGITS_OF_A_NAME
            && value > 0.0
            && !has_thousands
            && shown.starts_with(char::is_alphanumeric)
            && shown.ends_with(|c: char| c.is_ascii_digit());
        digits.trim_start_matches('0') == plain.trim_start_matches('0')
            && (digits == *shown && !digits.is_empty() || is_spaced_out)
    };
    shows(&plain).filter(is_a_name).unwrap_or(plain)
}

/// `digits` in a `format` of placeholders and fixed text, such as `00\ 000\-0`; `None` for any other.
fn formatted(digits: &str, format: &str) -> Option<String> {
    /// No format that names something is longer.
    const LONGEST: usize = 60;
    let format =
        format.split(';').next().filter(|it| it.len() <= LONGEST && it.contains(['0', '#']))?;
    // Each character, and whether it is a placeholder.
    let (mut parts, mut rest) = (Vec::new(), format.chars());
    while let Some(c) = rest.next() {
        match c {
            '0' | '#' => parts.push((c, true)),
            ' ' | '-' => parts.push((c, false)),
            '\\' => parts.push((rest.next()?, false)),
            '"' => parts.extend(rest.by_ref().take_while(|&c| c != '"').map(|c| (c, false))),
            _ => return None,
        }
    }
    let first = parts.iter().position(|&(_, is_placeholder)| is_placeholder)?;
    let (mut shown, mut digits) = (Vec::new(), digits.chars().rev());
    for (index, (c, is_placeholder)) in parts.into_iter().enumerate().rev() {
        let digit = if is_placeholder { digits.next() } else { Some(c) };
        shown.extend(digit.or((c == '0').then_some(c)));
        if index == first {
            shown.extend(digits.by_ref());
        }
    }
    Some(shown.into_iter().rev().collect::<String>().trim().to_owned())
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
