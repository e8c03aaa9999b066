//! What the cars of one table look like, and what has been counted of them so far.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::column::Column;
use super::columns::Columns;
use super::header::{Header, names_columns};
use crate::label::{is_blank, skeleton};
use crate::read::cell::{
    decimal, has_digit, is_date_stamp, is_number, is_placeholder, whole_number,
};
use crate::read::phrase::{Phrase, is_like_a_name};
use crate::read::{Role, Row};

/// More labels than anyone types. Further ones are judged anew in each row.
const MOST_LABELS: usize = 50_000;
/// A car number may have this many more small letters than is usual before it counts as prose.
const SPARE_LETTERS: usize = 6;
/// Sums may be rounded to one decimal place.
const ROUNDING: f64 = 0.051;

/// Whether a row has what tells one car from another: a car number, or else a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Identity {
    /// The table's cars have none.
    NotKept,
    /// It has one like the other cars'.
    Present,
    Blank,
    /// The cell holds something else.
    Unlike,
}

/// Learnt from the first rows of a table, and from each car after them.
pub(super) struct Profile {
    pub(super) destination: usize,
    /// The column of car numbers or positions, if most cars fill it.
    pub(super) identity: Option<usize>,
    identities_have_digits: bool,
    usual_small_letters: usize,
    /// Whether a car has more cells than its destination, as a rule.
    pub(super) cars_fill_more: bool,
    /// For each column, whether most cars have a digit there.
    pub(super) has_figures: Vec<bool>,
    /// The columns that a form has filled in before its cars are known.
    preprinted: Vec<usize>,
    pub(super) labels_are_numbers: bool,
    pub(super) labels_are_names: bool,
    labels: FxHashSet<String>,
    skeletons: FxHashSet<String>,
    /// The cells of the first rows that say nothing, since most come again and again.
    plain_cells: FxHashSet<String>,
    /// The labels that several of the first rows have.
    recurring: FxHashSet<String>,
}

fn small_letters(text: &str) -> usize {
    text.chars().filter(|c| c.is_alphabetic() && !c.is_uppercase()).count()
}

/// Whether `text` is plainly a car's number, such as `W17`, `ABCX 100001` or `3180 0001-1`: digits
/// after at most a keeper's mark. It spares nearly every row the study of its wording.
fn is_a_code(text: &str) -> bool {
    let (mark, number) =
        text.as_bytes().split_at(text.bytes().take_while(u8::is_ascii_uppercase).count());
    // Such marks end in X or U, unlike "PAGE" and "TOTAL".
    let number = number
        .strip_prefix(b" ")
        .filter(|_| matches!(mark.last(), Some(b'X' | b'U')))
        .unwrap_or(number);
    let dashes = number.iter().filter(|&&byte| byte == b'-').count();
    number.first().is_some_and(u8::is_ascii_digit)
        && dashes < 2
        && number.iter().all(|byte| matches!(byte, b'0'..=b'9' | b' ' | b'-'))
}

/// Whether the `destination` of `row` is a 0 that may stand for an empty cell: it is a formula's, or
/// the car's number is 0 too.
pub(super) fn is_void(row: &Row, columns: &Columns, destination: usize) -> bool {
    let is_zero = |column| row.trimmed(column) == "0";
    is_zero(destination)
        && (row.is_marked(destination, |marks| &marks.zeros)
            || columns.get(Role::Car).is_some_and(is_zero))
}

impl Profile {
    /// `is_no_car` knows rows to pass over, such as those that repeat a title.
    pub(super) fn new(
        header: &Header,
        columns: &Columns,
        destination: usize,
        sample: &[Row],
        is_no_car: impl Fn(&Row) -> bool,
    ) -> Self {
        let label = |row: &'_ Row| row.trimmed(destination).to_owned();
        let keys = [Role::Car, Role::Position]
            .into_iter()
            .filter_map(|role| columns.get(role))
            .collect_vec();
        let has_names = sample.iter().any(|row| label(row).contains(char::is_alphabetic));
        let is_plain = |row: &&Row| {
            let says_nothing = |&column: &usize| Phrase::of(row.trimmed(column)).is_none();
            let sums_up =
                row.filled().next().is_some_and(Phrase::is_total) && is_number(&label(row));
            !is_blank(row.cell(destination))
                && !(has_names && (sums_up || is_void(row, columns, destination)))
                && !is_placeholder(row.trimmed(destination))
                && keys.iter().all(says_nothing)
                && !header.is_repeated_by(row)
                && !names_columns(row)
                && !is_no_car(row)
        };
        let rows = sample.iter().filter(is_plain).collect_vec();
        let is_wordless = |row: &&Row| Phrase::of(&label(row)).is_none();
        let (full, lone): (Vec<&Row>, Vec<&Row>) =
            rows.iter().partition(|row| row.filled().count() > 1);
        let most = |rows: &[&Row], test: &dyn Fn(&Row) -> bool| {
            2 * rows.iter().filter(|row| test(row)).count() > rows.len()
        };
        let wordless = full.iter().copied().filter(is_wordless).collect_vec();
        let models = if wordless.is_empty() { &full } else { &wordless };
        let identity =
            keys.into_iter().find(|&column| most(models, &|row| !is_blank(row.cell(column))));
        let cell = |row: &Row| identity.map_or(String::new(), |column| row.cell(column).to_owned());
        let letters = models.iter().map(|row| small_letters(&cell(row))).sorted().collect_vec();
        let has_key = identity.or(columns.get(Role::Count)).is_some();
        let mut profile = Self {
            destination,
            identity,
            identities_have_digits: most(models, &|row| has_digit(&cell(row))),
            usual_small_letters: letters
                .get(letters.len().saturating_sub(1) / 2)
                .copied()
                .unwrap_or(0),
            cars_fill_more: !full.is_empty() && (has_key || full.len() >= 3 * lone.len()),
            has_figures: (0..header.names.len())
                .map(|column| most(models, &|row| has_digit(row.cell(column))))
                .collect(),
            preprinted: Column::all(header, sample)
                .filter(|it| match columns.role_of(it.index) {
                    Some(Role::Position | Role::Track) => true,
                    Some(Role::Train | Role::Date) => columns.get(Role::Car).is_some(),
                    None | Some(Role::Car) => it.counts_rows() && !it.mentions_role(Role::Car),
                    Some(_) => false,
                })
                .map(|it| it.index)
                .collect(),
            labels_are_numbers: most(&rows, &|row| is_number(&label(row))),
            labels_are_names: !most(&rows, &|row| {
                !is_like_a_name(&label(row)) || is_date_stamp(&label(row))
            }),
            labels: FxHashSet::default(),
            skeletons: FxHashSet::default(),
            plain_cells: rows
                .iter()
                .flat_map(|row| row.filled())
                .filter(|cell| Phrase::of(cell).is_none())
                .map(str::to_owned)
                .collect(),
            recurring: rows.iter().map(|row| label(row)).duplicates().collect(),
        };

        for row in rows.into_iter().filter(is_wordless) {
            let label = label(row);
            let is_usual = is_like_a_name(&label)
                && !is_date_stamp(&label)
                && is_number(&label) == profile.labels_are_numbers;
            let is_a_car = match profile.identity_of(row) {
                Identity::Present => true,
                Identity::NotKept if profile.cars_fill_more && row.filled().count() == 1 => false,
                Identity::NotKept => {
                    profile.recurs(&label)
                        || is_usual && row.filled().all(|cell| Phrase::of(cell).is_none())
                }
                Identity::Blank | Identity::Unlike => false,
            };
            if is_a_car {
                profile.learn(&label);
            }
        }
        profile
    }

    pub(super) fn identity_of(&self, row: &Row) -> Identity {
        let Some(column) = self.identity else { return Identity::NotKept };
        let cell = row.trimmed(column);
        let is_usual = || {
            (has_digit(cell) || !self.identities_have_digits)
                && small_letters(cell) <= self.usual_small_letters + SPARE_LETTERS
                && Phrase::of(cell).is_none()
        };
        if is_blank(cell) {
            Identity::Blank
        } else if is_a_code(cell) || (is_number(cell) || is_usual()) && !is_date_stamp(cell) {
            Identity::Present
        } else {
            Identity::Unlike
        }
    }

    /// Whether `row` holds only what a form comes with, and the zeros of links to empty cells.
    pub(super) fn is_unused(&self, row: &Row, columns: &Columns) -> bool {
        let is_void = is_void(row, columns, self.destination);
        let is_given = |(column, cell)| self.preprinted.contains(&column) || cell == "0";
        (is_blank(row.cell(self.destination)) || is_void) && row.columns().all(is_given)
    }

    /// What the trimmed `cell` says.
    pub(super) fn phrase(&self, cell: &str) -> Option<Phrase> {
        if self.plain_cells.contains(cell) { None } else { Phrase::of(cell) }
    }

    /// Whether a car goes to `label`.
    pub(super) fn knows(&self, label: &str) -> bool {
        self.labels.contains(label)
    }

    pub(super) fn recurs(&self, label: &str) -> bool {
        self.recurring.contains(label)
    }

    pub(super) fn knows_skeleton(&self, skeleton: &str) -> bool {
        self.skeletons.contains(skeleton)
    }

    pub(super) fn learn(&mut self, label: &str) {
        if self.labels.len() < MOST_LABELS && self.labels.insert(label.to_owned()) {
            self.skeletons.insert(skeleton(label));
        }
    }
}

/// The figures that a total of some rows could show.
#[derive(Default)]
pub(super) struct RunningTotal {
    pub(super) rows: u64,
    pub(super) cars: u64,
    /// Of each column; kept only where nothing else tells a total from a car.
    sums: Vec<f64>,
}

impl RunningTotal {
    pub(super) fn add(&mut self, cars: u64, summed: Option<&Row>) {
        self.rows += 1;
        self.cars = self.cars.saturating_add(cars);
        if let Some(row) = summed {
            self.sums.resize(self.sums.len().max(row.cells.len()), 0.0);
            for (sum, cell) in self.sums.iter_mut().zip(&row.cells) {
                *sum += decimal(cell).unwrap_or(0.0);
            }
        }
    }

    /// Whether `row` states it: in the column of counts if it has a count, or else anywhere.
    pub(super) fn is_stated_by(&self, row: &Row, count: Option<usize>) -> bool {
        if let Some(cars) = count.and_then(|column| whole_number(row.cell(column))) {
            return self.rows > 0 && cars == self.cars;
        }
        let words = row.filled().flat_map(|cell| cell.split([' ', ':', '(', ')', '[']));
        let mut figures = words.filter_map(whole_number);
        self.rows > 0
            && (figures.any(|figure| figure == self.rows || figure == self.cars)
                || self.sums_in(row).next().is_some())
    }

    /// The figures of `row` that are the sums of their columns.
    pub(super) fn sums_in(&self, row: &Row) -> impl Iterator<Item = f64> {
        let figures = row.cells.iter().zip(&self.sums);
        figures.filter_map(|(cell, sum)| decimal(cell).filter(|it| (it - sum).abs() < ROUNDING))
    }
}
