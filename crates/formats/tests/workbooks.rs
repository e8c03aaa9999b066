//! Finding the train in a workbook, and refusing one that is too large.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook, Worksheet};
use tmp_formats::{Consist, ErrorKind, InputError, ReadOptions, read};

fn sheet<'a>(book: &'a mut Workbook, name: &str, rows: &[&[&str]]) -> &'a mut Worksheet {
    let rows = rows.iter().map(|row| row.iter().copied());
    book.add_worksheet().set_name(name).unwrap().write_row_matrix(2, 1, rows).unwrap()
}

fn open(book: &mut Workbook, sheet: Option<&str>) -> Result<Consist, InputError> {
    let mut options = ReadOptions::default();
    options.sheet = sheet.map(String::from);
    read("yard.xlsx", &book.save_to_buffer().unwrap(), &options)?.trains.remove(0)
}

#[test]
fn the_sheet_with_a_destination_column_is_found_and_cells_read_as_shown() {
    let mut book = Workbook::new();
    sheet(&mut book, "Notes", &[&["Written by", "the yard"], &["Tracks", "six"]]);
    sheet(&mut book, "Old", &[&["block"], &["x"]]).set_hidden(true);
    let cars =
        sheet(&mut book, "Cars", &[&["Inbound"], &["Car", "Block"], &["a", "007"], &["b"], &["c"]]);
    cars.write(5, 2, 7)
        .unwrap()
        .write_with_format(6, 2, 7, &Format::new().set_num_format("000"))
        .unwrap();
    cars.write(1_048_575, 16_383, "a stray cell").unwrap();
    let consist = open(&mut book, None).unwrap();
    assert_eq!(
        consist.train().iter().map(|(_, to)| consist.label(to)).collect::<Vec<_>>(),
        ["007", "7", "007"]
    );
}

#[test]
fn two_such_sheets_need_a_choice_and_faults_name_sheet_and_row() {
    let mut book = Workbook::new();
    sheet(&mut book, "Monday", &[&["block"], &["x"]]);
    sheet(&mut book, "Tuesday", &[&["car", "block"], &["1", "x"], &["2"]]);
    assert!(open(&mut book, None).unwrap_err().to_string().contains("\"Monday\", \"Tuesday\""));
    assert_eq!(open(&mut book, Some("monday")).unwrap().train().cars(), 1);
    assert!(
        open(&mut book, Some("2"))
            .unwrap_err()
            .to_string()
            .starts_with("yard.xlsx, sheet \"Tuesday\", row 5:")
    );
    assert!(open(&mut book, Some("3")).unwrap_err().to_string().contains("there is no sheet"));
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("xl/workbook.xml", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(b"<workbook/>").unwrap();
    let mut bytes = zip.finish().unwrap().into_inner();
    // The unpacked size in the central directory.
    let entry = bytes.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    bytes[entry + 24..entry + 28].copy_from_slice(&(1u32 << 30).to_le_bytes());
    assert_eq!(
        read("big.xlsx", &bytes, &ReadOptions::default()).unwrap_err().kind(),
        ErrorKind::Limit
    );
}

#[test]
fn a_damaged_workbook_is_refused_or_read_right() {
    let mut book = Workbook::new();
    sheet(&mut book, "Cars", &[&["block"], &["x"], &["y"]]);
    let whole = book.save_to_buffer().unwrap();
    for at in (4..whole.len()).step_by(37) {
        let mut flipped = whole.clone();
        flipped[at] ^= 0x55;
        for bytes in [&whole[..at], &flipped] {
            if let Ok(document) = read("cut.xlsx", bytes, &ReadOptions::default()) {
                assert_eq!(document.trains[0].as_ref().unwrap().train().cars(), 2);
            }
        }
    }
}
