//! What the CSV of every kind of answer shares.

use std::collections::HashMap;

use itertools::Itertools;

use super::json::Header;
use crate::error::quoted;
use crate::read::{Delimiter, Row, Rows, simplify, whole_number};
use crate::{ErrorKind, InputError};

/// The rows of a file in which its header is looked for.
const TOP_ROWS: usize = 20;

/// A header, and the rows below it.
pub(super) struct Table<'a> {
    line: usize,
    names: Vec<String>,
    rows: Rows<'a>,
}

impl<'a> Table<'a> {
    /// From the first row of `text` that has every one of the `needed` columns.
    pub(super) fn find(text: &'a str, needed: &[&str]) -> Option<Self> {
        Delimiter::BYTES.into_iter().find_map(|delimiter| {
            let mut rows = Rows::new(text, delimiter);
            let header = |row: Row| {
                let names = row.cells.iter().map(|cell| simplify(cell)).collect_vec();
                let has_all = needed.iter().all(|name| names.contains(&simplify(name)));
                has_all.then_some((row.line, names))
            };
            let (line, names) = rows.by_ref().take(TOP_ROWS).flatten().find_map(header)?;
            Some(Self { line, names, rows })
        })
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.names.contains(&simplify(name))
    }

    /// The column of each of `names`, where there is one.
    ///
    /// # Errors
    /// If there are two, since either could be meant.
    pub(super) fn columns<const N: usize>(
        &self,
        names: [&'static str; N],
    ) -> Result<[Column; N], InputError> {
        let mut columns = names.map(|name| Column { name, index: None });
        for column in &mut columns {
            let wanted = simplify(column.name);
            let found = self.names.iter().positions(|name| *name == wanted);
            column.index = found.at_most_one().map_err(|all| {
                let (all, name) = (all.map(|index| index + 1).join(" and "), column.name);
                let cause = format!("columns {all} are called {name}; keep only one");
                ErrorKind::Syntax.error(cause).at(self.line)
            })?;
        }
        Ok(columns)
    }

    /// What `read` makes of each row, for each name in the column `train`.
    pub(super) fn by_train<T>(
        self,
        mut read: impl FnMut(&Row) -> Result<T, InputError>,
    ) -> Result<Vec<(Header, Vec<T>)>, InputError> {
        let [train] = self.columns(["train"])?;
        let (mut trains, mut indices) = (Vec::new(), HashMap::new());
        for row in self.rows {
            let row = row?;
            let index = *indices.entry(train.text(&row).to_owned()).or_insert_with_key(|name| {
                trains.push((Header::of_train(name.clone()), Vec::new()));
                trains.len() - 1
            });
            trains[index].1.push(read(&row)?);
        }
        Ok(trains)
    }
}

/// A column that the table may lack. Its cells are then blank.
#[derive(Clone, Copy)]
pub(super) struct Column {
    name: &'static str,
    index: Option<usize>,
}

impl Column {
    pub(super) fn exists(self) -> bool {
        self.index.is_some()
    }

    pub(super) fn text<'r>(self, row: &'r Row) -> &'r str {
        self.index.map_or("", |index| row.cell(index).trim())
    }

    pub(super) fn number(self, row: &Row) -> Result<usize, InputError> {
        let text = self.text(row);
        let cause = || format!("the {} {} is not a whole number", self.name, quoted(text));
        let number = whole_number(text).and_then(|number| number.try_into().ok());
        number.ok_or_else(|| ErrorKind::Value.error(cause()).at(row.line))
    }
}
