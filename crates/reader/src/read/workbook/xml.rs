//! The layout of a sheet in `.xlsx` and `.ods`, which the workbook library does not tell.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::damaged;
use super::package::Package;
use super::sheet::{Area, Layout};
use crate::InputError;
use crate::read::cell::{FAILED_FORMULA, UNSAVED_FORMULA};

/// Calls `visit` with each opening tag and its name without a prefix.
fn tags(xml: impl BufRead, mut visit: impl FnMut(&str, &BytesStart)) -> Result<(), InputError> {
    let (mut reader, mut buffer) = (Reader::from_reader(xml), Vec::new());
    reader.config_mut().check_end_names = false;
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) | Event::Empty(tag) => visit(tag.local_name().as_ref(), &tag),
            Event::Eof => return Ok(()),
            _ => {}
        }
        buffer.clear();
    }
}

/// The values of the attributes that are called `name` after any prefix.
fn attributes(tag: &BytesStart, name: &str) -> impl Iterator<Item = String> {
    let named = tag.attributes().flatten().filter(move |it| it.key.local_name().as_ref() == name);
    named.filter_map(|it| Some(it.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    attributes(tag, name).next()
}

fn number(tag: &BytesStart, name: &str) -> Option<usize> {
    attribute(tag, name)?.parse::<u32>().ok().map(|number| number as usize)
}

/// The part to which the first relationship of `source` that `is_wanted` leads.
fn related(
    package: &mut Package,
    source: &str,
    is_wanted: impl Fn(&BytesStart) -> bool,
) -> Result<String, InputError> {
    let (folder, file) = source.split_at(source.rfind('/').map_or(0, |slash| slash + 1));
    let mut target = None;
    tags(package.part(&format!("{folder}_rels/{file}.rels"))?, |_, tag| {
        if target.is_none() && is_wanted(tag) {
            target = attribute(tag, "Target");
        }
    })?;
    let target = target.ok_or_else(|| damaged("a part is missing"))?;
    Ok(if target.starts_with('/') || target.starts_with(folder) {
        target
    } else {
        format!("{folder}{target}")
    })
}

/// The part with the list of sheets.
pub(super) fn main_part(package: &mut Package) -> String {
    let is_main =
        |tag: &BytesStart| attribute(tag, "Type").is_some_and(|it| it.ends_with("/officeDocument"));
    related(package, "", is_main).unwrap_or_else(|_| "xl/workbook.xml".to_owned())
}

/// The part of the sheet that the `main` part knows as `id`.
pub(super) fn sheet_part(
    package: &mut Package,
    main: &str,
    id: Option<String>,
) -> Result<String, InputError> {
    related(package, main, |tag| id.is_some() && attribute(tag, "Id") == id)
}

/// The part of the sheet called `sheet` in an `.xlsx`.
pub(super) fn xlsx_part(package: &mut Package, sheet: &str) -> Result<String, InputError> {
    let (main, mut id) = (main_part(package), None);
    tags(package.part(&main)?, |name, tag| {
        if name == "sheet" && attribute(tag, "name").as_deref() == Some(sheet) {
            id = attribute(tag, "id");
        }
    })?;
    sheet_part(package, &main, id)
}

/// The row and the column of a cell such as `B7`, counting from 0.
fn place(reference: &str) -> Option<(usize, usize)> {
    let (letters, digits) = reference.split_at(reference.find(|c: char| c.is_ascii_digit())?);
    let mut values = letters.chars().map(|letter| letter.to_digit(36)?.checked_sub(9));
    let column =
        values.try_fold(0u32, |column, value| column.checked_mul(26)?.checked_add(value?))?;
    Some((digits.parse::<u32>().ok()?.checked_sub(1)? as usize, column.checked_sub(1)? as usize))
}

pub(super) fn xlsx_layout(xml: impl BufRead) -> Result<Layout, InputError> {
    let (mut layout, mut row) = (Layout::default(), 0);
    tags(xml, |name, tag| match name {
        "row" => {
            row = number(tag, "r").unwrap_or(row + 1).max(1);
            let is_flat = attribute(tag, "ht").is_some_and(|height| height.parse() == Ok(0.0));
            if is_flat || matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true")) {
                layout.hidden.push(row - 1..row);
            }
        }
        "mergeCell" => {
            let area = |text: String| {
                let (first, last) = text.split_once(':')?;
                Some(Area::between(place(first)?, place(last)?))
            };
            layout.merged.extend(attribute(tag, "ref").and_then(area));
        }
        _ => {}
    })?;
    Ok(layout)
}

/// Follows the rows and cells of one `.ods` table, where a tag may stand for many.
#[derive(Default)]
struct OdsWalk {
    layout: Layout,
    /// The cells of the last tag.
    at: Area,
    /// Whether the last cell is a formula with no value, unless text follows.
    awaits_text: bool,
}

impl OdsWalk {
    fn row(&mut self, tag: &BytesStart) {
        let first = self.at.rows.end;
        let rows = first..first + number(tag, "number-rows-repeated").unwrap_or(1);
        if matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter")) {
            self.layout.hidden.push(rows.clone());
        }
        self.at = Area { rows, columns: 0..0 };
    }

    fn cell(&mut self, tag: &BytesStart) {
        let size = |name: &str| number(tag, name).unwrap_or(1);
        let (top, left) = (self.at.rows.start, self.at.columns.end);
        self.at.columns = left..left + size("number-columns-repeated");
        let (height, width) = (size("number-rows-spanned"), size("number-columns-spanned"));
        if height > 1 || width > 1 {
            self.layout.merged.push(Area { rows: top..top + height, columns: left..left + width });
        }
        let has = |name: &str| attribute(tag, name).is_some();
        let values = ["value", "string-value", "date-value", "time-value", "boolean-value"];
        self.awaits_text = has("formula") && !values.into_iter().any(has);
        if self.awaits_text {
            self.layout.faults.push((self.at.clone(), UNSAVED_FORMULA));
        } else if has("value") && attributes(tag, "value-type").any(|kind| kind == "error") {
            self.layout.faults.push((self.at.clone(), FAILED_FORMULA));
        }
    }
}

pub(super) fn ods_layout(xml: impl BufRead, sheet: &str) -> Result<Layout, InputError> {
    let (mut walk, mut is_in_sheet) = (OdsWalk::default(), false);
    tags(xml, |name, tag| match name {
        "table" => is_in_sheet = attribute(tag, "name").as_deref() == Some(sheet),
        _ if !is_in_sheet => {}
        "table-row" => walk.row(tag),
        "table-cell" | "covered-table-cell" => walk.cell(tag),
        "p" if std::mem::take(&mut walk.awaits_text) => drop(walk.layout.faults.pop()),
        _ => {}
    })?;
    Ok(walk.layout)
}
