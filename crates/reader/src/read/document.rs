//! From the bytes of a file to its trains, by way of the reader for its form.

use std::path::Path;

use itertools::Itertools;

use super::records::Records;
use super::{Context, Form, Preview, ReadOptions, Trains};
use super::{cell, decode, foreign, published, structured, text, workbook};
use crate::error::quoted;
use crate::{Consist, ErrorKind, InputError, Message, Setting, account};

/// The largest file of trains that [`read`] takes.
pub const MAX_FILE_BYTES: usize = 128 << 20;

/// What a file holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The trains in order of appearance. A fault in one does not lose the others. There is at
    /// least one, except in the inventory of an empty yard.
    pub trains: Vec<Result<Consist, InputError>>,
    /// What the user should know about how it was read.
    pub notes: Vec<String>,
    /// The same notes, with their settings typed.
    pub messages: Vec<Message>,
}

/// Reads the trains in `bytes`. `file` names them in messages, and its extension is a hint.
///
/// # Errors
/// If the file as a whole cannot be read without guessing.
pub fn read(file: &str, bytes: &[u8], options: &ReadOptions) -> Result<Document, InputError> {
    read_with_preview(file, bytes, options).0
}

/// As [`read`], with what the reader understood of the file. That is given after an error too, so
/// that a front end can show the table and ask.
///
/// ```
/// use tmp_reader::{ReadOptions, Setting, read_with_preview};
///
/// let (bytes, mut options) = (b"car;zone\n7;Ems\n8;Kiel\n", ReadOptions::default());
/// let (_, preview) = read_with_preview("wagons.csv", bytes, &options);
/// let choice = &preview.doubt.expect("no column is known as the destination").choices[1];
/// assert_eq!((choice.setting, choice.label.as_str()), (Setting::DestinationColumn, "zone"));
///
/// options.set(choice.setting, choice.value.as_deref())?;
/// let (document, preview) = read_with_preview("wagons.csv", bytes, &options);
/// assert!(document.is_ok() && preview.doubt.is_none());
/// # Ok::<(), tmp_reader::InputError>(())
/// ```
pub fn read_with_preview(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
) -> (Result<Document, InputError>, Preview) {
    let mut context = Context::new(options);
    let trains = read_any(file, bytes, &mut context).map_err(|error| error.in_file(file));
    let Context { notes, mut preview, .. } = context;
    let sheet = preview.sheet.clone();
    let named = |train: Result<Consist, InputError>| {
        let mut train = train.map_err(|error| error.in_file(file))?;
        train.found_in(file, sheet.clone());
        Ok(train)
    };
    let document = trains.map(|trains| {
        let notes = notes.into_iter().chain(odd_labels(&trains)).chain(counted_labels(&trains));
        let messages =
            account::notes(&preview.left_out).into_iter().chain(notes).unique().collect_vec();
        Document {
            trains: trains.into_iter().map(named).collect(),
            notes: messages.iter().map(Message::to_string).collect(),
            messages,
        }
    });
    preview.doubt = match &document {
        Ok(document) => {
            document.trains.iter().find_map(|train| preview.doubt_of(train.as_ref().err()?))
        }
        Err(error) => preview.doubt_of(error),
    };
    (document, preview)
}

/// A note on the first label of each kind that may be no name.
fn odd_labels(trains: &Trains) -> impl Iterator<Item = Message> {
    type Test = fn(&str) -> bool;
    const ODDITIES: [(Test, &str); 3] = [
        (cell::says_unknown, ", though it may mean that a car has none"),
        (|label| label.eq_ignore_ascii_case("same"), "; if it means \"as above\", write ditto"),
        (cell::is_rounded, ", though a spreadsheet seems to have rounded it"),
    ];
    ODDITIES.into_iter().filter_map(|(is_odd, remark)| {
        let label =
            trains.iter().flatten().flat_map(Consist::labels).find(|label| is_odd(label))?;
        Some(format!("{} is read as a destination{remark}", quoted(label)).into())
    })
}

/// A note if every label of the first train has a figure that may count its cars.
fn counted_labels(trains: &Trains) -> Option<Message> {
    let train = trains.iter().flatten().next()?;
    let label = train.labels().first()?;
    train.labels().iter().all(|label| cell::has_figure_beside_name(label)).then(|| {
        let advice = "if its figure counts cars, use a table with a count column";
        format!("{} is read as the name of a destination; {advice}", quoted(label)).into()
    })
}

fn read_any(file: &str, bytes: &[u8], context: &mut Context) -> Result<Trains, InputError> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(ErrorKind::Limit
            .error(format!("the file is larger than {} MiB, the limit", MAX_FILE_BYTES >> 20)));
    }
    foreign::refuse_bytes(bytes)?;
    if workbook::is_workbook(bytes) {
        return workbook::read(bytes, context);
    }
    if context.options.sheet.is_some() {
        context
            .notes
            .push(Message::from(Setting::Sheet).text(" does not apply: this is not a workbook"));
    }
    let is_for_another = context.options.is_shared && str::from_utf8(bytes).is_ok();
    let encoding = context.options.encoding.as_deref().filter(|_| !is_for_another);
    let (text, guess) = decode::decode_noting(bytes, encoding)?;
    context.notes.extend(guess);
    let extension =
        Path::new(file).extension().map(|extension| extension.to_string_lossy().to_lowercase());
    if context.options.form.is_none() {
        foreign::refuse_text(&text)?;
    }
    let train =
        match context.options.form.or_else(|| text::declared_form(&text, extension.as_deref())) {
            Some(Form::Toml) => structured::read_toml(&text, context)?,
            Some(Form::Json) => {
                let is_a_guess =
                    context.options.form.is_none() && extension.as_deref() != Some("json");
                return read_json(&text, is_a_guess, context);
            }
            Some(Form::Published) => published::read(&text, context)?,
            Some(form @ (Form::List | Form::Words | Form::Lines)) => {
                return text::read_list(&text, form, context);
            }
            Some(Form::Table) | None => return text::read(&text, context),
        };
    Ok(without_rows(train, context))
}

/// The `train` of a form that has no rows to skip.
fn without_rows(train: Consist, context: &mut Context) -> Trains {
    if !context.options.skip_rows.is_empty() {
        context.note(
            Message::from(Setting::SkipRows)
                .text(" does not apply: this is no table and no plain list"),
        );
    }
    vec![Ok(train)]
}

/// JSON is a train or a table. Text that only starts like JSON, as `is_a_guess` tells, may also be
/// a list in brackets.
fn read_json(text: &str, is_a_guess: bool, context: &mut Context) -> Result<Trains, InputError> {
    let error = match structured::read_json(text, context) {
        Ok(train) => return Ok(without_rows(train, context)),
        Err(error) => error,
    };
    if let Some(records) = Records::find(text) {
        return records.read(context);
    }
    let Some(error) = structured::json_syntax_error(text) else { return Err(error) };
    match is_a_guess.then(|| text::read_printed(text, context)).flatten() {
        Some(Err(fault)) if fault.kind() == ErrorKind::Syntax => Err(error),
        Some(outcome) => outcome,
        None => Err(error),
    }
}
