//! What the rules know when they judge a row: the table so far, and the row among its neighbours.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::columns::Columns;
use super::header::Header;
use super::profile::{Identity, Profile, RunningTotal};
use super::source::Source;
use crate::label::{is_blank, skeleton};
use crate::read::cell::{has_digit, is_number, is_placeholder, is_ruling};
use crate::read::phrase::Phrase;
use crate::read::{Role, Row};

/// Watches the rows of one table go by.
pub(super) struct Table<'a> {
    pub(super) header: &'a Header,
    pub(super) columns: Columns,
    pub(super) profile: Profile,
    /// The skeletons of the titles and of the header's other rows, which each printed page repeats.
    pub(super) page_heads: FxHashSet<String>,
    /// The train that the titles or the footers name.
    pub(super) train: Option<String>,
    /// All cars so far, and those since the last total.
    pub(super) totals: [RunningTotal; 2],
    pub(super) last_line: usize,
    /// Whether the last row was one of a form that was not filled in.
    pub(super) was_unused: bool,
    /// Whether every space splits a line, so that a footer falls into several cells.
    pub(super) splits_words: bool,
}

/// One row, with what the rules ask about it.
pub(super) struct Evidence<'a> {
    pub(super) table: &'a Table<'a>,
    pub(super) row: &'a Row<'a>,
    pub(super) next: Option<&'a Row<'a>>,
    /// Its destination, trimmed.
    pub(super) label: &'a str,
    /// Whether a car goes there.
    pub(super) is_known: bool,
    pub(super) identity: Identity,
    /// What its cells say, by column.
    pub(super) phrases: Vec<(usize, Phrase)>,
}

/// The number of the first train that `cells` name.
pub(super) fn named_train<'a>(mut cells: impl Iterator<Item = &'a str>) -> Option<String> {
    cells.find_map(|cell| match Phrase::of(cell) {
        Some(Phrase::Train(number)) => Some(number),
        _ => None,
    })
}

/// What the cells of `row` say together, if that is surely a footer's wording.
fn split_phrase(row: &Row) -> Option<Phrase> {
    let phrase = Phrase::of(&row.text())?;
    let opens_with_a_word = row.filled().next().is_some_and(|first| !has_digit(first));
    let is_sure = match phrase {
        Phrase::Tally => true,
        Phrase::Page | Phrase::Total { certain: true } | Phrase::Remark { certain: true } => {
            opens_with_a_word
        }
        _ => false,
    };
    is_sure.then_some(phrase)
}

impl<'a> Table<'a> {
    /// `above` are the titles and the header's other rows, and `sample` the first rows below.
    pub(super) fn new(
        header: &'a Header,
        source: &Source,
        columns: Columns,
        destination: usize,
        above: &[Row],
        sample: &[Row],
    ) -> Self {
        let page_heads: FxHashSet<_> =
            above.iter().map(|row| skeleton(&row.text())).filter(|it| !it.is_empty()).collect();
        let is_page_head =
            |row: &Row| !page_heads.is_empty() && page_heads.contains(&skeleton(&row.text()));
        let splits_words = matches!(source, Source::Spaced { aligned: false });
        let is_no_car =
            |row: &Row| is_page_head(row) || splits_words && split_phrase(row).is_some();
        let titles = above.iter().map(Row::text).collect_vec();
        Self {
            header,
            profile: Profile::new(header, &columns, destination, sample, is_no_car),
            columns,
            page_heads,
            train: named_train(
                above.iter().flat_map(Row::filled).chain(titles.iter().map(String::as_str)),
            ),
            splits_words,
            was_unused: false,
            totals: Default::default(),
            last_line: above.last().map_or(0, |row| row.line).max(header.line),
        }
    }

    /// Takes `label` for a destination from now on.
    pub(super) fn accept(&mut self, label: &str) {
        if !is_blank(label) && !is_placeholder(label) {
            self.profile.learn(label);
        }
    }

    /// Whether `row` is a car even with `-` or `?` for its destination, and no ruled line, empty form
    /// or total.
    pub(super) fn is_plainly_a_car(&self, row: &Row) -> bool {
        match self.profile.identity_of(row) {
            Identity::Present => true,
            Identity::Blank | Identity::Unlike => false,
            Identity::NotKept if row.filled().all(is_placeholder) => {
                !self.profile.cars_fill_more && !row.filled().any(is_ruling)
            }
            Identity::NotKept => row.filled().all(|cell| self.profile.phrase(cell).is_none()),
        }
    }

    /// Counts `row` as `cars` cars.
    pub(super) fn count(&mut self, row: &Row, cars: u64) {
        let has_only_sums = self.profile.identity.or(self.columns.get(Role::Count)).is_none();
        for tally in &mut self.totals {
            tally.add(cars, has_only_sums.then_some(row));
        }
    }
}

impl<'a> Evidence<'a> {
    pub(super) fn new(table: &'a Table, row: &'a Row, next: Option<&'a Row>) -> Self {
        let profile = &table.profile;
        let label = row.trimmed(profile.destination);
        let (is_known, identity) = (profile.knows(label), profile.identity_of(row));
        // A whole car's other cells may say anything, and so may a name that cars are known to go to.
        let is_a_figure = !is_known && !profile.labels_are_numbers && is_number(label);
        let is_whole = identity == Identity::Present && !is_blank(label) && !is_a_figure;
        let matters = |&(column, cell): &(usize, &str)| match column == profile.destination {
            true => !is_known || matches!(identity, Identity::Blank | Identity::Unlike),
            false => !is_whole && !is_number(cell),
        };
        let phrase = |(column, cell)| Some((column, profile.phrase(cell)?));
        let phrases = match is_whole && is_known {
            true => Vec::new(),
            false => row.columns().filter(matters).filter_map(phrase).collect(),
        };
        Self { table, row, next, label, is_known, identity, phrases }
    }

    pub(super) fn lacks_identity(&self) -> bool {
        matches!(self.identity, Identity::Blank | Identity::Unlike)
    }

    /// Whether its destination is blank, or a figure where destinations are names.
    pub(super) fn lacks_destination(&self) -> bool {
        let is_a_figure = is_number(self.label) && !self.table.profile.labels_are_numbers;
        is_blank(self.label) || is_a_figure && !self.is_known
    }

    pub(super) fn is_destination(&self, column: usize) -> bool {
        column == self.table.profile.destination
    }

    /// Whether a car has a number in `column`, so that words are out of place there.
    pub(super) fn is_for_numbers(&self, column: usize) -> bool {
        matches!(self.table.columns.role_of(column), Some(Role::Car | Role::Position | Role::Count))
    }

    /// Whether it has one cell, where cars have more.
    pub(super) fn is_lone(&self) -> bool {
        self.table.profile.cars_fill_more && self.row.filled().count() == 1
    }

    pub(super) fn follows_a_gap(&self) -> bool {
        self.row.line > self.table.last_line + 1
    }

    /// Whether an empty row or a new page sets it apart from the cars.
    pub(super) fn is_set_apart(&self) -> bool {
        self.follows_a_gap() || self.precedes_a_header()
    }

    pub(super) fn precedes_a_header(&self) -> bool {
        self.next.is_some_and(|next| self.table.header.is_repeated_by(next))
    }

    /// Whether the next row goes where some car goes.
    pub(super) fn precedes_a_car(&self) -> bool {
        let profile = &self.table.profile;
        self.next.is_some_and(|next| profile.knows(next.trimmed(profile.destination)))
    }

    /// The phrase of its cells read as one, for a line that was split at its spaces.
    pub(super) fn whole_phrase(&self) -> Option<Phrase> {
        (self.table.splits_words && !self.is_known).then(|| split_phrase(self.row))?
    }
}
