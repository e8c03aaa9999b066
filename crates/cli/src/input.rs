//! From paths and flags to what the planner reads.

use std::io;
use std::mem::take;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Result, ensure};
use tmp_planner::{Claims, Consist, Input, Loaded, Source, YardRules, YardSpec, read_yard};

use crate::args::{ClaimArgs, InputArgs, OneTrain, RuleArgs, YardArgs};
use crate::exit::{self, Exit};

pub(crate) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub(crate) fn source(path: &Path) -> Source {
    if is_standard(path) { Source::stream("-", io::stdin()) } else { Source::path(path) }
}

pub(crate) fn sources(paths: &[PathBuf]) -> Result<Vec<Source>> {
    let standard = paths.iter().filter(|path| is_standard(path));
    ensure!(standard.count() < 2, "standard input can be read only once");
    Ok(paths.iter().map(|path| source(path)).collect())
}

/// `paths`, with each pattern of `*` and `?` that the shell has left replaced by its files in order.
/// No shell on Windows does that. A file that has such a name is not a pattern, and a pattern with
/// no match stays, to be reported.
pub(crate) fn expand(paths: &[PathBuf]) -> Vec<PathBuf> {
    let matches = |path: &Path| {
        let pattern = path.to_str().filter(|text| text.contains(['*', '?']) && !path.exists())?;
        // As on Windows, brackets are plain text and letter case is the file system's matter.
        let options = glob::MatchOptions {
            case_sensitive: !cfg!(windows),
            require_literal_leading_dot: true,
            ..glob::MatchOptions::new()
        };
        let found = glob::glob_with(&pattern.replace('[', "[[]"), options).ok()?;
        // A folder that cannot be searched stays too, so that its trains are not lost in silence.
        let found = found.map(|path| path.unwrap_or_else(|error| error.path().to_owned()));
        Some(found.collect::<Vec<_>>()).filter(|found| !found.is_empty())
    };
    paths.iter().flat_map(|path| matches(path).unwrap_or_else(|| vec![path.clone()])).collect()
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

impl YardArgs {
    /// The yard, if one is given. The command also reads the `others`.
    pub(crate) fn read(&self, others: &[PathBuf]) -> Result<Option<YardSpec>> {
        let mut all = sources(&[self.yard.as_slice(), others].concat())?;
        Ok(match (&self.yard, self.tracks) {
            (Some(_), _) => Some(read_yard(all.remove(0))?),
            (None, Some(tracks)) => Some(YardSpec::with_tracks(tracks.get())?),
            (None, None) => None,
        })
    }
}

impl ClaimArgs {
    /// The plan, which is the last of the files, held to any yard that is given.
    pub(crate) fn read(&self) -> Result<Claims> {
        let has_cars = self.files.len() > 1 || self.standing.is_some();
        ensure!(has_cars, "give the cars, as a file or by --standing, and then the plan");
        let yard = self.yard.read(&[&self.files, self.standing.as_slice()].concat())?;
        let claims = Claims::read(source(&self.files[self.files.len() - 1]))?;
        Ok(yard.into_iter().try_fold(claims, Claims::in_yard)?)
    }

    pub(crate) fn trains(&self) -> Vec<PathBuf> {
        expand(&self.files[..self.files.len() - 1])
    }

    /// All that is read, which no output may replace.
    pub(crate) fn all_files(&self) -> Vec<PathBuf> {
        [&expand(&self.files), self.standing.as_slice(), self.yard.yard.as_slice()].concat()
    }

    /// How to read the cars of `claims`.
    pub(crate) fn input(&self, claims: &Claims) -> Result<Input> {
        Ok(claims.input(self.input.with(self.rules.parse()?)))
    }
}

impl InputArgs {
    pub(crate) fn with(&self, rules: YardRules) -> Input {
        let mut input = Input::default();
        input.reading = self.reading.options();
        input.trains.clone_from(&self.trains);
        input.combine = self.combine;
        input.rules = rules;
        input
    }
}

/// Reads `files` and any inventory of `standing` cars.
pub(crate) fn read(input: &Input, standing: Option<&Path>, files: &[PathBuf]) -> Result<Loaded> {
    Ok(match standing {
        Some(path) => input.load_with_inventory(source(path), sources(files)?),
        None => input.load(sources(files)?),
    })
}

/// As [`read`], and prints the notes and the errors. The exit is the one that those call for.
pub(crate) fn load(
    input: &Input,
    standing: Option<&Path>,
    files: &[PathBuf],
) -> Result<(Loaded, Exit)> {
    let mut loaded = read(input, standing, files)?;
    let exit = exit::report_all(take(&mut loaded.notes), take(&mut loaded.errors));
    Ok((loaded, exit))
}

impl OneTrain {
    /// The train, or `None` if its errors have been printed.
    pub(crate) fn load(&self, command: &'static str) -> Result<Option<Arc<Consist>>> {
        ensure!(
            self.order.is_empty(),
            "{command} does not support yard rules; solve, decide, shunt and verify do"
        );
        match load(&self.input.with(YardRules::default()), None, std::slice::from_ref(&self.file))?
        {
            (loaded, Exit::Answered) => Ok(Some(loaded.one(command)?)),
            _ => Ok(None),
        }
    }
}
