//! Finding a table's header among its first rows.
//!
//! Whatever stands above the header is lost as a title, so a row becomes the header only on
//! evidence, and [`car_above`] stops the read where a title looks like a car.

use std::cmp::Reverse;

use itertools::Itertools;

use crate::error::{quoted, some_of};
use crate::label::{self, is_blank};
use crate::read::cell::{has_digit, have_one_pattern, is_number};
use crate::read::options::{column_number, column_reference};
use crate::read::vocabulary::{is_header_word, simplify};
use crate::read::{ReadOptions, Row};
use crate::{Message, Role};

/// How many rows are searched for a header, and studied to learn what a car looks like.
pub(crate) const SAMPLE_ROWS: usize = 200;
/// The most columns that a table may have.
pub(crate) const MOST_COLUMNS: usize = 1024;
/// How far down a header is sought that has no known word for the destination.
const MOST_TITLES: usize = 20;
/// How far below a title such as "Destination: Ulm" the real header is sought.
const TITLE_REACH: usize = 3;

/// The names of a table's columns, and where its cars begin.
#[derive(Clone, Debug)]
pub(crate) struct Header {
    /// Blank if the table has no header.
    pub(crate) names: Vec<String>,
    /// The names on the header's own line, before any other row was joined to them.
    pub(super) own_names: Vec<String>,
    /// The header's line, or else the first car's. The keys of records are on line 0.
    pub(crate) line: usize,
    pub(crate) is_car: bool,
    /// How many roles its names give away.
    pub(crate) roles: usize,
}

/// Whether the `name` that a user gave is that of `header`.
pub(crate) fn is_named(header: &str, name: &str) -> bool {
    label::key(header, false) == label::key(name, false)
}

/// Which of `names` a user means by `name`: those spelled just so, or else those spelled alike.
pub(crate) fn meant_by(names: &[String], name: &str) -> Vec<usize> {
    let exact = names.iter().positions(|it| it == name).collect_vec();
    if exact.is_empty() { names.iter().positions(|it| is_named(it, name)).collect() } else { exact }
}

fn commonest(values: impl Iterator<Item = usize>) -> usize {
    let counts = values.counts().into_iter();
    counts.max_by_key(|&(value, count)| (count, value)).map_or(0, |(value, _)| value)
}

/// The most common extent of `rows`.
pub(crate) fn usual_extent(rows: &[Row]) -> usize {
    commonest(rows.iter().map(Row::extent))
}

/// The roles that the cells of `row` stand for.
pub(crate) fn roles(row: &Row, options: &ReadOptions) -> Vec<Role> {
    if row.cells.len() > MOST_COLUMNS {
        return Vec::new();
    }
    let words = row.filled().filter(|cell| !is_number(cell)).map(simplify).collect_vec();
    let known = words.iter().filter_map(|word| Role::of(word)).collect_vec();
    let is_known = |role: &Role| match role {
        Role::Track => options.inventory && words.iter().any(|word| role.is_named_by(word)),
        _ => known.contains(role),
    };
    let is_a_name = |name: &&str| column_number(name).is_none() && *name != "none";
    let is_present = |role: &Role| match role.named(options).filter(is_a_name) {
        Some(name) => {
            row.filled().any(|cell| is_named(cell, name)) || options.is_shared && is_known(role)
        }
        None => is_known(role),
    };
    Role::ALL.into_iter().filter(is_present).collect()
}

/// Whether `row` is made of words that name a destination column and another. One such word may be a
/// car's own: Zug is a town, and a column of types may say "wagon".
pub(super) fn names_columns(row: &Row) -> bool {
    if row.filled().count() < 2 || row.filled().any(has_digit) {
        return false;
    }
    let roles = row.filled().filter_map(Role::of_cell).unique().collect_vec();
    roles.len() > 1 && roles.contains(&Role::Destination)
}

/// The columns in which `row` has a word, and most rows `below` have digits.
pub(super) fn words_over_digits(row: &Row, below: &[Row]) -> usize {
    let contrasts = |&(column, cell): &(usize, &str)| {
        let with_digits = || below.iter().filter(|other| has_digit(other.cell(column))).count();
        !has_digit(cell) && 2 * with_digits() > below.len()
    };
    row.columns().filter(contrasts).count()
}

/// Whether a cell of `row` comes again in its column, or another that is built like it. A repeat of
/// the whole row does not count, since printed lists repeat their header.
pub(super) fn is_like_rows_below(row: &Row, below: &[Row]) -> bool {
    let others = below.iter().filter(|other| !other.filled().eq(row.filled()));
    others.cartesian_product(row.columns().collect_vec()).any(|(other, (column, cell))| {
        let theirs = other.trimmed(column);
        !other.inherits(column) && (theirs == cell || have_one_pattern(cell, theirs))
    })
}

/// A row that may be the header, among the rows around it.
#[derive(Clone, Copy)]
struct Candidate<'a> {
    rows: &'a [Row<'a>],
    index: usize,
}

impl<'a> Candidate<'a> {
    fn all(rows: &'a [Row<'a>]) -> impl Iterator<Item = Self> {
        (0..rows.len()).map(move |index| Self { rows, index })
    }

    fn row(self) -> &'a Row<'a> {
        &self.rows[self.index]
    }

    fn below(self) -> &'a [Row<'a>] {
        &self.rows[self.index + 1..]
    }

    fn has_number(self) -> bool {
        self.row().filled().any(is_number)
    }

    fn header_words(self) -> usize {
        self.row().filled().filter(|cell| is_header_word(cell)).count()
    }

    fn follows_a_gap(self) -> bool {
        self.index > 0 && self.rows[self.index - 1].line + 1 < self.row().line
    }

    /// Whether it is as wide as the rows below, and unlike them.
    fn heads_the_rows_below(self) -> bool {
        !self.has_number()
            && self.row().extent() >= usual_extent(self.below())
            && !is_like_rows_below(self.row(), self.below())
    }

    fn stands_over_digits(self) -> bool {
        words_over_digits(self.row(), self.below()) > 0
    }

    fn has_no_car_above(self) -> bool {
        car_above(&self.rows[..self.index], self.row().line, self.below()).is_none()
    }

    /// Whether it is the real header below `title`, which only mentions a destination, as
    /// "Train 4711, destination Ulm" does.
    fn outranks(self, title: Self, options: &ReadOptions) -> bool {
        let roles = roles(self.row(), options);
        let translates = |(column, cell)| {
            Role::of_cell(cell)
                .is_some_and(|role| Role::of_cell(title.row().cell(column)) == Some(role))
        };
        let is_set_apart = self.follows_a_gap() || title.has_number() || roles.len() > 1;
        !roles.is_empty()
            && !roles.contains(&Role::Destination)
            && is_set_apart
            && !self.row().filled().any(has_digit)
            && self.heads_the_rows_below()
            && self.stands_over_digits()
            && !self.row().columns().any(translates)
            && self.has_no_car_above()
    }

    fn header(self, options: &ReadOptions) -> Header {
        let names = self.row().cells.iter().map(|cell| label::tidy(cell)).collect();
        Header { roles: roles(self.row(), options).len(), ..Header::new(names, self.row().line) }
    }
}

/// The first of the rows `above` the header on `line` that looks like the cars `below` it. One such
/// row before an empty one is let pass: it is how lists give the train's own number and destination.
pub(super) fn car_above(above: &[Row], line: usize, below: &[Row]) -> Option<usize> {
    let is_like = |row: &Row, car: &Row| {
        let matches = |(column, cell): (usize, &str)| {
            let theirs = car.trimmed(column);
            cell == theirs || have_one_pattern(cell, theirs)
        };
        let agrees = |(column, cell): (usize, &str)| match has_digit(cell) {
            true => matches((column, cell)),
            false => !has_digit(car.cell(column)),
        };
        let is_labelled = |cell: &str| cell.ends_with(':') || Role::of_cell(cell).is_some();
        row.columns().map(|(column, _)| column).eq(car.columns().map(|(column, _)| column))
            && row.columns().all(agrees)
            && row.columns().any(matches)
            && !row.filled().next().is_some_and(is_labelled)
    };
    // A title that comes again further down is the head of a printed page.
    let is_page_head = |row: &Row| below.iter().any(|other| other.filled().eq(row.filled()));
    let is_a_car = |row: &&Row| {
        row.filled().count() > 1 && !is_page_head(row) && below.iter().any(|car| is_like(row, car))
    };
    match above.iter().filter(is_a_car).collect_vec()[..] {
        [only] if only.line + 1 < line && above.iter().all(|row| row.line != only.line + 1) => None,
        [first, ..] => Some(first.line),
        [] => None,
    }
}

/// Whether the cars run across: the first column holds the headers, and `row` the destinations.
pub(crate) fn runs_across(header: &Header, others: &[&Row]) -> bool {
    let mut names = header.names.iter().filter(|name| !name.is_empty());
    let opens_with_destination =
        names.next().is_some_and(|first| Role::of_cell(first) == Some(Role::Destination));
    let labels = names.collect_vec();
    if !opens_with_destination || labels.len() < 2 || labels.iter().any(|name| is_header_word(name))
    {
        return false;
    }
    // Zug is a town as well as a train.
    let is_headed = |row: &&Row| {
        let is_a_header =
            |first| is_header_word(first) && Role::of_cell(first) != Some(Role::Train);
        row.filled().count() == header.filled() && row.filled().next().is_some_and(is_a_header)
    };
    others.iter().any(is_headed) || !labels.iter().all_unique() && others.len() < labels.len()
}

impl Header {
    pub(crate) fn new(names: Vec<String>, line: usize) -> Self {
        Self { own_names: names.clone(), names, line, is_car: false, roles: 0 }
    }

    /// The header by its known words: the row that names a destination and the most other roles.
    /// One known word may be a title's or a destination's, so such a row must head those below.
    pub(crate) fn find(rows: &[Row], options: &ReadOptions) -> Option<Self> {
        if options.no_header {
            return None;
        }
        let rank = |candidate: Candidate| {
            let (row, roles) = (candidate.row(), roles(candidate.row(), options));
            let qualifies = roles.contains(&Role::Destination)
                && match options.header_row {
                    Some(line) => row.line == line,
                    None => roles.len() > 1 || candidate.heads_the_rows_below(),
                };
            qualifies.then(|| (roles.len(), row.filled().count(), Reverse(candidate.index)))
        };
        let named = options.destination_column.as_deref();
        let Some((.., Reverse(index))) = Candidate::all(rows).filter_map(rank).max() else {
            let is_numbered = named.and_then(column_number).is_some();
            return is_numbered
                .then(|| Self::assume(rows, options))?
                .filter(|header| header.roles > 0);
        };
        let best = Candidate { rows, index };
        let is_settled =
            options.header_row.is_some() || named.is_some_and(|name| column_number(name).is_none());
        let mut next = Candidate::all(rows).skip(index + 1).take(TITLE_REACH);
        let real = next.find(|row| !is_settled && row.outranks(best, options)).unwrap_or(best);
        Some(Self { roles: best.header(options).roles, ..real.header(options) })
    }

    /// The header by its shape, where no word names the destination.
    pub(crate) fn assume(rows: &[Row], options: &ReadOptions) -> Option<Self> {
        if let Some(line) = options.header_row {
            return Candidate::all(rows)
                .find(|it| it.row().line == line)
                .map(|it| it.header(options));
        }
        let (extent, filled) =
            (usual_extent(rows), commonest(rows.iter().map(|row| row.filled().count())));
        let is_wide =
            |it: &Candidate| it.row().extent() >= extent && 2 * it.row().filled().count() >= filled;
        let rank = |it: Candidate| {
            let known = roles(it.row(), options).len();
            let has_evidence =
                known > 1 || known == 1 && it.follows_a_gap() || it.stands_over_digits();
            (has_evidence && it.heads_the_rows_below() && it.has_no_car_above()).then(|| {
                (
                    known > 1,
                    it.row().filled().count(),
                    it.follows_a_gap(),
                    it.header_words(),
                    Reverse(it.index),
                )
            })
        };
        let first = Candidate::all(rows).find(is_wide)?;
        let evident = Candidate::all(rows).take(MOST_TITLES).filter(is_wide).filter_map(rank).max();
        let header = match evident {
            _ if options.no_header => None,
            Some((.., Reverse(index))) => Some(Candidate { rows, index }),
            None => Some(first)
                .filter(|it| !it.has_number() && !is_like_rows_below(it.row(), it.below())),
        };
        // Without a header nothing marks the rows above as titles, so none is passed over.
        let width = first.row().cells.len().max(extent);
        let none = || Self { is_car: true, ..Self::new(vec![String::new(); width], rows[0].line) };
        Some(header.map_or_else(none, |it| it.header(options)))
    }

    /// Whether a row was taken for it by its shape alone.
    pub(super) fn is_a_guess(&self) -> bool {
        self.roles == 0 && !self.is_car && self.line > 0
    }

    /// The line on which a guessed header comes again, if nothing sets it apart from the cars `below`.
    /// Each such row would be lost as a repeated header.
    pub(super) fn repeat_as_a_car(&self, below: &[Row]) -> Option<usize> {
        let again = below.iter().find(|row| self.is_a_guess() && self.is_repeated_by(row))?;
        let is_evident = again.filled().all(is_header_word) || words_over_digits(again, below) > 0;
        (!is_evident).then_some(again.line)
    }

    pub(super) fn filled(&self) -> usize {
        self.names.iter().filter(|name| !name.is_empty()).count()
    }

    /// Whether `row` says what the header's own line says.
    pub(super) fn is_repeated_by(&self, row: &Row) -> bool {
        let repeats = |(column, name): (usize, &String)| match row.cell(column) {
            cell if name.is_empty() => is_blank(cell),
            cell => cell.trim() == name || !has_digit(cell) && is_named(cell, name),
        };
        !self.is_car && self.own_names.iter().enumerate().all(repeats)
    }

    /// The advice to give `column` a `role`.
    pub(super) fn advise(&self, role: Role, column: usize) -> Message {
        let value = column_reference(self.names.iter().map(String::as_str), column);
        Message::default().setting_to(role.setting(), value)
    }

    /// A column for a message, by number and name.
    pub(super) fn describe(&self, column: usize) -> String {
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
