//! From the user's file and menus to one train.

use std::collections::BTreeMap;
use std::mem::take;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tmp_formats::Preview;
use tmp_formats::write::MAX_PICTURE_CARS;
use tmp_planner::{Consist, Error, Input, Loaded, Note, Source};

use crate::wording::{Remark, reading_setting};

/// How to read the file that comes with it.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct CarsForm {
    /// The file's name, for messages. It is never opened.
    name: String,
    /// The value of each control that the user has set, by its name.
    settings: BTreeMap<String, String>,
    /// The train to take from a batch. The default is the first.
    train: Option<String>,
    /// Whether all trains of a batch are humped as one.
    combine: bool,
    /// Whether a track has a length.
    lengths: bool,
}

/// A file as far as it could be read.
pub(crate) struct Cars {
    pub(crate) preview: Preview,
    pub(crate) notes: Vec<Note>,
    /// Every train that has a name: those that were read, and then the others.
    pub(crate) trains: Vec<Listed>,
    /// The name of the one that was taken.
    pub(crate) chosen: Option<String>,
    pub(crate) train: Result<Arc<Consist>, Remark>,
}

#[derive(Serialize)]
pub(crate) struct Listed {
    name: String,
    /// `None` if the train is at fault.
    cars: Option<usize>,
}

impl CarsForm {
    pub(crate) fn read(&self, file: &[u8]) -> Cars {
        let mut loaded = match self.input() {
            Ok(input) => input.load([Source::bytes(&self.name, file)]),
            Err(remark) => return Cars::unread(remark),
        };
        let trains = list(&loaded);
        let asked = trains.iter().find(|train| Some(&train.name) == self.train.as_ref());
        let combines = self.combine && trains.len() > 1;
        let chosen = asked.or(trains.first()).filter(|_| !combines).map(|train| train.name.clone());
        let (preview, mut notes) = (take(&mut loaded.preview), take(&mut loaded.notes));
        let train = pick(loaded, chosen.as_deref(), combines, &mut notes);
        let train = train.map_err(Remark::from).and_then(admit);
        Cars { preview, notes, trains, chosen, train }
    }

    fn input(&self) -> Result<Input, Remark> {
        let mut input = Input::default();
        input.reading.lengths = self.lengths;
        for (name, value) in &self.settings {
            let setting = reading_setting(name)
                .ok_or_else(|| Remark::plain(format!("There is no setting \"{name}\".")))?;
            input.reading.set(setting, Some(value))?;
        }
        Ok(input)
    }
}

impl Cars {
    fn unread(remark: Remark) -> Self {
        let (preview, notes, trains) = Default::default();
        Self { preview, notes, trains, chosen: None, train: Err(remark) }
    }
}

fn train_at_fault(error: &Error) -> Option<&str> {
    match error {
        Error::Input(error) => error.train(),
        _ => None,
    }
}

fn list(loaded: &Loaded) -> Vec<Listed> {
    let read = loaded.trains.iter().map(|train| (train.name(), Some(train.train().cars())));
    let unread = loaded.errors.iter().map(|error| (train_at_fault(error), None));
    let listed = |(name, cars): (Option<&str>, _)| Some(Listed { name: name?.to_owned(), cars });
    read.chain(unread).filter_map(listed).collect()
}

/// The `chosen` train, or all as one. A fault in a train that was not chosen does not matter.
fn pick(
    loaded: Loaded,
    chosen: Option<&str>,
    combines: bool,
    notes: &mut Vec<Note>,
) -> Result<Arc<Consist>, Error> {
    let is_elsewhere = |error: &Error| {
        train_at_fault(error).zip(chosen).is_some_and(|(train, chosen)| train != chosen)
    };
    if let Some(error) = loaded.errors.into_iter().find(|error| !is_elsewhere(error)) {
        return Err(error);
    }
    let mut input = Input::default();
    input.trains.extend(chosen.map(str::to_owned));
    input.combine = combines;
    let mut picked = input.take(loaded.trains);
    notes.append(&mut picked.notes);
    picked.one("the page")
}

/// The page is for trains that can be drawn.
fn admit(train: Arc<Consist>) -> Result<Arc<Consist>, Remark> {
    match train.train().cars() {
        ..=MAX_PICTURE_CARS => Ok(train),
        cars => Err(Remark::plain(format!(
            "{}: the page takes up to {MAX_PICTURE_CARS} cars, and this train has {cars}; \
             the commands tmp solve and tmp shunt take it",
            train.title()
        ))),
    }
}
