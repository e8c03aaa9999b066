//! From one of the user's files and its menus to its cars.

use std::collections::BTreeMap;
use std::mem::take;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tmp_formats::Preview;
use tmp_planner::{Consist, Error, Input, Loaded, Note, Source};

use crate::upload::{Files, Upload};
use crate::wording::{Remark, reading_setting};

/// The value of each control that the user has set, by its name.
pub(crate) type Settings = BTreeMap<String, String>;

/// A file of cars, and how to read it.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(crate) struct CarList {
    pub(crate) file: Option<Upload>,
    pub(crate) settings: Settings,
    /// The train to take from a batch. The default is the first.
    train: Option<String>,
    /// Whether all trains of a batch are humped as one.
    combine: bool,
    /// The table for which the settings were chosen, if that was another.
    pub(crate) earlier: Option<Earlier>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Earlier {
    /// The name of its file.
    pub(crate) name: String,
    pub(crate) headers: Vec<String>,
}

/// What the rest of the question asks of a list.
#[derive(Clone, Copy)]
pub(crate) struct Needs {
    pub(crate) lengths: bool,
    /// Whether it is an inventory.
    pub(crate) tracks: bool,
}

/// A file as far as it could be read.
pub(crate) struct Cars {
    pub(crate) preview: Preview,
    pub(crate) notes: Vec<Note>,
    /// Every train that has a name: those that were read, and then the others.
    pub(crate) trains: Vec<Listed>,
    /// The name of the one that was taken.
    pub(crate) chosen: Option<String>,
    /// An inventory may have no cars.
    pub(crate) train: Result<Option<Arc<Consist>>, Remark>,
}

#[derive(Serialize)]
pub(crate) struct Listed {
    name: String,
    /// `None` if the train is at fault.
    cars: Option<usize>,
}

impl CarList {
    /// `None` if it has no file.
    pub(crate) fn read(&self, files: &Files, needs: Needs) -> Option<Cars> {
        let source = files.source(self.file.as_ref()?);
        Some(self.input(needs).map_or_else(Cars::unread, |input| self.load(&input, source)))
    }

    fn load(&self, input: &Input, source: Source) -> Cars {
        let mut loaded = input.load([source]);
        let trains = list(&loaded);
        let (preview, mut notes) = (take(&mut loaded.preview), take(&mut loaded.notes));
        let combines = self.combine && trains.len() > 1;
        let (chosen, train) = match self.choose(&trains) {
            Ok(chosen) => (chosen.clone(), pick(loaded, chosen.as_deref(), combines, &mut notes)),
            Err(remark) => (None, Err(remark)),
        };
        Cars { preview, notes, trains, chosen, train }
    }

    /// The name of the train to take, unless all are taken. No other stands in for one that is gone.
    fn choose(&self, trains: &[Listed]) -> Result<Option<String>, Remark> {
        match (trains, &self.train) {
            ([_, _, ..], _) if self.combine => Ok(None),
            ([_, _, ..], Some(name)) if trains.iter().any(|train| train.name == *name) => {
                Ok(Some(name.clone()))
            }
            ([_, _, ..], Some(name)) => Err(Remark::plain(format!(
                "there is no train {name} now; choose one under “Train”"
            ))),
            _ => Ok(trains.first().map(|train| train.name.clone())),
        }
    }

    fn input(&self, needs: Needs) -> Result<Input, Remark> {
        let mut input = Input::default();
        (input.reading.lengths, input.reading.inventory) = (needs.lengths, needs.tracks);
        input.reading.preview_train = self.train.clone();
        for (name, value) in self.settings.iter().filter(|(_, value)| !value.trim().is_empty()) {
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
) -> Result<Option<Arc<Consist>>, Remark> {
    let is_elsewhere = |error: &Error| {
        train_at_fault(error).zip(chosen).is_some_and(|(train, chosen)| train != chosen)
    };
    match loaded.errors.into_iter().find(|error| !is_elsewhere(error)) {
        Some(Error::EmptyYard { .. }) => return Ok(None),
        Some(error) => return Err(error.into()),
        None => {}
    }
    let mut input = Input::default();
    input.trains.extend(chosen.map(str::to_owned));
    input.combine = combines;
    let mut picked = input.take(loaded.trains);
    notes.append(&mut picked.notes);
    Ok(Some(picked.one("the page")?))
}
