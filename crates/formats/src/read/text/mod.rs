//! Text that does not declare its form: a table, or a list.

mod list;
mod shape;
mod sniff;
mod strays;

use self::list::Bare;
use self::shape::Shape;
use super::{Context, Form, Trains, table};
use crate::InputError;

pub(super) use self::sniff::{declared_form, declared_separator};

/// Reads a list of the `form` that the user gave.
pub(super) fn read_list(
    text: &str,
    form: Form,
    context: &mut Context,
) -> Result<Trains, InputError> {
    Ok(vec![Ok(list::read(Bare::new(text, context.options), form, context)?)])
}

pub(super) fn read(text: &str, context: &mut Context) -> Result<Trains, InputError> {
    let options = context.options;
    if let Some((delimiter, header)) = sniff::headed_table(text, options) {
        return table::read_text(text, delimiter, header, context);
    }
    let bare = Bare::new(text, options);
    match shape::guess(&bare.text, options)? {
        Shape::List(form) => Ok(vec![Ok(list::read(bare, form, context)?)]),
        Shape::Table(delimiter, header) => table::read_text(text, delimiter, header, context),
    }
}
