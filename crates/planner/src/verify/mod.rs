//! Judging plans from anywhere. The plan and the bound are judged apart, each by `tmp-brute`.

mod judge;
mod pairing;
mod verdict;

use tmp_formats::{Claim, Consist, read_plans};

use crate::{Error, Format, Input, Loaded, Note, Solved, Source};
use judge::judge;
use pairing::Pairing;
pub use verdict::Verdict;

/// The plans of a batch can be much larger than its trains.
const MAX_PLAN_BYTES: u64 = 4 << 30;

/// What a file of plans says. Nothing in it has been checked.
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
    /// Reads plans as JSON or as CSV.
    ///
    /// # Errors
    /// If `source` cannot be read, or holds no plans.
    pub fn read(source: Source) -> Result<Self, Error> {
        let (file, bytes) = source.read(MAX_PLAN_BYTES)?;
        if bytes.len() as u64 > MAX_PLAN_BYTES {
            return Err(Error::PlansTooLarge { file, limit: MAX_PLAN_BYTES });
        }
        Ok(Self { claims: read_plans(&file, &bytes)?, file })
    }

    /// Judges the plan for `train`. Of several, the verdict is on the first that is wrong.
    ///
    /// # Errors
    /// If a track length applies and a car has no length.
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
        let mut input = input.clone();
        let mut recorded = self.claims.iter().flat_map(|claim| &claim.rules);
        input.reading.lengths |= recorded.any(|rules| rules.track_length.is_some());
        let Loaded { trains, mut notes, mut errors, .. } = input.load(sources);

        let pairing = Pairing::new(&self.claims, trains.len() == 1 && errors.is_empty());
        let (mut verdicts, mut unused) = (Vec::new(), vec![true; self.claims.len()]);
        for train in &trains {
            let own = pairing.plans_of(train);
            own.iter().for_each(|&index| unused[index] = false);
            for verdict in self.verdicts(train, &own) {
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
        match own {
            [] => vec![Ok(Verdict::missing(train, &self.file))],
            own => own.iter().map(|&index| judge(train, &self.claims[index])).collect(),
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
        }
    }
}
