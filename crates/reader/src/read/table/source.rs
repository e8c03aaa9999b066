//! Where the rows of a table come from.

use super::header::Header;
use crate::error::{counted, quoted};
use crate::read::Row;
use crate::{ErrorKind, InputError};

pub(crate) enum Source<'a> {
    /// Text with a character between its cells.
    Separated,
    /// Text with spaces between its cells. If it is `aligned`, a cell may hold single ones.
    Spaced {
        aligned: bool,
    },
    Sheet(&'a str),
    /// A program's records, each of which is a car.
    Records,
}

impl Source<'_> {
    /// What opens the description of the columns.
    pub(super) fn title(&self) -> String {
        match self {
            Self::Sheet(name) => format!("Columns of sheet {}", quoted(name)),
            _ => "Columns".to_owned(),
        }
    }

    /// The fault of a row whose cells do not match the columns.
    pub(super) fn misfit(&self, row: &Row, header: &Header) -> Option<InputError> {
        let width = header.names.len();
        let hint = match self {
            Self::Separated | Self::Spaced { .. } if row.extent() > width => {
                "put a cell that holds the separator in quotes"
            }
            Self::Spaced { .. } if row.extent() < width => {
                "between spaces an empty cell does not show: write \"\" or save as CSV"
            }
            _ => return None,
        };
        let (cells, columns) = (counted(row.extent(), "cell"), counted(width, "column"));
        Some(ErrorKind::Syntax.error(format!("this row has {cells} for {columns}; {hint}")))
    }
}
