//! Moves as our JSON, and as the solution files of the RAS 2024 competition.

use itertools::Itertools;
use serde::Deserialize;
use tmp_core::Objective;

use super::{ClaimedWork, Entry, MovesClaim, TrackName};
use crate::claim::json::Header;
use crate::claim::schedule::ClaimedDeparture;
use crate::read::json_error;
use crate::shunting::{Seconds, YardSpec};
use crate::{ErrorKind, InputError};

#[derive(Deserialize)]
#[serde(expecting = "a plan of moves")]
pub(in crate::claim) struct Body {
    minimize: Option<Minimize>,
    moves: Option<usize>,
    work_seconds: Option<f64>,
    cars_moved: Option<usize>,
    lower_bound: Option<Bounds>,
    steps: Option<Vec<StepObject>>,
    outbound: Option<Vec<ClaimedDeparture>>,
    yard: Option<YardSpec>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Minimize {
    Time,
    Moves,
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields, expecting = "an object with `moves` and `work_seconds`")]
struct Bounds {
    moves: Option<usize>,
    work_seconds: Option<f64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a step with `track`, and `pull` or `push`")]
struct StepObject {
    track: usize,
    pull: Option<usize>,
    push: Option<usize>,
}

pub(in crate::claim) fn claim(body: Body) -> Result<MovesClaim, String> {
    if body.steps.is_none() && body.lower_bound.is_none() {
        return Err("has neither `steps` nor `lower_bound`".to_owned());
    }
    let entry = |(step, StepObject { track, pull, push }): (usize, _)| {
        let cars = pull.xor(push).ok_or(format!("needs either `pull` or `push` in step {step}"))?;
        Ok::<_, String>(Entry { track: TrackName::Number(track), is_pull: pull.is_some(), cars })
    };
    let bounds = body.lower_bound.unwrap_or_default();
    Ok(MovesClaim {
        objective: body.minimize.map(|minimize| match minimize {
            Minimize::Time => Objective::Time,
            Minimize::Moves => Objective::Moves,
        }),
        work: work(body.moves, body.work_seconds)?,
        cars_moved: body.cars_moved,
        lower_bound: work(bounds.moves, bounds.work_seconds)?,
        yard: body.yard,
        outbound: body.outbound,
        entries: body.steps.map(|steps| (1..).zip(steps).map(entry).try_collect()).transpose()?,
    })
}

/// A sum of times may be longer than [`Seconds`] reads.
fn work(moves: Option<usize>, seconds: Option<f64>) -> Result<ClaimedWork, String> {
    if seconds.is_some_and(|seconds| seconds < 0.0) {
        return Err("has a `work_seconds` below 0".to_owned());
    }
    let time = seconds.map(|seconds| Seconds::from_milliseconds((seconds * 1e3).round() as u64));
    Ok(ClaimedWork { moves, time })
}

#[derive(Deserialize)]
#[serde(expecting = "an object with `movement`, `num_wagons` and `track`")]
struct RasMovement {
    movement: Movement,
    num_wagons: usize,
    track: usize,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Movement {
    Pull,
    Push,
    SwitchSides,
    NoSolution,
}

/// Whether `text` is an array of the competition's movements.
pub(in crate::claim) fn is_ras(text: &str) -> bool {
    let first = text.trim_start().strip_prefix('[').and_then(|rest| rest.split('}').next());
    first.is_some_and(|first| first.contains("\"movement\""))
}

pub(in crate::claim) fn read_ras(text: &str) -> Result<(Header, MovesClaim), InputError> {
    let all: Vec<RasMovement> = serde_json::from_str(text).map_err(|error| json_error(&error))?;
    if let [RasMovement { movement: Movement::NoSolution, .. }] = all[..] {
        let mut header = Header::default();
        header.status = Some("infeasible".to_owned());
        return Ok((header, MovesClaim::default()));
    }
    let entry = |(step, RasMovement { movement, num_wagons, track }): (usize, _)| {
        let refuse = |cause| Err(ErrorKind::Value.error(format!("movement {step} {cause}")));
        let (track, is_pull) = (TrackName::Number(track), movement == Movement::Pull);
        match movement {
            Movement::Pull | Movement::Push => Ok(Entry { track, is_pull, cars: num_wagons }),
            Movement::SwitchSides => refuse("switches sides, and only one lead is modelled"),
            Movement::NoSolution => refuse("is `no_solution`, which must stand alone"),
        }
    };
    Ok((Header::default(), MovesClaim::of((1..).zip(all).map(entry).try_collect()?)))
}
