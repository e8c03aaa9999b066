//! From the rows of a table to trains.
//!
//! Each row is a car, a header, or left out for a reason that the user is told. In doubt, the read
//! stops and names the option that settles it.
//!
//! `header` and `header_rows` find the names of the columns, and `columns` gives them roles. Then `body`
//! takes the rows: `rules` says what each is, and `trains` gathers the cars. Last, `review`
//! asks what other columns would have changed.

mod body;
mod column;
mod columns;
mod counts;
mod dates;
mod evidence;
pub(super) mod header;
mod header_rows;
mod profile;
mod review;
mod rules;
mod source;
mod totals;
mod trains;
mod verdict;

use itertools::Itertools;

use self::body::Body;
use self::columns::Columns;
use self::dates::Calendar;
use self::evidence::Table;
use self::header::{Header, SAMPLE_ROWS, car_above, runs_across};
use self::verdict::Verdict;
use super::cell::fault;
use super::{
    Context, Delimiter, Preview, PreviewColumn, PreviewRow, Reason, Role, Row, Rows, Trains,
    account,
};
use crate::error::quoted;
use crate::{ErrorKind, InputError, Message, Setting};

pub(super) use self::source::Source;

/// The most rows between the header and the first car that can be part of the header.
const MOST_HEADER_ROWS: usize = 4;

pub(super) fn read_text(
    text: &str,
    delimiter: Delimiter,
    header: Header,
    context: &mut Context,
) -> Result<Trains, InputError> {
    let (width, aligned) = (header.names.len(), delimiter == Delimiter::Wide);
    let (source, split) = match delimiter {
        Delimiter::Spaces | Delimiter::Wide => {
            (Source::Spaced { aligned }, Delimiter::Fitting { width, aligned })
        }
        _ => (Source::Separated, delimiter),
    };
    let is_passed_over =
        |line, text: &str| text.starts_with('#') || context.options.skip_rows.contains(line);
    let mut above = Vec::new();
    let sep_lines = usize::from(super::text::declared_separator(text).is_some());
    for (line, title) in (1..header.line).zip(text.lines()).skip(sep_lines) {
        match Rows::new(title, delimiter).next() {
            Some(Ok(row)) => above.push(Row { line, ..row }),
            Some(Err(error)) if header.is_car && !is_passed_over(line, title) => {
                return Err(error.at(line));
            }
            // A title need not keep the rules for quotes.
            Some(Err(_)) => above.push(Row::new(line, vec![title.into()])),
            None => {}
        }
    }
    let rows = Rows::from_line(text, split, header.line)
        .with_dittos(Some(width))
        .skip(usize::from(!header.is_car));
    read(above, header, rows, &source, context)
}

/// Reads the table with the rows `above` its `header`, and the `rows` below.
pub(super) fn read<'a>(
    mut above: Vec<Row<'a>>,
    mut header: Header,
    rows: impl Iterator<Item = Result<Row<'a>, InputError>>,
    source: &Source,
    context: &mut Context,
) -> Result<Trains, InputError> {
    let options = context.options;
    let mut rows = rows.peekable();
    let mut sample =
        rows.peeking_take_while(Result::is_ok).take(SAMPLE_ROWS).flatten().collect_vec();
    let shown =
        sample.iter().take(Preview::MOST_ROWS).map(|row| PreviewRow::new(row, header.names.len()));
    context.preview.rows = shown.collect();

    let mut doubt = check_header(&above, &header, &sample, source, context).err();
    take_titles(&above, &mut header, context);
    if !header.is_car && !matches!(source, Source::Records) {
        doubt = doubt.or(take_lower_rows(&mut header, &mut sample, &mut above, context).err());
    }
    let (columns, column_doubt) = Columns::new(&header, &sample, source, options);
    show_columns(&header, &columns, &mut context.preview);
    if let Some(error) = doubt.or(column_doubt) {
        return Err(error);
    }
    let destination = columns.get(Role::Destination).expect("a missing destination is a doubt");
    if header.is_a_guess() && options.header_row.is_none() {
        let note = format!("row {} is taken as the header; if it is a car, say ", header.line);
        context.note(Message::from(note).setting(Setting::NoHeader));
    }

    for role in Role::ALL.into_iter().filter(|_| options.is_shared) {
        if let Some(name) =
            role.named(options).filter(|it| columns::by_name(&header, role, it).is_err())
        {
            let note = format!(" does not apply: this file has no column {}", quoted(name));
            context.note(Message::from(role.setting()).text(note));
        }
    }

    let is_free = |column: usize| columns.role_of(column).is_none();
    let watches_dates = options.date_column.is_none() && columns.get(Role::Track).is_none();
    let calendar = Calendar::find(&header, &sample, is_free).filter(|_| watches_dates);
    let table = Table::new(&header, source, columns, destination, &above, &sample);
    let mut body = Body::new(&header, source, table, calendar);
    let mut rows = sample.into_iter().map(Ok).chain(rows).peekable();
    while let Some(row) = rows.next() {
        let next = rows.peek().and_then(|next| next.as_ref().ok());
        if let Err(fault) = row.and_then(|row| body.take(row, next, context)) {
            // The fault may be one of the wrong column.
            return body.check_rivals(context).and(Err(fault));
        }
    }
    body.finish(context)
}

/// The error for a header that the user put on `line`, where there is none.
pub(super) fn no_such_header(line: usize) -> InputError {
    let cause = format!(": row {line} is empty, or is not among the first {SAMPLE_ROWS}");
    ErrorKind::Value.error(Message::from(Setting::HeaderRow).text(cause))
}

/// Stops where taking this row for the header could lose cars.
fn check_header(
    above: &[Row],
    header: &Header,
    below: &[Row],
    source: &Source,
    context: &Context,
) -> Result<(), InputError> {
    let options = context.options;
    if let Some(fault) = header.names.iter().find_map(|name| fault(name)) {
        return Err(ErrorKind::Value
            .error(format!("a cell of the header is {fault}"))
            .at(header.line));
    }
    // Naming a column of a train that was typed along one row would leave one car of it.
    let is_one_row = below.len() == usize::from(header.is_car) && header.names.len() > 1;
    let has_no_roles = header.roles == 0 && options.destination_column.is_none();
    if matches!(source, Source::Sheet(_)) && is_one_row && has_no_roles {
        let cause = "the cars seem to run across; put them in one column, under \"Destination\"";
        return Err(ErrorKind::Ambiguous.error(cause).at(header.line));
    }
    if options.header_row.is_some() || header.is_car || matches!(source, Source::Records) {
        return Ok(());
    }
    let if_header = Message::from(format!("if row {} is the header, say ", header.line))
        .setting_to(Setting::HeaderRow, header.line);
    if runs_across(header, &above.iter().chain(below).collect_vec()) {
        let cause = Message::from(
            "the cars seem to run across; transpose the table so that each has a row, or ",
        );
        return Err(ErrorKind::Ambiguous.error(cause.then(if_header)).at(header.line));
    }
    // Without a column, the read stops anyway and lists them.
    if options.destination_column.is_some()
        && let Some(again) = header.repeat_as_a_car(below)
    {
        let cause =
            Message::from(format!("this row comes again in row {again}; if it is a car, say "))
                .setting(Setting::NoHeader)
                .text(", or ");
        return Err(ErrorKind::Ambiguous.error(cause.then(if_header)).at(header.line));
    }
    let titles =
        above.iter().filter(|row| !options.skip_rows.contains(row.line)).cloned().collect_vec();
    let kept = titles.iter().map(|row| row.line).find(|&line| options.keep_rows.contains(line));
    match car_above(&titles, header.line, below).or(kept) {
        Some(line) => {
            let cause = Message::from(format!(
                "this looks like a car, but stands above the header in row {}; ",
                header.line
            ))
            .text("move it below, or if it is no car say ")
            .setting_to(Setting::HeaderRow, header.line);
            Err(ErrorKind::Ambiguous.error(cause).at(line))
        }
        None => Ok(()),
    }
}

/// Accounts for the rows `above` the header. The last may be its upper row.
fn take_titles(above: &[Row], header: &mut Header, context: &mut Context) {
    for row in above {
        let reason = if context.options.skip_rows.contains(row.line) {
            Reason::Skipped
        } else if header.is_car {
            Reason::Comment
        } else if header_rows::is_upper_row(row, header) {
            header.names = header_rows::join(&row.cells, &header.names);
            Reason::Header
        } else {
            Reason::Title
        };
        context.leave_out(row.line, reason, &row.text());
    }
}

/// Moves the header's lower rows from the `sample` to the rows `above` the cars.
fn take_lower_rows<'a>(
    header: &mut Header,
    sample: &mut Vec<Row<'a>>,
    above: &mut Vec<Row<'a>>,
    context: &mut Context,
) -> Result<(), InputError> {
    for _ in 0..MOST_HEADER_ROWS {
        let Some((row, below)) = sample.split_first() else { break };
        let options = context.options;
        if options.keep_rows.contains(row.line) || options.skip_rows.contains(row.line) {
            break;
        }
        let reason = match header_rows::lower_row(row, header, below) {
            Some(Verdict::LeftOut(reason)) => reason,
            Some(Verdict::Doubt(other)) => return Err(context.ask(row.line, &row.text(), other)),
            Some(Verdict::Caution(other)) => {
                context.note(account::caution(row.line, &row.text(), other));
                break;
            }
            _ => break,
        };
        match reason {
            Reason::Units => header.names = header_rows::with_units(&header.names, row),
            Reason::Header => header.names = header_rows::join(&header.names, &row.cells),
            _ => {}
        }
        context.leave_out(row.line, reason, &row.text());
        above.push(sample.remove(0));
    }
    Ok(())
}

fn show_columns(header: &Header, columns: &Columns, preview: &mut Preview) {
    let column = |(column, name): (usize, &String)| PreviewColumn {
        name: name.clone(),
        role: columns.role_of(column),
    };
    preview.columns = header.names.iter().enumerate().map(column).collect();
    preview.header_line = Some(header.line).filter(|&line| !header.is_car && line > 0);
    preview.rows.iter_mut().for_each(|row| row.cells.resize(header.names.len(), String::new()));
}
