//! Seeded trains, yards and benchmark sets.

use std::io::Write;
use std::path::Path;

use sha2::{Digest, Sha256};
use tmp_core::{StopReason, Train};
use tmp_formats::{Consist, Values, in_plain_words, write};
use tmp_gen::{Family, Layout, Member, Set, SetError, YardMember, YardShape};

use crate::answer::to_text;
use crate::named::named;
use crate::{Error, Input, Planner, Source};

const MAX_SPEC_BYTES: u64 = 1 << 20;

named! {
    /// A format for a generated train.
    TrainFormat for Format {
        /// `cars = [...]`, under a comment that says how to make it again.
        #[default]
        Toml = "toml",
        /// The same shape as JSON.
        Json = "json",
        /// Labels on one line.
        List = "list",
        /// The format of Falsafain and Tamannaei's benchmark.
        Published = "published",
    }
}

impl TrainFormat {
    /// The format that the extension of `path` stands for.
    pub fn of_path(path: &Path) -> Self {
        match path.extension() {
            Some(extension) if extension == "json" => Self::Json,
            Some(extension) if extension != "toml" => Self::List,
            _ => Self::Toml,
        }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Toml => "toml",
            Self::Json => "json",
            Self::List | Self::Published => "txt",
        }
    }
}

/// What fixes a generated train, on every platform and in every release.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    family: Family,
    cars: usize,
    destinations: usize,
    seed: u64,
}

impl Recipe {
    /// Only [`Family::WorstCase`] can do without `destinations`.
    ///
    /// # Errors
    /// If they are left out for another.
    pub fn new(
        family: Family,
        cars: usize,
        destinations: Option<usize>,
        seed: u64,
    ) -> Result<Self, Error> {
        let destinations = destinations.or((family == Family::WorstCase).then_some(cars / 2));
        Ok(Self {
            family,
            cars,
            destinations: destinations.ok_or(Error::NoDestinations(family))?,
            seed,
        })
    }

    /// The train, with its destinations numbered from 1 as in its file.
    ///
    /// # Errors
    /// If the family has no train of this size.
    pub fn consist(&self) -> Result<Consist, Error> {
        let train = self.draw()?;
        let values = Values::new(train.iter().map(|(_, to)| to.to_string()));
        Ok(Consist::from_values(&values)?.0)
    }

    /// The text of the train's file.
    ///
    /// # Errors
    /// As for [`Recipe::consist`].
    pub fn render(&self, format: TrainFormat) -> Result<String, Error> {
        let (train, Self { family, cars, destinations, seed }) = (self.draw()?, self);
        Ok(to_text(|out| match format {
            TrainFormat::Toml => {
                let sizes = format!("--cars {cars} --destinations {destinations}");
                writeln!(out, "# tmp gen {family} {sizes} --seed {seed}")?;
                write::train_toml(out, &train)
            }
            TrainFormat::Json => write::train_json(out, &train),
            TrainFormat::List => write::train_list(out, &train),
            TrainFormat::Published => write::train_published(out, &train),
        }))
    }

    fn draw(&self) -> Result<Train, Error> {
        tmp_gen::generate(self.family, self.cars, self.destinations, self.seed)
            .map_err(Error::Generate)
    }
}

/// A benchmark set, and how it is to be written.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SetSpec {
    /// Its trains.
    pub members: Vec<Member>,
    /// Its yards.
    pub yards: Vec<YardMember>,
    /// The format of its trains; at first the spec's layout.
    pub format: TrainFormat,
    /// Whether to solve each train, and put its bounds in the manifest.
    pub bounds: bool,
}

impl SetSpec {
    /// The name of the file that lists a set's trains.
    pub const MANIFEST: &str = "manifest.csv";
    /// The name of the file that lists its yards.
    pub const CASES: &str = "cases.csv";

    /// Reads a spec in TOML.
    ///
    /// # Errors
    /// If it cannot be read, or describes no set.
    pub fn read(source: Source) -> Result<Self, Error> {
        let (file, bytes) = source.read(MAX_SPEC_BYTES)?;
        if bytes.len() as u64 > MAX_SPEC_BYTES {
            return Err(Error::SpecTooLarge { file, limit: MAX_SPEC_BYTES });
        }
        let set = tmp_formats::decode(&file, &bytes)?.parse::<Set>();
        let set = set.map_err(|cause| Error::Spec { file, cause: reworded(cause) })?;
        let format = match set.layout {
            Layout::List => TrainFormat::List,
            Layout::Published => TrainFormat::Published,
            _ => TrainFormat::Toml,
        };
        Ok(Self { members: set.members, yards: set.yards, format, bounds: false })
    }
}

fn checksum(text: &str) -> String {
    Sha256::digest(text).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn reworded(mut error: SetError) -> SetError {
    if let SetError::Syntax { message, .. } = &mut error {
        *message = in_plain_words(message);
    }
    error
}

impl Planner {
    /// Hands `save` the name and the text of each file of `set`, from several threads. The list
    /// of its trains comes after them, and only if they are all there. So does that of its yards.
    ///
    /// # Errors
    /// The first of `save`, or when interrupted.
    pub fn write_set<E: From<Error> + Send>(
        &self,
        set: &SetSpec,
        save: impl Fn(&str, &str) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        if !set.members.is_empty() {
            save(SetSpec::MANIFEST, &self.write_trains(set, &save)?)?;
        }
        if !set.yards.is_empty() {
            save(SetSpec::CASES, &self.write_yards(&set.yards, &save)?)?;
        }
        Ok(())
    }

    /// Returns the list of them.
    fn write_trains<E: From<Error> + Send>(
        &self,
        set: &SetSpec,
        save: impl Fn(&str, &str) -> Result<(), E> + Sync,
    ) -> Result<String, E> {
        let work = |planner: &Self, member: &Member| -> Result<String, E> {
            let &Member { family, cars, destinations, seed, .. } = member;
            let file = format!("{}.{}", member.name(), set.format.extension());
            let text = Recipe { family, cars, destinations, seed }.render(set.format)?;
            save(&file, &text)?;
            let checksum = checksum(&text);
            let bounds = if set.bounds { planner.bounds(&file, text)? } else { ",".to_owned() };
            planner.heed_stop(&file)?;
            Ok(format!("{file},{family},{cars},{destinations},{seed},{checksum},{bounds}\n"))
        };
        let mut manifest = "file,family,cars,destinations,seed,sha256,lower,upper\n".to_owned();
        self.batch(&set.members, work, |row| row.map(|row| manifest += &row))?;
        Ok(manifest)
    }

    /// Returns the list of them.
    fn write_yards<E: From<Error> + Send>(
        &self,
        yards: &[YardMember],
        save: impl Fn(&str, &str) -> Result<(), E> + Sync,
    ) -> Result<String, E> {
        let work = |planner: &Self, yard: &YardMember| -> Result<String, E> {
            let YardMember { name, shape, seed, .. } = yard;
            let files = yard.files().map_err(Error::Generate)?;
            files.named(name).try_for_each(|(file, text)| save(&file, text))?;
            planner.heed_stop(name)?;
            let YardShape { kind, cars, destinations, tracks, fill, .. } = shape;
            let fill = fill.map(|fill| fill.to_string()).unwrap_or_default();
            let checksum = checksum(&files.named(name).map(|(_, text)| text).collect::<String>());
            Ok(format!("{name},{kind},{cars},{destinations},{tracks},{fill},{seed},{checksum}\n"))
        };
        let mut cases = "case,kind,cars,destinations,tracks,fill,seed,sha256\n".to_owned();
        self.batch(yards, work, |row| row.map(|row| cases += &row))?;
        Ok(cases)
    }

    fn heed_stop(&self, file: &str) -> Result<(), Error> {
        match self.stop.is_requested() {
            true => Err(Error::Stopped { train: file.to_owned(), reason: StopReason::Interrupted }),
            false => Ok(()),
        }
    }

    /// Two cells of a manifest. They come from the text, so that they are those of the file.
    fn bounds(&self, file: &str, text: String) -> Result<String, Error> {
        let solved = self.solve(Input::default().load([Source::bytes(file, text)]).one("gen")?)?;
        let upper = solved.plan().map(|plan| plan.tracks().to_string()).unwrap_or_default();
        Ok(format!("{},{upper}", solved.lower_bound()))
    }
}
