//! Answers read back from JSON or CSV, for a verifier to judge.

mod json;
pub(crate) mod moves;
mod names;
mod plan;
pub(crate) mod schedule;
mod table;

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::read::is_workbook;
use crate::shunting::{ShuntReport, YardSpec};
use crate::write::train_cell;
use crate::{Consist, ErrorKind, InputError, Status, YardRules, decode};
pub use json::ClaimKind;
use json::Header;
use moves::MovesClaim;
use names::are_alike;
use schedule::ScheduleClaim;

/// What a file says about one train: a header that all kinds share, the fields of a plan, and the
/// body of any other kind. Nothing in it has been checked.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(expecting = "a plan, as an object")]
#[non_exhaustive]
pub struct Claim {
    /// The path of the train's file.
    pub file: Option<String>,
    /// The train's name.
    pub train: Option<String>,
    /// Its number of cars.
    pub cars: Option<usize>,
    /// How many of those stood in the yard at the start.
    pub standing: Option<usize>,
    /// Its number of destinations.
    pub destinations: Option<usize>,
    /// `optimal`, `feasible`, `infeasible` or `unknown`.
    pub status: Option<String>,
    /// The tracks that the plan uses.
    pub tracks: Option<usize>,
    /// The bound.
    pub lower_bound: Option<usize>,
    /// The number of tracks that was to be decided.
    pub tracks_asked: Option<usize>,
    /// The track of each car, in arrival order.
    pub assignment: Option<Vec<usize>>,
    /// The destinations as they leave.
    pub order: Option<Vec<String>>,
    /// The rules that the plan was made under.
    pub rules: Option<YardRules>,
    certificate: Option<Box<RawValue>>,
    /// The rest, if it is a schedule of pulls. Only [`read_claims`](crate::shunting::read_claims)
    /// reads those.
    #[serde(skip)]
    pub schedule: Option<Box<ScheduleClaim>>,
    /// The rest, if it is the moves of a flat yard. The same function reads those.
    #[serde(skip)]
    pub switching: Option<Box<MovesClaim>>,
    /// The rows of a CSV plan, by position.
    #[serde(skip)]
    rows: Vec<plan::PlanRow>,
}

impl Claim {
    /// What kind of answer it holds.
    pub fn kind(&self) -> ClaimKind {
        match (&self.schedule, &self.switching) {
            (Some(_), _) => ClaimKind::Shunt,
            (_, Some(_)) => ClaimKind::Switch,
            _ => ClaimKind::Solve,
        }
    }

    /// The yard that it records.
    pub fn yard(&self) -> Option<&YardSpec> {
        let of_moves = || self.switching.as_ref()?.yard.as_ref();
        self.schedule.as_ref().map_or_else(of_moves, |schedule| schedule.yard.as_ref())
    }

    /// The certificate as JSON text.
    pub fn certificate(&self) -> Option<&str> {
        self.certificate.as_deref().map(RawValue::get)
    }

    /// What its `status` stands for, in any letter case; `None` if it has none, or another word.
    pub fn stated_status(&self) -> Option<Status> {
        let word = self.status.as_deref()?.trim();
        [Status::Optimal, Status::Feasible, Status::Infeasible, Status::Unknown]
            .into_iter()
            .find(|status| word.eq_ignore_ascii_case(&status.to_string()))
    }

    /// Whether its train name is that of `consist`, as JSON or CSV writes it.
    pub fn names(&self, consist: &Consist) -> bool {
        let written = |with_file| train_cell(consist, with_file);
        let name = self.train.as_deref().unwrap_or("");
        are_alike(&written(false), name) || are_alike(&written(true), name)
    }

    /// The path in its `train`, if that is a path and the name of `consist`, as in a CSV plan for
    /// several files.
    pub fn file_in_train_cell(&self, consist: &Consist) -> Option<&str> {
        let cell = self.train.as_deref().filter(|_| self.file.is_none())?;
        match consist.name() {
            Some(name) => cell.strip_suffix(name)?.strip_suffix(", train "),
            None => Some(cell),
        }
    }

    /// Why the rows of a CSV plan are not the cars of `consist`, if they are not.
    pub fn mismatch(&self, consist: &Consist) -> Option<String> {
        plan::check_rows(&self.rows, consist).err()
    }

    fn of(Header { file, train, cars, standing, destinations, status, rules, .. }: Header) -> Self {
        Self { file, train, cars, standing, destinations, status, rules, ..Self::default() }
    }

    fn of_schedule((header, schedule): (Header, ScheduleClaim)) -> Self {
        Self { schedule: Some(Box::new(schedule)), ..Self::of(header) }
    }

    fn of_moves((header, moves): (Header, MovesClaim)) -> Self {
        Self { switching: Some(Box::new(moves)), ..Self::of(header) }
    }

    fn of_rows((header, rows): (Header, Vec<plan::PlanRow>)) -> Self {
        let assignment = Some(rows.iter().map(|row| row.track).collect());
        Self { assignment, rows, ..Self::of(header) }
    }
}

impl From<&ShuntReport> for Claim {
    /// What its JSON says.
    fn from(report: &ShuntReport) -> Self {
        let mut bytes = Vec::new();
        crate::shunting::write::json(&mut bytes, report).expect("memory takes any bytes");
        let claims = read_json(&String::from_utf8_lossy(&bytes), ClaimKind::Shunt);
        claims.ok().and_then(|mut claims| claims.pop()).expect("our own JSON reads back")
    }
}

/// Reads what `tmp` wrote as JSON or as CSV, or the like from anywhere. All claims of a file have
/// one [`Claim::kind`].
///
/// # Errors
/// If it holds no answers.
pub fn read_claims(file: &str, bytes: &[u8]) -> Result<Vec<Claim>, InputError> {
    read(file, bytes, None)
}

/// Reads what `tmp solve` wrote as JSON or as CSV.
///
/// # Errors
/// If it is neither.
pub fn read_plans(file: &str, bytes: &[u8]) -> Result<Vec<Claim>, InputError> {
    read(file, bytes, Some(ClaimKind::Solve))
}

/// Reads claims of `kind`, or else of the kind that the file shows.
fn read(file: &str, bytes: &[u8], kind: Option<ClaimKind>) -> Result<Vec<Claim>, InputError> {
    if is_workbook(bytes) {
        return Err(ErrorKind::Encoding
            .error("a plan or a schedule is read from JSON or CSV; save this sheet as CSV")
            .in_file(file));
    }
    let text = decode(file, bytes)?;
    let claims = if kind.is_none() && moves::json::is_ras(&text) {
        moves::json::read_ras(&text).map(|moves| vec![Claim::of_moves(moves)])
    } else if text.trim_start().starts_with(['{', '[']) {
        read_json(&text, kind.unwrap_or_else(|| json::kind_of(&text)))
    } else {
        read_csv(&text, kind)
    };
    match claims {
        Ok(claims) if claims.is_empty() => Err(ErrorKind::Empty.error("there is no plan")),
        claims => claims,
    }
    .map_err(|error| error.in_file(file))
}

fn read_json(text: &str, kind: ClaimKind) -> Result<Vec<Claim>, InputError> {
    let check_plan = |plan: Claim| match plan.assignment.is_some() || plan.lower_bound.is_some() {
        true => Ok(plan),
        false => Err("has neither `assignment` nor `lower_bound`".to_owned()),
    };
    match kind {
        ClaimKind::Solve => json::read(text, kind, |_, plan| check_plan(plan)),
        ClaimKind::Switch => json::read(text, kind, |header, body| {
            Ok(Claim::of_moves((header, moves::json::claim(body)?)))
        }),
        ClaimKind::Shunt => json::read(text, kind, |header, body| {
            let schedule = schedule::json::claim(&header, body)?;
            Ok(Claim::of_schedule((header, schedule)))
        }),
    }
}

fn read_csv(text: &str, kind: Option<ClaimKind>) -> Result<Vec<Claim>, InputError> {
    if kind.is_none()
        && let Some(moves) = moves::rows::read(text)?
    {
        return Ok(moves.into_iter().map(Claim::of_moves).collect());
    }
    if kind.is_none()
        && let Some(schedules) = schedule::rows::read(text)?
    {
        return Ok(schedules.into_iter().map(Claim::of_schedule).collect());
    }
    let cause = "expected JSON, or CSV with the columns position and track for a plan; step, \
                 pull, car and track for a schedule; or track, move and cars for a flat yard";
    let plans = plan::read(text)?.ok_or_else(|| ErrorKind::Syntax.error(cause))?;
    Ok(plans.into_iter().map(Claim::of_rows).collect())
}
