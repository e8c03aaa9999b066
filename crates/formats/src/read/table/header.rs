//! Finding a table's header among its first rows.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::error::{quoted, some_of};
use crate::label;
use crate::read::cell::is_number;
use crate::read::vocabulary::{Role, simplify};
use crate::read::{ReadOptions, Row};

/// How many rows are searched for a header.
pub(crate) const SAMPLE_ROWS: usize = 200;
/// The most columns that a table may have.
pub(crate) const MOST_COLUMNS: usize = 1024;

/// The names of a table's columns, and where its cars begin.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// Blank if the table has no header.
    pub(crate) names: Vec<String>,
    /// The header's line, or else the first car's.
    pub(crate) line: usize,
    pub(crate) is_car: bool,
    /// How many roles its names give away.
    pub(crate) roles: usize,
}

/// Whether the `name` that a user gave is that of `header`.
pub(crate) fn is_named(header: &str, name: &str) -> bool {
    label::key(header, false) == label::key(name, false)
}

/// The most common extent of `rows`.
pub(crate) fn usual_extent(rows: &[Row]) -> usize {
    rows.iter()
        .map(Row::extent)
        .counts()
        .into_iter()
        .max_by_key(|&(extent, count)| (count, extent))
        .map_or(0, |m| m.0)
}

/// The roles that the cells of `row` stand for.
pub(crate) fn roles(row: &Row, options: &ReadOptions) -> Vec<Role> {
    if row.cells.len() > MOST_COLUMNS {
        return Vec::new();
    }
    let simple = row.filled().filter(|cell| !is_number(cell)).map(simplify).collect_vec();
    let present = |role: &Role| match role
        .named(options)
        .filter(|name| !is_number(name) && *name != "none")
    {
        Some(name) => row.filled().any(|cell| is_named(cell, name)),
        None => simple.iter().any(|cell| Role::of(cell) == Some(*role)),
    };
    Role::ALL.into_iter().filter(present).collect()
}

/// Whether `row` is made of words, among them two known headers or one for cars. A single other
/// such word may be a destination: Zug is a town.
pub(crate) fn is_header_like(row: &Row) -> bool {
    if row.filled().count() < 2
        || row.filled().any(|cell| cell.contains(|c: char| c.is_ascii_digit()))
    {
        return false;
    }
    let roles = row.filled().filter_map(|cell| Role::of(&simplify(cell))).unique().collect_vec();
    // A column of car types may well say "wagon".
    roles.len() > 1 || matches!(roles[..], [Role::Car | Role::Position]) && row.filled().count() < 3
}

impl Header {
    fn new(row: &Row, roles: usize) -> Self {
        Self {
            names: row.cells.iter().map(|cell| label::tidy(cell)).collect(),
            line: row.line,
            is_car: false,
            roles,
        }
    }

    /// The row that names a destination column, and the most other known columns.
    pub(crate) fn find(rows: &[Row], options: &ReadOptions) -> Option<Self> {
        let named = options.destination_column.as_deref();
        let candidates = rows.iter().enumerate().filter_map(|(index, row)| {
            let roles = roles(row, options);
            let has_destination =
                roles.contains(&Role::Destination) || named.is_some_and(is_number);
            // One known word may be a title's, or a destination's name. It must head the rows below.
            let heads =
                || !row.filled().any(is_number) && row.extent() >= usual_extent(&rows[index + 1..]);
            (has_destination && (roles.len() > 1 || roles.len() == 1 && heads()))
                .then(|| Self::new(row, roles.len()))
        });
        let best = candidates
            .filter(|_| !options.no_header)
            .max_by_key(|header| (header.roles, header.filled(), Reverse(header.line)))?;
        // "Destination: Ulm" may be a title, above the real header with a word that is not known.
        let is_real =
            |row: &&Row| is_header_like(row) && !roles(row, options).contains(&Role::Destination);
        let real = rows.iter().filter(|row| row.line > best.line).take(3).find(is_real);
        Some(match real.filter(|_| named.is_none_or(is_number)) {
            Some(row) => Self::new(row, best.roles),
            None => best,
        })
    }

    /// Where no name is known: the first row that is as wide as most. It is a car if it looks like
    /// the rows below.
    pub(crate) fn assume(rows: &[Row], options: &ReadOptions) -> Option<Self> {
        let usual = usual_extent(rows);
        let index = if options.no_header {
            0
        } else {
            rows.iter().position(|row| row.extent() >= usual)?
        };
        let (row, below) = (rows.get(index)?, &rows[index + 1..]);
        let recurs = |(column, cell): (usize, &str)| {
            !label::is_blank(cell) && below.iter().any(|other| other.cell(column) == cell)
        };
        let is_car = options.no_header
            || row.filled().any(is_number)
            || row.cells.iter().map(|cell| &**cell).enumerate().any(recurs);
        if !is_car {
            return Some(Self::new(row, 0));
        }
        // Without a header nothing marks the rows above as titles, so none is passed over.
        let names = vec![String::new(); row.cells.len().max(usual)];
        Some(Self { names, line: rows[0].line, is_car, roles: 0 })
    }

    pub(crate) fn filled(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    /// A column for a message, by number and name.
    pub(crate) fn describe(&self, column: usize) -> String {
        match self.names[column].as_str() {
            "" => format!("{}", column + 1),
            name => format!("{} {}", column + 1, quoted(name)),
        }
    }

    pub(crate) fn listing(&self) -> String {
        if self.is_car {
            return format!("there is no header, and the columns are 1 to {}", self.names.len());
        }
        let named = (0..self.names.len()).filter(|&column| !self.names[column].is_empty());
        format!("the columns are {}", some_of(named.map(|column| self.describe(column)), 40))
    }
}
