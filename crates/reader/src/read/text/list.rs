//! Plain lists of labels.

use std::borrow::Cow;

use rustc_hash::FxHashSet;

use super::items::{self, Item, Surroundings};
use crate::builder::{Builder, Entry, TYPED_LABELS};
use crate::error::quoted;
use crate::label::{is_blank, trim};
use crate::read::cell::is_number;
use crate::read::context::{cut_short, ditto_of_nothing, multiplied};
use crate::read::table::header::SAMPLE_ROWS;
use crate::read::{Context, Delimiter, Form, LeftOut, ReadOptions, Reason, Rows, account};
use crate::{Consist, ErrorKind, InputError, Message, Setting};

/// How many words are studied to see whether all are numbers.
const SAMPLE_WORDS: usize = 10_000;
/// How many `#` of one line are tried as the start of a comment.
const MOST_MARKS: usize = 16;

/// A list with its lines in place, and without its comments and the lines that the user skips.
pub(super) struct ListText {
    pub(super) text: String,
    /// The skipped lines, and the comments that may be labels since no space follows their `#`.
    pub(super) left_out: Vec<LeftOut>,
    /// Whether it stood in some notation, where `None` and `nan` are missing values.
    pub(super) is_printed: bool,
}

/// Where the comment of `line` starts. Within a line, a `#` must stand alone or follow numbers, so
/// that "Track #3" stays a label.
fn comment(line: &str) -> Option<usize> {
    let starts_comment = |&at: &usize| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let opens_a_word =
            before.ends_with(char::is_whitespace) && before.matches('"').count() % 2 == 0;
        let is_alone = after.chars().next().is_none_or(char::is_whitespace);
        is_blank(before) || opens_a_word && (is_alone || before.split_whitespace().all(is_number))
    };
    line.match_indices('#').map(|(at, _)| at).take(MOST_MARKS).find(starts_comment)
}

impl ListText {
    pub(super) fn new(text: &str, options: &ReadOptions) -> Self {
        if options.skip_rows.is_empty() && !text.contains('#') {
            return Self { text: text.to_owned(), left_out: Vec::new(), is_printed: false };
        }
        let (mut list_text, mut left_out) = (String::with_capacity(text.len()), Vec::new());
        for (number, line) in (1..).zip(text.split('\n')) {
            let end = comment(line).filter(|_| !options.keep_rows.contains(number));
            let (kept, comment) = line.split_at(end.unwrap_or(line.len()));
            let may_be_a_label = comment.chars().nth(1).is_some_and(|c| !c.is_whitespace());
            if options.skip_rows.contains(number) && !is_blank(line) {
                left_out.push(LeftOut::new(number, Reason::Skipped, line));
            } else if is_blank(kept) && may_be_a_label {
                left_out.push(LeftOut::new(number, Reason::Comment, line));
            } else {
                list_text.push_str(kept);
            }
            list_text.push('\n');
        }
        Self { text: list_text, left_out, is_printed: false }
    }
}

/// The character that splits the most lines of `text`, if any splits one.
pub(super) fn delimiter(text: &str) -> Option<Delimiter> {
    // Between numbers, a tab is just a space.
    if text
        .split_whitespace()
        .take(SAMPLE_WORDS)
        .all(|word| word.bytes().all(|byte| byte.is_ascii_digit()))
    {
        return None;
    }
    let split_rows = |delimiter| {
        let rows = Rows::new(text, delimiter).with_dittos(None).take(SAMPLE_ROWS).flatten();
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

/// The cars of a list so far.
struct List<'a> {
    builder: Builder,
    cars: usize,
    last: Option<Cow<'a, str>>,
    /// Labels that need no second look.
    plain: FxHashSet<Cow<'a, str>>,
    dittos: Vec<usize>,
    surroundings: Surroundings,
}

impl<'a> List<'a> {
    /// Takes a `cell` of `line`, which may be `alone` on it.
    fn take(
        &mut self,
        cell: Cow<'a, str>,
        line: usize,
        alone: bool,
        context: &mut Context,
    ) -> Result<(), InputError> {
        if is_blank(&cell) {
            return context.blank(line, "");
        }
        if self.plain.contains(&cell) {
            return self.push(cell, line);
        }
        let label = cell.trim();
        if context.is_ditto(label, line) {
            self.dittos.push(line);
            let last = self.last.take().ok_or_else(|| ditto_of_nothing(line))?;
            return self.push(last, line);
        }
        if context.options.keep_rows.contains(line) {
            return self.push(cell, line);
        }
        match items::classify(label, alone, self.cars, &self.surroundings) {
            None if self.plain.len() < TYPED_LABELS => _ = self.plain.insert(cell.clone()),
            None => {}
            Some(Item::Caution(other)) => context.note(account::caution(line, label, other)),
            Some(Item::LeftOut(reason)) => {
                context.leave_out(line, reason, label);
                return Ok(());
            }
            Some(Item::Placeholder) if !context.options.skip_blank => {
                context.note_placeholder(label);
            }
            Some(Item::Blank | Item::Placeholder) => return context.blank(line, label),
            Some(Item::Multiplied) => return Err(multiplied(line, label)),
            Some(Item::CutShort) => return Err(cut_short(line)),
            Some(Item::Doubt(other)) => return Err(context.ask(line, label, other)),
            Some(Item::Fragment(cause)) => {
                let cause = Message::from(format!(
                    "{} {cause}; write one plain list, or if it is a label say ",
                    quoted(label)
                ));
                return Err(ErrorKind::Ambiguous
                    .error(cause.setting_to(Setting::KeepRows, line))
                    .at(line));
            }
        }
        self.push(cell, line)
    }

    fn push(&mut self, cell: Cow<'a, str>, line: usize) -> Result<(), InputError> {
        let entry = Entry { line: Some(line), ..Entry::default() };
        self.builder.push(trim(&cell), entry).map_err(|error| error.at(line))?;
        (self.cars, self.last) = (self.cars + 1, Some(cell));
        Ok(())
    }
}

pub(super) fn read(
    list_text: ListText,
    form: Form,
    context: &mut Context,
) -> Result<Consist, InputError> {
    let delimiter = match form {
        Form::Lines => Delimiter::None,
        Form::Words => Delimiter::Spaces,
        _ => delimiter(&list_text.text).unwrap_or(Delimiter::Spaces),
    };
    context.preview.left_out = list_text.left_out;
    let mut list = List {
        builder: context.builder(),
        cars: 0,
        last: None,
        plain: FxHashSet::default(),
        dittos: Vec::new(),
        surroundings: Surroundings::new(&list_text.text, list_text.is_printed),
    };
    for row in Rows::new(&list_text.text, delimiter).with_dittos(None) {
        let row = row?;
        let extent = row.extent();
        for cell in row.cells.into_iter().take(extent) {
            list.take(cell, row.line, extent == 1, context)?;
        }
    }
    context.preview.left_out.sort_by_key(|row| row.line);
    context.note_dittos(&list.dittos);
    let mut consist = list.builder.finish(&mut context.notes)?;
    context.account_for(&mut consist, (form == Form::Lines).then_some("Read as one car a line."));
    Ok(consist)
}
