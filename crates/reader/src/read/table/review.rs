//! What other choices of columns would have changed, once the cars are known.
//!
//! Where two readings give the same trains, nothing is said. Where they differ, the read stops if
//! both have a good claim, and otherwise gets a note.

use std::collections::HashMap;

use itertools::Itertools;

use super::column::{Column, ORIGINS};
use super::columns::{Columns, choose_one, has_second_table, may_be};
use super::counts;
use super::header::Header;
use crate::account::name_rows;
use crate::error::quoted;
use crate::label;
use crate::read::cell::{has_digit, is_date_stamp, is_rounded, whole_number};
use crate::read::vocabulary::is_engine;
use crate::read::{ReadOptions, Row};
use crate::{ErrorKind, InputError, Message, Role, Setting};

/// Notes rest on this many cars, since their rows are held in memory. Questions rest on all.
const REVIEWED_CARS: usize = 10_000;
/// Fewer numbers are a sequence by chance.
const SHORTEST_SEQUENCE: usize = 3;

/// Words of headers that may tell two places of one name apart.
const REGIONS: &str = "state st province prov country county region land bundesland kanton pays \
     zip postcode plz departement provincia estado pais область 省";
/// The same for two trains, and for the order of cars.
const TRAINS: &str = "rake consist service trip run inbound manifest symbol headcode rame convoi \
     convoglio fahrt состав";
const ORDERS: &str = "order ordine orden place slot rank platz";

/// The rows that were read as cars.
#[derive(Default)]
pub(super) struct Review<'a> {
    rows: Vec<Row<'a>>,
}

/// Whether rows that agree in column `a` differ in column `b`, and if so their cell in `a`.
fn split_by<'a>(rows: &'a [Row], a: usize, b: usize) -> Option<&'a str> {
    let key = |row: &Row, column| label::key(row.cell(column), false);
    let mut partners = HashMap::new();
    let differs =
        |row: &&Row| *partners.entry(key(row, a)).or_insert_with(|| key(row, b)) != key(row, b);
    rows.iter().find(differs).map(|row| row.trimmed(a))
}

/// Whether `numbers` are 1, 2, 3 or 10, 20, 30 in some order, perhaps from 0.
fn is_a_sequence(numbers: impl Iterator<Item = u64>) -> bool {
    let sorted = numbers.sorted().collect_vec();
    let step = sorted.windows(2).map(|pair| pair[1] - pair[0]).all_equal_value();
    sorted.len() < 2 || step.is_ok_and(|step| matches!(step, 1 | 5 | 10 | 100) && sorted[0] <= step)
}

impl<'a> Review<'a> {
    pub(super) fn add(&mut self, row: &Row<'a>, columns: &Columns) {
        if self.rows.len() < REVIEWED_CARS || !columns.rivals.is_empty() {
            self.rows.push(row.clone());
        }
    }

    /// The cars of each train or track in the order that `column` gives, if it gives each a place.
    fn lines_by(&self, column: usize, columns: &Columns) -> Option<Vec<Vec<(u64, &Row<'a>)>>> {
        let owners = [Role::Train, Role::Track, Role::Date].map(|role| columns.get(role));
        let mut lines = HashMap::<_, Vec<_>>::new();
        for row in &self.rows {
            let owner = owners.map(|it| it.map(|column| row.trimmed(column)));
            lines.entry(owner).or_default().push((whole_number(row.cell(column))?, row));
        }
        let mut lines = lines.into_values().sorted_by_key(|line| line[0].1.line).collect_vec();
        lines.iter_mut().for_each(|line| line.sort_by_key(|&(place, _)| place));
        lines.iter().all(|line| line.iter().map(|(place, _)| place).all_unique()).then_some(lines)
    }

    /// The first role for which a rival column would give other trains, and the question to ask.
    pub(super) fn dispute(&self, header: &Header, columns: &Columns) -> Option<(Role, InputError)> {
        let order = |column| {
            let lines = self.lines_by(column, columns)?;
            Some(lines.iter().flatten().map(|(_, row)| row.line).collect_vec())
        };
        let agree = |role, a: usize, b: usize| match role {
            Role::Destination | Role::Train => {
                self.rows.iter().all(|row| row.trimmed(a).is_empty() == row.trimmed(b).is_empty())
                    && split_by(&self.rows, a, b).or(split_by(&self.rows, b, a)).is_none()
            }
            Role::Position => order(a) == order(b),
            _ => self.rows.iter().all(|row| row.trimmed(a) == row.trimmed(b)),
        };
        for (role, chosen) in columns.used() {
            let rivals = || columns.rivals.iter().filter(|it| it.0 == role).map(|it| it.1);
            if !rivals().all(|rival| agree(role, chosen, rival)) {
                let cause = choose_one(header, role, rivals().chain([chosen]));
                return Some((role, ErrorKind::Ambiguous.error(cause).at(header.line)));
            }
        }
        None
    }

    /// A note on each column that may change the trains, and on cells that may not be what they seem.
    pub(super) fn notes(
        &self,
        header: &Header,
        columns: &Columns,
        destination: usize,
        options: &ReadOptions,
    ) -> Result<Vec<Message>, InputError> {
        let all = Column::all(header, &self.rows).collect_vec();
        let is_open = |role: Role| columns.get(role).is_none() && role.named(options).is_none();
        let mut notes = second_table(header, &all, columns).into_iter().collect_vec();
        for &column in &all {
            let role = columns.role_of(column.index);
            let is_rival = columns.rivals.iter().any(|&(_, rival)| rival == column.index);
            let named = format!("column {}", header.describe(column.index));
            let if_it_does = |role, effect: &str| {
                Message::from(format!("{effect}, say ")).then(header.advise(role, column.index))
            };
            // What was taken for car numbers may be positions or counts.
            if is_rival || role.is_some_and(|role| role != Role::Car || column.holds_car_numbers())
            {
                continue;
            }
            let repeats_a_car = || is_open(Role::Train) && !column.cells().all_unique();
            if is_open(Role::Count)
                && counts::may_count(column)
                && (role.is_none() || repeats_a_car())
            {
                notes.push(if_it_does(
                    Role::Count,
                    &format!("each row is read as one car; if {named} counts cars"),
                ));
            }
            if is_open(Role::Position) && self.reorders(column, header, columns, destination)? {
                let effect = format!(
                    "the cars are read in the order of their rows; if {named} gives their order"
                );
                notes.push(if_it_does(Role::Position, &effect));
            } else if role.is_some() {
                continue;
            } else if is_open(Role::Train)
                && is_open(Role::Track)
                && may_split_trains(column, destination)
            {
                let effect =
                    format!("all cars are read as one train; if {named} tells trains apart");
                notes.push(if_it_does(Role::Train, &effect));
            } else if let Some(label) = split_destination(column, destination, options) {
                let note = format!(
                    "the cars for {} are read as one destination, though they differ in {named}; \
                     if they go to different places, give those different names",
                    quoted(label)
                );
                notes.push(note.into());
            }
        }
        let numbers = columns.get(Role::Car).map(|column| all[column]);
        notes.extend(numbers.and_then(rounded_numbers));
        notes.extend(lot_of_goods(all[destination], header, options));
        notes.extend(self.marked_rows(destination, numbers));
        Ok(notes)
    }

    /// Whether `column` numbers the cars, in an order that changes a train. It is an error if its
    /// header says so too.
    fn reorders(
        &self,
        column: Column,
        header: &Header,
        columns: &Columns,
        destination: usize,
    ) -> Result<bool, InputError> {
        let Some(lines) = self.lines_by(column.index, columns) else { return Ok(false) };
        let changes = |line: &Vec<(u64, &Row)>| {
            let by_row = line.iter().sorted_by_key(|(_, row)| row.line);
            by_row
                .zip(line)
                .any(|((_, a), (_, b))| a.trimmed(destination) != b.trimmed(destination))
        };
        let is_numbered = lines.iter().all(|line| is_a_sequence(line.iter().map(|it| it.0)))
            || is_a_sequence(lines.iter().flatten().map(|it| it.0));
        let is_hinted = column.mentions_role(Role::Position) || column.mentions(ORDERS);
        match (lines.iter().any(changes), is_numbered, is_hinted) {
            (true, true, true) => {
                let cause = may_be(header, Role::Position, column.index);
                Err(ErrorKind::Ambiguous.error(cause).at(header.line))
            }
            (true, true, false) => Ok(self.rows.len() >= SHORTEST_SEQUENCE),
            (changes, ..) => Ok(changes && is_hinted),
        }
    }

    /// Notes on the cars that are struck through, and on an engine that leads or ends the list.
    fn marked_rows(
        &self,
        destination: usize,
        numbers: Option<Column>,
    ) -> impl Iterator<Item = Message> {
        let keys = [Some(destination), numbers.map(|it| it.index)];
        let is_struck =
            |row: &&Row| keys.iter().flatten().any(|&it| row.is_marked(it, |marks| &marks.struck));
        let struck = self.rows.iter().filter(is_struck).map(|row| row.line).collect_vec();
        let ends = self.rows.first().into_iter().chain(self.rows.last());
        let engines = ends.filter(|row| row.filled().any(is_engine)).map(|row| row.line).dedup();
        let kinds = [(struck, "struck through"), (engines.collect(), "called an engine")];
        kinds.into_iter().filter(|(lines, _)| !lines.is_empty()).map(|(lines, what)| {
            Message::from(format!(
                "read as cars, though {what}: {}; ",
                name_rows(lines.iter().copied())
            ))
            .setting_to(Setting::SkipRows, lines.iter().join(","))
            .text(" leaves them out")
        })
    }
}

/// Whether the cars come in groups by `column`, under a header that may mean a train; or else in
/// runs of one code each that share a destination.
fn may_split_trains(column: Column, destination: usize) -> bool {
    let groups = column.cells().unique().count();
    if groups < 2 || groups == column.rows.len() || column.mostly(is_date_stamp) {
        return false;
    }
    let runs = column.cells().dedup_with_count().collect_vec();
    let is_a_code = |cell: &str| has_digit(cell) && cell.len() > 2 && !cell.contains(['.', ',']);
    let is_a_run = |&(cars, cell): &(usize, &str)| cars > 1 && is_a_code(cell);
    let are_runs = runs.len() == groups && runs.iter().all(is_a_run);
    (column.mentions(TRAINS) || column.mentions_role(Role::Train))
        && !column.mentions("outbound out")
        || are_runs && split_by(column.rows, destination, column.index).is_some()
}

/// A destination whose cars differ in `column`, if its header speaks of where they go. A user who
/// named the destination's column has chosen among such columns, but not against a region.
fn split_destination<'a>(
    column: Column<'a>,
    destination: usize,
    options: &ReadOptions,
) -> Option<&'a str> {
    let is_another = options.destination_column.is_none()
        && (column.mentions_role(Role::Destination) || column.hints_at_destinations(false))
        && !column.mostly(|cell| is_date_stamp(cell) || cell.contains(':'));
    let may_split = (is_another || column.mentions(REGIONS)) && !column.mentions(ORIGINS);
    may_split.then(|| split_by(column.rows, destination, column.index))?
}

/// A note on the columns that repeat the header, or that an empty column parts from those in use.
fn second_table(header: &Header, all: &[Column], columns: &Columns) -> Option<Message> {
    let is_gap = |column: &Column| column.name.is_empty() && column.cells().next().is_none();
    let is_unread = |table: &&[Column]| {
        table.iter().filter(|it| !it.name.is_empty()).count() > 1
            && table.iter().all(|it| columns.role_of(it.index).is_none())
    };
    let is_twin = |it: &&Column| {
        Role::of_cell(it.name) == Some(Role::Destination) && columns.role_of(it.index).is_none()
    };
    let twin = all.iter().find(is_twin).filter(|_| has_second_table(header));
    let column = twin.or(all.split(is_gap).find(is_unread).and_then(<[_]>::first))?;
    let note = format!(
        "column {} seems to belong to a second table, which is not read; if that has cars, put its \
         rows below the first",
        header.describe(column.index)
    );
    Some(note.into())
}

fn rounded_numbers(numbers: Column) -> Option<Message> {
    let number = numbers.cells().find(|cell| is_rounded(cell))?;
    let cure = "format that column as text, and enter or export the numbers again";
    Some(format!("a spreadsheet has rounded car numbers such as {}; {cure}", quoted(number)).into())
}

/// A note if "Lot" was taken for the destination, though no two cars share one.
fn lot_of_goods(column: Column, header: &Header, options: &ReadOptions) -> Option<Message> {
    let is_a_guess = options.destination_column.is_none() && column.is_called("lot");
    (is_a_guess && column.rows.len() > 1 && column.cells().all_unique()).then(|| {
        let named = header.describe(column.index);
        Message::from(format!(
            "column {named} is read as the destination; if another is, name it with "
        ))
        .setting(Setting::DestinationColumn)
    })
}
