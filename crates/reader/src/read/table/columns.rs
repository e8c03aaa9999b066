//! Which column of a table plays which role.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::column::{Column, ORIGINS};
use super::counts::{self, Fit};
use super::header::{Header, SAMPLE_ROWS, meant_by};
use super::source::Source;
use crate::account::UsedColumn;
use crate::error::{quoted, some_of};
use crate::read::cell::is_number;
use crate::read::options::column_number;
use crate::read::vocabulary::{HAZARDS, simplify};
use crate::read::{ReadOptions, Row};
use crate::{ErrorKind, InputError, Message, Role, Setting};

#[derive(Clone, Default)]
pub(super) struct Columns {
    roles: [Option<usize>; Role::ALL.len()],
    /// The letters that go before the car numbers.
    pub(super) initials: Option<usize>,
    /// Columns with as good a claim to a role as the one that has it. The read holds only if they
    /// turn out to give the same trains.
    pub(super) rivals: Vec<(Role, usize)>,
}

impl Columns {
    /// The columns that `options` name, and for the other roles those that their headers and the
    /// `sample` of rows point to. With them comes the first doubt; a role in doubt has no column.
    pub(super) fn new(
        header: &Header,
        sample: &[Row],
        source: &Source,
        options: &ReadOptions,
    ) -> (Self, Option<InputError>) {
        let (mut columns, mut doubts) = (Self::default(), BTreeMap::new());
        let all = Column::all(header, sample).collect_vec();
        let name_of = |role: Role| {
            let is_here = |name: &&str| !options.is_shared || by_name(header, role, name).is_ok();
            role.named(options).filter(is_here)
        };
        let (named, others): (Vec<Role>, Vec<Role>) =
            Role::ALL.into_iter().partition(|&role| name_of(role).is_some());
        for role in named.into_iter().chain(others) {
            let column = match (name_of(role), role) {
                (Some(name), _) => by_name(header, role, name),
                (_, Role::Length) if !options.lengths => Ok(None),
                (_, Role::Track | Role::Outbound) if !options.inventory => Ok(None),
                // The cars that stand in one yard are one list, whichever train brought them.
                (_, Role::Train) if columns.get(Role::Track).is_some() => Ok(None),
                _ => columns.choose(header, role, &all),
            };
            match column {
                Ok(None) if role == Role::Destination => {
                    drop(doubts.insert(role, no_destination(header, source)))
                }
                Ok(column) => columns.roles[role as usize] = column,
                Err(doubt) => drop(doubts.insert(role, doubt)),
            }
        }
        let doubt = doubts.into_values().next();
        (columns, doubt.map(|cause| ErrorKind::Ambiguous.error(cause).at(header.line)))
    }

    /// The best of `all` columns for `role`, among those that have none yet.
    fn choose(
        &mut self,
        header: &Header,
        role: Role,
        all: &[Column],
    ) -> Result<Option<usize>, Message> {
        let free = all.iter().copied().filter(|it| self.role_of(it.index).is_none()).collect_vec();
        let is_named = |column: &Column| role.is_named_by(&simplify(column.name));
        let named = free.iter().copied().filter(is_named).collect_vec();
        let mut claims = match role {
            Role::Destination => destinations(named, &free),
            Role::Count => self.counts(header, all, &free)?,
            // The rest change no plan, and a wrong guess shows at once.
            Role::Note => {
                let best = named.iter().min_by_key(|it| !it.is_called(HAZARDS));
                return Ok(best.map(|it| it.index));
            }
            Role::Car => {
                let claims = free.iter().filter(|it| is_named(it) || it.hints_at_cars());
                let best = claims
                    .min_by_key(|it| (!it.holds_car_numbers(), it.counts_rows(), !is_named(it)));
                let Some(&numbers) = best else { return Ok(None) };
                self.initials =
                    free.iter().find(|it| it.holds_initials_of(numbers)).map(|it| it.index);
                return Ok(Some(numbers.index));
            }
            _ => named,
        };
        // A column that nobody filled in says nothing, unless it is needed.
        let is_empty = |it: &Column| it.rows.len() < SAMPLE_ROWS && it.cells().next().is_none();
        let is_needed = matches!(role, Role::Destination | Role::Track | Role::Length);
        if !is_needed || !claims.iter().all(is_empty) {
            claims.retain(|column| !is_empty(column));
        }
        if role == Role::Destination && claims.len() > 1 && has_second_table(header) {
            let cure = "; if a second table stands beside the first, put its rows below instead";
            return Err(choose_one(header, role, claims.iter().map(|it| it.index)).text(cure));
        }
        // Names say more than codes.
        claims.sort_by_key(|it| (it.mostly(is_number), it.mentions("code id lot")));
        self.rivals.extend(claims.iter().skip(1).map(|it| (role, it.index)));
        Ok(claims.first().map(|it| it.index))
    }

    /// A row with a car number of its own is one car. Only where that is no full name, and the table
    /// has nothing else to count, does a bare "Count" make it the first car of a cut.
    fn counts<'a>(
        &self,
        header: &Header,
        all: &[Column],
        free: &[Column<'a>],
    ) -> Result<Vec<Column<'a>>, Message> {
        let numbers = self.get(Role::Car).map(|column| all[column]);
        let numbers = numbers.filter(|it| self.initials.is_some() || it.holds_car_numbers());
        let is_one_car = |count: Column| {
            let is_beside =
                |it: &Column| it.index.abs_diff(count.index) == 1 && !it.mostly(is_number);
            numbers.is_some_and(|numbers| {
                counts::may_count_goods(count, all)
                    || free.iter().any(is_beside)
                    || numbers.holds_full_names()
                    || self.initials.is_some()
            })
        };
        let with = |fit| {
            free.iter().copied().filter(move |&it| counts::fit(it, all, is_one_car(it)) == fit)
        };
        match (with(Fit::Yes).collect_vec(), with(Fit::Maybe).next()) {
            (sure, Some(column)) if sure.is_empty() => {
                Err(may_be(header, Role::Count, column.index))
            }
            (sure, _) => Ok(sure),
        }
    }

    pub(super) fn get(&self, role: Role) -> Option<usize> {
        self.roles[role as usize]
    }

    pub(super) fn role_of(&self, column: usize) -> Option<Role> {
        let role = Role::ALL.into_iter().find(|&role| self.get(role) == Some(column));
        role.or((self.initials == Some(column)).then_some(Role::Car))
    }

    /// Each role that has a column, with it.
    pub(super) fn used(&self) -> impl Iterator<Item = (Role, usize)> {
        Role::ALL.into_iter().filter_map(|role| Some((role, self.get(role)?)))
    }

    pub(super) fn forget(&mut self, role: Role) {
        self.roles[role as usize] = None;
    }

    /// The columns in use, for JSON.
    pub(super) fn record(&self, header: &Header) -> BTreeMap<Role, UsedColumn> {
        let record = |(role, column): (Role, usize)| {
            let name = Some(header.names[column].clone()).filter(|name| !name.is_empty());
            (role, UsedColumn { number: column + 1, name })
        };
        self.used().map(record).collect()
    }

    /// The columns in use and the others, for the user to check.
    pub(super) fn describe(&self, header: &Header) -> String {
        let describe = |(role, column): (Role, usize)| match header.names[column].as_str() {
            "" => format!("{} in column {}", role.name(), column + 1),
            name => match self.initials.filter(|_| role == Role::Car) {
                Some(first) => format!("car={}+{}", quoted(&header.names[first]), quoted(name)),
                None => format!("{}={}", role.name(), quoted(name)),
            },
        };
        let used = self.used().map(describe).join(", ");
        let is_unused =
            |&(column, name): &(usize, &String)| !name.is_empty() && self.role_of(column).is_none();
        let unused = header.names.iter().enumerate().filter(is_unused);
        match some_of(unused.map(|(_, name)| quoted(name)), 6) {
            unused if unused.is_empty() => used,
            unused => format!("{used}; not used: {unused}"),
        }
    }
}

/// The columns that may be the destination: those `named` so, or else those that hint at it.
/// "Lot" is a block in French and a batch of goods in English, so it outranks no hint, and it
/// yields if it tells all cars apart and another column does not.
fn destinations<'a>(mut named: Vec<Column<'a>>, free: &[Column<'a>]) -> Vec<Column<'a>> {
    let is_lot = |column: &Column| column.is_called("lot");
    if named.iter().all(is_lot) {
        let has_origins = free.iter().any(|it| it.mentions(ORIGINS));
        named.extend(free.iter().filter(|it| it.hints_at_destinations(has_origins)));
    }
    if named.iter().any(|it| !it.cells().all_unique()) {
        named.retain(|it| !(is_lot(it) && it.cells().all_unique()));
    }
    named
}

/// Whether the header comes again to its own right: a destination's column does, and so does that
/// of the cars or an empty column lies between.
pub(super) fn has_second_table(header: &Header) -> bool {
    let twice = |role| {
        let mut columns = header.names.iter().positions(|name| Role::of_cell(name) == Some(role));
        columns.next().zip(columns.next_back())
    };
    twice(Role::Destination).is_some_and(|(left, right)| {
        let has_gap = header.names[left..right].iter().any(String::is_empty);
        let repeats = header.names[left] == header.names[right];
        has_gap || repeats && twice(Role::Car).or(twice(Role::Position)).is_some()
    })
}

/// The column that the user called `name`.
pub(super) fn by_name(header: &Header, role: Role, name: &str) -> Result<Option<usize>, Message> {
    let number = column_number(name).filter(|number| (1..=header.names.len()).contains(number));
    let found = Some(meant_by(&header.names, name)).filter(|found| !found.is_empty());
    match (&found.unwrap_or_else(|| meant_by(&header.own_names, name))[..], number) {
        (&[column], _) => Ok(Some(column)),
        ([], Some(number)) => Ok(Some(number - 1)),
        ([], None) if name == "none" => Ok(None),
        ([], None) => {
            let cause = format!(": there is no column {}; {}", quoted(name), header.listing());
            Err(Message::from(role.setting()).text(cause))
        }
        (several, _) => Err(choose_one(header, role, several.iter().copied())),
    }
}

/// The question which of several `columns` has `role`.
pub(super) fn choose_one(
    header: &Header,
    role: Role,
    columns: impl Iterator<Item = usize>,
) -> Message {
    let columns = columns.sorted().map(|column| header.describe(column)).join(" and ");
    Message::from(format!("columns {columns} could each be the {}; choose one with ", role.name()))
        .setting(role.setting())
        .text(format!(" NUMBER ({})", header.listing()))
}

/// The question whether `column` has `role`.
pub(super) fn may_be(header: &Header, role: Role, column: usize) -> Message {
    Message::from(format!("column {} may be the {}; say ", header.describe(column), role.name()))
        .then(header.advise(role, column))
        .text(" if it is, or ")
        .setting_to(role.setting(), "none")
}

fn no_destination(header: &Header, source: &Source) -> Message {
    let mut message =
        Message::from("this looks like a table, but no column is known as the destination: ")
            .text(header.listing())
            .text("; name it with ")
            .setting(Setting::DestinationColumn);
    if header.is_a_guess() {
        message = message.text(" (with ").setting(Setting::NoHeader).text(" if this row is a car)");
    }
    if matches!(source, Source::Sheet(_) | Source::Records) {
        return message;
    }
    message.text(", or for a plain list of cars give ").setting(Setting::InputFormat)
}
