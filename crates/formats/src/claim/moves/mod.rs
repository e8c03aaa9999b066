//! The moves of a flat yard read back from JSON, CSV or a RAS 2024 solution, for a verifier to judge.

pub(super) mod json;
pub(super) mod rows;

use itertools::Itertools;
use tmp_core::{Move, Objective, Track};

use super::names::Tracks;
use super::schedule::ClaimedDeparture;
use crate::shunting::{Seconds, Site, YardSpec};

/// What a file says about one plan of moves, besides what every [`Claim`](crate::Claim) has.
/// Nothing in it has been checked.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct MovesClaim {
    /// What it keeps low.
    pub objective: Option<Objective>,
    /// The work of its moves.
    pub work: ClaimedWork,
    /// The cars that they move.
    pub cars_moved: Option<usize>,
    /// The bounds.
    pub lower_bound: ClaimedWork,
    /// The yard that it was made for.
    pub yard: Option<YardSpec>,
    outbound: Option<Vec<ClaimedDeparture>>,
    entries: Option<Vec<Entry>>,
}

/// The figures of a plan of moves, or its bounds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct ClaimedWork {
    /// The number of moves.
    pub moves: Option<usize>,
    /// The working time.
    pub time: Option<Seconds>,
}

/// One move as a file has it.
#[derive(Clone, Debug)]
struct Entry {
    track: TrackName,
    is_pull: bool,
    cars: usize,
}

#[derive(Clone, Debug)]
enum TrackName {
    /// Its place in the yard, from 1.
    Number(usize),
    /// A cell of CSV, in that line.
    Cell(String, usize),
}

impl MovesClaim {
    /// That of a file which has nothing but moves. A last pull of no car is the engine going home.
    fn of(mut entries: Vec<Entry>) -> Self {
        entries.pop_if(|last| last.is_pull && last.cars == 0);
        Self { entries: Some(entries), ..Self::default() }
    }

    /// Its moves on the tracks of `site`; `None` if it has only a bound.
    ///
    /// # Errors
    /// With each name of a track that `site` does not have.
    pub fn moves(&self, site: &Site) -> Result<Option<Vec<Move>>, Vec<String>> {
        let Some(entries) = &self.entries else { return Ok(None) };
        let tracks = Tracks::new(site.yard());
        let renumber = tracks.renumbering(self.yard.as_ref());
        let look_up = |(step, entry): (usize, &Entry)| {
            let track = match &entry.track {
                TrackName::Number(number) => renumber(*number)
                    .and_then(|it| Track::from_number(it).ok_or("tracks count from 1".to_owned()))
                    .map_err(|cause| format!("move {step}: {cause}")),
                TrackName::Cell(name, line) => {
                    tracks.find(name).map_err(|cause| format!("line {line}: {cause}"))
                }
            };
            let (track, cars) = (track?, entry.cars);
            Ok(if entry.is_pull { Move::Pull { track, cars } } else { Move::Push { track, cars } })
        };
        let (moves, faults): (_, Vec<_>) = (1..).zip(entries).map(look_up).partition_result();
        if faults.is_empty() { Ok(Some(moves)) } else { Err(faults) }
    }

    /// Its `outbound`, each with all of its tracks as `site` numbers them.
    ///
    /// # Errors
    /// If it names a track that `site` does not have.
    pub fn departures(&self, site: &Site) -> Result<Option<Vec<ClaimedDeparture>>, String> {
        ClaimedDeparture::all_renumbered(self.outbound.as_deref(), self.yard.as_ref(), site)
    }
}
