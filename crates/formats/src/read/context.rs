//! What every reader shares: the options, and what the user is to be told.

use super::ReadOptions;
use crate::consist::Builder;
use crate::{ErrorKind, InputError, Message, Setting};

/// The options of a read, and the notes that it gathers.
pub(super) struct Context<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) notes: Vec<Message>,
    pub(super) blanks: usize,
}

impl Context<'_> {
    pub(super) fn builder(&self) -> Builder {
        Builder::new(self.options.exact_labels)
    }

    /// Refuses or counts a car with no destination.
    pub(super) fn blank(&mut self, line: usize) -> Result<(), InputError> {
        if !self.options.skip_blank {
            let cause =
                Message::from("the destination is blank; fill it in, or leave out such rows with ")
                    .setting(Setting::SkipBlank);
            return Err(ErrorKind::Value.error(cause).at(line));
        }
        self.blanks += 1;
        Ok(())
    }
}
