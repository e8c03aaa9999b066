//! From paths and flags to trains with their rules.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tmp_formats::{Consist, MAX_FILE_BYTES, ReadOptions, YardRules};

use crate::args::{InputArgs, OneTrain, RuleArgs};
use crate::exit::{self, Exit};

/// The most notes shown for one file.
const MOST_NOTES: usize = 12;

/// The trains that could be read.
pub(crate) struct Loaded {
    pub(crate) trains: Vec<Consist>,
    /// Bad input, if there were others; their errors have been printed.
    pub(crate) exit: Exit,
}

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// The bytes of `path`, cut off just past `limit`.
pub(crate) fn bytes(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = match is_standard(path) {
        true => io::stdin().take(limit + 1).read_to_end(&mut bytes),
        false => File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)),
    };
    read.with_context(|| format!("{}: cannot read it", path.display()))?;
    Ok(bytes)
}

impl RuleArgs {
    pub(crate) fn parse(&self) -> Result<YardRules> {
        let mut rules = YardRules::default();
        rules.track_capacity = self.track_capacity.map(Into::into);
        rules.track_length = self.track_length;
        self.order.iter().try_for_each(|order| rules.add_order(order))?;
        Ok(rules)
    }
}

impl InputArgs {
    /// Reads `files`, with their `lengths` if those are needed, and puts `rules` on each train.
    pub(crate) fn load(
        &self,
        files: &[PathBuf],
        rules: &YardRules,
        lengths: bool,
    ) -> Result<Loaded> {
        ensure!(
            files.iter().filter(|file| is_standard(file)).count() < 2,
            "standard input can be read only once"
        );
        let mut options = self.reading.options();
        options.lengths = lengths || rules.track_length.is_some();
        let mut loaded = Loaded { trains: Vec::new(), exit: Exit::Answered };
        for file in files {
            for train in self.read(file, &options).unwrap_or_else(|error| vec![Err(error)]) {
                match train {
                    Ok(train) => loaded.trains.push(train),
                    Err(error) => loaded.exit = exit::report(&error),
                }
            }
        }
        if loaded.exit == Exit::Answered {
            let has = |name: &&String| loaded.trains.iter().any(|train| train.name() == Some(name));
            if let Some(name) = self.trains.iter().find(|name| !has(name)) {
                bail!("--train: there is no train \"{name}\"");
            }
        } else if self.combine {
            bail!("--combine needs every train, and not all could be read");
        }
        if self.combine {
            let (whole, notes) = Consist::combine(&loaded.trains)?;
            show(whole.file(), &notes);
            loaded.trains = vec![whole];
        }
        match rules.check_names("--order", &loaded.trains) {
            // The name may be in a train that could not be read, so the others go on.
            Err(error) if loaded.exit != Exit::Answered => drop(exit::report(&error.into())),
            checked => checked?,
        }
        loaded.trains.iter_mut().for_each(|train| train.add_rules(rules));
        Ok(loaded)
    }

    fn read(&self, file: &Path, options: &ReadOptions) -> Result<Vec<Result<Consist>>> {
        let name = file.to_string_lossy();
        let document = tmp_formats::read(&name, &bytes(file, MAX_FILE_BYTES as u64)?, options)?;
        show(&name, &document.notes);
        let is_wanted = |name: Option<&str>| {
            self.trains.is_empty() || self.trains.iter().any(|wanted| Some(&**wanted) == name)
        };
        let wanted = document.trains.into_iter().filter(|train| match train {
            Ok(train) => is_wanted(train.name()),
            Err(error) => is_wanted(error.train()),
        });
        Ok(wanted.map(|train| Ok(train?)).collect())
    }
}

fn show(file: &str, notes: &[String]) {
    notes.iter().take(MOST_NOTES).for_each(|note| exit::note(format_args!("{file}: {note}")));
    if notes.len() > MOST_NOTES {
        exit::note(format_args!("{file}: and {} more notes", notes.len() - MOST_NOTES));
    }
}

impl OneTrain {
    /// The train, or `None` if its error has been printed.
    pub(crate) fn load(&self, command: &str) -> Result<Option<Consist>> {
        let refusal = format!("{command} does not support yard rules; solve, decide and verify do");
        ensure!(self.order.is_empty(), refusal);
        let Loaded { mut trains, exit } =
            self.input.load(std::slice::from_ref(&self.file), &YardRules::default(), false)?;
        let (file, count) = (self.file.display(), trains.len());
        ensure!(
            count < 2,
            "{file}: {command} takes one train, and there are {count}; give --train NAME or --combine"
        );
        ensure!(trains.iter().all(|train| train.rules().is_empty()), "{file}: {refusal}");
        Ok(trains.pop().filter(|_| exit == Exit::Answered))
    }
}
