//! Schedules read back from JSON or CSV, for a verifier to judge.

mod cells;
mod json;
mod rows;

use serde::Deserialize;
use serde_json::value::RawValue;
use tmp_core::{Car, Track};

use super::{ShuntReport, Site, YardSpec};
use crate::read::is_workbook;
use crate::{Claim, Consist, InputError, decode, read_plans};

/// What a file says about one schedule, besides what a [`Claim`] has for a plan too. Nothing in it
/// has been checked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ScheduleClaim {
    /// Its number of pulls.
    pub pulls: Option<usize>,
    /// Its number of cars moved.
    pub cars_moved: Option<usize>,
    /// The bounds.
    pub lower_bound: ClaimedBounds,
    /// The most pulls that were allowed.
    pub pulls_asked: Option<usize>,
    /// The outbound trains as they stand in the end.
    pub outbound: Option<Vec<ClaimedDeparture>>,
    /// The proof of a bound on pulls.
    pub certificate: Option<ClaimedProof>,
    /// The yard that it was made for.
    pub yard: Option<YardSpec>,
    steps: Steps,
}

#[derive(Clone, Debug, Default)]
enum Steps {
    #[default]
    None,
    Json(Vec<json::Step>),
    Csv(Vec<rows::Move>),
}

/// The `lower_bound` of a schedule.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(expecting = "an object with `pulls` and `cars_moved`")]
#[non_exhaustive]
pub struct ClaimedBounds {
    /// No schedule has fewer pulls.
    pub pulls: Option<usize>,
    /// None moves fewer cars within the pulls allowed, or else within those of this schedule.
    pub cars_moved: Option<usize>,
}

/// An entry of a schedule's `outbound`.
#[derive(Clone, Debug, Deserialize)]
#[serde(expecting = "an object with `track` and `order`")]
#[non_exhaustive]
pub struct ClaimedDeparture {
    /// The number of its track.
    pub track: usize,
    /// Its destinations, from the first car in.
    pub order: Vec<String>,
}

/// The `certificate` of a schedule.
#[derive(Clone, Debug, Deserialize)]
#[serde(expecting = "an object with `pulls`, `outbound` and `proof`")]
#[non_exhaustive]
pub struct ClaimedProof {
    /// The pulls that it is said to prove.
    pub pulls: usize,
    /// The outbound train, counting from 1 those that have a car.
    pub outbound: usize,
    proof: Box<RawValue>,
}

impl ClaimedProof {
    /// The certificate for the cars of that train, as JSON text.
    pub fn proof(&self) -> &str {
        self.proof.get()
    }
}

/// One step of a schedule, with its names looked up.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimedStep {
    /// What the file calls it: 0 for the first hump, and s for pull s.
    pub number: usize,
    /// The number of the track that is pulled.
    pub pull: Option<usize>,
    /// Where the cars go.
    pub moves: ClaimedMoves,
}

/// Where the cars of a step go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum ClaimedMoves {
    /// The number of each car's track, as they roll.
    InOrder(Vec<usize>),
    /// A line of the file, its car and its track, in any order.
    ByCar(Vec<(usize, Car, Track)>),
}

impl ScheduleClaim {
    /// Whether it has steps, and not only a bound.
    pub fn has_steps(&self) -> bool {
        !matches!(self.steps, Steps::None)
    }

    /// Its steps in order, with the cars and the tracks of `site`.
    ///
    /// # Errors
    /// With the line and the fault, if a row names a car or a track that `site` does not have.
    pub fn steps(&self, site: &Site) -> Result<Vec<ClaimedStep>, String> {
        match &self.steps {
            Steps::None => Ok(Vec::new()),
            Steps::Json(steps) => Ok(json::steps(steps)),
            Steps::Csv(moves) => rows::steps(moves, site),
        }
    }

    /// The yard that its steps show, for want of any other: the tracks that they name, with no
    /// limits, and the outbound trains that they name.
    ///
    /// # Errors
    /// If that is no yard.
    pub fn implied_yard(&self, consist: &Consist) -> Result<YardSpec, InputError> {
        match &self.steps {
            Steps::None => YardSpec::with_tracks(0),
            Steps::Json(steps) => json::implied_yard(steps, self.outbound.as_deref()),
            Steps::Csv(moves) => rows::implied_yard(moves, consist),
        }
    }
}

impl From<&ShuntReport> for Claim {
    /// What its JSON says.
    fn from(report: &ShuntReport) -> Self {
        let mut bytes = Vec::new();
        super::write::json(&mut bytes, report).expect("memory takes any bytes");
        let claims = json::read(&String::from_utf8_lossy(&bytes)).and_then(Result::ok);
        claims.and_then(|mut claims| claims.pop()).expect("our own JSON reads back")
    }
}

/// Reads what `tmp shunt` or `tmp solve` wrote as JSON or as CSV. Either every claim has a
/// [`Claim::schedule`], or none has.
///
/// # Errors
/// If it holds neither schedules nor plans.
pub fn read_claims(file: &str, bytes: &[u8]) -> Result<Vec<Claim>, InputError> {
    let schedules = match is_workbook(bytes) {
        true => None,
        false => {
            let text = decode(file, bytes)?;
            if text.trim_start().starts_with(['{', '[']) {
                json::read(&text)
            } else {
                rows::read(&text)
            }
        }
    };
    match schedules {
        Some(claims) => claims.map_err(|error| error.in_file(file)),
        None => read_plans(file, bytes),
    }
}
