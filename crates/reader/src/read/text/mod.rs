//! Text that does not declare its form: a table, or a list.

mod frame;
mod items;
mod list;
mod notation;
mod separators;
mod shape;
mod sniff;

use self::list::ListText;
use self::shape::Shape;
use super::{Context, Delimiter, Form, Trains, table};
use crate::InputError;

pub(super) use self::sniff::{declared_form, declared_separator, head, written_lines};

fn read_items(
    list_text: ListText,
    form: Form,
    context: &mut Context,
) -> Result<Trains, InputError> {
    Ok(vec![Ok(list::read(list_text, form, context)?)])
}

/// Reads a list of the `form` that the user gave. Words and lines are taken as they stand.
pub(super) fn read_list(
    text: &str,
    form: Form,
    context: &mut Context,
) -> Result<Trains, InputError> {
    if form != Form::List {
        return read_items(ListText::new(text, context.options), form, context);
    }
    let mut list_text = ListText::new(&separators::plain(text), context.options);
    let form = notation::unwrap(&mut list_text).unwrap_or(form);
    read_items(list_text, form, context)
}

/// Reads a list in some notation, or declines.
pub(super) fn read_printed(
    text: &str,
    context: &mut Context,
) -> Option<Result<Trains, InputError>> {
    let mut list_text = ListText::new(&separators::plain(text), context.options);
    let form = notation::unwrap(&mut list_text)?;
    Some(read_items(list_text, form, context))
}

/// Reads `text` as what it seems to be.
pub(super) fn read(text: &str, context: &mut Context) -> Result<Trains, InputError> {
    let (text, options) = (&*separators::plain(text), context.options);
    if let Some(series) = frame::series(text, options) {
        return read_items(series, Form::Lines, context);
    }
    if let Some(frame) = frame::with_tabs(text)
        && let Some(header) = sniff::header_of_frame(&frame, options)
    {
        return table::read_text(&frame, Delimiter::Byte(b'\t'), header, context);
    }
    if let Some((delimiter, header)) = sniff::headed_table(text, options) {
        return table::read_text(text, delimiter, header, context);
    }
    let mut list_text = ListText::new(text, options);
    if !shape::is_asked_for_a_table(options)
        && let Some(form) = notation::unwrap(&mut list_text)
    {
        return read_items(list_text, form, context);
    }
    match shape::guess(&list_text.text, options)? {
        Shape::List(form) => read_items(list_text, form, context),
        Shape::Table(delimiter, header) => table::read_text(text, delimiter, header, context),
    }
}
