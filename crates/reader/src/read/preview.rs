//! What the reader understood of a file, for a front end to show.

use itertools::Itertools;

use super::options::column_reference;
use super::{LeftOut, Role, Row};
use crate::{InputError, Setting};

/// What [`read_with_preview`](crate::read_with_preview) understood, as far as it got.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Preview {
    /// The names of a workbook's worksheets, hidden ones too.
    pub sheets: Vec<String>,
    /// The sheet that was read, once one is chosen.
    pub sheet: Option<String>,
    /// The line or row of a table's header, if it has one.
    pub header_line: Option<usize>,
    /// A table's columns. There are none for a list.
    pub columns: Vec<PreviewColumn>,
    /// The first rows below the header that are not blank, whether cars or not, and at most
    /// [`Preview::MOST_ROWS`].
    pub rows: Vec<PreviewRow>,
    /// Every row that was left out, in order.
    pub left_out: Vec<LeftOut>,
    /// The lines of the rows that may or may not be cars. Each is an error until it is kept or
    /// skipped.
    pub in_doubt: Vec<usize>,
    /// The first fault, of the file or of a train, that an option can settle.
    pub doubt: Option<Doubt>,
}

impl Preview {
    /// The most rows in [`Preview::rows`].
    pub const MOST_ROWS: usize = 200;

    /// The doubt that `error` is, if it names an option.
    pub(super) fn doubt_of(&self, error: &InputError) -> Option<Doubt> {
        let (settings, message) = (error.settings(), error.message());
        let choices = message.advice().flat_map(|(setting, value)| match value {
            Some(value) => vec![Choice::new(setting, value, value)],
            None => self.menu(setting),
        });
        let choices = choices.unique().collect();
        (!settings.is_empty()).then(|| Doubt { error: error.clone(), settings, choices })
    }

    /// Every value of `setting` that this file offers.
    fn menu(&self, setting: Setting) -> Vec<Choice> {
        let column = |(index, column): (usize, &PreviewColumn)| {
            let value = column_reference(self.columns.iter().map(|it| &*it.name), index);
            match column.name.as_str() {
                "" => Choice::new(setting, &value, &format!("column {}", index + 1)),
                name => Choice::new(setting, &value, name),
            }
        };
        match setting {
            Setting::Sheet => {
                self.sheets.iter().map(|name| Choice::new(setting, name, name)).collect()
            }
            Setting::InputFormat => {
                ["list", "words", "lines"].map(|form| Choice::new(setting, form, form)).into()
            }
            Setting::NoHeader | Setting::SkipBlank => {
                vec![Choice { setting, value: None, label: "yes".to_owned() }]
            }
            _ if Role::ALL.iter().any(|role| role.setting() == setting) => {
                self.columns.iter().enumerate().map(column).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// Where the reader stopped, and what lets it go on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Doubt {
    /// The question, with its place.
    pub error: InputError,
    /// The options that settle it, the likeliest first.
    pub settings: Vec<Setting>,
    /// A menu of answers. An option that takes free text, such as an encoding, has none.
    pub choices: Vec<Choice>,
}

/// One answer to a [`Doubt`], for [`ReadOptions::set`](crate::ReadOptions::set).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Choice {
    /// The option to set.
    pub setting: Setting,
    /// Its value as on the command line. A switch has none.
    pub value: Option<String>,
    /// The value as a menu shows it: for a column, its header.
    pub label: String,
}

impl Choice {
    fn new(setting: Setting, value: &str, label: &str) -> Self {
        Self { setting, value: Some(value.to_owned()), label: label.to_owned() }
    }
}

/// A column of a [`Preview`]. Its number in an option is its index plus 1.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PreviewColumn {
    /// Its header; empty if it has none.
    pub name: String,
    /// What it is read as. A column in doubt has no role.
    pub role: Option<Role>,
}

/// A row of a [`Preview`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PreviewRow {
    /// Its line, row or record, counting from 1.
    pub line: usize,
    /// One cell for each column.
    pub cells: Vec<String>,
}

impl PreviewRow {
    pub(super) fn new(row: &Row, width: usize) -> Self {
        let cells = (0..width.max(row.extent())).map(|column| row.trimmed(column).to_owned());
        Self { line: row.line, cells: cells.collect() }
    }
}
