//! An order of destinations, as it is typed in one line.

use super::rows::{Delimiter, Rows};
use crate::error::quoted;
use crate::{ErrorKind, InputError, Setting, YardRules, label};

impl YardRules {
    /// Adds the order `A,B,C`. A label with a comma in it goes in double quotes.
    ///
    /// # Errors
    /// If a label is blank or a quote is not closed.
    pub fn add_order(&mut self, list: &str) -> Result<(), InputError> {
        let mut labels = Vec::new();
        for row in Rows::new(list, Delimiter::Byte(b',')) {
            labels.extend(
                row.map_err(|error| error.in_setting(Setting::Order))?
                    .cells
                    .iter()
                    .map(|c| c.trim().to_owned()),
            );
        }
        if labels.is_empty() || labels.iter().any(|name| label::is_blank(name)) {
            return Err(ErrorKind::Rules
                .error(format!("{} has a blank name", quoted(list)))
                .in_setting(Setting::Order));
        }
        self.orders.push(labels);
        Ok(())
    }
}
