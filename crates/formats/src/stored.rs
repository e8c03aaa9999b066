//! The text of plans, schedules, yards and set specs.

use crate::{ErrorKind, InputError, Setting, read};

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
