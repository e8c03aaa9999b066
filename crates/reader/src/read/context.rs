//! What every reader shares: the options, and what the user is to be told.

use itertools::Itertools;

use super::{LeftOut, Preview, ReadOptions, Reason, cell};
use crate::account::{self, Account, name_rows};
use crate::builder::Builder;
use crate::error::quoted;
use crate::label::is_blank;
use crate::{Consist, ErrorKind, InputError, Message, Setting};

pub(super) type Trains = Vec<Result<Consist, InputError>>;

/// The options of a read, and the notes and the preview that it gathers.
pub(super) struct Context<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) notes: Vec<Message>,
    pub(super) preview: Preview,
    /// The words that look like dittos, and that the user has called names.
    names: Vec<String>,
}

impl<'a> Context<'a> {
    pub(super) fn new(options: &'a ReadOptions) -> Self {
        Self { options, notes: Vec::new(), preview: Preview::default(), names: Vec::new() }
    }

    pub(super) fn builder(&self) -> Builder {
        Builder::new(self.options.exact_labels)
    }

    pub(super) fn note(&mut self, note: impl Into<Message>) {
        let note = note.into();
        if self.notes.last() != Some(&note) {
            self.notes.push(note);
        }
    }

    /// Whether the trimmed `cell` on `line` repeats the one before. A word that is a name in one
    /// kept row is a name from there on.
    pub(super) fn is_ditto(&mut self, cell: &str, line: usize) -> bool {
        if !cell::is_ditto(cell) || self.names.iter().any(|name| name == cell) {
            return false;
        }
        let is_kept = self.options.keep_rows.contains(line);
        self.names.extend((is_kept && cell.contains(char::is_alphabetic)).then(|| cell.to_owned()));
        !is_kept
    }

    pub(super) fn note_dittos(&mut self, lines: &[usize]) {
        if let Some(first) = lines.first() {
            let rows = name_rows(lines.iter().copied().dedup().collect_vec().into_iter());
            let note = format!("a ditto in {rows} repeats the cell before; if it is a name, say ");
            self.note(Message::from(note).setting_to(Setting::KeepRows, first));
        }
    }

    pub(super) fn leave_out(&mut self, line: usize, reason: Reason, text: &str) {
        self.preview.left_out.push(LeftOut::new(line, reason, text));
    }

    /// Refuses or leaves out a car whose `label` is no destination.
    pub(super) fn blank(&mut self, line: usize, label: &str) -> Result<(), InputError> {
        if !self.options.skip_blank {
            return Err(no_destination(line, label));
        }
        self.leave_out(line, Reason::Blank, label);
        Ok(())
    }

    /// Notes that cars go to a `label` that only fills the gap, such as `?`.
    pub(super) fn note_placeholder(&mut self, label: &str) {
        let note = format!("{} is read as a destination; if it means none, ", quoted(label));
        self.note(Message::from(note).setting(Setting::SkipBlank).text(" leaves such cars out"));
    }

    /// The error for a row that may be a car, or may be `other`.
    pub(super) fn ask(&mut self, line: usize, text: &str, other: &str) -> InputError {
        self.preview.in_doubt.push(line);
        ErrorKind::Ambiguous.error(account::question(line, text, other)).at(line)
    }

    /// Records in a train that came from no table `how` it was read, and what was left out.
    pub(super) fn account_for(&self, consist: &mut Consist, how: Option<&str>) {
        let left_out = &self.preview.left_out;
        let sentences = how.map(str::to_owned).into_iter().chain(account::summary(left_out));
        consist.reading = sentences.reduce(|first, second| format!("{first} {second}"));
        consist.account = (!left_out.is_empty())
            .then(|| Account { left_out: left_out.clone(), ..Account::default() });
    }
}

/// The error for a `label` that is blank, or only fills the gap.
pub(super) fn no_destination(line: usize, label: &str) -> InputError {
    let what = if is_blank(label) { "blank".to_owned() } else { format!("only {}", quoted(label)) };
    let cause = format!("the destination is {what}; fill it in, or leave out such rows with ");
    let mut cause = Message::from(cause).setting(Setting::SkipBlank);
    if !is_blank(label) {
        cause = cause.text("; if it is a name, say ").setting_to(Setting::KeepRows, line);
    }
    ErrorKind::Value.error(cause).at(line)
}

pub(super) fn ditto_of_nothing(line: usize) -> InputError {
    let cause = Message::from("a ditto has no car before it to repeat; if it is a name, say ");
    ErrorKind::Value.error(cause.setting_to(Setting::KeepRows, line)).at(line)
}

/// The error for a `label` such as `Kiel x2`.
pub(super) fn multiplied(line: usize, label: &str) -> InputError {
    let cause = Message::from(format!(
        "{} may stand for several cars; write each car, or use a table with a count column; if it is a name, say ",
        quoted(label)
    ));
    ErrorKind::Ambiguous.error(cause.setting_to(Setting::KeepRows, line)).at(line)
}

/// The error for the dots that stand for cars which were not printed.
pub(super) fn cut_short(line: usize) -> InputError {
    let cause =
        "these dots seem to stand for cars that were not printed; print or save all of them";
    ErrorKind::Value.error(cause).at(line)
}
