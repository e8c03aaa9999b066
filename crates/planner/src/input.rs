//! From files or ready trains to the trains that were asked for, with their rules.

use std::sync::Arc;

use itertools::Itertools;
use tmp_formats::{Consist, MAX_FILE_BYTES, Preview, ReadOptions, Setting, YardRules};

use crate::{Error, Note, Source};

/// How to read trains, which to take, and the rules to put on them.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Input {
    /// How files are read. Lengths are read anyway if `rules` need them.
    pub reading: ReadOptions,
    /// The names of the trains to take; all if it is empty.
    pub trains: Vec<String>,
    /// Whether the trains are humped one after another, as one.
    pub combine: bool,
    /// Added to each train's own: the tighter of two limits holds, and so does every order.
    pub rules: YardRules,
}

/// The trains that are ready to solve, and what went wrong with any others.
#[derive(Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct Loaded {
    /// In order of appearance. A fault in one file or train does not lose the others; a fault in
    /// the request as a whole leaves none.
    pub trains: Vec<Arc<Consist>>,
    /// What the user should know about the reading.
    pub notes: Vec<Note>,
    /// Each fault.
    pub errors: Vec<Error>,
    /// What the reader understood of the last file, also where that is at fault.
    pub preview: Preview,
    /// The number of files that were given, with combined ones as one.
    pub(crate) files: usize,
}

impl Input {
    /// Reads the trains of `sources`.
    pub fn load(&self, sources: impl IntoIterator<Item = Source>) -> Loaded {
        let mut options = self.reading.clone();
        options.lengths |= self.rules.track_length.is_some();
        let mut loaded = Loaded::default();
        for source in sources {
            loaded.files += 1;
            if let Err(error) = self.read(source, &options, &mut loaded) {
                loaded.errors.push(error);
            }
        }
        self.settle(loaded)
    }

    /// As [`Input::load`], for trains that have been read or built already.
    ///
    /// ```
    /// use tmp_planner::{Consist, Input, Values};
    ///
    /// let (train, _notes) = Consist::from_values(&Values::new(["Ems", "Kiel", "Ems"]))?;
    /// let mut input = Input::default();
    /// input.rules.add_order("Kiel,Ems")?;
    /// assert_eq!(input.take([train]).one("solve")?.rules().to_string(), "Kiel before Ems");
    /// # Ok::<(), tmp_planner::Error>(())
    /// ```
    pub fn take(&self, trains: impl IntoIterator<Item = impl Into<Arc<Consist>>>) -> Loaded {
        let trains = trains.into_iter().map(Into::into);
        let trains = trains.filter(|train| self.wants(train.name())).collect_vec();
        let files = trains.iter().map(|train| train.file()).unique().count();
        self.settle(Loaded { trains, files, ..Loaded::default() })
    }

    fn wants(&self, name: Option<&str>) -> bool {
        self.trains.is_empty() || self.trains.iter().any(|wanted| Some(&**wanted) == name)
    }

    fn read(&self, source: Source, options: &ReadOptions, into: &mut Loaded) -> Result<(), Error> {
        let (file, bytes) = source.read(MAX_FILE_BYTES as u64)?;
        let document;
        (document, into.preview) = tmp_formats::read_with_preview(&file, &bytes, options);
        let document = document?;
        into.notes.extend(Note::on_reading(&file, document.messages));
        for train in document.trains {
            match train {
                Ok(train) if self.wants(train.name()) => into.trains.push(Arc::new(train)),
                Err(error) if self.wants(error.train()) => into.errors.push(error.into()),
                _ => {}
            }
        }
        Ok(())
    }

    fn settle(&self, mut loaded: Loaded) -> Loaded {
        if let Err(error) = self.apply(&mut loaded) {
            loaded.trains.clear();
            loaded.errors.push(error);
        }
        loaded
    }

    /// Combines the trains and adds the rules. Fails if the request as a whole is at fault.
    fn apply(&self, loaded: &mut Loaded) -> Result<(), Error> {
        let is_complete = loaded.errors.is_empty();
        let has = |name: &&String| loaded.trains.iter().any(|train| train.name() == Some(name));
        if is_complete && let Some(name) = self.trains.iter().find(|name| !has(name)) {
            return Err(Error::NoSuchTrain(name.clone()));
        }
        if self.combine && !is_complete {
            return Err(Error::CannotCombine);
        }
        if !self.combine && self.rules.is_empty() {
            return Ok(());
        }
        let mut trains = loaded.trains.drain(..).map(Arc::unwrap_or_clone).collect_vec();
        if self.combine {
            let (whole, notes) = Consist::combine_with_messages(&trains)?;
            loaded.notes.extend(Note::on_reading(whole.file(), notes));
            (trains, loaded.files) = (vec![whole], 1);
        }
        if let Err(error) = self.rules.check_names("", &trains) {
            let error = error.in_setting(Setting::Order).into();
            if is_complete {
                return Err(error);
            }
            // The name may be in a train that could not be read, so the others go on.
            loaded.errors.push(error);
        }
        trains.iter_mut().for_each(|train| train.add_rules(&self.rules));
        loaded.trains = trains.into_iter().map(Arc::new).collect();
        Ok(())
    }
}

impl Loaded {
    /// The trains, if nothing went wrong.
    ///
    /// # Errors
    /// With the first fault.
    pub fn all(self) -> Result<Vec<Arc<Consist>>, Error> {
        self.errors.into_iter().next().map_or(Ok(self.trains), Err)
    }

    /// The only train, for a `task` such as `count` that takes no batch.
    ///
    /// # Errors
    /// With the first fault, or if there is not exactly one train.
    pub fn one(self, task: &'static str) -> Result<Arc<Consist>, Error> {
        self.all()?.into_iter().exactly_one().map_err(|trains| {
            let files = trains.map(|train| train.file().to_owned()).collect_vec();
            Error::NotOneTrain {
                file: files.iter().unique().join(" + "),
                task,
                trains: files.len(),
            }
        })
    }
}

/// Keeps the panic of a damaged workbook's library off standard error, for the whole process. The
/// reader turns that panic into an error, so its own message would only alarm.
pub fn hush_workbook_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            usual(panic);
        }
    }));
}
