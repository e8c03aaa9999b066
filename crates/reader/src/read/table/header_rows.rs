//! Headers of several rows: a group's name over its columns, a second language, a row of units.

use itertools::Itertools;

use super::header::{Header, is_like_rows_below, words_over_digits};
use super::verdict::Verdict;
use crate::Role;
use crate::label::tidy;
use crate::read::cell::{has_digit, is_number, is_placeholder, is_ruling, says_unknown};
use crate::read::phrase::is_like_a_name;
use crate::read::vocabulary::{is_header_word, is_unit};
use crate::read::{Reason, Row};

/// No unit, such as "km/h" or "Stück", has more characters.
const LONGEST_UNIT: usize = 5;

/// What a row may be, if it is no car.
const SECOND_HEADER: &str = "a second row of the header";

/// The text inside the brackets that enclose `cell`.
fn bracketed(cell: &str) -> Option<&str> {
    cell.strip_prefix(['(', '[', '（'])?.strip_suffix([')', ']', '）'])
}

fn role_above(header: &Header, column: usize) -> Option<Role> {
    Role::of_cell(header.names.get(column)?)
}

/// Whether `row`, just above the header, is its upper row: it is made of words, and names a
/// column that the header leaves blank or shares with it.
pub(super) fn is_upper_row(row: &Row, header: &Header) -> bool {
    let completes = |(column, cell): (usize, &str)| {
        header.names.get(column).is_some_and(|name| name.is_empty() || name == cell)
            && Role::of_cell(cell).is_some()
    };
    row.line + 1 == header.line
        && row.filled().count() > 1
        && !row.filled().any(has_digit)
        && row.columns().any(completes)
}

/// What `row` is, if it follows the header and is no car.
pub(super) fn lower_row(row: &Row, header: &Header, below: &[Row]) -> Option<Verdict> {
    if row.filled().all(is_ruling) {
        Some(Verdict::LeftOut(Reason::RuledLine))
    } else if is_units(row, header, below) {
        Some(Verdict::LeftOut(Reason::Units))
    } else {
        second_header(row, header, below)
    }
}

/// Each cell is a unit or a word in brackets, unlike the cell below it. Beside a blank destination,
/// any short word over a number is a unit.
fn is_units(row: &Row, header: &Header, below: &[Row]) -> bool {
    let Some(next) = below.iter().find(|row| !row.filled().all(is_ruling)) else { return false };
    let names_a_destination =
        (0..header.names.len()).any(|column| role_above(header, column) == Some(Role::Destination));
    let has_no_label = names_a_destination
        && row.columns().all(|(column, _)| role_above(header, column) != Some(Role::Destination));
    // A car's number may be a short word too.
    let may_be_any_unit = |column: usize, cell: &str| {
        has_no_label
            && role_above(header, column) != Some(Role::Car)
            && cell.chars().count() <= LONGEST_UNIT
            && !has_digit(cell)
            && !is_placeholder(cell)
    };
    let tells = |(column, cell): (usize, &str)| {
        let under = next.trimmed(column);
        match bracketed(cell) {
            Some(inside) => (!has_digit(inside) || is_unit(inside)) && bracketed(under).is_none(),
            // "M" or "T" may be a destination, so a bare unit stands over numbers.
            None if is_unit(cell) => cell == "str" || has_digit(under),
            None => may_be_any_unit(column, cell) && is_number(under),
        }
    };
    let is_a_label = |(column, cell): (usize, &str)| {
        role_above(header, column) == Some(Role::Destination) && is_unit(cell) && cell != "str"
    };
    let fits = |(column, cell): (usize, &str)| {
        tells((column, cell)) || is_placeholder(cell) || is_header_word(cell) || cell == "text"
    };
    row.columns().any(tells) && row.columns().all(fits) && !row.columns().any(is_a_label)
}

/// A row of words that are unlike the cars, and that restate the header or stand over numbers.
fn second_header(row: &Row, header: &Header, below: &[Row]) -> Option<Verdict> {
    if row.inherits_all() {
        return Some(Verdict::LeftOut(Reason::Header));
    }
    if row.filled().any(has_digit) || is_like_rows_below(row, below) {
        return None;
    }
    let restates = |&(column, cell): &(usize, &str)| {
        let has_same_role =
            Role::of_cell(cell).is_some_and(|role| role_above(header, column) == Some(role));
        has_same_role || row.inherits(column)
    };
    let destination =
        header.names.iter().position(|name| Role::of_cell(name) == Some(Role::Destination));
    let label = destination.map(|column| row.trimmed(column));
    // Zug is a town, so under "Ziel" only a word for a destination or a plain header word tells.
    let label_is_a_header = label.is_some_and(|label| {
        is_header_word(label) && matches!(Role::of_cell(label), None | Some(Role::Destination))
    });
    let restated = row.columns().filter(restates).count();
    let over_digits = words_over_digits(row, below);
    let is_all_header_words = row.filled().all(is_header_word);
    let has_no_label = label.is_none_or(str::is_empty);

    let is_certain = restated > 1
        || label_is_a_header
            && (over_digits > 0 || is_all_header_words && restated > 0 && row.filled().count() > 1)
        || has_no_label && is_all_header_words && over_digits > 0;
    if is_certain {
        Some(Verdict::LeftOut(Reason::Header))
    } else {
        let leaves_numbers_out = |next: &Row| {
            next.columns().any(|(column, cell)| has_digit(cell) && row.cell(column).is_empty())
        };
        let is_odd =
            over_digits > 1 || over_digits == 1 && below.first().is_some_and(leaves_numbers_out);
        if label_is_a_header || is_odd && !has_no_label {
            return Some(Verdict::Doubt(SECOND_HEADER));
        }
        (!has_no_label && may_translate(row, header, below))
            .then_some(Verdict::Caution(SECOND_HEADER))
    }
}

/// Whether `row`, none of whose cells comes again, may be the header in an unknown language. It has a
/// word over figures or prose over names, or it has several cells and each column repeats itself.
/// It declines where cars have numbers, since the rules for rows then know better.
fn may_translate(row: &Row, header: &Header, below: &[Row]) -> bool {
    let is_for_numbers = |(column, _): (usize, &str)| {
        matches!(role_above(header, column), Some(Role::Car | Role::Position | Role::Count))
    };
    let is_repeated = below.iter().any(|other| other.filled().eq(row.filled()));
    let fills_the_header = row.filled().count() == header.filled();
    if below.len() < 2 || is_repeated || !fills_the_header || row.columns().any(is_for_numbers) {
        return false;
    }
    let under = |column: usize| below.iter().map(move |other| other.trimmed(column));
    let contrasts = |(column, cell): (usize, &str)| {
        let is_over_figures = under(column).all(is_number);
        let is_over_names = role_above(header, column) == Some(Role::Destination)
            && !is_like_a_name(cell)
            && under(column).all(is_like_a_name);
        (is_over_figures || is_over_names) && !is_placeholder(cell) && !says_unknown(cell)
    };
    let repeats_itself = |(column, _): (usize, &str)| !under(column).all_unique();
    row.columns().any(contrasts) || header.filled() > 1 && row.columns().all(repeats_itself)
}

/// The names of the columns, from an `upper` and a `lower` row. An upper name holds for the blank
/// cells to its right, as it does when it is merged across them.
pub(super) fn join(upper: &[impl AsRef<str>], lower: &[impl AsRef<str>]) -> Vec<String> {
    let width = upper.len().max(lower.len());
    let padded = |cells: Vec<String>| {
        cells.into_iter().pad_using(width + 1, |_| String::new()).collect_vec()
    };
    let upper = padded(upper.iter().map(|cell| tidy(cell.as_ref())).collect());
    let lower = padded(lower.iter().map(|cell| tidy(cell.as_ref())).collect());
    let goes_on = |column: usize| upper[column].is_empty() && !lower[column].is_empty();
    let mut group = "";
    let name = |column: usize| {
        let (top, sub) = (upper[column].as_str(), lower[column].as_str());
        if !goes_on(column) {
            let opens_a_group = !sub.is_empty() && sub != top && goes_on(column + 1);
            group = if opens_a_group { top } else { "" };
        }
        if group.is_empty() { joined(top, sub, false) } else { joined(group, sub, true) }
    };
    (0..width).map(name).collect()
}

/// The names of the columns, with the `units` in brackets.
pub(super) fn with_units(names: &[String], units: &Row) -> Vec<String> {
    let name = |(column, name): (usize, &String)| {
        let unit = units.trimmed(column);
        let is_a_type = matches!(unit, "str" | "i64" | "f64" | "text");
        match bracketed(unit).unwrap_or(unit) {
            unit if name.is_empty() || unit.is_empty() || is_placeholder(unit) || is_a_type => {
                name.clone()
            }
            unit => format!("{name} ({unit})"),
        }
    };
    names.iter().enumerate().map(name).collect()
}

fn joined(top: &str, sub: &str, is_in_group: bool) -> String {
    let both = format!("{top} {sub}");
    match (Role::of_cell(top), Role::of_cell(sub)) {
        _ if sub.is_empty() || sub == top => top.to_owned(),
        _ if top.is_empty() => sub.to_owned(),
        _ if Role::of_cell(&both).is_some() => both,
        (Some(upper), Some(lower)) if upper == lower => top.to_owned(),
        // What is counted decides whether this is a count of cars.
        (Some(Role::Count), _) => format!("{top} ({sub})"),
        (Some(_), _) if !is_in_group => top.to_owned(),
        (None, Some(_)) => sub.to_owned(),
        _ => both,
    }
}
