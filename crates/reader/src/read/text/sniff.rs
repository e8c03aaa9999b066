//! What a text says of itself: its form, its separator, and a header with known words.

use std::cmp::Reverse;
use std::collections::HashSet;

use itertools::Itertools;

use crate::read::cell::is_number;
use crate::read::table::header::{Header, SAMPLE_ROWS, usual_extent};
use crate::read::vocabulary::{is_header_word, may_be_a_place};
use crate::read::{Delimiter, Form, ReadOptions, Row, Rows};

/// How much of a text is studied to tell its form.
const SAMPLE_BYTES: usize = 1 << 16;
const TOML_KEYS: [&str; 6] = ["cars", "destinations", "format", "name", "lengths", "rules"];

/// The trimmed lines that are neither blank nor comments.
pub(crate) fn written_lines(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// The form that the first line or the extension declares.
pub(crate) fn declared_form(text: &str, extension: Option<&str>) -> Option<Form> {
    let mut lines = written_lines(text);
    let first = lines.next()?;
    let (key, value) = first.split_once('=').unwrap_or_default();
    let key = key.trim().trim_matches('"').split('.').next().unwrap_or("");
    // `t = (1, 2, 1)` is a list with a name.
    let states_a_size = matches!(key, "n" | "t")
        && (is_number(value) && !value.contains(',') || text.contains("->"));
    let opens_a_known_table = first.starts_with("[destinations]") || first.starts_with("[rules]");
    let opens_a_table =
        first.starts_with('[') && lines.next().is_some_and(|line| line.contains(" = "));
    match extension {
        _ if states_a_size => Some(Form::Published),
        _ if TOML_KEYS.contains(&key) || opens_a_known_table => Some(Form::Toml),
        Some("toml") => Some(Form::Toml),
        Some("json") => Some(Form::Json),
        Some("csv" | "tsv") => None,
        _ if opens_a_table => Some(Form::Toml),
        _ => first.starts_with(['[', '{']).then_some(Form::Json),
    }
}

/// The separator that a first line such as `sep=;` declares.
pub(crate) fn declared_separator(text: &str) -> Option<Delimiter> {
    let rest = text.lines().next()?.trim_matches('"').strip_prefix("sep=")?;
    rest.bytes().next().filter(u8::is_ascii).map(Delimiter::Byte)
}

/// The first whole lines of `text`, or the start of its only line.
pub(crate) fn head(text: &str) -> &str {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    if head.len() == text.len() {
        head
    } else {
        head.rsplit_once('\n').map_or(head, |(lines, _)| lines)
    }
}

/// The first rows that can be split, without a `sep=` line and those that the user skips.
pub(super) fn sample<'a>(
    text: &'a str,
    delimiter: Delimiter,
    options: &ReadOptions,
) -> Vec<Row<'a>> {
    let first = 1 + usize::from(declared_separator(text).is_some());
    let rows =
        Rows::from_line(head(text), delimiter, first).with_dittos(None).take(SAMPLE_ROWS).flatten();
    rows.filter(|row| !options.skip_rows.contains(row.line)).collect()
}

/// The way to split `text` that gives the header with the most known words, if any gives one.
pub(super) fn headed_table(text: &str, options: &ReadOptions) -> Option<(Delimiter, Header)> {
    let others = [Delimiter::None, Delimiter::Wide, Delimiter::Spaces];
    let delimiters = declared_separator(text)
        .map_or_else(|| [&Delimiter::BYTES[..], &others].concat(), |it| vec![it]);
    let headed = |delimiter| {
        let rows = sample(text, delimiter, options);
        let header = Header::find(&rows, options)?;
        is_credible(&header, &rows, delimiter).then_some((delimiter, header))
    };
    let mut tables = delimiters.into_iter().filter_map(headed).collect_vec();
    if let [.., (Delimiter::Wide, wide), (Delimiter::Spaces, spaced)] = &tables[..]
        && wide.line == spaced.line
        && keeps_its_spaces(wide, &sample(text, Delimiter::Wide, options))
    {
        tables.pop();
    }
    tables.into_iter().min_by_key(|(_, header)| Reverse(header.roles))
}

/// Whether single spaces are within the names of an aligned table's `header`, as in "Anzahl Wagen":
/// each such name is known, or some row has one word under it.
fn keeps_its_spaces(header: &Header, rows: &[Row]) -> bool {
    let full =
        || rows.iter().filter(|row| row.line > header.line && row.extent() == header.names.len());
    let is_one_name = |(column, name): (usize, &String)| {
        !name.contains(' ')
            || is_header_word(name)
            || full().any(|row| !row.cell(column).contains(' '))
    };
    header.names.iter().enumerate().all(is_one_name)
}

/// The header of a data frame that has tabs between its cells. If no word in it is known, it must
/// leave room for an index.
pub(super) fn header_of_frame(frame: &str, options: &ReadOptions) -> Option<Header> {
    let rows = sample(frame, Delimiter::Byte(b'\t'), options);
    let line =
        rows.first().filter(|row| row.cell(0).is_empty() && !options.no_header).map(|row| row.line);
    let indexed =
        || Header::assume(&rows, &ReadOptions { header_row: Some(line?), ..options.clone() });
    Header::find(&rows, options).filter(|header| header.line == rows[0].line).or_else(indexed)
}

/// Whether `header` is more than a label that happens to hold a known word, such as "Block A".
fn is_credible(header: &Header, rows: &[Row], delimiter: Delimiter) -> bool {
    let (top, below) = rows.split_at(rows.partition_point(|row| row.line <= header.line));
    let repeats = |row: &Row, other: &Row| row.filled().eq(other.filled());
    // Each printed page repeats the header, and perhaps the titles.
    let is_paged = !header.names.iter().any(|name| may_be_a_place(name))
        && top.last().is_some_and(|header| below.iter().any(|row| repeats(row, header)));
    let cars = below.iter().filter(|row| !(is_paged && top.iter().any(|head| repeats(row, head))));
    let cells_below: HashSet<_> = cars.flat_map(Row::filled).collect();
    // As it does in a list, and unlike a title or a header.
    let top_recurs = top.iter().flat_map(Row::filled).any(|cell| cells_below.contains(cell));
    let is_one_line_with_repeats =
        below.is_empty() && !top.last().is_some_and(|row| row.filled().all_unique());
    let splits_every_row =
        |mark| rows.iter().all(|row| row.line < header.line || row.cells.concat().contains(mark));
    let has_better_separator = || [',', ';'].into_iter().any(splits_every_row);
    match delimiter {
        Delimiter::None => top.len() == 1 || !top_recurs,
        _ if header.names.len() == 1 => false,
        Delimiter::Byte(_) => header.roles > 1 || !is_one_line_with_repeats,
        _ if has_better_separator() => false,
        _ => header.roles > 1 || !top_recurs && usual_extent(below) >= header.names.len(),
    }
}
