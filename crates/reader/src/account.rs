//! The account of a file's rows: which were left out and why, and which columns were used.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use serde::{Serialize, Serializer};

use crate::error::{counted, quoted, shortened, some_of};
use crate::role::Role;
use crate::{Message, Setting};

/// The most rows that a sentence lists for one reason.
const LISTED_ROWS: usize = 8;

/// Why a row is no car. It displays as a phrase such as "a total".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Reason {
    /// It stands above the header.
    Title,
    /// It is a further row of the header, or repeats the header or a title.
    Header,
    /// It gives the units of the columns.
    Units,
    /// It is a line of dashes.
    RuledLine,
    /// It starts with `#`.
    Comment,
    /// It is a total or a subtotal.
    Total,
    /// It is the footer or the head of a printed page.
    PageFooter,
    /// It is a remark.
    Remark,
    /// Its merged cells belong to the car above.
    Continuation,
    /// It has no destination, and such rows were to be left out.
    Blank,
    /// It is hidden, and such rows were to be left out.
    Hidden,
    /// The user named it.
    Skipped,
    /// It is a locomotive, with no destination.
    Engine,
    /// It is a row of a form that was not filled in.
    Unused,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Title => "above the header",
            Self::Header => "a further header",
            Self::Units => "units",
            Self::RuledLine => "a ruled line",
            Self::Comment => "a comment",
            Self::Total => "a total",
            Self::PageFooter => "a page footer",
            Self::Remark => "a remark",
            Self::Continuation => "part of the car above",
            Self::Blank => "no destination",
            Self::Hidden => "hidden",
            Self::Skipped => "skipped on request",
            Self::Engine => "an engine",
            Self::Unused => "not filled in",
        })
    }
}

/// A row that is not blank, and is neither a car nor the header.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize)]
#[non_exhaustive]
pub struct LeftOut {
    /// Only in a train that was combined from several files.
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<String>,
    /// Its line, row or record, counting from 1.
    pub line: usize,
    /// Why it is no car.
    pub reason: Reason,
    /// Its cells with spaces between, cut short if they are long.
    pub text: String,
}

impl LeftOut {
    pub(crate) fn new(line: usize, reason: Reason, text: &str) -> Self {
        Self { file: None, line, reason, text: shortened(text) }
    }
}

/// A column that was read.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct UsedColumn {
    /// Counting from 1.
    pub(crate) number: usize,
    pub(crate) name: Option<String>,
}

/// What all trains of a table have in common.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Heading {
    pub(crate) sheet: Option<String>,
    pub(crate) columns: BTreeMap<Role, UsedColumn>,
    /// The rows left out before the first car.
    pub(crate) left_out: Vec<LeftOut>,
}

/// How a train was read, as JSON output records it under `reading`.
#[derive(Clone, Debug, Default)]
pub struct Account {
    pub(crate) heading: Arc<Heading>,
    /// The rows left out among or after this train's cars.
    pub(crate) left_out: Vec<LeftOut>,
}

impl Account {
    fn rows(&self) -> impl Iterator<Item = &LeftOut> {
        self.heading.left_out.iter().chain(&self.left_out)
    }

    /// Adds the rows that were left out of another `file`.
    pub(crate) fn add_rows_of(&mut self, other: &Self, file: &str) {
        let with_file = |row: &LeftOut| LeftOut { file: Some(file.to_owned()), ..row.clone() };
        self.left_out.extend(other.rows().map(with_file));
    }

    /// The account of trains that are humped as one, each with its file. The columns are recorded
    /// if all agree on them.
    pub(crate) fn combine(parts: &[(&str, &Self)], has_many_files: bool) -> Option<Self> {
        let first = &parts.first()?.1.heading;
        let agrees = |(_, part): &(&str, &Self)| {
            (&part.heading.sheet, &part.heading.columns) == (&first.sheet, &first.columns)
        };
        let heading = match parts.iter().all(agrees) {
            true => Heading { left_out: Vec::new(), ..Heading::clone(first) },
            false => Heading::default(),
        };
        let rows = parts.iter().flat_map(|&(file, part)| part.rows().map(move |row| (file, row)));
        let with_file = |(file, row): (&str, &LeftOut)| LeftOut {
            file: row.file.clone().or_else(|| has_many_files.then(|| file.to_owned())),
            ..row.clone()
        };
        Some(Self { heading: heading.into(), left_out: rows.unique().map(with_file).collect() })
    }
}

impl Serialize for Account {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Fields<'a> {
            #[serde(skip_serializing_if = "Option::is_none")]
            sheet: Option<&'a str>,
            columns: &'a BTreeMap<Role, UsedColumn>,
            left_out: Vec<&'a LeftOut>,
        }

        let Heading { sheet, columns, .. } = &*self.heading;
        Fields { sheet: sheet.as_deref(), columns, left_out: self.rows().collect() }
            .serialize(serializer)
    }
}

fn by_reason(rows: &[LeftOut]) -> BTreeMap<Reason, Vec<&LeftOut>> {
    rows.iter().into_group_map_by(|row| row.reason).into_iter().collect()
}

/// "row 3", or "rows 3, 7".
pub(crate) fn name_rows(lines: impl ExactSizeIterator<Item = usize>) -> String {
    format!("{} {}", if lines.len() == 1 { "row" } else { "rows" }, some_of(lines, LISTED_ROWS))
}

/// The sentence of the text output on the rows left out, if there are any.
pub(crate) fn summary(rows: &[LeftOut]) -> Option<String> {
    let group = |(reason, rows): (Reason, Vec<&LeftOut>)| {
        format!("{} ({reason})", name_rows(rows.iter().map(|row| row.line)))
    };
    (!rows.is_empty())
        .then(|| format!("Left out: {}.", by_reason(rows).into_iter().map(group).join("; ")))
}

/// A note for each reason that rests on a guess or may cost a car.
pub(crate) fn notes(rows: &[LeftOut]) -> Vec<Message> {
    let note = |(reason, rows): (Reason, Vec<&LeftOut>)| {
        let named = name_rows(rows.iter().map(|row| row.line));
        let count = counted(rows.len(), "row");
        match reason {
            Reason::Title | Reason::RuledLine | Reason::Skipped => None,
            Reason::Blank => Some(format!("left out {count} with no destination: {named}").into()),
            // Such a row has no destination, so keeping it would not make it a car.
            Reason::Engine | Reason::Unused => {
                Some(format!("left out {named} as {reason}; a car needs a destination").into())
            }
            Reason::Hidden => Some(format!("left out {count} as hidden: {named}").into()),
            _ => Some(
                Message::from(format!("left out {named} as {reason}; "))
                    .text(format!("if {} is a car, say ", quoted(&rows[0].text)))
                    .setting_to(Setting::KeepRows, rows[0].line),
            ),
        }
    };
    by_reason(rows).into_iter().filter_map(note).collect()
}

/// The question about a row that may be a car, or may be `other`.
pub(crate) fn question(line: usize, text: &str, other: &str) -> Message {
    Message::from(format!("{} may be a car or {other}; say ", quoted(text)))
        .setting_to(Setting::KeepRows, line)
        .text(" if it is a car, or ")
        .setting_to(Setting::SkipRows, line)
}

/// The note on a row that was read as a car, though it looks like `other`.
pub(crate) fn caution(line: usize, text: &str, other: &str) -> Message {
    Message::from(format!(
        "row {line} is read as a car, though {} looks like {other}; ",
        quoted(text)
    ))
    .setting_to(Setting::SkipRows, line)
    .text(" leaves it out")
}
