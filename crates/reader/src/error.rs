//! What is wrong with an input, and where.

use std::fmt;

use crate::{Message, Setting};

/// The kind of an [`InputError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The bytes are not text, or not a workbook.
    Encoding,
    /// The file breaks the rules of its form.
    Syntax,
    /// The file can be read in more than one way, or an option must say how.
    Ambiguous,
    /// A value is missing, repeated or out of place.
    Value,
    /// There are no cars.
    Empty,
    /// The input is past a stated limit.
    Limit,
    /// The yard rules cannot be met.
    Rules,
}

/// A fault in a file. It displays as the file, the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct InputError {
    kind: ErrorKind,
    /// The file, or the setting whose value is at fault.
    origin: Message,
    sheet: Option<String>,
    line: Option<usize>,
    /// Whether `line` counts JSON records.
    is_record: bool,
    train: Option<String>,
    cause: Message,
}

impl InputError {
    /// What kind of fault it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The line, the row or the JSON record, counting from 1, if the fault has one.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// The name of the train, if the fault is in one of several.
    pub fn train(&self) -> Option<&str> {
        self.train.as_deref()
    }

    /// The file, the place and the cause, for a front end that spells settings in its own way.
    pub fn message(&self) -> Message {
        let place = match (&self.sheet, self.line) {
            (Some(sheet), Some(row)) => format!(", sheet \"{sheet}\", row {row}"),
            (Some(sheet), None) => format!(", sheet \"{sheet}\""),
            (None, Some(record)) if self.is_record => format!(", record {record}"),
            (None, Some(line)) => format!(", line {line}"),
            (None, None) => String::new(),
        };
        let train = self.train.as_ref().map_or(String::new(), |train| format!(", train {train}"));
        self.origin.clone().text(format!("{place}{train}: ")).then(self.cause.clone()).printable()
    }

    /// The settings that its message names. For a doubt, these are the ones that settle it.
    pub fn settings(&self) -> Vec<Setting> {
        self.message().settings()
    }

    /// The same fault, as one in the value of `setting` and not in a file.
    #[must_use]
    pub fn in_setting(self, setting: Setting) -> Self {
        Self { origin: setting.into(), ..self }
    }

    #[doc(hidden)]
    pub fn at(self, line: usize) -> Self {
        Self { line: Some(line), ..self }
    }

    #[doc(hidden)]
    pub fn with_hint(self, hint: Message) -> Self {
        Self { cause: self.cause.then(hint), ..self }
    }

    #[doc(hidden)]
    pub fn in_file(self, file: &str) -> Self {
        Self { origin: file.into(), ..self }
    }

    pub(crate) fn in_sheet(self, sheet: &str) -> Self {
        Self { sheet: Some(sheet.to_owned()), ..self }
    }

    /// The header of records is their keys, and has no place.
    pub(crate) fn in_records(self) -> Self {
        Self { is_record: true, line: self.line.filter(|&record| record > 0), ..self }
    }

    #[doc(hidden)]
    pub fn in_train(self, train: Option<&str>) -> Self {
        Self { train: train.map(str::to_owned), ..self }
    }
}

impl ErrorKind {
    #[doc(hidden)]
    pub fn error(self, cause: impl Into<Message>) -> InputError {
        InputError {
            kind: self,
            origin: Message::default(),
            sheet: None,
            line: None,
            is_record: false,
            train: None,
            cause: cause.into(),
        }
    }
}

impl fmt::Display for InputError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message().fmt(f)
    }
}

/// The `message` of a parser of JSON or TOML, without Rust's names for types.
pub fn in_plain_words(message: &str) -> String {
    let Some((found, expected)) = message.rsplit_once(", expected ") else {
        return message.to_owned();
    };
    let is_out_of_range = found.starts_with("invalid value");
    let expected = match expected {
        "u32" if is_out_of_range => "a whole number from 0 to 4294967295",
        "usize" | "u32" | "u64" => "a whole number from 0 up",
        "f64" => "a number",
        "unit" => "null",
        "a tuple of size 2" => "a pair",
        "a sequence" => "a list",
        name if name.starts_with("struct ") || name.ends_with(" variant") => "an object",
        other => other,
    };
    let found = match found.strip_prefix("unknown variant ") {
        Some(name) => &format!("unknown kind {name}"),
        None if found == "invalid type: unit variant" => "invalid type: string",
        None => found,
    };
    format!("{found}, expected {expected}")
}

/// The error for a file in a `format` such as "a PDF".
pub(crate) fn not_read(format: &str) -> InputError {
    let cure = match format.ends_with("archive") {
        true => "unpack it, and give the list of cars that is in it",
        false => "bring the list of cars as a workbook, CSV or plain text",
    };
    ErrorKind::Encoding.error(format!("this is {format}, which is not read; {cure}"))
}

/// `text` trimmed, and cut short if it is long.
pub fn shortened(text: &str) -> String {
    const MOST_CHARACTERS: usize = 60;
    let text = text.trim();
    match text.char_indices().nth(MOST_CHARACTERS) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// `text` in quotes, cut short if it is long.
pub fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// The first of `items` with commas between, and the number of the others.
pub fn some_of(items: impl IntoIterator<Item = impl fmt::Display>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = itertools::join(items.by_ref().take(most), ", ");
    match items.count() {
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}

/// A number with its noun, as in "1 car" and "2 cars".
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
