//! The orders of the destinations that fit, one at a time.

use std::io::{self, Write};
use std::sync::Arc;

use itertools::Itertools;
use tmp_core::{Destination, Options, Orders as Search, StopReason};
use tmp_formats::{Consist, printable};

use crate::{Error, Method, PlainFormat, Planner};

self_cell::self_cell! {
    /// The solver's iterator, together with what it borrows.
    struct OwnedSearch {
        owner: (Arc<Consist>, Options),
        #[not_covariant]
        dependent: Search,
    }
}

/// The iterator of [`Planner::orders`]. If the run is stopped, its last item says why.
pub struct Orders(OwnedSearch);

impl Planner {
    /// Lists the orders that fit `tracks` tracks, or the fewest if that is `None`. They come
    /// lazily, each once, in a sequence that the train and the seed fix. The time limit counts from
    /// this call.
    ///
    /// # Errors
    /// With rules, or when stopped before the first order.
    pub fn orders(
        &self,
        train: impl Into<Arc<Consist>>,
        tracks: Option<usize>,
    ) -> Result<Orders, Error> {
        let consist = train.into();
        Error::refuse_rules(&consist, "orders")?;
        let options = self.clone().method(Method::Auto).options();
        let search = OwnedSearch::try_new((consist, options), |(consist, options)| {
            tmp_core::orders(consist.train(), tracks, options)
                .map_err(|error| Error::of_solver(consist, error))
        });
        search.map(Orders)
    }
}

impl Iterator for Orders {
    type Item = Result<Vec<Destination>, StopReason>;

    fn next(&mut self) -> Option<Self::Item> {
        self.0.with_dependent_mut(|_, search| search.next())
    }
}

/// Writes the orders of one train, one a line. A line of text reads back as a plain list.
#[derive(Clone, Debug)]
pub struct OrderWriter {
    /// The spelling of each destination.
    words: Vec<String>,
    /// What stands before, between and after them.
    punctuation: [&'static str; 3],
}

impl OrderWriter {
    /// The writer for the orders of `consist`.
    pub fn new(consist: &Consist, format: PlainFormat) -> Self {
        let labels = (0..consist.train().destinations())
            .map(|index| consist.label(Destination::from_index(index)));
        let has_spaces = labels.clone().any(|label| label.contains(char::is_whitespace));
        let punctuation = match format {
            PlainFormat::Json => ["[", ",", "]"],
            PlainFormat::Text if has_spaces => ["", ", ", ""],
            PlainFormat::Text => ["", " ", ""],
        };
        let spell = |label: &str| match format {
            PlainFormat::Json => serde_json::Value::from(label).to_string(),
            PlainFormat::Text if label.contains([',', ';', '|', '"', '#']) => {
                format!("\"{}\"", printable(label).replace('"', "\"\""))
            }
            PlainFormat::Text => printable(label).into_owned(),
        };
        Self { words: labels.map(spell).collect(), punctuation }
    }

    /// Writes the line for `order`.
    pub fn write(&self, mut out: impl Write, order: &[Destination]) -> io::Result<()> {
        let [open, between, close] = self.punctuation;
        let words = order.iter().map(|to| &self.words[to.index()]);
        writeln!(out, "{open}{}{close}", words.format(between))
    }
}
