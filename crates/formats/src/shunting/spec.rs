//! The tables of a yard file, as plain values.

use std::ops::Not;

use serde::{Deserialize, Deserializer, Serialize};

use super::Seconds;
use crate::Length;
use crate::error::counted;
use crate::read::Label;

/// One track of a [`YardSpec`](super::YardSpec). The default has no name and holds anything.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a track with a name, a capacity or a length")]
#[non_exhaustive]
pub struct TrackSpec {
    /// What the crew calls it. The default is its number, from 1.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "name")]
    pub name: Option<String>,
    /// The most cars on it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<usize>,
    /// Its length, in the unit of the cars' lengths.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<Length>,
    /// Nothing enters or leaves it, and its cars stay.
    #[serde(skip_serializing_if = "Not::not")]
    pub closed: bool,
    /// In a flat yard, the time to run in and out of it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<Seconds>,
}

/// One outbound train of a [`YardSpec`](super::YardSpec). It takes every destination that it names.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an outbound train with its destinations")]
#[non_exhaustive]
pub struct OutboundSpec {
    /// What the crew calls it.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "name")]
    pub name: Option<String>,
    /// The destinations that lead it, in this order.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub first: Vec<String>,
    /// The destinations that it takes in this order.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub order: Vec<String>,
    /// Those that it takes anywhere between `first` and `last`.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub destinations: Vec<String>,
    /// The destinations that end it, in this order.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub last: Vec<String>,
    /// The most tracks on which it may end, to be coupled. The default is 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tracks: Option<usize>,
    /// The names of the only tracks on which it may end.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "some_labels")]
    pub on: Option<Vec<String>>,
    /// It takes only this many cars, the oldest. A later train may take the rest.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_cars: Option<usize>,
}

/// The cars that may stay in the yard if no train takes them. By default none may.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "`destinations`, `together` or `others`")]
#[non_exhaustive]
pub struct StaySpec {
    /// These stay in any order, on any track without a train or a block of `together`.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub destinations: Vec<String>,
    /// Each of these stays as one block on one track, which only other such blocks share.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub together: Vec<String>,
    /// Every other car stays like those of `destinations`.
    #[serde(skip_serializing_if = "Not::not")]
    pub others: bool,
}

/// What the engine of a flat yard can draw out, without itself.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a lead with a capacity or a length")]
#[non_exhaustive]
pub struct LeadSpec {
    /// The most cars.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capacity: Option<usize>,
    /// Their greatest length.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub length: Option<Length>,
    /// The tracks have a second lead at their far end. Plans do not use it, and so prove nothing.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub through: bool,
}

/// What the work in a flat yard takes, beside each track's own [`TrackSpec::seconds`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "seconds for `move`, `car` or `ladder`")]
#[non_exhaustive]
pub struct TimeSpec {
    /// For each move. Its key is `move`.
    #[serde(rename = "move", skip_serializing_if = "Seconds::is_zero")]
    pub per_move: Seconds,
    /// For each car on the engine, on the way in and again on the way out.
    #[serde(skip_serializing_if = "Seconds::is_zero")]
    pub car: Seconds,
    /// For each track that the engine passes.
    #[serde(skip_serializing_if = "Seconds::is_zero")]
    pub ladder: Seconds,
}

fn name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(Option::<Label>::deserialize(deserializer)?.map(|name| name.0))
}

fn labels<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<Label>::deserialize(deserializer)?.into_iter().map(|label| label.0).collect())
}

fn some_labels<'de, D: Deserializer<'de>>(from: D) -> Result<Option<Vec<String>>, D::Error> {
    labels(from).map(Some)
}

impl TrackSpec {
    /// What it holds, in words.
    pub(super) fn room(&self) -> String {
        match (self.capacity.map(|cars| counted(cars, "car")), self.length) {
            _ if self.closed => "closed".to_owned(),
            (None, None) => "no limit".to_owned(),
            (Some(cars), None) => cars,
            (None, Some(length)) => format!("length {length}"),
            (Some(cars), Some(length)) => format!("{cars}, length {length}"),
        }
    }
}

impl LeadSpec {
    /// What it holds, in words.
    pub(crate) fn room(&self) -> String {
        TrackSpec { capacity: self.capacity, length: self.length, ..TrackSpec::default() }.room()
    }
}

impl OutboundSpec {
    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        [&self.first, &self.order, &self.destinations, &self.last].into_iter().flatten()
    }
}

impl StaySpec {
    /// Whether no car may stay.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        self.destinations.iter().chain(&self.together)
    }
}
