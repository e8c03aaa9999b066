//! The layout of a sheet in `.xlsx`, which the workbook library does not tell.

use std::io::BufRead;

use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::faults::damaged;
use super::package::Package;
use super::sheet::{Area, Layout};
use crate::InputError;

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
pub(super) fn attributes(tag: &BytesStart, name: &str) -> impl Iterator<Item = String> {
    let named = tag.attributes().flatten().filter(move |it| it.key.local_name().as_ref() == name);
    named.filter_map(|it| Some(it.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned()))
}

pub(super) fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    attributes(tag, name).next()
}

pub(super) fn number(tag: &BytesStart, name: &str) -> Option<usize> {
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
    let is_hidden = |tag: &BytesStart, size| {
        attribute(tag, size).is_some_and(|size| size.parse() == Ok(0.0))
            || matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"))
    };
    tags(xml, |name, tag| match name {
        "row" => {
            row = number(tag, "r").unwrap_or(row + 1).max(1);
            layout.hidden_rows.extend(is_hidden(tag, "ht").then_some(row - 1..row));
        }
        "col" if is_hidden(tag, "width") => {
            let columns = number(tag, "min").zip(number(tag, "max"));
            layout
                .hidden_columns
                .extend(columns.map(|(first, last)| first.saturating_sub(1)..last));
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
