//! Finding the train in a workbook, seeing a sheet as its user does, and refusing what is too large.

mod support;

use std::io::{Cursor, Read, Write};

use rust_xlsxwriter::{ExcelDateTime, Format, Formula, Workbook, Worksheet};
use support::{check, check_with, notes, numbers};
use tmp_reader::{Consist, ErrorKind, InputError, ReadOptions, Setting, read};
use zip::write::SimpleFileOptions;

const XLS: &[u8] = include_bytes!("../../../fixtures/workbooks/untidy.xls");
const ODS: &[u8] = include_bytes!("../../../fixtures/workbooks/untidy.ods");
const XLSB: &[u8] = include_bytes!("../../../fixtures/workbooks/untidy.xlsb");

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

/// An `.xlsx` with `rows` from cell B3 on, as `edit` leaves it.
fn xlsx(rows: &[&[&str]], edit: impl FnOnce(&mut Worksheet)) -> Vec<u8> {
    let mut book = Workbook::new();
    edit(sheet(&mut book, "Cars", rows));
    book.save_to_buffer().unwrap()
}

/// The same, with each cell from (top, left) to (bottom, right) merged around a text.
fn merged(rows: &[&[&str]], areas: &[([u16; 4], &str)]) -> Vec<u8> {
    xlsx(rows, |sheet| {
        for &([top, left, bottom, right], text) in areas {
            sheet
                .merge_range(top.into(), left, bottom.into(), right, text, &Format::new())
                .unwrap();
        }
    })
}

fn train_names(bytes: &[u8], sheet: &str) -> Vec<String> {
    let trains = support::open(bytes, &[(Setting::Sheet, sheet)]).0.unwrap().trains;
    trains.into_iter().map(|train| train.unwrap().name().unwrap().to_owned()).collect()
}

#[test]
fn every_kind_of_workbook_shows_its_layout_and_its_faults() {
    for bytes in [XLS, ODS, XLSB] {
        let sheet = |name| (Setting::Sheet, name);
        check_with(&[sheet("Merged")], &[(bytes, "Ems|Ems|Gera -5:Remark")]);
        check_with(&[sheet("Hidden")], &[(bytes, "line 3: --hidden-rows keep")]);
        check_with(&[sheet("Hidden"), (Setting::HiddenRows, "keep")], &[(bytes, "Ems|Gera|Jena")]);
        check_with(
            &[sheet("Hidden"), (Setting::HiddenRows, "skip")],
            &[(bytes, "Ems|Jena -3:Hidden")],
        );
        check_with(&[sheet("Error")], &[(bytes, "line 2: the train is the spreadsheet error")]);
        assert_eq!(train_names(bytes, "Times"), ["06:30", "14:05"]);
    }
    let unsaved = "line 3: formula with no saved value";
    check_with(&[(Setting::Sheet, "Unsaved")], &[(XLS, unsaved), (ODS, unsaved)]);
}

#[test]
fn a_preview_offers_the_sheets() {
    let doubt = support::open(ODS, &[]).1.doubt.unwrap();
    let menu: Vec<_> = doubt.choices.iter().map(|choice| &*choice.label).collect();
    assert_eq!(doubt.settings, [Setting::Sheet]);
    assert_eq!(menu, ["Merged", "Hidden", "Error", "Times", "Unsaved"]);
}

#[test]
fn a_merged_cell_holds_for_all_its_rows() {
    let cars: &[&[&str]] =
        &[&["Train", "Car", "Block"], &["", "A1"], &["", "A2"], &["8", "A3", "Jena"]];
    let tiers: &[&[&str]] = &[&[], &["", "From", "Destination"], &["2", "Jena", "Ems"]];
    let cut: &[&[&str]] = &[&["Block", "Count"], &["Ems"], &["Ems"]];
    check(&[
        (merged(cars, &[([3, 1, 4, 1], "7"), ([3, 3, 4, 3], "Ems")]), "Ems|Ems / Jena"),
        (merged(tiers, &[([2, 1, 3, 1], "Count"), ([2, 2, 2, 3], "Route")]), "Ems|Ems -3:Header"),
        (merged(&[&["Block"]], &[([3, 1, 4, 1], "Ems")]), "Ems|Ems"),
        (merged(cut, &[([3, 2, 4, 2], "2")]), "line 5: may repeat the size of a cut"),
    ]);
}

#[test]
fn continuation() {
    let rows: &[&[&str]] = &[&["Car", "Block", "Load"], &["", "", "coal"], &["", "", "sand"]];
    check(&[(merged(rows, &[([3, 1, 4, 1], "A1"), ([3, 2, 4, 2], "Ems")]), "Ems -5:Continuation")]);
}

#[test]
fn merged_remark() {
    let rows: &[&[&str]] = &[&["Block", "Car"], &["Ems", "A1"], &["Gera", "A2"]];
    check(&[
        (merged(rows, &[([5, 1, 5, 2], "Mind the open door")]), "Ems|Gera -6:Remark"),
        (merged(rows, &[([5, 1, 6, 2], "Mind the open door")]), "Ems|Gera -6:Remark -7:Remark"),
        (merged(rows, &[([5, 1, 5, 2], "Jena")]), "line 6: may be a car or a heading"),
    ]);
}

#[test]
fn a_hidden_car_is_asked_about_and_a_hidden_total_is_not() {
    let rows: &[&[&str]] = &[&["Car", "Block"], &["A1", "Ems"], &["A2", "Gera"], &["Total", "2"]];
    let hiding = |row| xlsx(rows, |sheet| _ = sheet.set_row_hidden(row).unwrap());
    check(&[(hiding(4), "line 5: hidden or filtered"), (hiding(5), "Ems|Gera -6:Total")]);
}

#[test]
fn a_formula_counts_only_if_it_was_worked_out() {
    let with = |formula: Formula| {
        xlsx(&[&["Block"], &["Ems"]], |sheet| _ = sheet.write(4, 1, formula).unwrap())
    };
    check(&[
        (with(Formula::new("B4").set_result("Ems")), "Ems|Ems"),
        (with(Formula::new("B4")), "line 5: no saved value"),
        (with(Formula::new("1/0").set_result("#DIV/0!")), "line 5: spreadsheet error"),
    ]);
}

#[test]
fn a_time_of_day_has_no_date() {
    let (time, format) =
        (ExcelDateTime::from_hms(6, 30, 0).unwrap(), Format::new().set_num_format("hh:mm"));
    let bytes = xlsx(&[&["Block", "Train"], &["Ems"]], |sheet| {
        _ = sheet.write_with_format(3, 2, &time, &format).unwrap()
    });
    assert_eq!(train_names(&bytes, "Cars"), ["06:30"]);
}

/// An archive whose one part is as many mebibytes of spaces.
fn spaces(mebibytes: usize) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("spaces", SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![b' '; mebibytes << 20]).unwrap();
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_workbook_that_unpacks_past_the_limit_is_refused() {
    let mut filler = zip::ZipArchive::new(Cursor::new(spaces(1))).unwrap();
    let mut padded = |mebibytes: usize| {
        let book = Cursor::new(xlsx(&[&["Block"], &["Ems"]], |_| {}));
        let mut zip = zip::ZipWriter::new_append(book).unwrap();
        for part in 0..mebibytes {
            zip.raw_copy_file_rename(filler.by_index_raw(0).unwrap(), format!("xl/media/{part}"))
                .unwrap();
        }
        zip.finish().unwrap().into_inner()
    };
    check(&[(padded(2), "Ems"), (padded(512), "line 0: unpacks to more than 512 MiB")]);
    assert_eq!(support::outcome(padded(512), &[]).unwrap_err().kind(), ErrorKind::Limit);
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

#[test]
fn no_damage_to_the_other_kinds_is_a_panic() {
    for whole in [XLS, ODS, XLSB] {
        for at in (8..whole.len()).step_by(53) {
            let mut flipped = whole.to_vec();
            flipped[at] ^= 0x55;
            let error = support::outcome(&flipped, &[(Setting::Sheet, "Error")]).err();
            assert!(error.is_none_or(|error| error.to_string().starts_with('-')));
        }
    }
}

#[test]
fn a_train_along_one_row_is_refused() {
    let row = |cells: [&str; 3]| {
        let mut book = Workbook::new();
        book.add_worksheet().write_row(0, 0, cells).unwrap();
        (book.save_to_buffer().unwrap(), "line 1: run across")
    };
    check(&[row(["Ems", "Gera", "Ems"]), row(["1", "2", "1"])]);
}

/// One sheet as LibreOffice saved it. Its positions are hidden, its car numbers have a format, its
/// third car is struck through, and it has a text box, a comment and two links to empty cells.
const SHOWN: [&[u8]; 3] = [
    include_bytes!("../../../fixtures/workbooks/shown.xlsx"),
    include_bytes!("../../../fixtures/workbooks/shown.xls"),
    include_bytes!("../../../fixtures/workbooks/shown.ods"),
];

#[test]
fn a_sheet_reads_as_it_is_shown() {
    for bytes in SHOWN {
        check(&[(bytes, "Gera|Ems & Hof|Jena -5:Unused -6:Unused")]);
        assert_eq!(numbers(bytes), "01 80 0000 002-2|21 81 2471 217-3|000042");
        notes(bytes, "column 3 \"Position\" is hidden");
        notes(bytes, "struck through: row 4");
    }
}

#[test]
fn a_count_is_what_the_sheet_shows() {
    let sum = 0.1 + 0.2 + 2.699_999_999_999_999_5;
    let bytes = xlsx(&[&["Block", "Count"], &["Ems"]], |sheet| _ = sheet.write(3, 2, sum).unwrap());
    check(&[(bytes, "Ems|Ems|Ems")]);
}

#[test]
fn sheets_that_differ_only_in_spacing_can_each_be_picked() {
    let mut book = Workbook::new();
    sheet(&mut book, "Day 1", &[&["block"], &["x"]]);
    sheet(&mut book, "Day1 ", &[&["block"], &["x"], &["y"]]);
    assert_eq!(open(&mut book, Some("Day 1")).unwrap().train().cars(), 1);
    assert_eq!(open(&mut book, Some("Day1 ")).unwrap().train().cars(), 2);
    assert!(open(&mut book, Some("day1")).unwrap_err().to_string().contains("several sheets"));
}

fn archive(parts: impl IntoIterator<Item = (String, String)>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        zip.start_file(name, SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// `bytes` with `old` replaced in each of its parts that is text.
fn edited(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    archive((0..zip.len()).filter_map(|index| {
        let (mut part, mut text) = (zip.by_index(index).unwrap(), String::new());
        part.read_to_string(&mut text).ok()?;
        Some((String::from_utf8_lossy(part.name_raw()).into_owned(), text.replace(old, new)))
    }))
}

#[test]
fn faults_that_spreadsheets_overlook_are_no_damage() {
    let whole = xlsx(&[&["Block"], &["Ems"]], |_| {});
    let module = r#"<sheet name="Module" sheetId="9" state="veryHidden" r:id=""/></sheets>"#;
    let mut retimed = whole.clone();
    // The time in the first part's own record.
    retimed[10] ^= 1;
    check(&[(edited(&whole, "</sheets>", module), "Ems"), (retimed, "Ems")]);
}

#[test]
fn the_cells_of_an_ods_may_be_far_apart_or_show_an_error() {
    let with = |rows: &str| {
        let cars = "<table-row><table-cell><p>Block</p></table-cell></table-row>\
                    <table-row><table-cell><p>Ems</p></table-cell></table-row>";
        let xml = format!("<spreadsheet><table name='S'>{cars}{rows}</table></spreadsheet>");
        archive([("content.xml".to_owned(), xml)])
    };
    let gap = "<table-row number-rows-repeated='1000000'><table-cell number-columns-repeated='16384'/></table-row>";
    let row = |cell: &str| format!("<table-row>{cell}</table-row>");
    let far = row("<table-cell number-columns-repeated='900'/><table-cell><p>x</p></table-cell>");
    let error = row("<table-cell formula='of:=NA()' string-value=''><p>#N/A</p></table-cell>");
    check(&[
        (with(&(gap.to_owned() + &far)), "line 1000003: blank"),
        (with(&error), "line 3: #N/A"),
    ]);
}

#[test]
fn other_archives_are_named() {
    let with = |name: &str| archive([(name.to_owned(), "Ems".to_owned())]);
    check(&[
        (with("word/document.xml"), "line 0: a Word document"),
        (with("cars.csv"), "line 0: unpack it"),
    ]);
}
