//! The hidden rows of `.xls` and `.xlsb`, which the workbook library does not tell. The records are
//! those of Microsoft's [MS-XLS] and [MS-XLSB] specifications.

use std::io::{Cursor, Read};
use std::iter;
use std::ops::Range;

use encoding_rs::UTF_16LE;

use super::package::Package;
use super::{damaged, xml};
use crate::InputError;

const XLS_SHEET: usize = 0x0085;
const XLS_ROW: usize = 0x0208;
const XLS_END: usize = 0x000a;
/// The byte of a row's record, and the bit in it, that hide the row.
const XLS_HIDDEN: (usize, u8) = (12, 0x20);
const XLSB_SHEET: usize = 0x009c;
const XLSB_ROW: usize = 0x0000;
const XLSB_HIDDEN: (usize, u8) = (11, 0x10);

/// The little-endian number in the bytes `at` of `record`.
fn field(record: &[u8], at: Range<usize>) -> Option<usize> {
    Some(record.get(at)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
}

/// The row of `record` if it is hidden. Its number takes the first `width` bytes.
fn hidden_row(record: &[u8], width: usize, (byte, bit): (usize, u8)) -> Option<Range<usize>> {
    let row = field(record, 0..width)?;
    (record.get(byte)? & bit != 0).then_some(row..row + 1)
}

/// The kind and the bytes of each record up to the end of a part.
fn xls_records(mut stream: &[u8]) -> impl Iterator<Item = (usize, &[u8])> {
    iter::from_fn(move || {
        let (kind, size) = (field(stream, 0..2)?, field(stream, 2..4)?);
        stream = &stream[4..];
        Some((kind, stream.split_off(..size)?)).filter(|_| kind != XLS_END)
    })
}

/// `None` if the file is too irregular to tell. `sheet` counts all sheets from 0.
pub(super) fn xls_hidden_rows(bytes: &[u8], sheet: usize) -> Option<Vec<Range<usize>>> {
    let mut file = cfb::CompoundFile::open(Cursor::new(bytes)).ok()?;
    let name = ["Workbook", "Book"].into_iter().find(|name| file.is_stream(name))?;
    let mut stream = Vec::new();
    file.open_stream(name).ok()?.take(bytes.len() as u64).read_to_end(&mut stream).ok()?;
    let (_, entry) = xls_records(&stream).filter(|&(kind, _)| kind == XLS_SHEET).nth(sheet)?;
    let rows = xls_records(stream.get(field(entry, 0..4)?..)?).filter(|&(kind, _)| kind == XLS_ROW);
    Some(rows.filter_map(|(_, record)| hidden_row(record, 2, XLS_HIDDEN)).collect())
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

fn whole_part(package: &mut Package, name: &str) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    package.part(name)?.read_to_end(&mut bytes).map_err(damaged)?;
    Ok(bytes)
}

pub(super) fn xlsb_hidden_rows(
    package: &mut Package,
    sheet: &str,
) -> Result<Vec<Range<usize>>, InputError> {
    const MAIN: &str = "xl/workbook.bin";
    let id = xlsb_records(&whole_part(package, MAIN)?, XLSB_SHEET).find_map(|record| {
        // Its visibility and its number come first.
        let mut rest = record.get(8..)?;
        let (id, name) = (wide_string(&mut rest)?, wide_string(&mut rest)?);
        (name == sheet).then_some(id)
    });
    let part = xml::sheet_part(package, MAIN, id)?;
    let stream = whole_part(package, &part)?;
    Ok(xlsb_records(&stream, XLSB_ROW)
        .filter_map(|record| hidden_row(record, 4, XLSB_HIDDEN))
        .collect())
}
