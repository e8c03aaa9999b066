//! A train with its owner's names.

use std::borrow::Cow;
use std::collections::HashMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;
use tmp_core::{Car, Destination, Train, TrainError};

use crate::error::quoted;
use crate::read::Account;
use crate::{ErrorKind, InputError, Length, Message, Setting, YardRules, label};

/// A train as a file gave it: with labels, car numbers, lengths and rules.
#[derive(Clone, Debug)]
pub struct Consist {
    pub(crate) file: String,
    pub(crate) name: Option<String>,
    /// How the file was read, where that was a choice.
    #[doc(hidden)]
    pub reading: Option<String>,
    /// The columns used and the rows left out, for JSON. Every table has one.
    #[doc(hidden)]
    pub account: Option<Account>,
    pub(crate) rules: YardRules,
    train: Train,
    labels: Vec<String>,
    keys: HashMap<String, Destination>,
    exact: bool,
    /// Each empty, or one entry a car.
    numbers: Vec<String>,
    lengths: Vec<Option<Length>>,
}

impl Consist {
    /// The path of its file, as given.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// Its value in the train column.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// Its file and its name, for a heading or a message.
    pub fn title(&self) -> String {
        self.name
            .as_ref()
            .map_or_else(|| self.file.clone(), |name| format!("{}, train {name}", self.file))
    }

    /// The train for the solver.
    pub fn train(&self) -> &Train {
        &self.train
    }

    /// The first spelling of `destination`.
    pub fn label(&self, destination: Destination) -> &str {
        &self.labels[destination.index()]
    }

    /// The destination that `label` spells.
    pub fn find(&self, label: &str) -> Option<Destination> {
        self.keys.get(&label::key(label, self.exact)).copied()
    }

    /// The number on `car`, or its position if the file has no car numbers.
    pub fn car_number(&self, car: Car) -> Cow<'_, str> {
        match self.numbers.get(car.index()) {
            Some(number) if !number.is_empty() => number.into(),
            Some(_) => format!("(position {car})").into(),
            None => car.to_string().into(),
        }
    }

    /// The length of `car`, if it was read.
    pub fn length(&self, car: Car) -> Option<Length> {
        self.lengths.get(car.index()).copied().flatten()
    }

    /// The rules of its file, with those added by [`Consist::add_rules`].
    pub fn rules(&self) -> &YardRules {
        &self.rules
    }

    #[doc(hidden)]
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    #[doc(hidden)]
    pub fn label_of(&self, car: Car) -> &str {
        self.label(self.train.destination_of(car))
    }

    #[doc(hidden)]
    pub fn has_numbers(&self) -> bool {
        !self.numbers.is_empty()
    }

    /// The train that `parts` make when humped one after another, under all their rules, and a
    /// note on each pair of spellings that became one destination.
    ///
    /// # Errors
    /// If there are no parts, or too many cars.
    pub fn combine(parts: &[Self]) -> Result<(Self, Vec<String>), InputError> {
        let (whole, notes) = Self::combine_with_messages(parts)?;
        Ok((whole, notes.iter().map(Message::to_string).collect()))
    }

    /// As [`Consist::combine`], with the settings in its notes typed.
    ///
    /// # Errors
    /// If there are no parts, or too many cars.
    pub fn combine_with_messages(parts: &[Self]) -> Result<(Self, Vec<Message>), InputError> {
        let file = parts.iter().map(Self::file).unique().join(" + ");
        let mut builder = Builder::new(parts.iter().any(|part| part.exact));
        let numbered = parts.iter().any(|part| part.has_numbers() || part.name.is_some());
        for part in parts {
            for (car, destination) in part.train.iter() {
                let number = match &part.name {
                    Some(name) if !part.has_numbers() => format!("{name}/{car}").into(),
                    _ => part.numbers.get(car.index()).map_or(Cow::from(""), Cow::from),
                };
                let number = numbered.then(|| number.into_owned());
                builder
                    .push(part.label(destination), number, part.length(car))
                    .map_err(|e| e.in_file(&file))?;
            }
        }
        let mut notes = Vec::new();
        let mut whole = builder.finish(&mut notes).map_err(|error| error.in_file(&file))?;
        parts.iter().for_each(|part| whole.add_rules(&part.rules));
        whole.reading =
            parts.iter().map(|part| part.reading.clone()).all_equal_value().ok().flatten();
        let accounts = parts.iter().filter_map(|part| Some((part.file(), part.account.as_ref()?)));
        let has_many_files = !parts.iter().map(Self::file).all_equal();
        whole.account = Account::combine(&accounts.collect_vec(), has_many_files);
        Ok((Self { file, ..whole }, notes))
    }
}

/// More labels than anyone types. Past this many, nothing is cached or noted.
pub(crate) const TYPED_LABELS: usize = 50_000;

/// Collects cars in arrival order.
pub(crate) struct Builder {
    exact: bool,
    /// The first spellings met, so that most cars need no folding.
    spellings: FxHashMap<String, Destination>,
    keys: HashMap<String, Destination>,
    labels: Vec<String>,
    notes: Vec<Message>,
    cars: Vec<Destination>,
    numbers: Vec<String>,
    lengths: Vec<Option<Length>>,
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
            numbers: Vec::new(),
            lengths: Vec::new(),
        }
    }

    /// Adds a car. Either every car of a train has a `number`, or none has.
    pub(crate) fn push(
        &mut self,
        label: &str,
        number: Option<String>,
        length: Option<Length>,
    ) -> Result<(), InputError> {
        if self.cars.len() == Train::MAX_CARS {
            return Err(ErrorKind::Limit.error(TrainError::TooLong.to_string()));
        }
        let destination = match self.spellings.get(label) {
            Some(&destination) => destination,
            None => self.learn(label),
        };
        if length.is_some() {
            self.lengths.resize(self.cars.len(), None);
            self.lengths.push(length);
        }
        self.numbers.extend(number);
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
        notes.extend(label::twins(labels).map(|(first, second)| {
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
            numbers: self.numbers,
            lengths: self.lengths,
        })
    }
}
