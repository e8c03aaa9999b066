//! From files or ready trains to the trains that were asked for, with their rules.

use std::collections::HashMap;
use std::sync::Arc;

use itertools::Itertools;
use tmp_formats::shunting::YardSpec;
use tmp_formats::switching::RasProblem;
use tmp_formats::{Consist, MAX_FILE_BYTES, Message, Preview, ReadOptions, Setting, YardRules};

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
    /// The cars that stand in the yard, which come before those of each train. With no train, they
    /// are all the cars.
    pub standing: Option<Arc<Consist>>,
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
    /// By file, the yard that an inventory has brought along.
    pub(crate) yards: HashMap<String, YardSpec>,
}

impl Input {
    /// Reads the trains of `sources`.
    pub fn load(&self, sources: impl IntoIterator<Item = Source>) -> Loaded {
        let options = self.options();
        let mut loaded = Loaded::default();
        for source in sources {
            loaded.files += 1;
            if let Err(error) = self.read(source, &options, &mut loaded) {
                loaded.errors.push(error);
            }
        }
        self.settle(loaded)
    }

    /// As [`Input::load`], in a yard whose standing cars are listed in `inventory`. There may be
    /// no `sources`.
    ///
    /// Beside inbound lists, the inventory is read without the options that name a row, a sheet or
    /// a column's number, other than those of its track and its outbound train.
    pub fn load_with_inventory(
        &self,
        inventory: Source,
        sources: impl IntoIterator<Item = Source>,
    ) -> Loaded {
        let sources = sources.into_iter().collect_vec();
        let options = match sources.is_empty() {
            true => {
                let mut options = self.options();
                options.inventory = true;
                options
            }
            false => self.options().for_inventory(),
        };
        let (mut own, mut input) = (Loaded::default(), self.clone());
        let outcome = Self::default().read(inventory, &options, &mut own);
        own.errors.extend(outcome.err());
        own.errors
            .extend(own.trains.iter().find_map(|it| it.check_standing().err()).map(Error::from));
        if options.is_shared {
            own.limit_advice();
        }
        if own.trains.len() > 1 && own.errors.is_empty() {
            let cause = "an inventory is one list, and is not split by train or date";
            own.errors.push(own.trains[0].rule_error(cause).into());
        }
        if !own.errors.is_empty() {
            return Loaded { trains: Vec::new(), ..own };
        }
        (input.standing, input.reading.is_shared) = (own.trains.pop(), true);
        let preview = sources.is_empty().then_some(own.preview);
        let loaded = input.load(sources);
        own.notes.extend(loaded.notes);
        Loaded {
            notes: own.notes,
            yards: own.yards,
            preview: preview.unwrap_or(loaded.preview),
            ..loaded
        }
    }

    fn options(&self) -> ReadOptions {
        let mut options = self.reading.clone();
        options.lengths |= self.rules.track_length.is_some();
        options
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
        if options.inventory
            && let Some(problem) = RasProblem::read(&file, &bytes)
        {
            let RasProblem { inventory, yard, .. } = problem?;
            into.notes.extend(Note::on_switching(&yard));
            into.trains.push(Arc::new(inventory));
            into.yards.insert(file, yard);
            return Ok(());
        }
        let document;
        (document, into.preview) = tmp_formats::read_with_preview(&file, &bytes, options);
        let document = document?;
        into.notes.extend(Note::on_reading(&file, document.messages));
        if document.trains.is_empty() && !options.is_shared {
            return Err(Error::EmptyYard { file });
        }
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
        if !self.combine && self.rules.is_empty() && self.standing.is_none() {
            return Ok(());
        }
        let mut trains = loaded.trains.drain(..).map(Arc::unwrap_or_clone).collect_vec();
        if self.combine && (self.standing.is_none() || !trains.is_empty()) {
            let (whole, notes) = Consist::combine_with_messages(&trains)?;
            loaded.notes.extend(Note::on_reading(whole.file(), notes));
            (trains, loaded.files) = (vec![whole], 1);
        }
        if let Some(standing) = &self.standing {
            if trains.is_empty() && is_complete {
                standing.check_standing()?;
                (trains, loaded.files) = (vec![Consist::clone(standing)], 1);
            } else {
                trains = trains.iter().filter_map(|train| loaded.join(standing, train)).collect();
            }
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
    /// The yard of `train`, if its file has one: a problem of the INFORMS RAS 2024 competition that
    /// was read as an inventory.
    pub fn yard_of(&self, train: &Consist) -> Option<&YardSpec> {
        self.yards.get(train.file())
    }

    /// The `standing` cars and then those of `train`. A fault is recorded, and loses only that train.
    fn join(&mut self, standing: &Consist, train: &Consist) -> Option<Consist> {
        let joined = Consist::join(standing, train);
        let (whole, notes) = joined.map_err(|error| self.errors.push(error.into())).ok()?;
        self.notes.extend(Note::on_reading(whole.file(), notes));
        Some(whole)
    }

    /// Warns against advice on an inventory that would act on the inbound lists instead.
    fn limit_advice(&mut self) {
        const LIMIT: &str = " (beside an inbound list, that would act on the list: mend the \
                             inventory itself, or name its columns by their headers)";
        let misleads = |message: &Message| {
            use Setting::*;
            let is_shared = |it: &Setting| {
                matches!(
                    it,
                    TrackColumn | OutboundColumn | Encoding | HiddenRows | SkipBlank | ExactLabels
                )
            };
            !message.settings().iter().all(is_shared) && !message.is_about_a_setting()
        };
        for error in &mut self.errors {
            if let Error::Input(error) = error
                && misleads(&error.message())
            {
                **error = error.clone().with_hint(LIMIT.into());
            }
        }
        for note in &mut self.notes {
            if let Note::Reading { message, .. } = note
                && misleads(message)
            {
                *message = message.clone().text(LIMIT);
            }
        }
    }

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
#[doc(hidden)]
pub fn hush_workbook_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| place.file().contains("calamine")) {
            usual(panic);
        }
    }));
}
