//! From the rows that are cars to trains.

use std::borrow::Cow;
use std::collections::HashMap;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use tmp_core::{Train, TrainError};

use super::columns::Columns;
use super::counts::Fit;
use super::dates::{self, Moment};
use crate::builder::Entry;
use crate::error::quoted;
use crate::label::{self, is_blank, tidy};
use crate::length::may_have_thousands;
use crate::read::cell::{fault, is_placeholder, whole_number};
use crate::read::{Context, Role, Row};
use crate::{Consist, ErrorKind, InputError, Length, Message};

/// The most cars in all the trains of one file.
const MOST_CARS: u64 = 10 * Train::MAX_CARS as u64;

/// A row: one car, or several of one destination.
pub(super) struct CarRow<'a> {
    pub(super) line: usize,
    pub(super) label: Cow<'a, str>,
    pub(super) count: u64,
    position: Option<u64>,
    /// Of each of its cars.
    entry: Entry,
}

/// A train whose rows are still being gathered.
pub(super) struct Draft<'a> {
    pub(super) name: Option<String>,
    pub(super) line: usize,
    /// Its first fault replaces its rows.
    pub(super) cuts: Result<Vec<CarRow<'a>>, InputError>,
    pub(super) moment: Moment,
    cars: u64,
}

/// The trains of a table, in order of first appearance.
#[derive(Default)]
pub(super) struct Drafts<'a> {
    pub(super) trains: Vec<Draft<'a>>,
    index: HashMap<Option<String>, usize>,
    /// The train of the last car.
    pub(super) current: usize,
    cars: u64,
}

/// The trimmed cell of `role`, if the table has that column. It is an error if it has no value.
fn value<'a>(row: &'a Row, columns: &Columns, role: Role) -> Result<Option<&'a str>, InputError> {
    let Some(column) = columns.get(role) else { return Ok(None) };
    let cell = row.trimmed(column);
    let Some(fault) = fault(cell) else { return Ok(Some(cell)) };
    let mut cause = Message::from(format!("the {} is {fault}", role.name()));
    if role == Role::Car {
        cause =
            cause.text("; to read without car numbers, say ").setting_to(role.setting(), "none");
    }
    Err(ErrorKind::Value.error(cause).at(row.line))
}

/// The name of the train of `row`, not yet tidied: its train cell, and its day if days are told apart.
pub(super) fn train_name<'a>(row: &'a Row, columns: &Columns) -> Result<Cow<'a, str>, InputError> {
    let train = value(row, columns, Role::Train)?.unwrap_or("");
    match value(row, columns, Role::Date)?.map(|cell| dates::split(cell).0).as_deref() {
        None => Ok(train.into()),
        Some("") => {
            Err(ErrorKind::Value.error("the date is blank; give it in every row").at(row.line))
        }
        Some(_) if train.is_empty() && columns.get(Role::Train).is_some() => Ok("".into()),
        Some(day) => Ok(format!("{train} {day}").into()),
    }
}

impl<'a> CarRow<'a> {
    pub(super) fn new(
        row: &Row<'a>,
        columns: &Columns,
        destination: usize,
        scale: &mut Scale,
    ) -> Result<Self, InputError> {
        value(row, columns, Role::Destination)?;
        let row = &*as_it_was(row, columns);
        let whole = |role: Role, least: u64| {
            let parse = |text| {
                whole_number(text)
                    .filter(|&n| n >= least)
                    .ok_or_else(|| not_whole(role, text, least))
            };
            value(row, columns, role)?.map(parse).transpose()
        };
        let length = value(row, columns, Role::Length)?.filter(|text| !is_blank(text));
        let track = value(row, columns, Role::Track)?;
        if track.is_some_and(|track| is_blank(track) || is_placeholder(track)) {
            return Err(ErrorKind::Value.error("the track is blank; give it in every row"));
        }
        let text = |cell: &str| if is_placeholder(cell) { String::new() } else { tidy(cell) };
        Ok(Self {
            line: row.line,
            label: row.cells[destination].clone(),
            position: whole(Role::Position, 0)?,
            count: whole(Role::Count, 1)?.unwrap_or(1),
            entry: Entry {
                number: value(row, columns, Role::Car)?.map(|number| match columns.initials {
                    Some(column) => tidy(&format!("{} {number}", row.cell(column))),
                    None => tidy(number),
                }),
                length: length.map(|text| scale.measure(text, track.is_some())).transpose()?,
                line: Some(row.line),
                track: track.map(tidy),
                outbound: value(row, columns, Role::Outbound)?.map(text),
                note: columns.get(Role::Note).map(|column| text(row.trimmed(column))),
            },
        })
    }
}

/// An inventory may be one that we wrote, whose names must come back as they were.
fn as_it_was<'r, 'a>(row: &'r Row<'a>, columns: &Columns) -> Cow<'r, Row<'a>> {
    if columns.get(Role::Track).is_none() {
        return Cow::Borrowed(row);
    }
    let mut row = row.clone();
    row.cells.iter_mut().for_each(|cell| *cell = label::undefused(cell).to_owned().into());
    Cow::Owned(row)
}

fn not_whole(role: Role, text: &str, least: u64) -> InputError {
    let condition =
        if role == Role::Count { "each row is one car" } else { "the rows are in order" };
    let cause = match text {
        "" => format!("the {} is blank", role.name()),
        _ => format!("the {} {} is not a whole number from {least} up", role.name(), quoted(text)),
    };
    ErrorKind::Value.error(
        Message::from(format!("{cause}; correct it, or if {condition}, say "))
            .setting_to(role.setting(), "none"),
    )
}

/// How the lengths of a table are written so far.
#[derive(Default)]
pub(super) struct Scale {
    /// What stands after them, which must be the same throughout.
    unit: Option<String>,
    /// The first whose mark may separate thousands.
    pub(super) unclear: Option<String>,
    /// Whether one is too long to go with the decimal reading of that.
    has_hundreds: bool,
}

impl Scale {
    fn measure(&mut self, text: &str, is_standing: bool) -> Result<Length, InputError> {
        const HUNDRED: u64 = 100_000_000;
        let fault = |cause: String| ErrorKind::Value.error(cause);
        let number = text.trim_end_matches(char::is_alphabetic);
        let length = Length::from_decimal(number).or_else(|_| Length::from_decimal(text));
        let (length, unit) = (length.map_err(|it| fault(it.to_string()))?, &text[number.len()..]);
        if !unit.is_empty() && self.unit.get_or_insert_with(|| unit.to_owned()) != unit {
            return Err(fault(format!(
                "the length {} is in another unit than those above",
                quoted(text)
            )));
        }
        // An inventory that we wrote has lengths such as 14.125.
        if may_have_thousands(number) && !(is_standing && number.parse::<Length>().is_ok()) {
            self.unclear.get_or_insert_with(|| quoted(text));
        } else {
            self.has_hundreds |= length.millionths() >= HUNDRED;
        }
        match self.unclear.as_ref().filter(|_| self.has_hundreds) {
            Some(unclear) => Err(ErrorKind::Ambiguous.error(format!(
                "in the length {unclear} the mark may separate thousands; write lengths without such marks"
            ))),
            None => Ok(length),
        }
    }
}

impl<'a> Drafts<'a> {
    /// The train called `name`, if it has had a row.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        // On some processors, comparing two empty texts takes as long as reading a row.
        let is_current =
            |train: &Draft| train.name.as_ref().map_or(name.is_empty(), |it| it == name);
        if self.trains.get(self.current).is_some_and(is_current) {
            return Some(self.current);
        }
        self.index.get(&Some(tidy(name)).filter(|name| !name.is_empty())).copied()
    }

    /// Makes the train called `name` the current one. If it is new, it begins on `line`.
    pub(super) fn turn_to(&mut self, name: &str, line: usize) -> &mut Draft<'a> {
        self.current = self.find(name).unwrap_or_else(|| {
            let name = Some(tidy(name)).filter(|name| !name.is_empty());
            self.index.insert(name.clone(), self.trains.len());
            self.trains.push(Draft {
                name,
                line,
                cuts: Ok(Vec::new()),
                moment: Moment::default(),
                cars: 0,
            });
            self.trains.len() - 1
        });
        &mut self.trains[self.current]
    }

    /// Adds the cut on `line`, or its fault, to the current train.
    pub(super) fn add(
        &mut self,
        line: usize,
        cut: Result<CarRow<'a>, InputError>,
    ) -> Result<(), InputError> {
        let train = &mut self.trains[self.current];
        match (&mut train.cuts, cut) {
            (Err(_), _) => {}
            (cuts, Err(error)) => *cuts = Err(error.at(line)),
            (cuts, Ok(cut)) if cut.count > Train::MAX_CARS as u64 - train.cars => {
                *cuts = Err(ErrorKind::Limit.error(TrainError::TooLong.to_string()).at(line));
            }
            (Ok(cuts), Ok(cut)) => {
                train.cars += cut.count;
                self.cars += cut.count;
                cuts.push(cut);
            }
        }
        if self.cars > MOST_CARS || self.trains.len() > Train::MAX_CARS {
            let cause = format!(
                "the file has more than {MOST_CARS} cars or {} trains, the limit",
                Train::MAX_CARS
            );
            return Err(ErrorKind::Limit.error(cause).at(line));
        }
        Ok(())
    }
}

/// How well the counts are explained by each car having a row that repeats the size of its cut.
/// That is [`Fit::Yes`] if every count of k stands on k rows in a run, and [`Fit::Maybe`] if most do
/// or if each destination's count is the number of its rows.
pub(super) fn counts_are_repeated<'a>(trains: impl Iterator<Item = &'a [CarRow<'a>]>) -> Fit {
    let (mut in_runs, mut others, mut are_block_sizes) = (0, 0, true);
    for cuts in trains {
        for run in cuts.chunk_by(|a, b| a.count == b.count && a.label == b.label) {
            match run[0].count {
                1 => {}
                count if (run.len() as u64).is_multiple_of(count) => in_runs += run.len(),
                _ => others += run.len(),
            }
        }
        are_block_sizes = are_block_sizes && {
            let rows = cuts.iter().counts_by(|cut| &*cut.label);
            cuts.iter().all(|cut| rows[&*cut.label] as u64 == cut.count)
        };
    }
    match (in_runs, others) {
        (0, 0) => Fit::No,
        (_, 0) => Fit::Yes,
        _ if in_runs > 2 * others || are_block_sizes => Fit::Maybe,
        _ => Fit::No,
    }
}

/// Puts `cuts` in the order of their positions. It is an error if two have the same.
fn sort_by_position(cuts: &mut [CarRow]) -> Result<(), InputError> {
    cuts.sort_by_key(|cut| cut.position);
    let repeat = cuts.windows(2).find_map(|pair| {
        let position = pair[0].position.filter(|&it| pair[1].position == Some(it))?;
        let cause = format!("position {position} is repeated: line {} has it too", pair[0].line);
        Some(ErrorKind::Value.error(cause).at(pair[1].line))
    });
    repeat.map_or(Ok(()), Err)
}

/// Sorts the cuts of each track among the rows that they hold, since the rows of an inventory tell
/// which cars are oldest.
fn sort_each_track(cuts: &mut Vec<CarRow>) -> Result<(), InputError> {
    let track = |cut: &CarRow| cut.entry.track.as_deref().map(|track| label::key(track, false));
    let rows = cuts.iter().map(track).collect_vec();
    let mut tracks = rows.iter().zip(cuts.drain(..)).into_group_map();
    for track in rows.iter().unique() {
        let own = tracks.entry(track).or_default();
        sort_by_position(own)?;
        own.reverse();
    }
    cuts.extend(rows.iter().filter_map(|track| tracks.get_mut(track)?.pop()));
    Ok(())
}

/// What to say of the car numbers that stand more than once.
fn repeated_numbers(cuts: &[CarRow]) -> Option<String> {
    let numbers = || cuts.iter().filter_map(|cut| cut.entry.number.as_deref());
    // A set that grows reads every text again, from all over memory.
    let mut seen = FxHashSet::default();
    seen.reserve(numbers().next().map_or(0, |_| cuts.len()));
    let mut repeats = numbers().filter(|&it| !it.is_empty() && !seen.insert(it)).unique();
    let first = repeats.next()?;
    let times = numbers().filter(|&number| number == first).count();
    Some(match repeats.count() {
        0 => format!("the car number {} stands {times} times", quoted(first)),
        more => {
            format!("{} car numbers, such as {}, stand more than once", more + 1, quoted(first))
        }
    })
}

impl Draft<'_> {
    /// Puts the cuts in arrival order, or each track's in order from its head.
    pub(super) fn sort(&mut self) {
        let Ok(cuts) = &mut self.cuts else { return };
        let are_standing = cuts.first().is_some_and(|cut| cut.entry.track.is_some());
        if let Err(error) =
            if are_standing { sort_each_track(cuts) } else { sort_by_position(cuts) }
        {
            self.cuts = Err(error);
        }
    }

    pub(super) fn finish(self, context: &mut Context) -> Result<Consist, InputError> {
        let cuts = self.cuts?;
        if let Some(repeats) = repeated_numbers(&cuts) {
            let train = self.name.map_or(String::new(), |name| format!(" in train {name}"));
            context.note(repeats + &train);
        }
        let mut builder = context.builder();
        for CarRow { label, count, entry, .. } in cuts {
            for (car, mut entry) in (1..).zip(std::iter::repeat_n(entry, count as usize)) {
                if let Some(number) = entry.number.as_mut().filter(|it| count > 1 && !it.is_empty())
                {
                    *number = format!("{number} ({car} of {count})");
                }
                builder.push(&label, entry)?;
            }
        }
        builder.finish(&mut context.notes)
    }
}
