//! A yard in its owner's names and units.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Deserializer, Serialize};
use tmp_core::{Track, Yard, YardError};

use crate::error::{counted, quoted, some_of};
use crate::read::Label;
use crate::{ErrorKind, InputError, Length, Setting, YardRules, label};

/// One track of a [`YardSpec`]. The default has no name and holds anything.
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
}

/// One outbound train of a [`YardSpec`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "an outbound train with its destinations")]
#[non_exhaustive]
pub struct OutboundSpec {
    /// What the crew calls it.
    #[serde(skip_serializing_if = "Option::is_none", deserialize_with = "name")]
    pub name: Option<String>,
    /// The destinations that it takes in this order.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub order: Vec<String>,
    /// Those that it takes anywhere in the train.
    #[serde(skip_serializing_if = "Vec::is_empty", deserialize_with = "labels")]
    pub destinations: Vec<String>,
}

fn name<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(Option::<Label>::deserialize(deserializer)?.map(|name| name.0))
}

fn labels<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<String>, D::Error> {
    Ok(Vec::<Label>::deserialize(deserializer)?.into_iter().map(|label| label.0).collect())
}

impl OutboundSpec {
    pub(super) fn labels(&self) -> impl Iterator<Item = &String> {
        self.order.iter().chain(&self.destinations)
    }
}

/// The tracks of a yard and the trains to form on them. One that exists has a track, and no two
/// tracks of one name. It serialises with the keys of a yard file, and displays as its tracks.
///
/// ```
/// use tmp_formats::shunting::{OutboundSpec, TrackSpec, YardSpec};
///
/// let (mut short, mut local) = (TrackSpec::default(), OutboundSpec::default());
/// (short.name, short.capacity) = (Some("21".into()), Some(8));
/// local.order = vec!["Kiel".into(), "Ulm".into()];
/// let yard = YardSpec::new(vec![TrackSpec::default(), short], vec![local])?;
///
/// assert_eq!(yard.to_string(), "2 tracks: 1 (no limit), 21 (8 cars)");
/// assert_eq!(YardSpec::read("yard.toml", yard.to_toml().as_bytes())?, yard);
/// # Ok::<(), tmp_formats::InputError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct YardSpec {
    #[serde(rename = "track")]
    tracks: Vec<TrackSpec>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    outbound: Vec<OutboundSpec>,
}

/// The entry of a yard that is at fault, by its index.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Track(usize),
    Outbound(usize),
}

/// What is wrong with a yard, and where.
pub(super) struct Flaw {
    pub(super) entry: Option<Entry>,
    pub(super) cause: String,
}

impl YardSpec {
    /// A yard from plain values. Without `outbound` trains, all cars leave as one.
    ///
    /// # Errors
    /// If there is no track, a capacity is 0, a name is blank or stands twice, or there are more
    /// tracks or trains than [`Yard`] takes.
    pub fn new(tracks: Vec<TrackSpec>, outbound: Vec<OutboundSpec>) -> Result<Self, InputError> {
        Self::checked(tracks, outbound)
            .map_err(|flaw| ErrorKind::Value.error(flaw.cause).in_setting(Setting::Yard))
    }

    /// A yard of `tracks` tracks that hold anything. A train's own rules can limit all but the first.
    ///
    /// # Errors
    /// If that is none, or more than [`Yard::MAX_TRACKS`].
    pub fn with_tracks(tracks: usize) -> Result<Self, InputError> {
        let tracks = vec![TrackSpec::default(); tracks.min(Yard::MAX_TRACKS + 1)];
        Self::new(tracks, Vec::new()).map_err(|error| error.in_setting(Setting::Tracks))
    }

    pub(super) fn checked(
        tracks: Vec<TrackSpec>,
        outbound: Vec<OutboundSpec>,
    ) -> Result<Self, Flaw> {
        let yard = Self { tracks, outbound };
        yard.check_size().map_err(|error| Flaw { entry: None, cause: error.to_string() })?;
        yard.check_tracks()?;
        yard.check_outbound()?;
        Ok(yard)
    }

    fn check_size(&self) -> Result<(), YardError> {
        if self.tracks.is_empty() {
            Err(YardError::NoTracks)
        } else if self.tracks.len() > Yard::MAX_TRACKS {
            Err(YardError::TooManyTracks)
        } else if self.outbound.len() > Yard::MAX_OUTBOUND {
            Err(YardError::TooManyOutbound)
        } else {
            Ok(())
        }
    }

    fn check_tracks(&self) -> Result<(), Flaw> {
        let mut named = HashMap::new();
        for (index, spec) in self.tracks.iter().enumerate() {
            let flaw = |cause| Err(Flaw { entry: Some(Entry::Track(index)), cause });
            let track = Track::from_index(index);
            let name = self.track_name(track);
            if label::is_blank(&name) {
                return flaw(format!("the name of track {track} is blank"));
            } else if spec.capacity == Some(0) {
                return flaw(format!("track {name} must hold at least one car"));
            } else if let Some(first) = named.insert(label::key(&name, false), track) {
                let by_default = spec.name.is_none() || self.tracks[first.index()].name.is_none();
                let why =
                    if by_default { "; a track without a name goes by its number" } else { "" };
                let name = quoted(&name);
                return flaw(format!("tracks {first} and {track} are both called {name}{why}"));
            }
        }
        Ok(())
    }

    fn check_outbound(&self) -> Result<(), Flaw> {
        let mut named = HashMap::new();
        for (index, spec) in self.outbound.iter().enumerate() {
            let flaw = |cause| Err(Flaw { entry: Some(Entry::Outbound(index)), cause });
            let number = index + 1;
            if spec.labels().chain(&spec.name).any(|name| label::is_blank(name)) {
                return flaw(format!("outbound train {number} has a blank name or destination"));
            } else if let Some(twice) = spec.order.iter().duplicates().next() {
                let twice = quoted(twice);
                return flaw(format!(
                    "{twice} stands twice in the order of outbound train {number}"
                ));
            } else if let Some(name) = &spec.name
                && let Some(first) = named.insert(label::key(name, false), number)
            {
                let name = quoted(name);
                return flaw(format!(
                    "outbound trains {first} and {number} are both called {name}"
                ));
            }
        }
        Ok(())
    }

    /// The tracks, from track 1.
    pub fn tracks(&self) -> &[TrackSpec] {
        &self.tracks
    }

    /// The outbound trains.
    pub fn outbound(&self) -> &[OutboundSpec] {
        &self.outbound
    }

    /// The name of `track`, or else its number.
    pub fn track_name(&self, track: Track) -> Cow<'_, str> {
        match self.tracks.get(track.index()).and_then(|spec| spec.name.as_deref()) {
            Some(name) => name.into(),
            None => track.to_string().into(),
        }
    }

    /// Whether a track has a length, so that the cars' lengths must be read.
    pub fn needs_lengths(&self) -> bool {
        self.tracks.iter().any(|track| track.length.is_some())
    }

    pub(super) fn each_track(&self) -> impl Iterator<Item = Track> + use<> {
        (0..self.tracks.len()).map(Track::from_index)
    }

    /// The same yard with the limits of `rules` on every track but the first.
    pub(super) fn limited_by(&self, rules: &YardRules) -> Result<Self, Flaw> {
        let mut tracks = self.tracks.clone();
        for track in &mut tracks[1..] {
            track.capacity = track.capacity.into_iter().chain(rules.track_capacity).min();
            track.length = track.length.into_iter().chain(rules.track_length).min();
        }
        Self::checked(tracks, self.outbound.clone())
    }
}

impl TrackSpec {
    /// What it holds, in words.
    pub(super) fn room(&self) -> String {
        match (self.capacity.map(|cars| counted(cars, "car")), self.length) {
            (None, None) => "no limit".to_owned(),
            (Some(cars), None) => cars,
            (None, Some(length)) => format!("length {length}"),
            (Some(cars), Some(length)) => format!("{cars}, length {length}"),
        }
    }
}

impl fmt::Display for YardSpec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        /// More than a line or two of a heading should hold.
        const MOST_RUNS: usize = 12;
        let tracks = self.each_track().collect_vec();
        let room = |track: &Track| self.tracks[track.index()].room();
        let runs = tracks.chunk_by(|a, b| room(a) == room(b)).map(|run| {
            let [first, last] = [run[0], run[run.len() - 1]].map(|track| self.track_name(track));
            match run.len() {
                1 => format!("{first} ({})", room(&run[0])),
                2 => format!("{first} and {last} ({})", room(&run[0])),
                _ => format!("{first} to {last} ({})", room(&run[0])),
            }
        });
        write!(f, "{}: {}", counted(tracks.len(), "track"), some_of(runs, MOST_RUNS))
    }
}
