//! Telling a list from a table by shape, where no header is known. If both are plausible the answer
//! is a table, whose reader then asks the user.

use std::collections::HashSet;

use itertools::Itertools;

use super::list::delimiter;
use super::sniff::{declared_separator, head, sample};
use crate::read::cell::{has_digit, is_number};
use crate::read::table::header::{Header, roles, usual_extent};
use crate::read::table::no_such_header;
use crate::read::{Delimiter, Form, ReadOptions, Role, Row};
use crate::{ErrorKind, InputError, Message, Setting};

/// Fewer rows show no pattern down a column.
const FEWEST_ROWS: usize = 3;
/// A number with this many digits is a car's, and no destination's.
const DIGITS_OF_A_CAR: usize = 4;
/// A line with more words is hardly one label.
const WORDS_OF_A_LABEL: usize = 4;

pub(super) enum Shape {
    List(Form),
    Table(Delimiter, Header),
}

/// Whether the user has said something that only a table has.
pub(super) fn is_asked_for_a_table(options: &ReadOptions) -> bool {
    options.form == Some(Form::Table)
        || options.no_header
        || options.header_row.is_some()
        || Role::ALL.iter().any(|role| role.named(options).is_some())
}

/// `text` has no comments.
pub(super) fn guess(text: &str, options: &ReadOptions) -> Result<Shape, InputError> {
    let declared = declared_separator(text);
    let is_one_column = options.destination_column.as_deref() == Some("1")
        && sample(text, Delimiter::Spaces, options).first().is_some_and(|row| row.extent() == 1);
    let otherwise = if is_one_column { Delimiter::None } else { Delimiter::Spaces };
    let delimiter = declared.or_else(|| delimiter(head(text))).unwrap_or(otherwise);
    let rows = sample(text, delimiter, options);

    let opens_with_a_known_word =
        rows.len() > 1 && !roles(&rows[0], options).is_empty() && has_new_head(&rows);
    let list = match delimiter {
        _ if is_asked_for_a_table(options) || declared.is_some() || opens_with_a_known_word => None,
        Delimiter::Spaces => spaced_list(&rows)?,
        _ => is_wrapped_list(&rows).then_some(Form::List),
    };
    if let Some(form) = list {
        return Ok(Shape::List(form));
    }
    match (Header::assume(&rows, options), options.header_row) {
        (Some(header), _) if header.names.len() == 1 => Ok(Shape::Table(Delimiter::None, header)),
        (Some(header), _) => Ok(Shape::Table(delimiter, header)),
        (None, Some(line)) => Err(no_such_header(line)),
        (None, None) => Ok(Shape::List(Form::Words)),
    }
}

/// Whether no cell of the first row comes again, as with a header and unlike most trains.
fn has_new_head(rows: &[Row]) -> bool {
    let head: HashSet<_> = rows[0].filled().collect();
    !rows[1..].iter().flat_map(Row::filled).any(|cell| head.contains(cell))
}

fn all_cells(rows: &[Row], test: impl Fn(&str) -> bool) -> bool {
    rows.iter().flat_map(Row::filled).all(test)
}

/// A number or a single letter: what the labels of a wrapped list of words look like.
pub(super) fn is_token(cell: &str) -> bool {
    is_number(cell) || cell.chars().count() == 1
}

/// Whether the first column holds positions or car numbers: 1, 2, 3, or long and all different.
fn is_numbered(rows: &[Row]) -> bool {
    let is_even = rows.len() >= FEWEST_ROWS
        && rows.iter().map(Row::extent).all_equal()
        && rows[0].extent() > 1;
    let first = || rows.iter().map(|row| row.trimmed(0));
    let follows = |pair| matches!(pair, (Ok(a), Ok(b)) if u64::checked_sub(b, a) == Some(1));
    let counts_up = first().map(str::parse).tuple_windows().all(follows);
    let is_long = |cell: &str| cell.bytes().filter(u8::is_ascii_digit).count() >= DIGITS_OF_A_CAR;
    let are_car_numbers = first().all_unique() && first().all(is_long);
    // In a wrapped list, the first column's values would turn up as often as any others.
    let others: HashSet<_> = rows.iter().flat_map(|row| row.filled().skip(1)).collect();
    is_even && (counts_up || are_car_numbers) && first().any(|cell| !others.contains(cell))
}

/// Whether a label turns up in two columns, as in a list. A table's columns hold different things.
fn labels_wander(rows: &[Row]) -> bool {
    let places = rows.iter().flat_map(|row| row.filled().zip(0..)).unique();
    !places.map(|(cell, _)| cell).all_unique()
}

/// For rows split at commas or the like.
fn is_wrapped_list(rows: &[Row]) -> bool {
    let Some((last, wrapped)) = rows.split_last().filter(|(_, wrapped)| !wrapped.is_empty()) else {
        return true;
    };
    if all_cells(rows, is_number) {
        return !is_numbered(rows);
    }
    let ends_in_separator = |row: &Row| row.cells.len() == row.extent() + 1;
    let lines_run_on = wrapped.iter().all(ends_in_separator);
    if lines_run_on && !ends_in_separator(last) {
        return true;
    }
    let lines_are_full = lines_run_on || wrapped.iter().all(|row| row.extent() > 1);
    lines_are_full && labels_wander(rows) && !has_new_head(rows) && !is_numbered(rows)
}

/// Whether words stand above a column of numbers, as a header does.
fn is_headed(rows: &[Row]) -> bool {
    let usual = usual_extent(rows);
    let table = &rows[rows.iter().position(|row| row.extent() >= usual).unwrap_or(0)..];
    let is_of_numbers = |column| table[1..].iter().all(|row| has_digit(row.cell(column)));
    let opens_with_words = !table[0].filled().any(has_digit) && !table[0].filled().all(is_token);
    table.len() >= FEWEST_ROWS
        && opens_with_words
        && has_new_head(table)
        && (0..usual).any(is_of_numbers)
}

/// Whether each line has a name of its own, such as `W17`, before other words.
fn has_car_names(rows: &[Row]) -> bool {
    rows.len() >= FEWEST_ROWS
        && rows.iter().all(|row| row.extent() > 1 && has_digit(row.cell(0)))
        && rows.iter().map(|row| row.cell(0)).all_unique()
        && !all_cells(rows, is_token)
}

/// Whether lines are too long or too repetitive for labels, and none comes twice as a label would.
fn may_be_wrapped_words(rows: &[Row]) -> bool {
    let is_long = |row: &Row| row.extent() > WORDS_OF_A_LABEL || !row.filled().all_unique();
    let lines_are_full = rows[..rows.len() - 1].iter().all(|row| row.extent() > 2);
    (lines_are_full || rows.iter().any(is_long)) && rows.iter().map(|row| &row.cells).all_unique()
}

/// For rows split at spaces: words, one label a line, or `None` for a table.
fn spaced_list(rows: &[Row]) -> Result<Option<Form>, InputError> {
    if rows.len() < 2 {
        Ok(Some(Form::Words))
    } else if is_headed(rows) || is_numbered(rows) || has_car_names(rows) {
        Ok(None)
    } else if all_cells(rows, is_token) {
        Ok(Some(Form::Words))
    } else if may_be_wrapped_words(rows) {
        let cause = Message::from("a car could be a word or a whole line; say which with ")
            .setting_to(Setting::InputFormat, "words")
            .text(" or ")
            .setting_to(Setting::InputFormat, "lines")
            .text(", or for a table name its ")
            .setting(Setting::DestinationColumn);
        Err(ErrorKind::Ambiguous.error(cause).at(rows[0].line))
    } else {
        Ok(Some(Form::Lines))
    }
}
