//! The rows below a table's header: each becomes a car, is left out, or stops the read.

use std::sync::Arc;

use itertools::Itertools;

use super::columns::Columns;
use super::counts::{self, Fit};
use super::dates::{Calendar, Change};
use super::evidence::Table;
use super::header::Header;
use super::profile::is_void;
use super::review::Review;
use super::rules::classify;
use super::source::Source;
use super::trains::{CarRow, Draft, Drafts, Scale, counts_are_repeated, train_name};
use super::verdict::Verdict;
use crate::account::{self, Account, Heading, name_rows};
use crate::error::quoted;
use crate::label::{is_blank, tidy};
use crate::read::cell::{is_multiplied, is_placeholder};
use crate::read::context::{cut_short, ditto_of_nothing, multiplied, no_destination};
use crate::read::rows::MISQUOTED;
use crate::read::vocabulary::qualifier;
use crate::read::{Context, HiddenRows, Preview, PreviewRow, Reason, Role, Row, Trains};
use crate::{ErrorKind, InputError, Message, Setting};

pub(super) struct Body<'a, 'b> {
    header: &'b Header,
    source: &'b Source<'b>,
    columns: Columns,
    destination: usize,
    table: Table<'b>,
    /// The dates to watch, unless the user has said what to do with them.
    calendar: Option<Calendar>,
    drafts: Drafts<'a>,
    review: Review<'a>,
    /// The rows of the train that the preview is to show.
    shown: Vec<PreviewRow>,
    /// The row that a ditto mark repeats.
    above: Option<Row<'a>>,
    dittos: Vec<usize>,
    scale: Scale,
    /// For each row left out after the first car: the train that it names, and that of the car above.
    owners: Vec<(String, usize)>,
}

impl<'a, 'b> Body<'a, 'b> {
    pub(super) fn new(
        header: &'b Header,
        source: &'b Source,
        table: Table<'b>,
        calendar: Option<Calendar>,
    ) -> Self {
        Self {
            header,
            source,
            columns: table.columns.clone(),
            destination: table.profile.destination,
            table,
            calendar,
            drafts: Drafts::default(),
            review: Review::default(),
            shown: Vec::new(),
            above: None,
            dittos: Vec::new(),
            scale: Scale::default(),
            owners: Vec::new(),
        }
    }

    /// Takes `row`, which `next` follows. An error is one for the whole file.
    pub(super) fn take(
        &mut self,
        mut row: Row<'a>,
        next: Option<&Row>,
        context: &mut Context,
    ) -> Result<(), InputError> {
        let options = context.options;
        let is_kept = options.keep_rows.contains(row.line);
        self.resolve_dittos(&mut row, context);
        if let Some(wanted) = &options.preview_train
            && self.shown.len() < Preview::MOST_ROWS
            && train_name(&row, &self.columns).is_ok_and(|name| tidy(&name) == *wanted)
        {
            self.shown.push(PreviewRow::new(&row, self.header.names.len()));
        }
        let verdict = if options.skip_rows.contains(row.line) {
            Verdict::LeftOut(Reason::Skipped)
        } else if is_kept {
            self.table.accept(row.trimmed(self.destination));
            Verdict::Car
        } else if row.is_hidden() && options.hidden_rows == Some(HiddenRows::Skip) {
            Verdict::LeftOut(Reason::Hidden)
        } else if matches!(self.source, Source::Records) {
            Verdict::Car
        } else {
            classify(&mut self.table, &row, next)
        };
        match verdict {
            Verdict::Car => self.take_car(&row, is_kept, context)?,
            Verdict::Caution(other) => {
                context.note(account::caution(row.line, row.cell(self.destination), other));
                self.take_car(&row, is_kept, context)?;
            }
            Verdict::LeftOut(reason) => self.leave_out(&row, reason, context),
            Verdict::Doubt(other) => {
                let question = context.ask(row.line, &row.text(), other);
                self.refuse(&row, question)?;
            }
            Verdict::CutShort => return Err(cut_short(row.line)),
            Verdict::AnotherTrain | Verdict::AnotherTable => {
                return Err(another_table(&row, verdict));
            }
        }
        // A mark below a hidden or skipped car repeats that car's cell.
        let may_be_a_car = match verdict {
            Verdict::LeftOut(Reason::Skipped) => {
                !self.table.profile.cars_fill_more || row.filled().count() > 1
            }
            Verdict::LeftOut(reason) => reason == Reason::Hidden,
            _ => true,
        };
        if may_be_a_car {
            self.above = Some(row);
        }
        Ok(())
    }

    fn resolve_dittos(&mut self, row: &mut Row<'a>, context: &mut Context) {
        let used =
            self.columns.used().filter(|(role, _)| !matches!(role, Role::Car | Role::Position));
        let used = used.chain(self.columns.rivals.iter().copied()).map(|(_, column)| column);
        for column in used.chain(self.columns.initials).chain(self.calendar.map(|it| it.date)) {
            if context.is_ditto(row.trimmed(column), row.line)
                && let Some(above) = &self.above
            {
                row.cells[column] = above.cells.get(column).cloned().unwrap_or_default();
                self.dittos.push(row.line);
            }
        }
    }

    fn leave_out(&mut self, row: &Row, reason: Reason, context: &mut Context) {
        context.leave_out(row.line, reason, &row.text());
        if !self.drafts.trains.is_empty() {
            let named = train_name(row, &self.columns).unwrap_or_default();
            self.owners.push((named.into_owned(), self.drafts.current));
        }
    }

    /// Gives `error` to the train of a row whose cells cannot be trusted. If that names no train
    /// that has begun, it may be anyone's.
    fn refuse(&mut self, row: &Row, error: InputError) -> Result<(), InputError> {
        let name = train_name(row, &self.columns).unwrap_or_default();
        if self.drafts.find(&name).is_none() {
            return Err(error.at(row.line));
        }
        self.drafts.turn_to(&name, row.line);
        self.drafts.add(row.line, Err(error))
    }

    fn take_car(
        &mut self,
        row: &Row<'a>,
        is_kept: bool,
        context: &mut Context,
    ) -> Result<(), InputError> {
        if row.is_hidden() && !is_kept && context.options.hidden_rows.is_none() {
            return Err(hidden(row));
        }
        if let Some(column) = self.guessed_count(context).filter(|&column| row.inherits(column)) {
            return Err(counts::repeated(self.header, column).at(row.line));
        }
        let misfit = self.source.misfit(row, self.header);
        // Where cells have shifted, only a train in the first column is still in its place.
        if let Some(error) = misfit.as_ref().filter(|_| self.columns.get(Role::Train) != Some(0)) {
            return self.refuse(row, error.clone());
        }
        self.review.add(row, &self.columns);
        let label = row.trimmed(self.destination);
        let fills_the_gap = !is_kept && is_placeholder(label);
        let is_a_link = !is_kept && !self.table.profile.labels_are_numbers && row.marks.is_some();
        let has_no_label = is_blank(label)
            || is_a_link && is_void(row, &self.columns, self.destination)
            || fills_the_gap && (context.options.skip_blank || !self.table.is_plainly_a_car(row));
        if fills_the_gap && !has_no_label {
            context.note_placeholder(label);
        }
        if has_no_label && misfit.is_none() && context.options.skip_blank {
            self.leave_out(row, Reason::Blank, context);
            return Ok(());
        }
        let name = train_name(row, &self.columns)?;
        let is_first = self.above.is_none();
        let cut = match misfit {
            Some(error) => Err(error),
            None if has_no_label => Err(no_destination(row.line, label)),
            None if is_first
                && [label, &name].iter().any(|cell| context.is_ditto(cell, row.line)) =>
            {
                Err(ditto_of_nothing(row.line))
            }
            None if !is_kept && is_multiplied(label) => Err(multiplied(row.line, label)),
            None => self
                .check_quotes(row, context)
                .and_then(|()| CarRow::new(row, &self.columns, self.destination, &mut self.scale)),
        };
        self.table.count(row, cut.as_ref().map_or(1, |cut| cut.count));
        let train = self.drafts.turn_to(&name, row.line);
        let day = self
            .calendar
            .map_or(Ok(()), |calendar| check_day(calendar, train, row, self.header, context));
        self.drafts.add(row.line, day.and(cut))
    }

    /// Two stray quotes make one cell of all the rows between them.
    fn check_quotes(&self, row: &Row, context: &mut Context) -> Result<(), InputError> {
        if matches!(self.source, Source::Sheet(_) | Source::Records) {
            return Ok(());
        }
        let is_garbled =
            |(role, column)| role != Role::Note && row.is_marked(column, |it| &it.misquoted);
        if self.columns.used().any(is_garbled) {
            return Err(ErrorKind::Syntax.error(MISQUOTED));
        }
        let is_like_a_row = |line: &str| {
            line.matches([',', ';', '\t']).count() + 1 >= self.header.names.len().max(2)
        };
        let holds_rows = |cell: &str| {
            cell.as_bytes().contains(&b'\n') && cell.lines().skip(1).any(is_like_a_row)
        };
        let Some(column) = row.cells.iter().position(|cell| holds_rows(cell)) else {
            return Ok(());
        };
        let cause =
            format!("a quoted cell of row {} runs over lines that look like rows", row.line);
        if column == self.destination && !context.options.keep_rows.contains(row.line) {
            let hint = Message::from(cause).text("; mend its quotes, or if it is one car say ");
            return Err(ErrorKind::Syntax.error(hint.setting_to(Setting::KeepRows, row.line)));
        }
        context.note(cause);
        Ok(())
    }

    /// The column of counts, unless the user named it.
    fn guessed_count(&self, context: &Context) -> Option<usize> {
        self.columns.get(Role::Count).filter(|_| context.options.count_column.is_none())
    }

    /// Stops or notes where the column that was taken for the count may count something else.
    fn check_counts(&self, context: &mut Context) -> Result<(), InputError> {
        let Some(column) = self.guessed_count(context) else { return Ok(()) };
        let trains = || self.drafts.trains.iter().filter_map(|train| train.cuts.as_deref().ok());
        let Some(first) = trains().flatten().find(|cut| cut.count > 1) else { return Ok(()) };
        let (named, has_numbers) =
            (self.header.describe(column), self.columns.get(Role::Car).is_some());
        let name = &self.header.names[column];
        let repeats = counts_are_repeated(trains());
        if repeats == Fit::Yes && has_numbers {
            return Err(counts::repeated(self.header, column).at(first.line));
        }
        if repeats != Fit::No || has_numbers && counts::is_bare(name) && qualifier(name).is_none() {
            context.note(
                Message::from(format!(
                    "column {named} makes row {} a cut of {} cars; ",
                    first.line, first.count
                ))
                .text("if each row is one car, say ")
                .setting_to(Setting::CountColumn, "none"),
            );
        }
        Ok(())
    }

    fn check_names(&mut self) -> Result<(), InputError> {
        match self.drafts.trains.iter().find(|train| train.name.is_none()) {
            Some(unnamed) if self.drafts.trains.len() > 1 => {
                let cause = Message::from(
                    "the train is blank; give it in every row, or read one train with ",
                )
                .setting_to(Setting::TrainColumn, "none");
                return Err(ErrorKind::Value.error(cause).at(unnamed.line));
            }
            Some(_) => self.columns.forget(Role::Train),
            None if self.drafts.trains.is_empty() && self.columns.get(Role::Track).is_none() => {
                return Err(ErrorKind::Empty
                    .error("the table has a header and no cars")
                    .at(self.header.line));
            }
            None => {}
        }
        Ok(())
    }

    /// For each train, the columns and the rows left out above all cars or among its own.
    fn accounts(&self, context: &Context) -> Vec<Account> {
        let rows = &context.preview.left_out;
        let (above, among) = rows.split_at(rows.len() - self.owners.len());
        let heading = Arc::new(Heading {
            sheet: context.preview.sheet.clone(),
            columns: self.columns.record(self.header),
            left_out: above.to_vec(),
        });
        let mut accounts =
            vec![Account { heading, left_out: Vec::new() }; self.drafts.trains.len()];
        for (row, (named, current)) in among.iter().zip(&self.owners) {
            accounts[self.drafts.find(named).unwrap_or(*current)].left_out.push(row.clone());
        }
        accounts
    }

    /// Stops if another column with a claim to a role would give other trains.
    pub(super) fn check_rivals(&self, context: &mut Context) -> Result<(), InputError> {
        let Some((role, question)) = self.review.dispute(self.header, &self.columns) else {
            return Ok(());
        };
        for column in &mut context.preview.columns {
            column.role.take_if(|it| *it == role);
        }
        Err(question)
    }

    pub(super) fn finish(mut self, context: &mut Context) -> Result<Trains, InputError> {
        if !self.shown.is_empty() {
            context.preview.rows = std::mem::take(&mut self.shown);
            let rows = context.preview.rows.iter_mut();
            rows.for_each(|row| row.cells.truncate(self.header.names.len()));
        }
        self.check_rivals(context)?;
        self.check_names()?;
        let notes =
            self.review.notes(self.header, &self.columns, self.destination, context.options)?;
        context.notes.extend(notes);
        self.drafts.trains.iter_mut().for_each(Draft::sort);
        self.check_counts(context)?;
        if let Some(length) = &self.scale.unclear {
            context
                .note(format!("in a length such as {length}, the mark is read as a decimal mark"));
        }
        context.note_dittos(&self.dittos);
        if let [_, others @ ..] = &context.preview.in_doubt[..]
            && !others.is_empty()
        {
            context.note(format!("also in doubt: {}", name_rows(others.iter().copied())));
        }
        if self.columns.get(Role::Count).and(self.columns.get(Role::Length)).is_some() {
            context.note("a row's length is taken as that of each car of its cut");
        }
        let columns = format!("{}: {}.", self.source.title(), self.columns.describe(self.header));
        let reading =
            [columns].into_iter().chain(account::summary(&context.preview.left_out)).join(" ");
        let accounts = self.accounts(context);
        let finish = |(train, account): (Draft, Account)| {
            let name = train.name.clone();
            let mut consist =
                train.finish(context).map_err(|error| error.in_train(name.as_deref()))?;
            (consist.name, consist.reading, consist.account) =
                (name, Some(reading.clone()), Some(account));
            Ok(consist)
        };
        Ok(self.drafts.trains.into_iter().zip(accounts).map(finish).collect())
    }
}

/// A train's number may come again on another day. That stops the train, unless it was humped across
/// midnight or has no number, or the dates may be the cars' own; then it gets a note.
fn check_day(
    calendar: Calendar,
    train: &mut Draft,
    row: &Row,
    header: &Header,
    context: &mut Context,
) -> Result<(), InputError> {
    let Some(change) = calendar.advance(&mut train.moment, row) else { return Ok(()) };
    let by_day = header.advise(Role::Date, calendar.date).text(" makes a train of each day");
    match change {
        Change::AnotherDay(before) if train.name.is_some() && calendar.is_certain => {
            let days = format!(
                "this train stands on two dates, {} and {}; ",
                quoted(&before),
                quoted(&train.moment.day)
            );
            let cause = Message::from(days)
                .then(by_day)
                .text(", and ")
                .setting_to(Setting::DateColumn, "none");
            Err(ErrorKind::Ambiguous.error(cause.text(" makes one")))
        }
        _ => {
            context
                .note(Message::from("cars of several dates are read as one train; ").then(by_day));
            Ok(())
        }
    }
}

fn hidden(row: &Row) -> InputError {
    let cause = Message::from("this row is hidden or filtered out; say ")
        .setting_to(Setting::HiddenRows, "keep")
        .text(" to read the cars in such rows, or ")
        .setting_to(Setting::HiddenRows, "skip");
    ErrorKind::Ambiguous.error(cause).at(row.line)
}

fn another_table(row: &Row, verdict: Verdict) -> InputError {
    let mut cause = Message::from(
        "another table seems to begin here; put all cars under one header, with a train column",
    );
    if verdict == Verdict::AnotherTrain {
        cause =
            cause.text(", or if all are one train say ").setting_to(Setting::SkipRows, row.line);
    }
    ErrorKind::Ambiguous.error(cause).at(row.line)
}
