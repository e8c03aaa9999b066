//! Schedules as JSON.

use itertools::Itertools;
use serde::Deserialize;
use tmp_core::Yard;

use super::{ClaimedBounds, ClaimedDeparture, ClaimedMoves, ClaimedProof, ClaimedStep};
use super::{ScheduleClaim, Steps};
use crate::InputError;
use crate::claim::json::Header;
use crate::shunting::{OutboundSpec, TrackSpec, YardSpec};

#[derive(Deserialize)]
#[serde(expecting = "a schedule")]
pub(in crate::claim) struct Body {
    pulls: Option<usize>,
    cars_moved: Option<usize>,
    lower_bound: Option<ClaimedBounds>,
    pulls_asked: Option<usize>,
    steps: Option<Vec<StepObject>>,
    outbound: Option<Vec<ClaimedDeparture>>,
    certificate: Option<ClaimedProof>,
    yard: Option<YardSpec>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a step with `pull` and `to`")]
pub(super) struct StepObject {
    pull: Option<usize>,
    to: Vec<usize>,
}

pub(in crate::claim) fn claim(header: &Header, body: Body) -> Result<ScheduleClaim, String> {
    let Body { pulls, cars_moved, lower_bound, pulls_asked, steps, outbound, certificate, yard } =
        body;
    if steps.is_none() && lower_bound.is_none() {
        return Err("has neither `steps` nor `lower_bound`".to_owned());
    } else if header.rules.as_ref().is_some_and(|rules| rules.track_capacity == Some(0)) {
        return Err("records a capacity of 0, and a track must hold at least one car".to_owned());
    }
    let (lower_bound, steps) =
        (lower_bound.unwrap_or_default(), steps.map_or(Steps::None, Steps::Json));
    Ok(ScheduleClaim {
        pulls,
        cars_moved,
        lower_bound,
        pulls_asked,
        outbound,
        certificate,
        yard,
        steps,
    })
}

pub(super) fn steps(
    steps: &[StepObject],
    renumber: impl Fn(usize) -> Result<usize, String>,
) -> Result<Vec<ClaimedStep>, String> {
    let step = |(number, StepObject { pull, to }): (usize, &StepObject)| {
        let moves = ClaimedMoves::InOrder(to.iter().map(|&track| renumber(track)).try_collect()?);
        Ok(ClaimedStep { number, pull: pull.map(&renumber).transpose()?, moves })
    };
    steps.iter().enumerate().map(step).collect()
}

pub(super) fn implied_yard(
    steps: &[StepObject],
    departures: Option<&[ClaimedDeparture]>,
) -> Result<YardSpec, InputError> {
    let named = steps.iter().flat_map(|step| step.pull.iter().chain(&step.to));
    let tracks = named.copied().fold(1, usize::max).min(Yard::MAX_TRACKS);
    let is_plain = |trains: &&[ClaimedDeparture]| matches!(trains, [it] if it.tracks.len() < 2);
    let spec = |train: &ClaimedDeparture| OutboundSpec {
        destinations: train.order.clone(),
        tracks: Some(train.tracks.len()).filter(|&tracks| tracks > 1),
        ..OutboundSpec::default()
    };
    let outbound = departures.filter(|trains| !is_plain(trains)).into_iter().flatten().map(spec);
    YardSpec::new(vec![TrackSpec::default(); tracks], outbound.collect())
}
