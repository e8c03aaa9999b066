//! The layout of `.xls` and `.xlsb`, which the workbook library does not tell. The records are
//! those of Microsoft's [MS-XLS] and [MS-XLSB] specifications.

use std::collections::HashMap;
use std::io::{Cursor, Read};
use std::iter;
use std::ops::Range;
use std::rc::Rc;

use encoding_rs::UTF_16LE;

use super::package::Package;
use super::sheet::{Layout, Place};
use super::xml;
use crate::InputError;

const XLS_SHEET: usize = 0x0085;
const XLS_ROW: usize = 0x0208;
const XLS_COLUMNS: usize = 0x007d;
const XLS_FONT: usize = 0x0031;
const XLS_FORMAT: usize = 0x041e;
const XLS_STYLE: usize = 0x00e0;
/// Number, RK, LabelSst, Label and Formula: each starts with its row, its column and its style.
const XLS_CELLS: [usize; 5] = [0x0203, 0x027e, 0x00fd, 0x0204, 0x0006];
/// Several numbers side by side, with six bytes each.
const XLS_NUMBERS: usize = 0x00bd;
const XLS_END: usize = 0x000a;
const XLSB_SHEET: usize = 0x009c;
const XLSB_ROW: usize = 0x0000;
const XLSB_COLUMNS: usize = 0x003c;

/// A byte of a record, and a bit in it.
type Flag = (usize, u8);
const XLS_HIDDEN_ROW: Flag = (12, 0x20);
const XLS_HIDDEN_COLUMNS: Flag = (8, 0x01);
const XLS_STRUCK: Flag = (2, 0x08);
const XLSB_HIDDEN_ROW: Flag = (11, 0x10);
const XLSB_HIDDEN_COLUMNS: Flag = (16, 0x01);

/// The little-endian number in the bytes `at` of `record`.
fn field(record: &[u8], at: Range<usize>) -> Option<usize> {
    Some(record.get(at)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

fn is_set(record: &[u8], (byte, bit): Flag) -> bool {
    record.get(byte).is_some_and(|byte| byte & bit != 0)
}

/// The rows or columns of `record`, if its `flag` is set. It starts with the numbers of the first
/// and perhaps of the `last`, each `width` bytes wide.
fn hidden(record: &[u8], width: usize, last: usize, flag: Flag) -> Option<Range<usize>> {
    let (first, last) =
        (field(record, 0..width)?, field(record, last * width..(last + 1) * width)?);
    is_set(record, flag).then_some(first..last + 1)
}

/// The kind and the bytes of each record up to the end of a part.
fn xls_records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    iter::from_fn(move || {
        let (kind, size) = (field(stream, 0..2)?, field(stream, 2..4)?);
        stream = &stream[4..];
        Some((kind, stream.split_off(..size)?)).filter(|_| kind != XLS_END)
    })
}

/// The number and the code of a number format.
fn xls_format(record: &[u8]) -> Option<(usize, String)> {
    let code = match record.get(4..)?.split_first()? {
        (0, narrow) => narrow.iter().copied().map(char::from).collect(),
        (_, wide) => UTF_16LE.decode_without_bom_handling(wide).0.into_owned(),
    };
    // Only these can make a name of a number.
    (code.contains("00") || code.contains("##")).then_some((field(record, 0..2)?, code))
}

/// The layout of a sheet and the number formats of its cells; `None` if the file is too irregular
/// to tell. `sheet` counts all sheets from 0.
pub(super) fn xls_layout(bytes: &[u8], sheet: usize) -> Option<(Layout, HashMap<Place, Rc<str>>)> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    let mut stream = Vec::new();
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let all = |wanted| {
        xls_records(&stream).filter(move |&(kind, _)| kind == wanted).map(|(_, record)| record)
    };
    let codes: HashMap<_, Rc<str>> =
        all(XLS_FORMAT).filter_map(xls_format).map(|(id, code)| (id, code.into())).collect();
    let (fonts, styles): (Vec<_>, Vec<_>) = (all(XLS_FONT).collect(), all(XLS_STYLE).collect());

    let (mut layout, mut formats) = (Layout::default(), HashMap::new());
    for (kind, record) in xls_records(stream.get(field(all(XLS_SHEET).nth(sheet)?, 0..4)?..)?) {
        match kind {
            XLS_ROW => layout.hidden_rows.extend(hidden(record, 2, 0, XLS_HIDDEN_ROW)),
            XLS_COLUMNS => layout.hidden_columns.extend(hidden(record, 2, 1, XLS_HIDDEN_COLUMNS)),
            _ => {}
        }
        let cells = if kind == XLS_NUMBERS {
            record.len().saturating_sub(6) / 6
        } else {
            XLS_CELLS.contains(&kind).into()
        };
        for cell in 0..cells {
            let place = (field(record, 0..2)?, field(record, 2..4)? + cell);
            let Some(style) = styles.get(field(record, 4 + 6 * cell..6 + 6 * cell)?) else {
                continue;
            };
            // No font has the number 4.
            let font = field(style, 0..2).and_then(|font| fonts.get(font - usize::from(font > 4)));
            layout.struck.extend(font.filter(|font| is_set(font, XLS_STRUCK)).map(|_| place));
            formats.extend(codes.get(&field(style, 2..4)?).map(|code| (place, Rc::clone(code))));
        }
    }
    Some((layout, formats))
}

/// A number of up to four bytes with seven bits each.
fn varint(stream: &mut &[u8]) -> Option<usize> {
    let size = stream.iter().take(4).position(|byte| byte & 0x80 == 0)? + 1;
    Some(
        stream
            .split_off(..size)?
            .iter()
            .rev()
            .fold(0, |number, &byte| number << 7 | usize::from(byte & 0x7f)),
    )
}

fn xlsb_records(mut stream: &[u8], wanted: usize) -> impl Iterator<Item = &[u8]> {
    let records = iter::from_fn(move || {
        let (kind, size) = (varint(&mut stream)?, varint(&mut stream)?);
        Some((kind, stream.split_off(..size)?))
    });
    records.filter(move |&(kind, _)| kind == wanted).map(|(_, record)| record)
}

fn wide_string(rest: &mut &[u8]) -> Option<String> {
    let length = field(rest.split_off(..4)?, 0..4)?;
    Some(
        UTF_16LE
            .decode_without_bom_handling(rest.split_off(..length.checked_mul(2)?)?)
            .0
            .into_owned(),
    )
}

pub(super) const XLSB_MAIN: &str = "xl/workbook.bin";

pub(super) fn xlsb_layout(package: &mut Package, sheet: &str) -> Result<Layout, InputError> {
    let id = xlsb_records(&package.whole_part(XLSB_MAIN)?, XLSB_SHEET).find_map(|record| {
        // Its visibility and its number come first.
        let mut rest = record.get(8..)?;
        let (id, name) = (wide_string(&mut rest)?, wide_string(&mut rest)?);
        (name == sheet).then_some(id)
    });
    let part = xml::sheet_part(package, XLSB_MAIN, id)?;
    let stream = package.whole_part(&part)?;
    let all = |kind, last, flag| {
        xlsb_records(&stream, kind).filter_map(|record| hidden(record, 4, last, flag)).collect()
    };
    Ok(Layout {
        hidden_rows: all(XLSB_ROW, 0, XLSB_HIDDEN_ROW),
        hidden_columns: all(XLSB_COLUMNS, 1, XLSB_HIDDEN_COLUMNS),
        ..Layout::default()
    })
}
