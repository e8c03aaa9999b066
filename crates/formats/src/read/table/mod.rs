//! From the rows of a table to trains.

mod columns;
pub(super) mod header;
mod strays;

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use tmp_core::{Train, TrainError};

use self::columns::Columns;
use self::header::Header;
use self::strays::Strays;
use super::cell::{fault, whole_number};
use super::vocabulary::Role;
use super::{Context, Delimiter, Row, Rows, Trains};
use crate::error::{counted, quoted};
use crate::label::{is_blank, tidy};
use crate::{Consist, ErrorKind, InputError, Length, Message, Setting};

/// The most cars in all the trains of one file.
const MOST_CARS: u64 = 10 * Train::MAX_CARS as u64;

pub(super) fn read_text(
    text: &str,
    delimiter: Delimiter,
    header: &Header,
    context: &mut Context,
) -> Result<Trains, InputError> {
    let width = header.names.len();
    let spaced = matches!(delimiter, Delimiter::Spaces | Delimiter::Wide);
    let fitting = Delimiter::Fitting { width, aligned: delimiter == Delimiter::Wide };
    let rows = Rows::from_line(text, if spaced { fitting } else { delimiter }, header.line);
    let is_comment = |row: &Row| {
        row.cell(0).starts_with("# ") && row.extent() == 1 || spaced && row.cell(0) == "#"
    };
    // Lines of dashes rule off the header of a printed table.
    let is_rule = |row: &Row| {
        row.filled().all(|cell| cell.len() > 2 && cell.chars().all(|c| "-=+:".contains(c)))
    };
    let rows = rows.filter(|row| {
        !row.as_ref().is_ok_and(|row| row.line > header.line && (is_comment(row) || is_rule(row)))
    });
    let fits = |row: &Row| {
        let hint = match row.extent() {
            cells if cells > width => "put a cell that holds the separator in quotes",
            cells if cells < width && spaced => {
                "between spaces an empty cell does not show: write \"\" or save as CSV"
            }
            _ => return Ok(()),
        };
        let (cells, columns) = (counted(row.extent(), "cell"), counted(width, "column"));
        Err(ErrorKind::Syntax
            .error(format!("this row has {cells} for {columns}; {hint}"))
            .at(row.line))
    };
    read(rows, fits, header, "Columns", context)
}

/// Reads `rows`, which begin at the header's line, where `fits` finds their cells to match the
/// columns. `source` opens the description of the columns.
pub(super) fn read<'a>(
    rows: impl Iterator<Item = Result<Row<'a>, InputError>>,
    fits: impl Fn(&Row) -> Result<(), InputError>,
    header: &Header,
    source: &str,
    context: &mut Context,
) -> Result<Trains, InputError> {
    let mut table = Table {
        columns: Columns::new(header, context.options)?,
        trains: Vec::new(),
        index: HashMap::new(),
        cars: 0,
        unit: None,
    };
    let (mut strays, mut total) = (Strays::new(header), None);
    for row in rows.skip(usize::from(!header.is_car)) {
        let row = row?;
        if strays.is_car(&row, &mut context.notes)? {
            let (fit, cars) = (fits(&row), table.cars);
            table.add(row, fit, context)?;
            total = strays.total().filter(|_| table.cars > cars);
        }
    }
    if let Some(line) = total {
        context.notes.push(format!("row {line} looks like a total, but was read as a car").into());
    }
    if header.roles == 0 && !header.is_car {
        context.notes.push(
            Message::from(format!(
                "row {} is taken as the header; if it is a car, say ",
                header.line
            ))
            .setting(Setting::NoHeader),
        );
    }

    let Table { mut columns, trains, .. } = table;
    match trains.iter().find(|train| train.name.is_none()) {
        Some(unnamed) if trains.len() > 1 => {
            let cause =
                Message::from("the train is blank; give it in every row, or read one train with ")
                    .setting_to(Setting::TrainColumn, "none");
            return Err(ErrorKind::Value.error(cause).at(unnamed.line));
        }
        Some(_) => columns.forget(Role::Train),
        None if trains.is_empty() => {
            return Err(ErrorKind::Empty
                .error("the table has a header and no cars")
                .at(header.line));
        }
        None => {}
    }
    if columns.get(Role::Count).and(columns.get(Role::Length)).is_some() {
        context.notes.push("a row's length is taken as that of each car of its cut".into());
    }
    let reading = format!("{source}: {}.", columns.describe(header));
    let finish = |train: Draft| {
        let name = train.name.clone();
        let mut consist = train.finish(context).map_err(|error| error.in_train(name.as_deref()))?;
        (consist.name, consist.reading) = (name, Some(reading.clone()));
        Ok(consist)
    };
    Ok(trains.into_iter().map(finish).collect())
}

/// A row: one car, or several of one destination.
struct Cut<'a> {
    line: usize,
    label: Cow<'a, str>,
    number: Option<String>,
    position: Option<u64>,
    count: u64,
    length: Option<Length>,
}

/// A train whose rows are still being gathered.
struct Draft<'a> {
    name: Option<String>,
    line: usize,
    /// Its first fault replaces its rows.
    cuts: Result<Vec<Cut<'a>>, InputError>,
    cars: u64,
}

struct Table<'a> {
    columns: Columns,
    trains: Vec<Draft<'a>>,
    index: HashMap<Option<String>, usize>,
    cars: u64,
    /// The unit written after the lengths so far.
    unit: Option<String>,
}

impl<'a> Table<'a> {
    fn add(
        &mut self,
        row: Row<'a>,
        fit: Result<(), InputError>,
        context: &mut Context,
    ) -> Result<(), InputError> {
        let line = row.line;
        let column = self.columns.get(Role::Train);
        let name = column.map(|column| tidy(row.cell(column))).filter(|name| !name.is_empty());
        // Where cells have shifted, the row's train may be anyone's guess.
        if fit.is_err() && column != Some(0) && !self.index.contains_key(&name) {
            return fit;
        }
        let Some(cut) = fit.and_then(|()| self.cut(row, context)).transpose() else {
            return Ok(());
        };
        let index = *self.index.entry(name).or_insert_with_key(|name| {
            self.trains.push(Draft { name: name.clone(), line, cuts: Ok(Vec::new()), cars: 0 });
            self.trains.len() - 1
        });
        let train = &mut self.trains[index];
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

    /// `None` for a row that is left out.
    fn cut(
        &mut self,
        mut row: Row<'a>,
        context: &mut Context,
    ) -> Result<Option<Cut<'a>>, InputError> {
        let cell = |role: Role| self.columns.get(role).map(|column| row.cell(column).trim());
        let destination = cell(Role::Destination).unwrap_or("");
        if is_blank(destination) {
            return context.blank(row.line).map(|()| None);
        }
        if let Some(fault) = fault(destination) {
            return Err(ErrorKind::Value.error(format!("the destination is {fault}")));
        }
        let whole = |role: Role, least: u64| {
            let parse = |text| {
                let cause = || {
                    format!(
                        "the {} {} is not a whole number from {least} up",
                        role.name(),
                        quoted(text)
                    )
                };
                whole_number(text)
                    .filter(|&number| number >= least)
                    .ok_or_else(|| ErrorKind::Value.error(cause()))
            };
            cell(role).map(parse).transpose()
        };
        let (position, count) = (whole(Role::Position, 0)?, whole(Role::Count, 1)?.unwrap_or(1));
        let number = cell(Role::Car).map(tidy);
        let length = cell(Role::Length).filter(|text| !is_blank(text));
        let length =
            length.map(|text| measure(text, &mut self.unit, &mut context.notes)).transpose()?;
        let label = self.columns.get(Role::Destination).map(|column| row.cells.swap_remove(column));
        Ok(label.map(|label| Cut { line: row.line, label, number, position, count, length }))
    }
}

/// A length, perhaps with a unit after it, which must then be the same throughout.
fn measure(
    text: &str,
    unit: &mut Option<String>,
    notes: &mut Vec<Message>,
) -> Result<Length, InputError> {
    let number = text.trim_end_matches(char::is_alphabetic);
    let length: Length = number
        .parse()
        .or_else(|_| text.parse())
        .map_err(|cause: crate::LengthError| ErrorKind::Value.error(cause.to_string()))?;
    let own = &text[number.len()..];
    if !own.is_empty() && unit.get_or_insert_with(|| own.to_owned()) != own {
        return Err(ErrorKind::Value
            .error(format!("the length {} is in another unit than those above", quoted(text))));
    }
    const NOTE: &str = "in a length such as 14.040 or 14,040, the mark is read as a decimal mark";
    let may_be_thousands =
        number.trim().split_once(['.', ',']).is_some_and(|(_, decimals)| decimals.len() == 3);
    if may_be_thousands && notes.last().is_none_or(|note| *note != NOTE.into()) {
        notes.push(NOTE.into());
    }
    Ok(length)
}

/// The first of at most `most` texts that has stood before.
fn first_repeat<'a>(texts: impl Iterator<Item = &'a str>, most: usize) -> Option<&'a str> {
    let mut texts = texts.peekable();
    // A set that grows reads every text again, from all over memory.
    let mut seen = HashSet::with_capacity(texts.peek().map_or(0, |_| most));
    texts.find(|&text| !seen.insert(text))
}

impl Draft<'_> {
    fn finish(self, context: &mut Context) -> Result<Consist, InputError> {
        let mut cuts = self.cuts?;
        cuts.sort_by_key(|cut| cut.position);
        for pair in cuts.windows(2) {
            if let Some(position) =
                pair[0].position.filter(|&position| pair[1].position == Some(position))
            {
                let cause =
                    format!("position {position} is repeated: line {} has it too", pair[0].line);
                return Err(ErrorKind::Value.error(cause).at(pair[1].line));
            }
        }
        let numbers =
            cuts.iter().filter_map(|cut| cut.number.as_deref()).filter(|number| !number.is_empty());
        if let Some(number) = first_repeat(numbers, cuts.len()) {
            let train = self.name.map_or(String::new(), |name| format!(" in train {name}"));
            context.notes.push(
                format!("the car number {} stands more than once{train}", quoted(number)).into(),
            );
        }
        let mut builder = context.builder();
        for Cut { label, number, count, length, .. } in cuts {
            for car in 1..=count {
                let number = number.as_ref().map(|number| match count {
                    2.. if !number.is_empty() => format!("{number} ({car} of {count})"),
                    _ => number.clone(),
                });
                builder.push(&label, number, length)?;
            }
        }
        builder.finish(&mut context.notes)
    }
}
