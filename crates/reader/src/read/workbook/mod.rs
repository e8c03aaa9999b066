//! Excel and OpenDocument workbooks.

mod binary;
mod book;
mod faults;
mod ods;
mod package;
mod sheet;
mod value;
mod xml;

use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{SheetType, SheetVisible};
use itertools::Itertools;

use self::book::{Book, COMPOUND_FILE, ZIP};
use self::faults::damaged;
use self::sheet::Sheet;
use super::table::header::{Header, SAMPLE_ROWS, meant_by, roles};
use super::table::{self, Source};
use super::{Context, ReadOptions, Role, Row, Trains};
use crate::error::{quoted, some_of};
use crate::{ErrorKind, InputError, Message, Setting};

/// The most sheets that a message names, and the most whose columns it lists.
const LISTED_SHEETS: usize = 40;
const DESCRIBED_SHEETS: usize = 12;

pub fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Result<Trains, InputError> {
    // The library indexes by offsets that the file gives, and a damaged file can make it panic.
    let loaded = catch_unwind(AssertUnwindSafe(|| load(bytes, context)));
    let (name, sheet) = loaded.map_err(|_| damaged("its parts do not fit together"))??;
    let trains = read_sheet(&name, &sheet, context).map_err(|error| error.in_sheet(&name))?;
    for (index, column) in context.preview.columns.iter().enumerate() {
        if let Some(role) = column.role.filter(|_| sheet.hides_column(index)) {
            let (named, what) = (quoted(&column.name), role.name());
            let note =
                format!("column {} {named} is hidden, and is read as the {what}; ", index + 1);
            context.notes.push(Message::from(note).setting(role.setting()).text(" changes that"));
        }
    }
    Ok(trains.into_iter().map(|train| train.map_err(|error| error.in_sheet(&name))).collect())
}

fn load(bytes: &[u8], context: &mut Context) -> Result<(String, Sheet), InputError> {
    let mut book = Book::open(bytes)?;
    let worksheets = book.sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    context.preview.sheets = worksheets.map(|sheet| sheet.name.clone()).collect();
    let name = match &context.options.sheet {
        Some(wanted) => named_sheet(&book, wanted)?,
        None => sheet_with_cars(&mut book, context.options)?,
    };
    context.preview.sheet = Some(name.clone());
    let sheet = book.load(&name, context)?;
    Ok((name, sheet))
}

fn read_sheet(name: &str, sheet: &Sheet, context: &mut Context) -> Result<Trains, InputError> {
    let options = context.options;
    let sample = sheet
        .rows()
        .take(SAMPLE_ROWS)
        .filter(|row| !options.skip_rows.contains(row.line))
        .collect_vec();
    let header = Header::find(&sample, options).or_else(|| Header::assume(&sample, options));
    let header = header.ok_or_else(|| match options.header_row {
        Some(line) => table::no_such_header(line),
        None => ErrorKind::Empty.error("the sheet has no cars"),
    })?;
    let above = sheet.rows().take_while(|row| row.line < header.line).collect_vec();
    let below = sheet.rows().skip(above.len() + usize::from(!header.is_car)).map(Ok);
    table::read(above, header, below, &Source::Sheet(name), context)
}

/// The sheet that the user gave by name or by number.
fn named_sheet(book: &Book, wanted: &str) -> Result<String, InputError> {
    let names = book.sheets.iter().map(|sheet| sheet.name.clone()).collect_vec();
    let by_number = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
    let (sheet, fault) = match meant_by(&names, wanted)[..] {
        [index] => (names.get(index), ""),
        [] => (by_number(), "there is no sheet"),
        _ => (None, "several sheets are spelled like"),
    };
    sheet.cloned().ok_or_else(|| {
        let listed = |(number, name): (usize, &String)| format!("{number} \"{name}\"");
        let names = some_of((1..).zip(&names).map(listed), LISTED_SHEETS);
        let cause = format!(": {fault} {}; the sheets are {names}", quoted(wanted));
        ErrorKind::Ambiguous.error(Message::from(Setting::Sheet).text(cause))
    })
}

/// The only visible sheet with a destination column, or else the only one that is not empty. For
/// an inventory, those with a track column come first.
fn sheet_with_cars(book: &mut Book, options: &ReadOptions) -> Result<String, InputError> {
    let is_shown = |it: &&calamine::Sheet| {
        it.typ == SheetType::WorkSheet && it.visible == SheetVisible::Visible
    };
    let names = book.sheets.iter().filter(is_shown).map(|sheet| sheet.name.clone()).collect_vec();
    if let [only] = &names[..] {
        return Ok(only.clone());
    }
    let (mut found, mut assumed, mut inventories) = (Vec::new(), Vec::new(), Vec::new());
    let names_a_track = |row: &Row, header: &Header| {
        row.line == header.line && roles(row, options).contains(&Role::Track)
    };
    for name in names {
        let sheet = book.sample(&name)?;
        let sample = sheet.rows().take(SAMPLE_ROWS).collect_vec();
        match Header::find(&sample, options) {
            Some(header) if sample.iter().any(|row| names_a_track(row, &header)) => {
                inventories.push(name)
            }
            Some(_) => found.push(name),
            None => assumed.extend(Header::assume(&sample, options).map(|header| (name, header))),
        }
    }
    if !inventories.is_empty() {
        found = inventories;
    }
    let cause = match (&found[..], &assumed[..]) {
        ([name], _) | ([], [(name, _)]) => return Ok(name.clone()),
        ([], []) => return Err(ErrorKind::Empty.error("the workbook has no cars")),
        ([], _) => {
            let columns = |(name, header): &(String, Header)| {
                format!("in {} {}", quoted(name), header.listing())
            };
            Message::from("no sheet has a column known as the destination; name them with ")
                .setting(Setting::Sheet)
                .text(" and ")
                .setting(Setting::DestinationColumn)
                .text(format!(
                    ": {}",
                    assumed.iter().take(DESCRIBED_SHEETS).map(columns).join("; ")
                ))
        }
        _ => {
            let names = some_of(found.iter().map(|name| format!("\"{name}\"")), LISTED_SHEETS);
            Message::from(format!(
                "sheets {names} each have a destination column; choose one with "
            ))
            .setting(Setting::Sheet)
        }
    };
    Err(ErrorKind::Ambiguous.error(cause))
}
