//! Excel and OpenDocument workbooks.

use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, Reader, SheetType, SheetVisible, Sheets, Xlsx, open_workbook_auto_from_rs,
};
use itertools::Itertools;

use super::table::header::{Header, MOST_COLUMNS, SAMPLE_ROWS, is_named};
use super::{Context, Row, Trains, table};
use crate::error::{quoted, some_of};
use crate::label::is_blank;
use crate::{ErrorKind, InputError, Message, Setting};

/// The most that a workbook may unpack to, and the most text that a sheet may hold.
const MOST_BYTES: u64 = 512 << 20;
const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

type Bytes<'a> = Cursor<&'a [u8]>;
/// The row, the column and the text of a cell that is not blank.
type Cell = (usize, usize, String);

pub(crate) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND_FILE)
}

fn damaged(cause: impl std::fmt::Display) -> InputError {
    ErrorKind::Encoding.error(format!("this workbook is damaged or locked, or is none: {cause}"))
}

fn too_large() -> InputError {
    ErrorKind::Limit
        .error(format!("the workbook unpacks to more than {} MiB, the limit", MOST_BYTES >> 20))
}

pub(super) fn read(bytes: &[u8], context: &mut Context) -> Result<Trains, InputError> {
    if bytes.starts_with(ZIP) {
        check_unpacked_size(bytes)?;
    }
    // The library indexes by offsets that the file gives, and a damaged file can make it panic.
    let chosen = catch_unwind(AssertUnwindSafe(|| choose_sheet(bytes, context)));
    let (name, cells, header) = chosen.map_err(|_| damaged("its parts do not fit together"))??;
    context.preview.sheet = Some(name.clone());
    let (line, first_car) = (header.line, header.line + usize::from(!header.is_car));
    let above = rows(&cells).take_while(|row| row.line < line).collect();
    let below = rows(&cells).skip_while(|row| row.line < first_car).map(Ok);
    let trains = table::read(above, header, below, &table::Source::Sheet(&name), context);
    let trains = trains.map_err(|error| error.in_sheet(&name))?;
    Ok(trains.into_iter().map(|train| train.map_err(|error| error.in_sheet(&name))).collect())
}

/// A zip may understate its sizes, so each part is unpacked to see that it keeps its word.
fn check_unpacked_size(bytes: &[u8]) -> Result<(), InputError> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.decompressed_size().is_some_and(|size| size > MOST_BYTES.into()) {
        return Err(too_large());
    }
    let mut room = MOST_BYTES;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let size = io::copy(&mut part.take(room + 1), &mut io::sink()).map_err(damaged)?;
        room = room.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

/// The sheet that was asked for, or else the only visible one with a destination column.
fn choose_sheet(
    bytes: &[u8],
    context: &mut Context,
) -> Result<(String, Vec<Cell>, Header), InputError> {
    let options = context.options;
    let mut book = open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book.sheets_metadata().to_vec();
    let worksheets = sheets.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    context.preview.sheets = worksheets.map(|sheet| sheet.name.clone()).collect();
    let listing = || some_of(sheets.iter().map(|sheet| quoted(&sheet.name)), 40);
    let candidates = match &options.sheet {
        Some(wanted) => {
            let by_number = || sheets.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
            let sheet =
                sheets.iter().find(|sheet| is_named(&sheet.name, wanted)).or_else(by_number);
            let cause = || {
                Message::from(Setting::Sheet).text(format!(
                    ": there is no sheet {}; the sheets are {}",
                    quoted(wanted),
                    listing()
                ))
            };
            vec![sheet.ok_or_else(|| ErrorKind::Ambiguous.error(cause()))?]
        }
        None => sheets
            .iter()
            .filter(|s| s.typ == SheetType::WorkSheet && s.visible == SheetVisible::Visible)
            .collect(),
    };

    let (mut found, mut assumed) = (Vec::new(), Vec::new());
    for sheet in candidates {
        let cells = cells(&mut book, &sheet.name, SAMPLE_ROWS)?;
        let sample = rows(&cells).collect_vec();
        match Header::find(&sample, options) {
            Some(header) => found.push((&sheet.name, header)),
            None => {
                assumed.extend(Header::assume(&sample, options).map(|header| (&sheet.name, header)))
            }
        }
    }
    let (name, header) = match (&found[..], &assumed[..]) {
        ([one], _) | ([], [one]) => one,
        ([], []) => return Err(ErrorKind::Empty.error("the workbook has no cars")),
        ([], _) => {
            let sheets = assumed
                .iter()
                .map(|(name, header)| format!("in {} {}", quoted(name), header.listing()));
            return Err(ErrorKind::Ambiguous.error(
                Message::from("no sheet has a column known as the destination; name them with ")
                    .setting(Setting::Sheet)
                    .text(" and ")
                    .setting(Setting::DestinationColumn)
                    .text(format!(": {}", sheets.take(12).join("; "))),
            ));
        }
        _ => {
            let names = some_of(found.iter().map(|(name, _)| quoted(name)), 40);
            return Err(ErrorKind::Ambiguous.error(
                Message::from(format!(
                    "sheets {names} each have a destination column; choose one with "
                ))
                .setting(Setting::Sheet),
            ));
        }
    };
    Ok(((*name).clone(), cells(&mut book, name, usize::MAX)?, header.clone()))
}

/// The cells of the first `most_rows` rows that are not blank, in reading order.
fn cells(book: &mut Sheets<Bytes>, sheet: &str, most_rows: usize) -> Result<Vec<Cell>, InputError> {
    let (mut cells, mut rows, mut bytes) = (Vec::<Cell>::new(), 0, 0);
    let mut add = |(row, column, text): Cell| {
        if !is_blank(&text) && column < MOST_COLUMNS {
            rows += usize::from(cells.last().is_none_or(|last| last.0 != row));
            bytes += (text.len() + size_of::<Cell>()) as u64;
            cells.extend((rows <= most_rows).then_some((row, column, text)));
        }
        if bytes > MOST_BYTES { Err(too_large()) } else { Ok(rows <= most_rows) }
    };
    if let Sheets::Xlsx(book) = book {
        stream(book, sheet, add)?;
    } else {
        let range = book.worksheet_range(sheet).map_err(damaged)?;
        let (top, left) = range.start().unwrap_or_default();
        for (row, column, value) in range.used_cells() {
            if !add((top as usize + row, left as usize + column, text(value, 0)))? {
                break;
            }
        }
    }
    cells.sort_by_key(|&(row, column, _)| (row, column));
    Ok(cells)
}

/// Cell by cell, so that a stray cell far out costs nothing.
fn stream(
    book: &mut Xlsx<Bytes>,
    sheet: &str,
    mut add: impl FnMut(Cell) -> Result<bool, InputError>,
) -> Result<(), InputError> {
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    // A number in the format 0000 shows its leading zeros, and they are part of its name.
    let digits = |style: &calamine::Style| {
        let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
        if code.bytes().all(|byte| byte == b'0') { code.len().min(30) } else { 0 }
    };
    let digits = reader.styles().iter().map(digits).collect_vec();
    let mut has_empty_cells = false;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        has_empty_cells |= *cell.get_value() == DataRef::Empty;
        let (row, column) = cell.get_position();
        let text = text(&cell.get_value().clone().into(), digits.get(style).copied().unwrap_or(0));
        if !add((row as usize, column as usize, text))? {
            return Ok(());
        }
    }
    drop(reader);
    // Programs other than spreadsheets save formulas without working them out.
    let mut reader = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    while has_empty_cells && let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        if cell.formula.is_some() && cell.value == DataRef::Empty {
            add((
                cell.pos.0 as usize,
                cell.pos.1 as usize,
                super::cell::UNSAVED_FORMULA.to_owned(),
            ))?;
        }
    }
    Ok(())
}

fn text(value: &Data, digits: usize) -> String {
    match value {
        Data::Float(number) if number.fract() == 0.0 => format!("{number:0digits$}"),
        Data::DateTime(time) if time.is_datetime() => {
            let (year, month, day, hour, minute, ..) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}")
                .trim_end_matches(" 00:00")
                .to_owned()
        }
        _ => value.to_string(),
    }
}

fn rows(cells: &[Cell]) -> impl Iterator<Item = Row<'_>> {
    cells.chunk_by(|a, b| a.0 == b.0).map(|row| {
        let mut cells = vec!["".into(); row[row.len() - 1].1 + 1];
        for (_, column, text) in row {
            cells[*column] = text.into();
        }
        Row::new(row[0].0 + 1, cells)
    })
}
