//! Cars with its owner's names.

use std::borrow::Cow;
use std::collections::HashMap;

use tmp_core::{Car, Destination, Train};

use crate::account::Account;
use crate::{ErrorKind, InputError, Length, Message, YardRules, label};

/// The table of all cars, as their files gave them: with labels, car numbers, lengths and rules.
///
/// The cars that stand in the yard come first, each track's from its head. The others are inbound.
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
    pub(crate) train: Train,
    pub(crate) labels: Vec<String>,
    pub(crate) keys: HashMap<String, Destination>,
    pub(crate) exact: bool,
    pub(crate) details: Details,
    /// The lists that its cars came from, in order. There is one, unless lists were put together.
    pub(crate) origins: Vec<Origin>,
}

/// What is known of each car. A column ends after the last car that has a value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Details {
    pub(crate) numbers: Vec<Option<String>>,
    pub(crate) lengths: Vec<Option<Length>>,
    pub(crate) lines: Vec<Option<u32>>,
    pub(crate) tracks: Vec<Option<String>>,
    pub(crate) outbound: Vec<Option<String>>,
    pub(crate) notes: Vec<Option<String>>,
}

/// A list that some of the cars came from.
#[derive(Clone, Debug, Default)]
pub(crate) struct Origin {
    /// The index of its first car.
    pub(crate) start: usize,
    pub(crate) file: String,
    pub(crate) name: Option<String>,
    pub(crate) sheet: Option<String>,
    /// Whether its cars have numbers of their own, and not ones made up from their places.
    pub(crate) has_numbers: bool,
}

pub(crate) fn text_of(column: &[Option<String>], car: Car) -> Option<&str> {
    column.get(car.index())?.as_deref()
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
        match text_of(&self.details.numbers, car) {
            Some(number) if !number.is_empty() => number.into(),
            Some(_) => format!("(position {car})").into(),
            None => car.to_string().into(),
        }
    }

    /// The number of `car`, unless it is made up from its place alone, which the next list reuses.
    #[doc(hidden)]
    pub fn lasting_number(&self, car: Car) -> Option<&str> {
        let origin = self.origin_of(car);
        text_of(&self.details.numbers, car).filter(|_| origin.has_numbers || origin.name.is_some())
    }

    /// The length of `car`, if it was read.
    pub fn length(&self, car: Car) -> Option<Length> {
        self.details.lengths.get(car.index()).copied().flatten()
    }

    /// How many cars stand in the yard. They are the first.
    pub fn standing(&self) -> usize {
        self.details.tracks.len()
    }

    /// The name of the track on which `car` stands, unless it is inbound.
    pub fn track_of(&self, car: Car) -> Option<&str> {
        text_of(&self.details.tracks, car)
    }

    /// The outbound train that the inventory names for `car`.
    pub fn outbound_of(&self, car: Car) -> Option<&str> {
        text_of(&self.details.outbound, car)
    }

    /// The note on `car`, such as a warning of dangerous goods.
    pub fn note_of(&self, car: Car) -> Option<&str> {
        text_of(&self.details.notes, car)
    }

    /// The inbound train that brings `car`: its name, or else its file if there are several.
    pub fn train_of(&self, car: Car) -> Option<&str> {
        let origin = self.origin_of(car);
        let is_one_of_many = self.origins.len() > 1 + usize::from(self.standing() > 0);
        let name = origin.name.as_deref().or(is_one_of_many.then_some(&origin.file));
        name.filter(|_| car.index() >= self.standing())
    }

    /// Whether `car` is the first of one of the lists that were put together.
    #[doc(hidden)]
    pub fn begins_a_list(&self, car: Car) -> bool {
        self.origin_of(car).start == car.index()
    }

    /// Whether some car has a note.
    #[doc(hidden)]
    pub fn has_notes(&self) -> bool {
        !self.details.notes.is_empty()
    }

    /// Makes all inbound cars stand on `track` in their order, behind any that stand there.
    pub fn stand_on(&mut self, track: &str) {
        self.details.tracks.resize(self.train.cars(), Some(track.to_owned()));
    }

    /// A fault that names the file and the row which `car` came from.
    #[doc(hidden)]
    pub fn error_at(&self, car: Car, cause: impl Into<Message>) -> InputError {
        let origin = self.origin_of(car);
        let error = ErrorKind::Value.error(cause).in_file(&origin.file);
        let error = origin.sheet.iter().fold(error, |error, sheet| error.in_sheet(sheet));
        self.line_of(car).into_iter().fold(error, InputError::at)
    }

    pub(crate) fn line_of(&self, car: Car) -> Option<usize> {
        self.details.lines.get(car.index())?.map(|line| line as usize)
    }

    pub(crate) fn origin_of(&self, car: Car) -> &Origin {
        &self.origins[self.origins.partition_point(|origin| origin.start <= car.index()) - 1]
    }

    /// Records that all its cars came from one `file`, and from its `sheet`.
    pub(crate) fn found_in(&mut self, file: &str, sheet: Option<String>) {
        let (name, has_numbers) = (self.name.clone(), self.has_numbers());
        self.origins = vec![Origin { start: 0, file: file.to_owned(), name, sheet, has_numbers }];
        file.clone_into(&mut self.file);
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
        !self.details.numbers.is_empty()
    }
}
