//! Plain lists of labels.

use super::cell::is_number;
use super::{Context, Delimiter, Form, Rows};
use crate::error::counted;
use crate::label::is_blank;
use crate::{Consist, InputError};

/// `text` with its lines in place and its comments cut, and the number of lines that were taken
/// for comments though no space follows their `#`.
///
/// Within a line, a `#` must stand alone or follow numbers, so that "Track #3" stays a label.
pub(super) fn without_comments(text: &str) -> (String, usize) {
    let (mut bare, mut doubtful) = (String::with_capacity(text.len()), 0);
    for line in text.split('\n') {
        let starts_comment = |&at: &usize| {
            let (before, after) = (&line[..at], &line[at + 1..]);
            let is_alone = after.chars().next().is_none_or(char::is_whitespace);
            doubtful += usize::from(is_blank(before) && !is_alone);
            is_blank(before)
                || before.ends_with(char::is_whitespace)
                    && before.matches('"').count() % 2 == 0
                    && (is_alone || before.split_whitespace().all(is_number))
        };
        let mut marks = line.match_indices('#').map(|(at, _)| at).take(16);
        bare.push_str(&line[..marks.find(starts_comment).unwrap_or(line.len())]);
        bare.push('\n');
    }
    (bare, doubtful)
}

/// The character that splits the most lines of `text`, if any splits one.
pub(super) fn delimiter(text: &str) -> Option<Delimiter> {
    // Between numbers, a tab is just a space.
    if text
        .split_whitespace()
        .take(10_000)
        .all(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return None;
    }
    let split_rows = |delimiter| {
        let rows = Rows::new(text, delimiter).take(super::table::header::SAMPLE_ROWS).flatten();
        rows.filter(|row| {
            row.extent() > 1 || row.cells.len() > 1 && delimiter != Delimiter::Byte(b'\t')
        })
        .count()
    };
    let counts =
        Delimiter::BYTES.into_iter().rev().map(|delimiter| (split_rows(delimiter), delimiter));
    counts
        .filter(|&(rows, _)| rows > 0)
        .max_by_key(|&(rows, _)| rows)
        .map(|(_, delimiter)| delimiter)
}

pub(super) fn read(text: &str, form: Form, context: &mut Context) -> Result<Consist, InputError> {
    let (text, doubtful) = without_comments(text);
    if doubtful > 0 {
        let lines = counted(doubtful, "line");
        context.notes.push(
            format!("left out {lines} starting with #; put a label that starts so in quotes")
                .into(),
        );
    }
    let delimiter = match form {
        Form::Lines => Delimiter::None,
        Form::Words => Delimiter::Spaces,
        _ => delimiter(&text).unwrap_or(Delimiter::Spaces),
    };
    let mut builder = context.builder();
    for row in Rows::new(&text, delimiter) {
        let row = row?;
        for cell in &row.cells[..row.extent()] {
            if is_blank(cell) {
                context.blank(row.line, "")?;
            } else {
                builder.push(cell.trim(), None, None).map_err(|error| error.at(row.line))?;
            }
        }
    }
    let mut consist = builder.finish(&mut context.notes)?;
    context.account_for(&mut consist, (form == Form::Lines).then_some("Read as one car a line."));
    Ok(consist)
}
