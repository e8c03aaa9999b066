//! Judging plans from anywhere. The plan and the bound are judged apart, each by `tmp-brute`.

mod bounds;
mod moves;
mod pairing;
mod plan;
mod premises;
mod replay;
mod schedule;
mod stated;
mod verdict;

use std::borrow::Cow;
use std::mem::take;
use std::time::Duration;

use tmp_formats::shunting::{YardSpec, read_claims};
use tmp_formats::{Claim, ClaimKind, Consist};

use crate::{Error, Format, Input, Loaded, Note, Shunted, Solved, Source};
pub use bounds::Bound;
pub use moves::{MovesSaving, MovesVerdict};
use pairing::Pairing;
pub use schedule::{Saving, ScheduleVerdict};
pub use verdict::Verdict;

/// How long we search for an answer to hold against the file's. Small yards are solved in far less,
/// and large ones have a good answer by then.
const RIVAL_TIME: Duration = Duration::from_secs(1);

/// The plans of a batch can be much larger than its trains.
const MAX_PLAN_BYTES: u64 = 4 << 30;

/// What a file of plans or of schedules says. Nothing in it has been checked.
///
/// ```
/// use tmp_planner::{Claims, Consist, Planner, Source, Values};
///
/// let (train, _notes) = Consist::from_values(&Values::new(["Ems", "Kiel", "Ems"]))?;
/// let edited = Claims::read(Source::bytes("plan.json", r#"{"assignment": [1, 1, 1]}"#))?;
/// assert!(!edited.verify(&train)?.holds());
///
/// let solved = Planner::new().solve(train.clone())?;
/// assert_eq!(Claims::from(&solved).verify(&train)?.proved_lower_bound, Some(2));
/// # Ok::<(), tmp_planner::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claims {
    file: String,
    claims: Vec<Claim>,
    yard: Option<YardSpec>,
}

/// The result of [`Claims::verify_files`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Verification {
    /// One for each plan of each train, and one for each train that has no plan.
    pub verdicts: Vec<Verdict>,
    /// What the user should know about the reading, and about plans that were not checked.
    pub notes: Vec<Note>,
    /// Why any train could not be read or judged.
    pub errors: Vec<Error>,
}

impl Claims {
    /// Reads plans or schedules, as JSON or as CSV.
    ///
    /// # Errors
    /// If `source` cannot be read, or holds neither.
    pub fn read(source: Source) -> Result<Self, Error> {
        let (file, bytes) = source.read(MAX_PLAN_BYTES)?;
        if bytes.len() as u64 > MAX_PLAN_BYTES {
            return Err(Error::PlansTooLarge { file, limit: MAX_PLAN_BYTES });
        }
        Ok(Self { claims: read_claims(&file, &bytes)?, file, yard: None })
    }

    /// Holds its schedules to `yard`, in place of the one that they record.
    ///
    /// # Errors
    /// If it has plans, and not schedules.
    pub fn in_yard(self, yard: YardSpec) -> Result<Self, Error> {
        match self.kind() != ClaimKind::Solve {
            true => Ok(Self { yard: Some(yard), ..self }),
            false => Err(Error::YardForPlans { file: self.file }),
        }
    }

    /// The kind of all its answers.
    pub fn kind(&self) -> ClaimKind {
        self.claims[0].kind()
    }

    /// Whether judging it takes the cars' lengths.
    pub fn needs_lengths(&self) -> bool {
        let needs = |claim: &Claim| {
            claim.rules.as_ref().is_some_and(|rules| rules.track_length.is_some())
                || claim.yard().is_some_and(YardSpec::needs_lengths)
        };
        self.yard.as_ref().map_or_else(|| self.claims.iter().any(needs), YardSpec::needs_lengths)
    }

    /// Judges the plan for `train`. Of several, the verdict is on the first that is wrong.
    ///
    /// # Errors
    /// If a track length applies and a car has no length, or a yard does not go with the train.
    pub fn verify(&self, train: &Consist) -> Result<Verdict, Error> {
        let own = Pairing::new(&self.claims, true).plans_of(train);
        let verdicts = self.verdicts(train, &own).into_iter().collect::<Result<Vec<_>, _>>()?;
        Ok(verdicts.into_iter().min_by_key(Verdict::holds).expect("each train has a verdict"))
    }

    /// Reads the trains of `sources`, and judges the plans for each.
    pub fn verify_files(
        &self,
        input: &Input,
        sources: impl IntoIterator<Item = Source>,
    ) -> Verification {
        self.verify_loaded(self.input(input.clone()).load(sources))
    }

    /// `input`, so that it reads what judging takes: lengths, or a flat yard's inventory.
    pub fn input(&self, mut input: Input) -> Input {
        input.reading.lengths |= self.needs_lengths();
        input.reading.inventory |= self.kind() == ClaimKind::Switch;
        input
    }

    /// Itself, held to the yard that the file of `train` has brought along, unless one is given.
    pub fn for_loaded(&self, loaded: &Loaded, train: &Consist) -> Cow<'_, Self> {
        match loaded.yard_of(train).filter(|_| self.yard.is_none()) {
            Some(yard) => Cow::Owned(Self { yard: Some(yard.clone()), ..self.clone() }),
            None => Cow::Borrowed(self),
        }
    }

    /// Judges the plans for each train that has been `loaded`, perhaps with an inventory. It must
    /// have been read as [`Claims::input`] asks.
    pub fn verify_loaded(&self, mut loaded: Loaded) -> Verification {
        let (mut notes, mut errors) = (take(&mut loaded.notes), take(&mut loaded.errors));
        let trains = &loaded.trains;
        let pairing = Pairing::new(&self.claims, trains.len() == 1 && errors.is_empty());
        let (mut verdicts, mut unused) = (Vec::new(), vec![true; self.claims.len()]);
        for train in trains {
            let own = pairing.plans_of(train);
            own.iter().for_each(|&index| unused[index] = false);
            for verdict in self.for_loaded(&loaded, train).verdicts(train, &own) {
                match verdict {
                    Ok(verdict) => verdicts.push(verdict),
                    Err(error) => errors.push(error),
                }
            }
        }
        let plans = unused.into_iter().filter(|&unused| unused).count();
        if plans > 0 && !trains.is_empty() {
            notes.push(Note::UnusedPlans { file: self.file.clone(), plans });
        }
        Verification { verdicts, notes, errors }
    }

    /// A verdict on each of the claims `own`, or that `train` has none.
    fn verdicts(&self, train: &Consist, own: &[usize]) -> Vec<Result<Verdict, Error>> {
        let judge = |claim: &Claim| match (&claim.schedule, &claim.switching) {
            (Some(steps), _) => schedule::judge(train, self.yard.as_ref(), claim, steps),
            (_, Some(moves)) => moves::judge(train, self.yard.as_ref(), claim, moves),
            _ => plan::judge(train, claim),
        };
        match own {
            [] => vec![Ok(Verdict::missing(train, &self.file))],
            own => own.iter().map(|&index| judge(&self.claims[index])).collect(),
        }
    }
}

impl From<&Solved> for Claims {
    /// What its JSON says, so that a result is judged just as its file would be.
    fn from(solved: &Solved) -> Self {
        let claim = serde_json::from_str(&solved.render(Format::Json));
        Self {
            file: "the result".to_owned(),
            claims: vec![claim.expect("our own JSON reads back")],
            yard: None,
        }
    }
}

impl From<&Shunted> for Claims {
    /// What its JSON says, so that a result is judged just as its file would be.
    fn from(shunted: &Shunted) -> Self {
        Self { file: "the result".to_owned(), claims: vec![shunted.report().into()], yard: None }
    }
}
