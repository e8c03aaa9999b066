//! Telling the forms of text apart. Where two readings are plausible, the answer is "a table",
//! whose reader then asks the user.

use std::cmp::Reverse;
use std::collections::HashSet;

use itertools::Itertools;

use super::cell::is_number;
use super::list::{delimiter, without_comments};
use super::table::header::{Header, SAMPLE_ROWS, roles, usual_extent};
use super::vocabulary::Role;
use super::{Delimiter, Form, ReadOptions, Row, Rows};
use crate::{ErrorKind, InputError, Message, Setting};

const SAMPLE_BYTES: usize = 1 << 16;

pub(super) enum Layout {
    List(Form),
    Table(Delimiter, Header),
}

/// The form that the first line or the extension declares.
pub(super) fn declared_form(text: &str, extension: Option<&str>) -> Option<Form> {
    let mut lines =
        text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'));
    let first = lines.next()?;
    let key = first
        .split_once('=')
        .map(|(key, _)| key.trim().trim_matches('"').split('.').next().unwrap_or(""));
    match (key, extension) {
        (Some("n" | "t"), _) => Some(Form::Published),
        (Some("cars" | "destinations" | "format" | "name" | "lengths" | "rules"), _)
        | (_, Some("toml")) => Some(Form::Toml),
        _ if first.starts_with("[destinations]") || first.starts_with("[rules]") => {
            Some(Form::Toml)
        }
        (_, Some("json")) => Some(Form::Json),
        (_, Some("csv" | "tsv")) => None,
        _ if first.starts_with('[') && lines.next().is_some_and(|line| line.contains(" = ")) => {
            Some(Form::Toml)
        }
        _ => first.starts_with(['[', '{']).then_some(Form::Json),
    }
}

/// The first whole lines of `text`, or the start of its only line.
fn head(text: &str) -> &str {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    if head.len() == text.len() {
        head
    } else {
        head.rsplit_once('\n').map_or(head, |(lines, _)| lines)
    }
}

fn sample(text: &str, delimiter: Delimiter) -> Vec<Row<'_>> {
    Rows::new(text, delimiter).with_dittos(None).take(SAMPLE_ROWS).flatten().collect()
}

/// The separator that a first line such as `sep=;` declares.
pub(super) fn declared_separator(text: &str) -> Option<Delimiter> {
    let rest = text.lines().next()?.trim_matches('"').strip_prefix("sep=")?;
    rest.bytes().next().filter(u8::is_ascii).map(Delimiter::Byte)
}

pub(super) fn layout(text: &str, options: &ReadOptions) -> Result<Layout, InputError> {
    let text = head(text);
    let declared = declared_separator(text);
    let delimiters = match declared {
        Some(delimiter) => vec![delimiter],
        None => Delimiter::BYTES
            .into_iter()
            .chain([Delimiter::None, Delimiter::Wide, Delimiter::Spaces])
            .collect(),
    };
    let headers = delimiters.iter().enumerate().filter_map(|(rank, &delimiter)| {
        let rows = sample(text, delimiter);
        let header = Header::find(&rows, options)?;
        is_credible(&header, &rows, delimiter).then_some((Reverse(rank), delimiter, header))
    });
    if let Some((_, delimiter, header)) =
        headers.max_by_key(|(rank, _, header)| (header.roles, *rank))
    {
        return Ok(Layout::Table(delimiter, header));
    }

    let bare = without_comments(text).0;
    let is_one_column = options.destination_column.as_deref() == Some("1")
        && sample(&bare, Delimiter::Spaces).first().is_some_and(|row| row.extent() == 1);
    let otherwise = if is_one_column { Delimiter::None } else { Delimiter::Spaces };
    let delimiter = declared.or_else(|| delimiter(&bare)).unwrap_or(otherwise);
    let mut rows = sample(&bare, delimiter);
    rows.retain(|row| declared.is_none() || row.line > 1);
    let is_asked_for = options.form == Some(Form::Table)
        || options.no_header
        || declared.is_some()
        || Role::ALL.iter().any(|role| role.named(options).is_some());
    let list = match delimiter {
        _ if is_asked_for
            || rows.len() > 1 && !roles(&rows[0], options).is_empty() && has_new_head(&rows) =>
        {
            None
        }
        Delimiter::Spaces => spaced_list(&rows)?,
        _ => is_wrapped_list(&rows).then_some(Form::List),
    };
    match (list, Header::assume(&rows, options)) {
        (None, Some(header)) if header.names.len() == 1 => {
            Ok(Layout::Table(Delimiter::None, header))
        }
        (None, Some(header)) => Ok(Layout::Table(delimiter, header)),
        (list, _) => Ok(Layout::List(list.unwrap_or(Form::Words))),
    }
}

/// Whether `header` is more than a label that happens to hold a known word, such as "Block A".
fn is_credible(header: &Header, rows: &[Row], delimiter: Delimiter) -> bool {
    let (above, below) = rows.split_at(rows.partition_point(|row| row.line <= header.line));
    let shares_a_cell = |row: &Row| {
        let cells: HashSet<_> = row.filled().collect();
        below.iter().flat_map(Row::filled).any(|cell| cells.contains(cell))
    };
    match delimiter {
        Delimiter::None => above.len() == 1 || !above.iter().any(shares_a_cell),
        _ if header.names.len() == 1 => false,
        // Spaces inside the headers of a table that has a better separator.
        Delimiter::Spaces | Delimiter::Wide
            if [',', ';'].into_iter().any(|mark| {
                rows.iter().all(|row| row.line < header.line || row.cells.concat().contains(mark))
            }) =>
        {
            false
        }
        _ if header.roles > 1 => true,
        Delimiter::Byte(_) => {
            above.last().is_some_and(|row| row.filled().all_unique()) || !below.is_empty()
        }
        _ => !above.iter().any(shares_a_cell) && usual_extent(below) >= header.names.len(),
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

fn is_even(rows: &[Row]) -> bool {
    rows.iter().map(Row::extent).all_equal() && rows[0].extent() > 1
}

/// Whether the first column holds positions or car numbers: 1, 2, 3, or long and all different.
fn is_numbered(rows: &[Row]) -> bool {
    let first = || rows.iter().map(|row| row.cell(0).trim());
    let counts = first()
        .map(str::parse::<u64>)
        .tuple_windows()
        .all(|pair| matches!(pair, (Ok(a), Ok(b)) if b.checked_sub(a) == Some(1)));
    let are_ids = first().all_unique()
        && first().all(|cell| cell.bytes().filter(u8::is_ascii_digit).count() > 3);
    // In a wrapped list, the first column's values would turn up as often as any others.
    let others: HashSet<_> = rows.iter().flat_map(|row| row.filled().skip(1)).collect();
    rows.len() > 2
        && is_even(rows)
        && (counts || are_ids)
        && first().any(|cell| !others.contains(cell))
}

/// For rows split at commas or the like.
fn is_wrapped_list(rows: &[Row]) -> bool {
    let Some((last, wrapped)) = rows.split_last().filter(|(_, wrapped)| !wrapped.is_empty()) else {
        return true;
    };
    let trails = |row: &Row| row.cells.len() == row.extent() + 1;
    if all_cells(rows, is_number) {
        return !is_numbered(rows);
    }
    // A table's columns hold different things; a list's labels turn up in any column.
    let by_column =
        rows.iter().flat_map(|row| row.filled().enumerate().map(|(column, cell)| (cell, column)));
    let wanders = by_column
        .into_grouping_map()
        .minmax()
        .into_values()
        .any(|range| range.into_option().is_some_and(|(a, b)| a != b));
    let continues = wrapped.iter().all(trails);
    continues && !trails(last)
        || wanders
            && !has_new_head(rows)
            && (continues || wrapped.iter().all(|row| row.extent() > 1))
            && !is_numbered(rows)
}

/// For rows split at spaces: words, one label a line, or `None` for a table.
fn spaced_list(rows: &[Row]) -> Result<Option<Form>, InputError> {
    if rows.len() < 2 {
        return Ok(Some(Form::Words));
    }
    let is_token = |cell: &str| is_number(cell) || cell.chars().count() == 1;
    let usual = usual_extent(rows);
    let body = &rows[rows.iter().position(|row| row.extent() >= usual).unwrap_or(0)..];
    let has_digits = |cell: &str| cell.contains(|c: char| c.is_ascii_digit());
    // Words above a column of numbers are a header.
    let is_headed = body.len() > 2
        && !body[0].filled().any(has_digits)
        && !body[0].filled().all(is_token)
        && has_new_head(body)
        && (0..usual).any(|column| body[1..].iter().all(|row| has_digits(row.cell(column))));
    let has_ids = rows.len() > 2
        && rows.iter().all(|row| row.extent() > 1 && has_digits(row.cell(0)))
        && rows.iter().map(|row| row.cell(0)).all_unique();
    if is_headed || is_numbered(rows) || has_ids && !all_cells(rows, is_token) {
        return Ok(None);
    }
    if all_cells(rows, is_token) {
        return Ok(Some(Form::Words));
    }
    let is_long = |row: &Row| row.extent() > 4 || !row.filled().all_unique();
    let lines_recur = !rows.iter().map(|row| &row.cells).all_unique();
    let is_wrapped = rows[..rows.len() - 1].iter().all(|row| row.extent() > 2) && !lines_recur;
    if is_wrapped || rows.iter().any(is_long) && !lines_recur {
        let cause = Message::from("a car could be a word or a whole line; say which with ")
            .setting_to(Setting::InputFormat, "words")
            .text(" or lines, or for a table name its ")
            .setting(Setting::DestinationColumn);
        return Err(ErrorKind::Ambiguous.error(cause).at(rows[0].line));
    }
    Ok(Some(Form::Lines))
}
