//! Benchmark sets: a grid of families, sizes and repeats from a TOML spec.

use std::str::FromStr;

use itertools::Itertools;
use serde::Deserialize;
use tmp_core::Train;

use crate::dice::seed_of;
use crate::yard::YardGrid;
use crate::{Family, GenError, YardMember, generate};

const MOST_MEMBERS: usize = 1_000_000;

/// The trains and the yards that a spec describes.
///
/// ```
/// let spec = "[[grid]]\nfamilies = ['uniform']\ndestinations = [10, 20]\ncars = [50]\nrepeats = 3";
/// let set: tmp_gen::Set = spec.parse()?;
/// assert_eq!(set.members.len(), 6);
/// assert_eq!(set.members[0].name(), "uniform-t0010-n000050-1");
/// # Ok::<(), tmp_gen::SetError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Set {
    /// How the trains are to be written.
    pub layout: Layout,
    /// The trains, in the order of the spec, each once.
    pub members: Vec<Member>,
    /// The yards, likewise.
    pub yards: Vec<YardMember>,
}

/// The file format that a spec asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Layout {
    /// `cars = [...]`.
    #[default]
    Toml,
    /// Labels on one line.
    List,
    /// The format of Falsafain and Tamannaei's benchmark.
    Published,
}

/// One train of a [`Set`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Member {
    /// Its family.
    pub family: Family,
    /// Its number of cars.
    pub cars: usize,
    /// Its number of destinations.
    pub destinations: usize,
    /// Which of the trains of this family and size it is, from 1.
    pub repeat: usize,
    /// A hash of the set's seed and the fields above, so that no other member affects it.
    pub seed: u64,
}

impl Member {
    fn new(family: Family, cars: usize, destinations: usize, repeat: usize, set_seed: u64) -> Self {
        let seed = seed_of(&format!("{set_seed} {family} {cars} {destinations} {repeat}"));
        Self { family, cars, destinations, repeat, seed }
    }

    /// Its file name, without an extension.
    pub fn name(&self) -> String {
        format!("{}-t{:04}-n{:06}-{}", self.family, self.destinations, self.cars, self.repeat)
    }

    /// Draws it.
    ///
    /// # Errors
    /// Only if its sizes were changed after the spec was read.
    pub fn train(&self) -> Result<Train, GenError> {
        generate(self.family, self.cars, self.destinations, self.seed)
    }
}

/// Why a spec describes no set. Grids and tables count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum SetError {
    #[error("line {line}: {message}")]
    Syntax { line: usize, message: String },
    #[error("format {0} is from a later release; this one reads format 1")]
    Format(u32),
    #[error("grid {grid}: give either `cars` or `cars_per_destination`")]
    Sizes { grid: usize },
    #[error("grid {grid}: {cause}")]
    Train { grid: usize, cause: GenError },
    #[error("grid {grid} has no trains")]
    Empty { grid: usize },
    #[error("the set has more than {MOST_MEMBERS} trains and yards, the limit")]
    TooLarge,
    #[error("the spec has no [[grid]] and no [[yards]]")]
    Blank,
    #[error("[[yards]] {table}: {cause}")]
    Yard { table: usize, cause: GenError },
    #[error("[[yards]] {table} has no yards")]
    NoYards { table: usize },
    #[error("two different yards would be called {0}; give each [[yards]] its own `name`")]
    SameName(String),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Spec {
    format: Option<u32>,
    #[serde(default)]
    seed: u64,
    #[serde(default)]
    layout: Layout,
    #[serde(default)]
    grid: Vec<Grid>,
    #[serde(default)]
    yards: Vec<YardGrid>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a [[grid]] table")]
struct Grid {
    families: Vec<String>,
    destinations: Vec<usize>,
    cars: Option<Vec<usize>>,
    cars_per_destination: Option<Vec<usize>>,
    repeats: Option<usize>,
}

impl FromStr for Set {
    type Err = SetError;

    fn from_str(text: &str) -> Result<Self, SetError> {
        let spec: Spec = toml::from_str(text).map_err(|error| {
            let before =
                &text.as_bytes()[..error.span().map_or(0, |span| span.start.min(text.len()))];
            let line = 1 + before.iter().filter(|&&byte| byte == b'\n').count();
            SetError::Syntax { line, message: error.message().to_owned() }
        })?;
        if let Some(format) = spec.format.filter(|&format| format != 1) {
            return Err(SetError::Format(format));
        }
        if spec.grid.is_empty() && spec.yards.is_empty() {
            return Err(SetError::Blank);
        }
        let mut members = Vec::new();
        for (number, grid) in (1..).zip(&spec.grid) {
            grid.extend(number, spec.seed, &mut members)?;
        }
        let yards = spec.yard_members(MOST_MEMBERS - members.len())?;
        Ok(Self { layout: spec.layout, members: members.into_iter().unique().collect(), yards })
    }
}

impl Spec {
    fn yard_members(&self, most: usize) -> Result<Vec<YardMember>, SetError> {
        let mut yards = Vec::new();
        for (table, grid) in (1..).zip(&self.yards) {
            match grid.size() {
                0 => return Err(SetError::NoYards { table }),
                size if size > most - yards.len() => return Err(SetError::TooLarge),
                _ => yards.extend(
                    grid.members(self.seed).map_err(|cause| SetError::Yard { table, cause })?,
                ),
            }
        }
        let yards = yards.into_iter().unique().collect_vec();
        let clash = yards.iter().map(|yard| &yard.name).duplicates().next().cloned();
        clash.map_or(Ok(yards), |name| Err(SetError::SameName(name)))
    }
}

impl Grid {
    fn extend(&self, grid: usize, seed: u64, members: &mut Vec<Member>) -> Result<(), SetError> {
        let (sizes, per_destination) = match (&self.cars, &self.cars_per_destination) {
            (Some(cars), None) => (cars, false),
            (None, Some(factors)) => (factors, true),
            _ => return Err(SetError::Sizes { grid }),
        };
        let repeats = self.repeats.unwrap_or(1);
        let axes = [self.families.len(), self.destinations.len(), sizes.len(), repeats];
        match axes.into_iter().fold(1, usize::saturating_mul) {
            0 => return Err(SetError::Empty { grid }),
            count if count > MOST_MEMBERS - members.len() => return Err(SetError::TooLarge),
            _ => {}
        }
        let in_grid = |cause| SetError::Train { grid, cause };
        for family in &self.families {
            let family: Family = family.parse().map_err(in_grid)?;
            for &destinations in &self.destinations {
                for &size in sizes {
                    let cars =
                        if per_destination { size.saturating_mul(destinations) } else { size };
                    family.check(cars, destinations).map_err(in_grid)?;
                    members.extend(
                        (1..=repeats).map(|r| Member::new(family, cars, destinations, r, seed)),
                    );
                }
            }
        }
        Ok(())
    }
}
