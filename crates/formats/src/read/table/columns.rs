//! Which column of a table plays which role.

use itertools::Itertools;

use super::header::{Header, is_named};
use crate::error::{quoted, some_of};
use crate::read::ReadOptions;
use crate::read::vocabulary::{Role, simplify};
use crate::{ErrorKind, InputError, Message, Setting};

pub(super) struct Columns([Option<usize>; Role::ALL.len()]);

impl Columns {
    /// The columns that `options` name, and for the other roles those with a known header.
    pub(super) fn new(header: &Header, options: &ReadOptions) -> Result<Self, InputError> {
        let ambiguous = |cause: Message| ErrorKind::Ambiguous.error(cause).at(header.line);
        let one_of = |role: Role, found: &[usize]| match *found {
            [] => Ok(None),
            [column] => Ok(Some(column)),
            _ => Err(ambiguous(
                Message::from(format!(
                    "columns {} could each be the {}; choose one with ",
                    found.iter().map(|&column| header.describe(column)).join(" and "),
                    role.name()
                ))
                .setting(role.setting())
                .text(format!(" NUMBER ({})", header.listing())),
            )),
        };

        let mut columns = Self([None; Role::ALL.len()]);
        for role in Role::ALL {
            let Some(name) = role.named(options) else { continue };
            let by_name =
                header.names.iter().positions(|header| is_named(header, name)).collect_vec();
            let by_number =
                name.trim().parse().ok().filter(|number| (1..=header.names.len()).contains(number));
            let column = one_of(role, &by_name)?.or(by_number.map(|number| number - 1));
            if column.is_none() && name != "none" {
                return Err(ambiguous(Message::from(role.setting()).text(format!(
                    ": there is no column {}; {}",
                    quoted(name),
                    header.listing()
                ))));
            }
            columns.0[role as usize] = column;
        }

        let simple = header.names.iter().map(|name| simplify(name)).collect_vec();
        for role in Role::ALL.into_iter().filter(|role| role.named(options).is_none()) {
            let free = |test: &dyn Fn(&str) -> bool| {
                (0..simple.len())
                    .filter(|&c| test(&simple[c]) && !columns.0.contains(&Some(c)))
                    .collect_vec()
            };
            let (known, possible) = (
                free(&|header| Role::of(header) == Some(role)),
                free(&|header| role.might_be(header)),
            );
            columns.0[role as usize] = match (role, &known[..], &possible[..]) {
                (Role::Length, ..) if !options.lengths => None,
                // A wrong guess at car numbers shows at once, and changes no plan.
                (Role::Car, [], &[column]) => Some(column),
                (Role::Position | Role::Count, [], &[column, ..]) => {
                    return Err(ambiguous(
                        Message::from(format!(
                            "column {} may be the {}; say ",
                            header.describe(column),
                            role.name()
                        ))
                        .setting_to(role.setting(), column + 1)
                        .text(" if it is, or ")
                        .setting_to(role.setting(), "none"),
                    ));
                }
                _ => one_of(role, &known)?,
            };
        }
        if columns.get(Role::Destination).is_none() {
            return Err(ambiguous(
                Message::from(
                    "this looks like a table, but no column is known as the destination: ",
                )
                .text(header.listing())
                .text("; name it with ")
                .setting(Setting::DestinationColumn)
                .text(", or for a plain list of cars give ")
                .setting(Setting::InputFormat),
            ));
        }
        Ok(columns)
    }

    pub(super) fn get(&self, role: Role) -> Option<usize> {
        self.0[role as usize]
    }

    pub(super) fn forget(&mut self, role: Role) {
        self.0[role as usize] = None;
    }

    /// The columns in use and the others, for the user to check.
    pub(super) fn describe(&self, header: &Header) -> String {
        let describe = |role: Role| {
            let column = self.get(role)?;
            Some(match header.names[column].as_str() {
                "" => format!("{} in column {}", role.name(), column + 1),
                name => format!("{}={}", role.name(), quoted(name)),
            })
        };
        let used = Role::ALL.into_iter().filter_map(describe).join(", ");
        let is_unused = |&(column, name): &(usize, &String)| {
            !name.is_empty() && !self.0.contains(&Some(column))
        };
        match some_of(
            header.names.iter().enumerate().filter(is_unused).map(|(_, name)| quoted(name)),
            6,
        ) {
            unused if unused.is_empty() => used,
            unused => format!("{used}; not used: {unused}"),
        }
    }
}
