//! One train number on two dates.

use std::borrow::Cow;

use calamine::{ExcelDateTime, ExcelDateTimeType};

use super::header::Header;
use crate::read::Row;
use crate::read::cell::{has_digit, is_date_stamp};
use crate::read::vocabulary::{is_among, simplify};

/// Headers of the day on which a train runs.
const DATES: &str = "date day traindate arrivaldate departuredate rundate humpdate servicedate datetime \
     weekday datum verkehrstag wochentag ankunftsdatum abfahrtsdatum ankunftstag jour datearrivee giorno \
     fecha dia dag dzien дата день датаприбытия 日期 到达日期";
/// Headers that are such a day only if their cells are dates.
const PERHAPS_DATES: &str = "data tag time timestamp arrival arrived arrivaltime departure eta ankunft \
     abfahrt zeit arrivee arrivo llegada aankomst przyjazd прибытие 时间";
/// A train that is humped across midnight goes from an hour after the first to one before the second.
const NIGHT: (u32, u32) = (20, 4);

/// The columns that tell when a row's train ran.
#[derive(Clone, Copy)]
pub(super) struct Calendar {
    pub(super) date: usize,
    clock: Option<usize>,
    /// Whether its header says that the dates are the train's, and not each car's own.
    pub(super) is_certain: bool,
}

/// When a row's train ran.
#[derive(Clone, Default)]
pub(super) struct Moment {
    pub(super) day: String,
    hour: Option<u32>,
}

/// How a row's day follows that of the train's row before.
pub(super) enum Change {
    OverMidnight,
    /// From this day.
    AnotherDay(String),
}

/// The day and the hour in a cell such as `2025-03-01T06:30`. Either may be missing.
pub(super) fn split(cell: &str) -> (Cow<'_, str>, Option<u32>) {
    if let Some((day, hour)) = from_milliseconds(cell.trim()) {
        return (day.into(), Some(hour));
    }
    let Some((before, _)) = cell.split_once(':') else { return (cell.trim().into(), None) };
    let day = before.trim_end_matches(|c: char| c.is_ascii_digit());
    (day.trim_end_matches(['T', ' ', ',']).trim().into(), before[day.len()..].parse().ok())
}

/// The day and the hour of a time from 2001 on as pandas writes it: in milliseconds since 1970.
fn from_milliseconds(cell: &str) -> Option<(String, u32)> {
    /// 1 January 1970, as spreadsheets count days.
    const EPOCH: f64 = 25_569.0;
    let milliseconds: u64 = (cell.len() == 13).then(|| cell.parse().ok())??;
    let days = EPOCH + milliseconds as f64 / 86_400_000.0;
    let (year, month, day, hour, ..) =
        ExcelDateTime::new(days, ExcelDateTimeType::DateTime, false).to_ymd_hms_milli();
    Some((format!("{year}-{month:02}-{day:02}"), hour.into()))
}

/// Whether `cell` starts with three parts such as `1.3.25` or `2025-03-01`.
fn is_date(cell: &str) -> bool {
    let (day, _) = split(cell);
    let parts = || day.split(['-', '.', '/']);
    parts().count() == 3 && parts().filter(|part| has_digit(part)).count() > 1
}

impl Calendar {
    /// The first free column with a known header for a date, or else the first that holds dates.
    pub(super) fn find(
        header: &Header,
        sample: &[Row],
        is_free: impl Fn(usize) -> bool,
    ) -> Option<Self> {
        let holds_dates = |&column: &usize| {
            let simple = simplify(&header.names[column]);
            is_among(&simple, DATES)
                || is_among(&simple, PERHAPS_DATES)
                    && sample.iter().any(|row| is_date(row.cell(column)))
        };
        let free = || (0..header.names.len()).filter(|&column| is_free(column));
        let known = free().find(holds_dates);
        let date = known.or_else(|| {
            free().find(|&column| {
                sample.first().is_some_and(|row| is_date_stamp(row.trimmed(column)))
            })
        })?;
        let has_hours =
            |&column: &usize| sample.iter().any(|row| split(row.cell(column)).1.is_some());
        Some(Self {
            date,
            is_certain: known.is_some(),
            clock: [date].into_iter().chain(0..header.names.len()).find(has_hours),
        })
    }

    /// Moves `last` on to `row`, and tells if the day is another.
    pub(super) fn advance(self, last: &mut Moment, row: &Row) -> Option<Change> {
        let (day, _) = split(row.cell(self.date));
        let hour = self.clock.and_then(|column| split(row.cell(column)).1);
        let before = std::mem::replace(&mut last.hour, hour);
        if day.is_empty() || day == last.day {
            return None;
        }
        let earlier = std::mem::replace(&mut last.day, day.into_owned());
        match before.zip(hour) {
            _ if earlier.is_empty() => None,
            Some((evening, morning)) if evening >= NIGHT.0 && morning < NIGHT.1 => {
                Some(Change::OverMidnight)
            }
            _ => Some(Change::AnotherDay(earlier)),
        }
    }
}
