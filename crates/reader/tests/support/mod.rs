//! Reading as the command line does, with the outcome as one line of text.

// Each test file uses a part of this.
#![allow(dead_code)]

use itertools::Itertools;
use tmp_reader::{Consist, Document, InputError, Preview, ReadOptions, Setting, read_with_preview};

pub(crate) type Given<'a> = &'a [(Setting, &'a str)];

pub(crate) fn open(
    bytes: impl AsRef<[u8]>,
    given: Given,
) -> (Result<Document, InputError>, Preview) {
    let mut options = ReadOptions::default();
    for &(setting, value) in given {
        options.set(setting, Some(value)).unwrap();
    }
    read_with_preview("-", bytes.as_ref(), &options)
}

pub(crate) fn labels(consist: &Consist) -> String {
    consist.train().iter().map(|(_, to)| consist.label(to)).join("|")
}

/// The trains with ` / ` between, then each row left out as ` -3:Total`; or else the first error.
pub(crate) fn outcome(bytes: impl AsRef<[u8]>, given: Given) -> Result<String, InputError> {
    let (document, preview) = open(bytes, given);
    let trains: Vec<_> = document?.trains.into_iter().try_collect()?;
    let left_out = preview.left_out.iter().map(|row| format!(" -{}:{:?}", row.line, row.reason));
    Ok(trains.iter().map(labels).join(" / ") + &left_out.collect::<String>())
}

/// Checks each text against its [`outcome`], or against `line 3: some words of the error`.
#[track_caller]
pub(crate) fn check_with(given: Given, cases: &[(impl AsRef<[u8]>, &str)]) {
    let mismatch = |(bytes, expected): &(_, &str)| {
        let found = outcome(bytes, given);
        let agrees =
            match (&found, expected.strip_prefix("line ").and_then(|it| it.split_once(": "))) {
                (Ok(found), _) => found == expected,
                (Err(error), Some((line, words))) => {
                    error.line().unwrap_or(0).to_string() == line
                        && error.to_string().contains(words)
                }
                (Err(_), None) => false,
            };
        let text = str::from_utf8(AsRef::as_ref(bytes)).unwrap_or("a workbook");
        let found = found.unwrap_or_else(|error| error.to_string());
        (!agrees).then(|| format!("{text:?}\n  expected {expected}\n  found    {found}"))
    };
    let mismatches = cases.iter().filter_map(mismatch).join("\n");
    assert!(mismatches.is_empty(), "\n{mismatches}");
}

#[track_caller]
pub(crate) fn check(cases: &[(impl AsRef<[u8]>, &str)]) {
    check_with(&[], cases);
}

/// Checks that the text is read without a note.
#[track_caller]
pub(crate) fn is_quiet(bytes: impl AsRef<[u8]>) {
    assert_eq!(open(bytes, &[]).0.unwrap().notes, [""; 0]);
}

/// The number of each car of the first train.
pub(crate) fn numbers(bytes: impl AsRef<[u8]>) -> String {
    let consist = open(bytes, &[]).0.unwrap().trains.remove(0).unwrap();
    consist.train().iter().map(|(car, _)| consist.car_number(car)).join("|")
}

/// Checks that the text is read, with a note that has `words` in it.
#[track_caller]
pub(crate) fn notes(bytes: impl AsRef<[u8]>, words: &str) {
    let notes = open(bytes, &[]).0.unwrap().notes;
    assert!(notes.iter().any(|note| note.contains(words)), "{notes:?}");
}
