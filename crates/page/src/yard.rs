//! A yard as the page's fields hold it. An empty field is a value that is not given.

use std::fmt::Display;

use serde::{Deserialize, Serialize};
use tmp_planner::{Length, OutboundSpec, TrackSpec, YardSpec};

use crate::wording::Remark;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct YardForm {
    tracks: Vec<TrackForm>,
    outbound: Vec<OutboundForm>,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct TrackForm {
    name: String,
    capacity: String,
    length: String,
}

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
struct OutboundForm {
    name: String,
    order: Vec<String>,
    destinations: Vec<String>,
}

impl YardForm {
    pub(crate) fn of(yard: &YardSpec) -> Self {
        let track = |track: &TrackSpec| TrackForm {
            name: field(track.name.as_ref()),
            capacity: field(track.capacity),
            length: field(track.length),
        };
        let outbound = |train: &OutboundSpec| OutboundForm {
            name: field(train.name.as_ref()),
            order: train.order.clone(),
            destinations: train.destinations.clone(),
        };
        Self {
            tracks: yard.tracks().iter().map(track).collect(),
            outbound: yard.outbound().iter().map(outbound).collect(),
        }
    }

    pub(crate) fn spec(&self) -> Result<YardSpec, Remark> {
        let tracks = (1..).zip(&self.tracks).map(|(number, track): (usize, _)| {
            track.spec(&format!("Track {}", given(&track.name).unwrap_or(&number.to_string())))
        });
        Ok(YardSpec::new(tracks.collect::<Result<_, _>>()?, self.outbound())?)
    }

    pub(crate) fn outbound(&self) -> Vec<OutboundSpec> {
        let spec = |train: &OutboundForm| {
            let mut spec = OutboundSpec::default();
            spec.name = given(&train.name).map(str::to_owned);
            (spec.order, spec.destinations) = (train.order.clone(), train.destinations.clone());
            spec
        };
        self.outbound.iter().map(spec).collect()
    }
}

impl TrackForm {
    /// `title` names the track in a message.
    pub(crate) fn spec(&self, title: &str) -> Result<TrackSpec, Remark> {
        let fault = |cause: &dyn Display| Remark::plain(format!("{title}: {cause}"));
        let mut spec = TrackSpec::default();
        spec.name = given(&self.name).map(str::to_owned);
        spec.capacity = whole_number(&self.capacity, 1, "cars").map_err(|cause| fault(&cause))?;
        let length = given(&self.length).map(str::parse::<Length>).transpose();
        spec.length = length.map_err(|cause| fault(&cause))?;
        Ok(spec)
    }
}

/// The number of `things` in a field, which must be `least` or more.
pub(crate) fn whole_number(
    field: &str,
    least: usize,
    things: &str,
) -> Result<Option<usize>, String> {
    let parse = |text: &str| {
        text.parse().ok().filter(|&number| number >= least).ok_or_else(|| {
            format!("\"{text}\" is not a number of {things}: write a whole number from {least}")
        })
    };
    given(field).map(parse).transpose()
}

fn given(field: &str) -> Option<&str> {
    Some(field.trim()).filter(|text| !text.is_empty())
}

fn field(value: Option<impl Display>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
