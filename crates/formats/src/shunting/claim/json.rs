//! Schedules as JSON.

use serde::Deserialize;
use serde::de::{DeserializeOwned, IgnoredAny};
use serde_json::value::RawValue;
use tmp_core::Yard;

use super::{ClaimedBounds, ClaimedDeparture, ClaimedMoves, ClaimedProof, ClaimedStep};
use super::{ScheduleClaim, Steps};
use crate::read::json_error;
use crate::shunting::{OutboundSpec, TrackSpec, YardSpec};
use crate::{Claim, ErrorKind, InputError, YardRules};

#[derive(Deserialize)]
#[serde(expecting = "a schedule")]
struct Line {
    format: Option<u32>,
    file: Option<String>,
    train: Option<String>,
    cars: Option<usize>,
    destinations: Option<usize>,
    status: Option<String>,
    pulls: Option<usize>,
    cars_moved: Option<usize>,
    lower_bound: Option<ClaimedBounds>,
    pulls_asked: Option<usize>,
    steps: Option<Vec<Step>>,
    outbound: Option<Vec<ClaimedDeparture>>,
    certificate: Option<ClaimedProof>,
    yard: Option<YardSpec>,
    rules: Option<YardRules>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a step with `pull` and `to`")]
pub(super) struct Step {
    pull: Option<usize>,
    to: Vec<usize>,
}

/// What tells a schedule from a plan.
#[derive(Deserialize)]
struct Signs {
    steps: Option<IgnoredAny>,
    lower_bound: Option<Box<RawValue>>,
}

impl Signs {
    fn are_of_a_schedule(&self) -> bool {
        let has_two_bounds = |bound: &RawValue| bound.get().starts_with('{');
        self.steps.is_some() || self.lower_bound.as_deref().is_some_and(has_two_bounds)
    }
}

/// The objects of an array, or those that follow one another.
fn objects<T: DeserializeOwned>(text: &str, most: usize) -> serde_json::Result<Vec<T>> {
    match text.trim_start().starts_with('[') {
        true => serde_json::from_str(text),
        false => serde_json::Deserializer::from_str(text).into_iter().take(most).collect(),
    }
}

/// `None` unless `text` begins with a schedule.
pub(super) fn read(text: &str) -> Option<Result<Vec<Claim>, InputError>> {
    match objects::<Signs>(text, 1) {
        Ok(signs) => signs.first().filter(|signs| signs.are_of_a_schedule()).map(drop)?,
        Err(error) if error.is_data() => return None,
        Err(error) => return Some(Err(json_error(&error))),
    }
    let lines = objects(text, usize::MAX).map_err(|error| json_error(&error));
    Some(lines.and_then(|lines| (1..).zip(lines).map(claim).collect()))
}

fn claim((number, line): (usize, Line)) -> Result<Claim, InputError> {
    let refuse = |cause: &str| Err(ErrorKind::Value.error(format!("schedule {number} {cause}")));
    if let Some(format) = line.format.filter(|&format| format != 1) {
        return refuse(&format!("has format {format}; this release reads format 1"));
    } else if line.steps.is_none() && line.lower_bound.is_none() {
        return refuse("has neither `steps` nor `lower_bound`");
    } else if line.rules.as_ref().is_some_and(|rules| rules.track_capacity == Some(0)) {
        return refuse("records a capacity of 0, and a track must hold at least one car");
    }
    let mut claim = Claim::default();
    (claim.file, claim.train, claim.status) = (line.file, line.train, line.status);
    (claim.cars, claim.destinations, claim.rules) = (line.cars, line.destinations, line.rules);
    claim.schedule = Some(Box::new(ScheduleClaim {
        pulls: line.pulls,
        cars_moved: line.cars_moved,
        lower_bound: line.lower_bound.unwrap_or_default(),
        pulls_asked: line.pulls_asked,
        outbound: line.outbound,
        certificate: line.certificate,
        yard: line.yard,
        steps: line.steps.map_or(Steps::None, Steps::Json),
    }));
    Ok(claim)
}

pub(super) fn steps(steps: &[Step]) -> Vec<ClaimedStep> {
    let step = |(number, Step { pull, to }): (usize, &Step)| ClaimedStep {
        number,
        pull: *pull,
        moves: ClaimedMoves::InOrder(to.clone()),
    };
    steps.iter().enumerate().map(step).collect()
}

pub(super) fn implied_yard(
    steps: &[Step],
    departures: Option<&[ClaimedDeparture]>,
) -> Result<YardSpec, InputError> {
    let named = steps.iter().flat_map(|step| step.pull.iter().chain(&step.to));
    let tracks = named.copied().fold(1, usize::max).min(Yard::MAX_TRACKS);
    let outbound = departures.filter(|trains| trains.len() > 1).into_iter().flatten();
    let outbound = outbound
        .map(|train| OutboundSpec { destinations: train.order.clone(), ..OutboundSpec::default() });
    YardSpec::new(vec![TrackSpec::default(); tracks], outbound.collect())
}
