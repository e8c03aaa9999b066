//! Rows below a table's header that are no cars, or that may not be.

use super::header::{Header, is_header_like};
use crate::read::Row;
use crate::read::vocabulary::simplify;
use crate::{ErrorKind, InputError, Message};

/// Watches the rows of one table go by.
pub(super) struct Strays<'a> {
    header: &'a Header,
    /// The number of rows let through, and the line of the last if it held only one cell.
    cars: usize,
    title: Option<usize>,
    /// The line of the last row, if it begins with a word for a total.
    total: Option<usize>,
}

impl<'a> Strays<'a> {
    pub(super) fn new(header: &'a Header) -> Self {
        Self { header, cars: 0, title: None, total: None }
    }

    /// Whether `row` is a car. It is an error if another table begins with it.
    pub(super) fn is_car(
        &mut self,
        row: &Row,
        notes: &mut Vec<Message>,
    ) -> Result<bool, InputError> {
        let header = self.header;
        let repeats = |(column, name): (usize, &String)| row.cell(column).trim() == name;
        let is_repeat = !header.is_car && header.names.iter().enumerate().all(repeats);
        if is_repeat || !header.is_car && is_header_like(row) {
            if let Some(line) = self.title.or((!is_repeat && self.cars > 0).then_some(row.line)) {
                let cause = "another table seems to begin here; put all cars under one header, with a train column";
                return Err(ErrorKind::Ambiguous.error(cause).at(line));
            }
            notes.push("left out rows that repeat the header".into());
            return Ok(false);
        }
        // Two stray quotes make one cell of all the rows between them.
        let holds_rows = |cell: &str| {
            let separators = |line: &str| line.matches([',', ';', '\t']).count();
            cell.lines().skip(1).any(|line| separators(line) + 1 >= header.names.len().max(2))
        };
        if row.cells.iter().any(|cell| holds_rows(cell)) {
            notes.push(
                format!("a quoted cell of row {} runs over lines that look like rows", row.line)
                    .into(),
            );
        }
        self.cars += 1;
        self.title = (header.filled() > 1 && row.filled().count() == 1).then_some(row.line);
        self.total = row.filled().next().filter(|cell| is_total(cell)).map(|_| row.line);
        Ok(true)
    }

    /// Whether the row just let through looks like a total.
    pub(super) fn total(&self) -> Option<usize> {
        self.total
    }
}

fn is_total(cell: &str) -> bool {
    cell.len() < 9
        && cell.trim_end_matches(':').chars().all(char::is_alphabetic)
        && matches!(&*simplify(cell), "total" | "totals" | "sum" | "summe" | "gesamt" | "totale")
}
