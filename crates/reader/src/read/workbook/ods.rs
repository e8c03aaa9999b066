//! The sheets of an `.ods`. The workbook library lays each out as a full rectangle, so that one
//! distant cell takes gigabytes, and it reads a text box as the value of the cell it is tied to.

use std::collections::HashSet;
use std::io::BufRead;
use std::ops::Range;

use calamine::{Data, SheetType, SheetVisible};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, escape};

use super::faults::damaged;
use super::sheet::{Area, Sheet};
use super::value;
use super::xml::{attribute, attributes, number};
use crate::InputError;
use crate::read::cell::{FAILED_FORMULA, UNSAVED_FORMULA, is_error};

/// Follows the tables of the file, where one tag may stand for many rows or cells.
#[derive(Default)]
struct Walk {
    sheets: Vec<(calamine::Sheet, Sheet)>,
    /// The style that is being defined.
    style: String,
    /// The styles that strike text through, or hide a sheet.
    marked_styles: HashSet<String>,
    /// The columns whose cells are struck through unless they have a style of their own.
    struck_columns: Vec<Range<usize>>,
    /// The cells of the last tag.
    at: Area,
    cell: Option<Cell>,
}

/// A cell whose end is still to come.
struct Cell {
    tag: BytesStart<'static>,
    /// What it shows, once it has a paragraph.
    shown: Option<String>,
    is_struck: bool,
}

impl Cell {
    fn text(&self) -> String {
        let (get, shown) = (|name| attribute(&self.tag, name), self.shown.as_deref());
        if attributes(&self.tag, "value-type").any(|kind| kind == "error") {
            return shown.filter(|it| is_error(it)).unwrap_or(FAILED_FORMULA).to_owned();
        }
        if let Some(number) = get("value").and_then(|it| it.parse().ok()) {
            return value::number(number, |_| self.shown.clone());
        }
        let time = get("time-value").map(|it| value::text(&Data::DurationIso(it), ""));
        let stored = || get("string-value").filter(|it| !it.is_empty() || shown.is_none());
        let text =
            time.or_else(|| get("date-value")).or_else(|| get("boolean-value")).or_else(stored);
        let unsaved = || get("formula").map(|_| UNSAVED_FORMULA.to_owned());
        text.or_else(|| self.shown.clone()).or_else(unsaved).unwrap_or_default()
    }
}

impl Walk {
    fn open(&mut self, name: &str, tag: &BytesStart) {
        let size = |name: &str| number(tag, name).unwrap_or(1);
        let is_marked =
            |name| attribute(tag, name).map(|style| self.marked_styles.contains(&style));
        let is_hidden =
            || matches!(attribute(tag, "visibility").as_deref(), Some("collapse" | "filter"));
        let columns = || self.at.columns.end..self.at.columns.end + size("number-columns-repeated");
        match (name, self.sheets.last_mut().map(|(_, sheet)| &mut sheet.layout), &mut self.cell) {
            ("style", ..) => self.style = attribute(tag, "name").unwrap_or_default(),
            ("text-properties" | "table-properties", ..) => {
                let strikes =
                    attribute(tag, "text-line-through-style").is_some_and(|it| it != "none");
                if strikes
                    || name == "table-properties"
                        && attribute(tag, "display").as_deref() == Some("false")
                {
                    self.marked_styles.insert(self.style.clone());
                }
            }
            ("table", ..) => {
                let visible = match is_marked("style-name") {
                    Some(true) => SheetVisible::Hidden,
                    _ => SheetVisible::Visible,
                };
                let name = attribute(tag, "name").unwrap_or_default();
                let mut sheet = Sheet::default();
                // All sheets are held at once, so they share the limit.
                sheet.bytes = self.sheets.last().map_or(0, |(_, last)| last.bytes);
                self.sheets
                    .push((calamine::Sheet { name, typ: SheetType::WorkSheet, visible }, sheet));
                (self.at, self.struck_columns) = Default::default();
            }
            ("table-column", Some(layout), _) => {
                layout.hidden_columns.extend(is_hidden().then(columns));
                self.struck_columns
                    .extend((is_marked("default-cell-style-name") == Some(true)).then(columns));
                self.at.columns = columns();
            }
            ("table-row", Some(layout), _) => {
                let rows = self.at.rows.end..self.at.rows.end + size("number-rows-repeated");
                layout.hidden_rows.extend(is_hidden().then(|| rows.clone()));
                self.at = Area { rows, columns: 0..0 };
            }
            ("table-cell" | "covered-table-cell", Some(layout), _) => {
                self.at.columns = columns();
                let (top, left) = (self.at.rows.start, self.at.columns.start);
                let (height, width) = (size("number-rows-spanned"), size("number-columns-spanned"));
                if height > 1 || width > 1 {
                    layout
                        .merged
                        .push(Area { rows: top..top + height, columns: left..left + width });
                }
                let by_column =
                    || self.struck_columns.iter().any(|columns| columns.contains(&left));
                let is_struck = is_marked("style-name").unwrap_or_else(by_column);
                self.cell = Some(Cell { tag: tag.to_owned(), shown: None, is_struck });
            }
            ("p" | "h", _, Some(cell)) => {
                cell.shown = Some(cell.shown.take().map_or(String::new(), |above| above + "\n"));
            }
            ("span", _, Some(cell)) => cell.is_struck |= is_marked("style-name") == Some(true),
            // A count of spaces is no reason to allocate.
            ("s", ..) => self.write(&" ".repeat(size("c").min(u8::MAX.into()))),
            ("tab", ..) => self.write("\t"),
            ("line-break", ..) => self.write("\n"),
            _ => {}
        }
    }

    fn write(&mut self, text: &str) {
        self.cell
            .iter_mut()
            .flat_map(|cell| &mut cell.shown)
            .for_each(|shown| shown.push_str(text));
    }

    fn close_cell(&mut self) -> Result<(), InputError> {
        let Some((cell, (_, sheet))) = self.cell.take().zip(self.sheets.last_mut()) else {
            return Ok(());
        };
        let text = cell.text();
        let is_zero = text == "0" && attribute(&cell.tag, "formula").is_some();
        for place in self.at.places() {
            // A blank cell may be repeated over the whole sheet.
            if !sheet.add(place, text.clone())? {
                break;
            }
            sheet.layout.struck.extend(cell.is_struck.then_some(place));
            sheet.layout.zeros.extend(is_zero.then_some(place));
        }
        Ok(())
    }
}

/// Whether `tag` holds what floats over a sheet or is kept beside it, and so is in no cell.
fn is_aside(tag: &BytesStart) -> bool {
    tag.name().as_ref().starts_with("draw:")
        || matches!(
            tag.local_name().as_ref(),
            "annotation" | "shapes" | "dde-links" | "tracked-changes"
        )
}

/// Each sheet in the part `content.xml`, not yet laid out.
pub(super) fn sheets(xml: impl BufRead) -> Result<Vec<(calamine::Sheet, Sheet)>, InputError> {
    let (mut reader, mut walk) = (Reader::from_reader(xml), Walk::default());
    let (mut buffer, mut in_paragraph) = (Vec::new(), false);
    reader.config_mut().expand_empty_elements = true;
    loop {
        match reader.read_event_into(&mut buffer).map_err(damaged)? {
            Event::Start(tag) if is_aside(&tag) => {
                reader.read_to_end_into(tag.name(), &mut Vec::new()).map_err(damaged)?;
            }
            Event::Start(tag) => {
                in_paragraph |= matches!(tag.local_name().as_ref(), "p" | "h");
                walk.open(tag.local_name().as_ref(), &tag);
            }
            Event::End(tag) => match tag.local_name().as_ref() {
                "p" | "h" => in_paragraph = false,
                "table-cell" | "covered-table-cell" => walk.close_cell()?,
                "spreadsheet" => return Ok(walk.sheets),
                _ => {}
            },
            Event::Text(text) if in_paragraph => walk.write(&text),
            Event::CData(text) if in_paragraph => walk.write(&text),
            Event::GeneralRef(name) if in_paragraph => {
                walk.write(&escape::unescape(&format!("&{};", &*name)).map_err(damaged)?);
            }
            Event::Eof => return Err(damaged("its sheets are missing or cut short")),
            _ => {}
        }
        buffer.clear();
    }
}
