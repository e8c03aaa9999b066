//! What the reader understood of a file, as the page shows it.

use std::collections::BTreeSet;

use serde::Serialize;
use tmp_formats::{LeftOut, Preview, Reason};
use tmp_planner::{Consist, Note, Setting};

use crate::cars::{Cars, Listed};
use crate::refit::Refit;
use crate::wording::{Button, Remark};

#[derive(Serialize)]
pub(crate) struct Reading {
    sheets: Vec<String>,
    sheet: Option<String>,
    table: Table,
    /// The first of the rows that were left out, and the number of all.
    left_out: Vec<Omitted>,
    left_out_rows: usize,
    notes: Vec<Remark>,
    trains: Vec<Listed>,
    chosen: Option<String>,
    /// An inventory with no cars has neither a train nor a problem.
    train: Option<Train>,
    problem: Option<Remark>,
    refit: Option<Refit>,
}

/// The first rows of the file, or the first cars if it is no table.
#[derive(Serialize)]
struct Table {
    is_of_file: bool,
    /// Whether there may be more rows than these.
    is_cut: bool,
    columns: Vec<Column>,
    rows: Vec<Row>,
}

#[derive(Serialize)]
struct Column {
    name: String,
    /// The name of the menu that has chosen it.
    control: Option<&'static str>,
}

#[derive(Serialize)]
struct Row {
    line: usize,
    cells: Vec<String>,
    is_in_doubt: bool,
}

#[derive(Serialize)]
struct Omitted {
    line: usize,
    reason: String,
    text: String,
    keep: Option<Button>,
}

#[derive(Serialize)]
struct Train {
    cars: usize,
    destinations: usize,
    /// Those on which its cars stand.
    tracks: usize,
    /// The rules that its file gives.
    rules: String,
}

impl Reading {
    pub(crate) fn new(cars: Cars, refit: Option<Refit>) -> Self {
        let Cars { preview, notes, trains, chosen, train } = cars;
        let table = match &train {
            Ok(Some(train)) if preview.columns.is_empty() => Table::of_cars(train),
            _ => Table::of_file(&preview),
        };
        let left_out: Vec<_> =
            preview.left_out.iter().take(Preview::MOST_ROWS).map(Omitted::new).collect();
        let is_news =
            |note: &Remark| !left_out.iter().any(|row| note.only_offers_to_keep(row.line));
        Self {
            notes: notes.into_iter().map(without_file).filter(is_news).collect(),
            left_out_rows: preview.left_out.len(),
            sheets: preview.sheets,
            sheet: preview.sheet,
            train: train.as_ref().ok().and_then(Option::as_deref).map(Train::new),
            problem: train.err(),
            table,
            left_out,
            trains,
            chosen,
            refit,
        }
    }
}

/// The note stands under the name of its file.
fn without_file(note: Note) -> Remark {
    match note {
        Note::Reading { message, .. } => message.into(),
        note => note.message().into(),
    }
}

impl Table {
    fn of_file(preview: &Preview) -> Self {
        let columns = preview.columns.iter().map(|column| Column {
            name: column.name.clone(),
            control: column.role.map(|role| role.setting().keyword()),
        });
        let rows = preview.rows.iter().map(|row| Row {
            line: row.line,
            cells: row.cells.clone(),
            is_in_doubt: preview.in_doubt.contains(&row.line),
        });
        let is_cut = preview.rows.len() == Preview::MOST_ROWS;
        Self { is_of_file: true, is_cut, columns: columns.collect(), rows: rows.collect() }
    }

    fn of_cars(consist: &Consist) -> Self {
        let control = Some(Setting::DestinationColumn.keyword());
        let rows = consist.train().iter().take(Preview::MOST_ROWS).map(|(car, to)| Row {
            line: car.number(),
            cells: vec![consist.label(to).to_owned()],
            is_in_doubt: false,
        });
        Self {
            is_of_file: false,
            is_cut: consist.train().cars() > Preview::MOST_ROWS,
            columns: vec![Column { name: String::new(), control }],
            rows: rows.collect(),
        }
    }
}

impl Omitted {
    fn new(row: &LeftOut) -> Self {
        use Reason::{Blank, Engine, Hidden, Skipped, Title, Unused};
        // The user asked for these, or keeping the row would not make it a car.
        let is_settled = matches!(row.reason, Skipped | Blank | Hidden | Title | Engine | Unused);
        Self {
            line: row.line,
            reason: row.reason.to_string(),
            text: row.text.clone(),
            keep: (!is_settled).then(|| Button::new(Setting::KeepRows, &row.line.to_string())),
        }
    }
}

impl Train {
    fn new(consist: &Consist) -> Self {
        Self {
            cars: consist.train().cars(),
            destinations: consist.train().destinations(),
            tracks: tracks_of(consist).len(),
            rules: consist.rules().to_string(),
        }
    }
}

/// The names of the tracks on which cars stand.
pub(crate) fn tracks_of(consist: &Consist) -> BTreeSet<&str> {
    consist.train().iter().filter_map(|(car, _)| consist.track_of(car)).collect()
}
