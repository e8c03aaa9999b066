//! One way to load a sheet from every kind of workbook.

use std::io::Cursor;

use calamine::{Data, DataRef, Dimensions, Reader, Sheets, Xlsx, open_workbook_auto_from_rs};
use itertools::Itertools;

use super::package::Package;
use super::sheet::{Area, Layout, Place, Sheet};
use super::value::text;
use super::{Bytes, ZIP, binary, damaged, xml};
use crate::InputError;
use crate::read::Context;
use crate::read::cell::UNSAVED_FORMULA;
use crate::read::table::header::SAMPLE_ROWS;

const IRREGULAR: &str = "this workbook does not tell which rows are hidden, so all are read";

pub(super) struct Book<'a> {
    bytes: &'a [u8],
    sheets: Sheets<Bytes<'a>>,
    package: Option<Package<'a>>,
}

fn place((row, column): (u32, u32)) -> Place {
    (row as usize, column as usize)
}

fn areas(merged: Result<Vec<Dimensions>, impl std::fmt::Display>) -> Result<Vec<Area>, InputError> {
    Ok(merged
        .map_err(damaged)?
        .iter()
        .map(|it| Area::between(place(it.start), place(it.end)))
        .collect())
}

/// What a file holds as a formula's result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Saved {
    Nothing,
    /// What libraries that cannot work out a formula put in its place.
    Stopgap,
    Value,
}

/// The formulas that were never worked out. A stopgap is a true result if any formula has a value.
fn unsaved(formulas: &[(Place, Saved)]) -> Vec<(Area, &'static str)> {
    let was_worked_out = formulas.iter().any(|&(_, saved)| saved == Saved::Value);
    let is_unsaved = |(_, saved): &&(Place, Saved)| *saved == Saved::Nothing || !was_worked_out;
    formulas
        .iter()
        .filter(is_unsaved)
        .map(|&(at, _)| (Area::between(at, at), UNSAVED_FORMULA))
        .collect()
}

impl<'a> Book<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, InputError> {
        let package = bytes.starts_with(ZIP).then(|| Package::open(bytes)).transpose()?;
        let sheets = open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(damaged)?;
        Ok(Self { bytes, sheets, package })
    }

    pub(super) fn sheets(&self) -> &[calamine::Sheet] {
        self.sheets.sheets_metadata()
    }

    /// The values of the first rows, to look for a header in.
    pub(super) fn sample(&mut self, name: &str) -> Result<Sheet, InputError> {
        self.values(name, SAMPLE_ROWS)?.lay_out(Layout::default())
    }

    pub(super) fn load(&mut self, name: &str, context: &mut Context) -> Result<Sheet, InputError> {
        self.values(name, usize::MAX)?.lay_out(self.layout(name, context)?)
    }

    /// The values up to the start of the row that is `most_rows` after the first.
    fn values(&mut self, name: &str, most_rows: usize) -> Result<Sheet, InputError> {
        let (mut sheet, mut rows, mut last_row) = (Sheet::default(), 0, None);
        let mut add = |place: Place, text: String| {
            if sheet.add(place, text)? && last_row.replace(place.0) != Some(place.0) {
                rows += 1;
            }
            Ok(rows <= most_rows)
        };
        if let Sheets::Xlsx(book) = &mut self.sheets {
            stream(book, name, add)?;
            return Ok(sheet);
        }
        let range = self.sheets.worksheet_range(name).map_err(damaged)?;
        let (top, left) = place(range.start().unwrap_or_default());
        for (row, column, value) in range.used_cells() {
            if !add((top + row, left + column), text(value, 0))? {
                break;
            }
        }
        Ok(sheet)
    }

    fn layout(&mut self, name: &str, context: &mut Context) -> Result<Layout, InputError> {
        const ODS_PART: &str = "content.xml";
        let (hidden, merged) = match (&mut self.sheets, &mut self.package) {
            (Sheets::Xlsx(book), Some(package)) => {
                return xlsx_layout(book, package, name, context);
            }
            (Sheets::Ods(_), Some(package)) => {
                let signs = package.signs(ODS_PART)?;
                let has_any = signs.layout || signs.formulas;
                return if has_any {
                    xml::ods_layout(package.part(ODS_PART)?, name)
                } else {
                    Ok(Layout::default())
                };
            }
            (Sheets::Xlsb(book), Some(package)) => (
                binary::xlsb_hidden_rows(package, name)?,
                areas(book.merge_cells_by_sheet_name(name))?,
            ),
            (Sheets::Xls(book), _) => {
                let index = book.sheets_metadata().iter().position(|sheet| sheet.name == name);
                let hidden = index.and_then(|index| binary::xls_hidden_rows(self.bytes, index));
                if hidden.is_none() {
                    context.note(IRREGULAR);
                }
                (hidden.unwrap_or_default(), areas(book.merge_cells_by_sheet_name(name))?)
            }
            (_, None) => return Err(damaged("it is no zip archive")),
        };
        Ok(Layout { hidden, merged, faults: unsaved(&self.binary_formulas(name)?) })
    }

    /// The formulas of `.xls` and `.xlsb`, where empty text is a stopgap as well as 0.
    fn binary_formulas(&mut self, name: &str) -> Result<Vec<(Place, Saved)>, InputError> {
        // The library cannot spell every formula, and that is no fault in the values.
        let formulas = self.sheets.worksheet_formula(name).unwrap_or_default();
        let Some((top, left)) = formulas.start() else { return Ok(Vec::new()) };
        let values = self.sheets.worksheet_range(name).map_err(damaged)?;
        let saved = |(row, column, _)| {
            let at = (top + row as u32, left + column as u32);
            let saved = match values.get_value(at) {
                None | Some(Data::Empty) => Saved::Nothing,
                Some(value) if matches!(&*text(value, 0), "" | "0") => Saved::Stopgap,
                Some(_) => Saved::Value,
            };
            (place(at), saved)
        };
        Ok(formulas.used_cells().map(saved).collect())
    }
}

/// Cell by cell, so that a stray cell far out costs nothing. `add` says whether to go on.
fn stream(
    book: &mut Xlsx<Bytes>,
    name: &str,
    mut add: impl FnMut(Place, String) -> Result<bool, InputError>,
) -> Result<(), InputError> {
    const MOST_ZEROS: usize = 30;
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    // A number in the format 0000 shows its leading zeros, and they are part of its name.
    let digits = |style: &calamine::Style| {
        let code = style.number_format.as_ref().map_or("", |format| &format.format_code);
        if code.bytes().all(|byte| byte == b'0') { code.len().min(MOST_ZEROS) } else { 0 }
    };
    let digits = reader.styles().iter().map(digits).collect_vec();
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let text = match cell.get_value() {
            DataRef::SharedString(text) => (*text).to_owned(),
            value => text(&value.clone().into(), digits.get(style).copied().unwrap_or(0)),
        };
        if !add(place(cell.get_position()), text)? {
            break;
        }
    }
    Ok(())
}

fn xlsx_layout(
    book: &mut Xlsx<Bytes>,
    package: &mut Package,
    name: &str,
    context: &mut Context,
) -> Result<Layout, InputError> {
    let found = xml::xlsx_part(package, name).and_then(|part| Ok((package.signs(&part)?, part)));
    let layout = match &found {
        Ok((signs, part)) if signs.layout => xml::xlsx_layout(package.part(part)?)?,
        Ok(_) => Layout::default(),
        Err(_) => {
            context.note(IRREGULAR);
            Layout::default()
        }
    };
    let may_have_formulas = found.map_or(true, |(signs, _)| signs.formulas);
    let (mut reader, mut formulas) =
        (book.worksheet_cells_reader(name).map_err(damaged)?, Vec::new());
    while may_have_formulas && let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let saved = match cell.value {
            DataRef::Empty => Saved::Nothing,
            DataRef::Float(0.0) => Saved::Stopgap,
            _ => Saved::Value,
        };
        formulas.extend(cell.formula.map(|_| (place(cell.pos), saved)));
    }
    Ok(Layout { faults: unsaved(&formulas), ..layout })
}
