//! Schedules read back from JSON or CSV, for a verifier to judge.

pub(super) mod json;
pub(super) mod rows;

use serde::Deserialize;
use serde_json::value::RawValue;
use tmp_core::{Car, Track};

use super::names::Tracks;
use crate::shunting::{Site, YardSpec};
use crate::{Consist, InputError};

/// What a file says about one schedule, besides what a [`Claim`](crate::Claim) has for a plan too. Nothing in it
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
    Json(Vec<json::StepObject>),
    Csv(Vec<rows::StepRow>),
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
    /// The number of its first track.
    pub track: usize,
    /// Its destinations, from the head.
    pub order: Vec<String>,
    /// The numbers of its tracks, in the order of coupling. Older files have none.
    #[serde(default)]
    pub tracks: Vec<usize>,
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
        self.steps_or_faults(site).map_err(|mut faults| faults.swap_remove(0))
    }

    /// As [`ScheduleClaim::steps`].
    ///
    /// # Errors
    /// With every such fault.
    pub fn steps_or_faults(&self, site: &Site) -> Result<Vec<ClaimedStep>, Vec<String>> {
        let tracks = Tracks::new(site.yard());
        match &self.steps {
            Steps::None => Ok(Vec::new()),
            Steps::Json(steps) => {
                json::steps(steps, tracks.renumbering(self.yard.as_ref())).map_err(|it| vec![it])
            }
            Steps::Csv(rows) => rows::steps(rows, site, &tracks),
        }
    }

    /// Its `outbound`, each with all of its tracks as `site` numbers them.
    ///
    /// # Errors
    /// If it names a track that `site` does not have.
    pub fn departures(&self, site: &Site) -> Result<Option<Vec<ClaimedDeparture>>, String> {
        ClaimedDeparture::all_renumbered(self.outbound.as_deref(), self.yard.as_ref(), site)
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
            Steps::Csv(rows) => rows::implied_yard(rows, consist, |name| name),
        }
    }

    /// The same with `2` and `2.0` as one track, if it is CSV.
    #[doc(hidden)]
    pub fn implied_yard_by_value(&self, consist: &Consist) -> Option<YardSpec> {
        let Steps::Csv(rows) = &self.steps else { return None };
        rows::implied_yard(rows, consist, rows::without_decimals).ok()
    }
}

impl ClaimedDeparture {
    /// `all`, which go by the `recorded` yard, with their tracks as `site` numbers them.
    pub(in crate::claim) fn all_renumbered(
        all: Option<&[Self]>,
        recorded: Option<&YardSpec>,
        site: &Site,
    ) -> Result<Option<Vec<Self>>, String> {
        let tracks = Tracks::new(site.yard());
        let renumber = tracks.renumbering(recorded);
        all.map(|all| all.iter().map(|train| train.renumbered(&renumber)).collect()).transpose()
    }

    fn renumbered(
        &self,
        renumber: impl Fn(usize) -> Result<usize, String>,
    ) -> Result<Self, String> {
        let tracks = if self.tracks.is_empty() { &[self.track] } else { &self.tracks[..] };
        let tracks = tracks.iter().map(|&track| renumber(track)).collect::<Result<_, _>>()?;
        Ok(Self { track: renumber(self.track)?, order: self.order.clone(), tracks })
    }
}
