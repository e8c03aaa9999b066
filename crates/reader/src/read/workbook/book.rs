//! One way to load a sheet from every kind of workbook.

use std::borrow::Cow;
use std::collections::HashMap;
use std::io::Cursor;
use std::rc::Rc;

use calamine::{Data, DataRef, Dimensions, Reader, Xls, Xlsb, Xlsx};
use itertools::Itertools;

use super::faults::damaged;
use super::package::Package;
use super::sheet::{Area, Layout, Place, Sheet};
use super::value::text;
use super::{binary, ods, xml};
use crate::InputError;
use crate::error::not_read;
use crate::read::Context;
use crate::read::cell::UNSAVED_FORMULA;
use crate::read::table::header::SAMPLE_ROWS;

pub(super) const ZIP: &[u8] = b"PK\x03\x04";
pub(super) const COMPOUND_FILE: &[u8] = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1";

/// A part that tells each other kind of file which is packed as workbooks are.
const OTHER_FILES: [(&str, &str); 6] = [
    ("word/document.xml", "a Word document"),
    ("WordDocument", "a Word document"),
    ("ppt/presentation.xml", "a presentation"),
    ("Index/Document.iwa", "a file of Numbers or Pages"),
    ("__properties_version1.0", "an e-mail"),
    ("EncryptedPackage", "locked with a password"),
];
const IRREGULAR: &str = "this workbook does not tell which rows are hidden, so all are read";

type Bytes<'a> = Cursor<Cow<'a, [u8]>>;

pub(super) struct Book<'a> {
    pub(super) sheets: Vec<calamine::Sheet>,
    kind: Kind<'a>,
}

enum Kind<'a> {
    Xlsx(Xlsx<Bytes<'a>>, Package<'a>),
    Xlsb(Xlsb<Bytes<'a>>, Package<'a>),
    Xls(Xls<Bytes<'a>>, &'a [u8]),
    Ods(Vec<Sheet>),
}

fn place((row, column): (u32, u32)) -> Place {
    (row as usize, column as usize)
}

fn areas(merged: Vec<Dimensions>) -> Vec<Area> {
    merged.iter().map(|it| Area::between(place(it.start), place(it.end))).collect()
}

/// What a file holds as a formula's result.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Saved {
    Nothing,
    /// 0, which is also what libraries that cannot work out a formula put in its place.
    Zero,
    Value,
}

/// Marks the `formulas` that were never worked out. A zero is a true result if any has a value.
fn mark_formulas(sheet: &mut Sheet, formulas: &[(Place, Saved)]) -> Result<(), InputError> {
    let was_worked_out = formulas.iter().any(|&(_, saved)| saved == Saved::Value);
    for &(place, saved) in formulas {
        match saved {
            Saved::Value => {}
            Saved::Zero if was_worked_out => sheet.layout.zeros.push(place),
            _ => _ = sheet.add(place, UNSAVED_FORMULA.to_owned())?,
        }
    }
    Ok(())
}

fn refuse_others(has_part: impl Fn(&str) -> bool) -> Result<(), InputError> {
    let other = OTHER_FILES.iter().find(|(part, _)| has_part(part));
    other.map_or(Ok(()), |(_, format)| Err(not_read(format)))
}

impl<'a> Book<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, InputError> {
        let whole = || Cursor::new(Cow::from(bytes));
        if bytes.starts_with(COMPOUND_FILE) {
            let file = cfb::CompoundFile::open(Cursor::new(bytes));
            refuse_others(|name| file.as_ref().is_ok_and(|file| file.exists(name)))?;
            let book = Xls::new(whole()).map_err(damaged)?;
            return Ok(Self {
                sheets: book.sheets_metadata().into(),
                kind: Kind::Xls(book, bytes),
            });
        }
        let mut package = Package::open(bytes)?;
        refuse_others(|name| package.has(name))?;
        let main = xml::main_part(&mut package);
        if package.has(binary::XLSB_MAIN) {
            let mended = |_| Xlsb::new(Cursor::new(package.mended("")?.into())).map_err(damaged);
            let book = Xlsb::new(whole()).or_else(mended)?;
            Ok(Self { sheets: book.sheets_metadata().into(), kind: Kind::Xlsb(book, package) })
        } else if package.has(&main) {
            let mended = |_| Xlsx::new(Cursor::new(package.mended(&main)?.into())).map_err(damaged);
            let book = Xlsx::new(whole()).or_else(mended)?;
            Ok(Self { sheets: book.sheets_metadata().into(), kind: Kind::Xlsx(book, package) })
        } else if package.whole_part("mimetype").is_ok_and(|kind| kind.ends_with(b".text")) {
            Err(not_read("a text document"))
        } else if package.has("content.xml") {
            let (sheets, cells) = ods::sheets(package.part("content.xml")?)?.into_iter().unzip();
            Ok(Self { sheets, kind: Kind::Ods(cells) })
        } else {
            Err(not_read("a zip archive"))
        }
    }

    /// The values of the first rows at least, to look for a header in.
    pub(super) fn sample(&mut self, name: &str) -> Result<Sheet, InputError> {
        let formats = HashMap::new();
        match &mut self.kind {
            Kind::Xlsx(book, _) => xlsx_values(book, name, SAMPLE_ROWS, Layout::default())?,
            Kind::Xlsb(book, _) => binary_sheet(book, name, Layout::default(), &formats)?,
            Kind::Xls(book, _) => binary_sheet(book, name, Layout::default(), &formats)?,
            Kind::Ods(sheets) => sheets[index_of(&self.sheets, name)].clone(),
        }
        .lay_out()
    }

    pub(super) fn load(self, name: &str, context: &mut Context) -> Result<Sheet, InputError> {
        let index = index_of(&self.sheets, name);
        match self.kind {
            Kind::Xlsx(mut book, mut package) => {
                xlsx_sheet(&mut book, &mut package, name, context)?
            }
            Kind::Xlsb(mut book, mut package) => {
                let merged = areas(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
                let layout = Layout { merged, ..binary::xlsb_layout(&mut package, name)? };
                binary_sheet(&mut book, name, layout, &HashMap::new())?
            }
            Kind::Xls(mut book, bytes) => {
                let merged = areas(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
                let (layout, formats) = binary::xls_layout(bytes, index).unwrap_or_else(|| {
                    context.note(IRREGULAR);
                    Default::default()
                });
                binary_sheet(&mut book, name, Layout { merged, ..layout }, &formats)?
            }
            Kind::Ods(mut sheets) => sheets.swap_remove(index),
        }
        .lay_out()
    }
}

fn index_of(sheets: &[calamine::Sheet], name: &str) -> usize {
    sheets.iter().position(|sheet| sheet.name == name).expect("the name is a sheet's")
}

/// A sheet of `.xls` or `.xlsb`, where a formula that was not worked out may also give empty text.
fn binary_sheet<'a>(
    book: &mut impl Reader<Bytes<'a>, Error: std::fmt::Display>,
    name: &str,
    layout: Layout,
    formats: &HashMap<Place, Rc<str>>,
) -> Result<Sheet, InputError> {
    let (mut sheet, values) = (Sheet::new(layout), book.worksheet_range(name).map_err(damaged)?);
    let (top, left) = place(values.start().unwrap_or_default());
    for (row, column, value) in values.used_cells() {
        let place = (top + row, left + column);
        sheet.add(place, text(value, formats.get(&place).map_or("", |format| format)))?;
    }
    // The library cannot spell every formula, and that is no fault in the values.
    let formulas = book.worksheet_formula(name).unwrap_or_default();
    let (top, left) = formulas.start().unwrap_or_default();
    let saved = |(row, column, _)| {
        let at = (top + row as u32, left + column as u32);
        let saved = match values.get_value(at) {
            None | Some(Data::Empty) => Saved::Nothing,
            Some(value) if matches!(&*text(value, ""), "" | "0") => Saved::Zero,
            Some(_) => Saved::Value,
        };
        (place(at), saved)
    };
    mark_formulas(&mut sheet, &formulas.used_cells().map(saved).collect_vec())?;
    Ok(sheet)
}

/// The values of the first `most_rows` rows, cell by cell, so that a distant cell costs nothing.
fn xlsx_values(
    book: &mut Xlsx<Bytes>,
    name: &str,
    most_rows: usize,
    layout: Layout,
) -> Result<Sheet, InputError> {
    let mut reader = book.worksheet_cells_reader(name).map_err(damaged)?;
    let look = |style: &calamine::Style| {
        let format = style.number_format.as_ref().map(|format| format.format_code.clone());
        (format.unwrap_or_default(), style.font.as_ref().is_some_and(|font| font.strikethrough))
    };
    let looks = reader.styles().iter().map(look).collect_vec();
    let (mut sheet, mut rows, mut last_row) = (Sheet::new(layout), 0, None);
    while rows <= most_rows
        && let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)?
    {
        let (format, is_struck) = looks.get(style).map_or(("", false), |it| (&it.0, it.1));
        let text = match cell.get_value() {
            DataRef::SharedString(text) => (*text).to_owned(),
            value => text(&value.clone().into(), format),
        };
        let place = place(cell.get_position());
        if sheet.add(place, text)? {
            sheet.layout.struck.extend(is_struck.then_some(place));
            rows += usize::from(last_row.replace(place.0) != Some(place.0));
        }
    }
    Ok(sheet)
}

fn xlsx_sheet(
    book: &mut Xlsx<Bytes>,
    package: &mut Package,
    name: &str,
    context: &mut Context,
) -> Result<Sheet, InputError> {
    let found = xml::xlsx_part(package, name).and_then(|part| Ok((package.signs(&part)?, part)));
    let layout = match &found {
        Ok((signs, part)) if signs.layout => xml::xlsx_layout(package.part(part)?)?,
        Ok(_) => Layout::default(),
        Err(_) => {
            context.note(IRREGULAR);
            Layout::default()
        }
    };
    let mut sheet = xlsx_values(book, name, usize::MAX, layout)?;
    let may_have_formulas = found.map_or(true, |(signs, _)| signs.formulas);
    let (mut reader, mut formulas) =
        (book.worksheet_cells_reader(name).map_err(damaged)?, Vec::new());
    while may_have_formulas && let Some(cell) = reader.next_cell_with_formula().map_err(damaged)? {
        let saved = match cell.value {
            DataRef::Empty => Saved::Nothing,
            DataRef::Float(0.0) => Saved::Zero,
            _ => Saved::Value,
        };
        formulas.extend(cell.formula.map(|_| (place(cell.pos), saved)));
    }
    mark_formulas(&mut sheet, &formulas)?;
    Ok(sheet)
}
