//! What the readers of plans, schedules, yards and set specs share.

use crate::error::quoted;
use crate::read::{self, Delimiter, Row, Rows, whole_number};
use crate::{ErrorKind, InputError, Setting};

/// The rows of a CSV file in which its header is looked for.
const TOP_ROWS: usize = 20;

/// The text of `file`, from UTF-8, UTF-16 or a Windows code page, with `\n` line ends.
///
/// # Errors
/// If the bytes are not text.
pub fn decode(file: &str, bytes: &[u8]) -> Result<String, InputError> {
    read::decode(file, bytes).map_err(|error| without_encoding_hint(error).in_file(file))
}

/// The setting that names an encoding is for the file of cars only.
fn without_encoding_hint(error: InputError) -> InputError {
    if !error.settings().contains(&Setting::Encoding) {
        return error;
    }
    let plain = ErrorKind::Encoding.error("this is not valid text; save the file as UTF-8");
    error.line().into_iter().fold(plain, InputError::at)
}

/// The `columns` of the first row of CSV `text` that has them, and the rows below it.
pub(crate) fn find_header<C>(
    text: &str,
    columns: impl Fn(&Row) -> Option<C>,
) -> Option<(C, Rows<'_>)> {
    Delimiter::BYTES.into_iter().find_map(|delimiter| {
        let mut rows = Rows::new(text, delimiter);
        let found = rows.by_ref().take(TOP_ROWS).flatten().find_map(|row| columns(&row))?;
        Some((found, rows))
    })
}

/// The whole number in a `column` of `row`, which a fault calls `name`.
pub(crate) fn number_in(row: &Row, column: usize, name: &str) -> Result<usize, InputError> {
    let cause = || format!("the {name} {} is not a whole number", quoted(row.cell(column)));
    let number = whole_number(row.cell(column)).and_then(|number| number.try_into().ok());
    number.ok_or_else(|| ErrorKind::Value.error(cause()).at(row.line))
}
