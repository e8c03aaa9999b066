//! Which column of a table plays which role.

use std::collections::BTreeMap;

use itertools::Itertools;

use super::counts::{self, Fit};
use super::header::{Header, is_named};
use super::source::Source;
use crate::Role;
use crate::account::UsedColumn;
use crate::error::{quoted, some_of};
use crate::read::vocabulary::{HAZARDS, is_among, simplify};
use crate::read::{ReadOptions, Row};
use crate::{ErrorKind, InputError, Message, Setting};

#[derive(Clone, Copy, Default)]
pub(super) struct Columns([Option<usize>; Role::ALL.len()]);

impl Columns {
    /// The columns that `options` name, and for the other roles those with a known header. With
    /// them comes the first doubt, if there is one; a role in doubt has no column.
    pub(super) fn new(
        header: &Header,
        sample: &[Row],
        source: &Source,
        options: &ReadOptions,
    ) -> (Self, Option<InputError>) {
        let (mut columns, mut doubts) = (Self::default(), BTreeMap::new());
        let name_of = |role: Role| {
            let is_here = |name: &&str| !options.is_shared || by_name(header, role, name).is_ok();
            role.named(options).filter(is_here)
        };
        let (named, others): (Vec<Role>, Vec<Role>) =
            Role::ALL.into_iter().partition(|&role| name_of(role).is_some());
        for role in named.into_iter().chain(others) {
            let column = match name_of(role) {
                Some(name) => by_name(header, role, name),
                None if role == Role::Length && !options.lengths => Ok(None),
                None if matches!(role, Role::Track | Role::Outbound) && !options.inventory => {
                    Ok(None)
                }
                // The cars that stand in one yard are one list, whichever train brought them.
                None if role == Role::Train && columns.get(Role::Track).is_some() => Ok(None),
                None => columns.by_header(header, role, sample),
            };
            match column {
                Ok(None) if role == Role::Destination => {
                    drop(doubts.insert(role, no_destination(header, source)))
                }
                Ok(column) => columns.0[role as usize] = column,
                Err(doubt) => drop(doubts.insert(role, doubt)),
            }
        }
        let doubt = doubts.into_values().next();
        (columns, doubt.map(|cause| ErrorKind::Ambiguous.error(cause).at(header.line)))
    }

    fn by_header(
        &self,
        header: &Header,
        role: Role,
        sample: &[Row],
    ) -> Result<Option<usize>, Message> {
        let fit = |column: usize| match simplify(&header.names[column]) {
            _ if role == Role::Count => {
                counts::fit(header, column, sample, self.get(Role::Car).is_some())
            }
            simple if role.is_named_by(&simple) => Fit::Yes,
            simple if role.might_be(&simple) => Fit::Maybe,
            _ => Fit::No,
        };
        let free = (0..header.names.len()).filter(|&column| self.role_of(column).is_none());
        let fits = free.map(|column| (column, fit(column))).collect_vec();
        let with = |wanted: Fit| {
            fits.iter().filter(|(_, fit)| *fit == wanted).map(|&(column, _)| column).collect_vec()
        };
        match (role, &with(Fit::Yes)[..], &with(Fit::Maybe)[..]) {
            // A wrong guess at car numbers shows at once, and changes no plan.
            (Role::Car, [], &[column]) => Ok(Some(column)),
            (Role::Note, notes, _) => {
                let is_a_hazard = |&&it: &&usize| is_among(&simplify(&header.names[it]), HAZARDS);
                Ok(notes.iter().find(is_a_hazard).or(notes.first()).copied())
            }
            (Role::Position | Role::Count, [], &[column, ..]) => Err(Message::from(format!(
                "column {} may be the {}; say ",
                header.describe(column),
                role.name()
            ))
            .setting_to(role.setting(), column + 1)
            .text(" if it is, or ")
            .setting_to(role.setting(), "none")),
            (_, known, _) => only_one(header, role, known),
        }
    }

    pub(super) fn get(&self, role: Role) -> Option<usize> {
        self.0[role as usize]
    }

    pub(super) fn role_of(&self, column: usize) -> Option<Role> {
        Role::ALL.into_iter().find(|&role| self.get(role) == Some(column))
    }

    /// Each role that has a column, with it.
    pub(super) fn used(&self) -> impl Iterator<Item = (Role, usize)> {
        Role::ALL.into_iter().filter_map(|role| Some((role, self.get(role)?)))
    }

    pub(super) fn forget(&mut self, role: Role) {
        self.0[role as usize] = None;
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
            name => format!("{}={}", role.name(), quoted(name)),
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

/// The column that the user called `name`.
pub(super) fn by_name(header: &Header, role: Role, name: &str) -> Result<Option<usize>, Message> {
    // Headers may be numbers themselves, so `#2` is always the second column.
    let place = name.strip_prefix('#').and_then(|number| number.parse::<usize>().ok());
    if let Some(number) = place.filter(|number| (1..=header.names.len()).contains(number)) {
        return Ok(Some(number - 1));
    }
    let among = |names: &[String]| names.iter().positions(|it| is_named(it, name)).collect_vec();
    let found = Some(among(&header.names)).filter(|found| !found.is_empty());
    let number =
        name.trim().parse().ok().filter(|number| (1..=header.names.len()).contains(number));
    let column = only_one(header, role, &found.unwrap_or_else(|| among(&header.own_names)))?;
    match column.or(number.map(|number| number - 1)) {
        None if name != "none" => Err(Message::from(role.setting()).text(format!(
            ": there is no column {}; {}",
            quoted(name),
            header.listing()
        ))),
        column => Ok(column),
    }
}

fn only_one(header: &Header, role: Role, found: &[usize]) -> Result<Option<usize>, Message> {
    if found.len() < 2 {
        return Ok(found.first().copied());
    }
    let columns = found.iter().map(|&column| header.describe(column)).join(" and ");
    Err(Message::from(format!(
        "columns {columns} could each be the {}; choose one with ",
        role.name()
    ))
    .setting(role.setting())
    .text(format!(" NUMBER ({})", header.listing())))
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
