//! Collecting cars, and deciding which labels are one destination.

use std::collections::HashMap;

use rustc_hash::FxHashMap;
use tmp_core::{Destination, Train, TrainError};

use crate::consist::{Details, Origin};
use crate::error::quoted;
use crate::{Consist, ErrorKind, InputError, Length, Message, Setting, YardRules, label};

/// More labels than anyone types. Past this many, nothing is cached or noted.
pub(crate) const TYPED_LABELS: usize = 50_000;

/// What is known of one car, besides its destination.
#[derive(Clone, Default)]
pub(crate) struct Entry {
    /// Either every car of a list has one, perhaps empty, or none has.
    pub(crate) number: Option<String>,
    pub(crate) length: Option<Length>,
    pub(crate) line: Option<usize>,
    /// The cars that have one come first.
    pub(crate) track: Option<String>,
    pub(crate) outbound: Option<String>,
    pub(crate) note: Option<String>,
}

/// Gives the car at `index` its `value` in `column`, if it has one.
fn record<T: Clone>(column: &mut Vec<Option<T>>, index: usize, value: Option<T>) {
    if value.is_some() {
        column.resize(index, None);
        column.push(value);
    }
}

/// Collects cars in arrival order.
pub(crate) struct Builder {
    exact: bool,
    /// The first spellings met, so that most cars need no folding.
    spellings: FxHashMap<String, Destination>,
    keys: HashMap<String, Destination>,
    labels: Vec<String>,
    notes: Vec<Message>,
    cars: Vec<Destination>,
    details: Details,
}

impl Builder {
    pub(crate) fn new(exact: bool) -> Self {
        Self {
            exact,
            spellings: FxHashMap::default(),
            keys: HashMap::new(),
            labels: Vec::new(),
            notes: Vec::new(),
            cars: Vec::new(),
            details: Details::default(),
        }
    }

    pub(crate) fn push(&mut self, label: &str, entry: Entry) -> Result<(), InputError> {
        if self.cars.len() == Train::MAX_CARS {
            return Err(ErrorKind::Limit.error(TrainError::TooLong.to_string()));
        }
        let destination = match self.spellings.get(label) {
            Some(&destination) => destination,
            None => self.learn(label),
        };
        let (details, index) = (&mut self.details, self.cars.len());
        record(&mut details.numbers, index, entry.number);
        record(&mut details.lengths, index, entry.length);
        record(&mut details.lines, index, entry.line.and_then(|line| line.try_into().ok()));
        record(&mut details.tracks, index, entry.track);
        record(&mut details.outbound, index, entry.outbound.filter(|name| !name.is_empty()));
        record(&mut details.notes, index, entry.note.filter(|note| !note.is_empty()));
        self.cars.push(destination);
        Ok(())
    }

    fn learn(&mut self, text: &str) -> Destination {
        let fresh = Destination::from_index(self.labels.len());
        let destination = *self.keys.entry(label::key(text, self.exact)).or_insert(fresh);
        if destination == fresh {
            self.labels.push(label::spelling(text, self.exact));
        } else if self.notes.len() < TYPED_LABELS
            && label::spelling(text.trim(), true) != self.labels[destination.index()]
        {
            let (first, second) = (quoted(&self.labels[destination.index()]), quoted(text));
            self.notes.push(
                Message::from(format!("{first} and {second} are taken as one destination; "))
                    .setting(Setting::ExactLabels)
                    .text(" keeps them apart"),
            );
        }
        if self.spellings.len() < TYPED_LABELS {
            self.spellings.insert(text.to_owned(), destination);
        }
        destination
    }

    pub(crate) fn finish(self, notes: &mut Vec<Message>) -> Result<Consist, InputError> {
        notes.extend(self.notes);
        let labels =
            &self.labels[..self.labels.len().min(if self.exact { 0 } else { TYPED_LABELS })];
        notes.extend(label::look_alikes(labels).map(|(first, second)| {
            format!("{} and {} look alike, but are two destinations", quoted(first), quoted(second))
                .into()
        }));
        Ok(Consist {
            file: String::new(),
            name: None,
            reading: None,
            account: None,
            rules: YardRules::default(),
            train: Train::new(self.cars)
                .map_err(|error| ErrorKind::Empty.error(error.to_string()))?,
            labels: self.labels,
            keys: self.keys,
            exact: self.exact,
            details: self.details,
            origins: vec![Origin::default()],
        })
    }
}
