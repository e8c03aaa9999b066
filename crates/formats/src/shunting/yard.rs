//! A yard in its owner's names and units.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt;

use itertools::Itertools;
use serde::Serialize;
use tmp_core::{Track, Yard, YardError};

use super::{LeadSpec, MOST_NAMED, OutboundSpec, StaySpec, TimeSpec, TrackSpec};
use crate::error::{counted, quoted, some_of};
use crate::{ErrorKind, InputError, Setting, YardRules, label};

/// The tracks of a yard, the trains to form on them, and the cars that may stay. One that exists
/// has a track, and no two tracks of one name. It serialises with the keys of a yard file, and
/// displays as its tracks.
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
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) pulls: Option<usize>,
    #[serde(rename = "track")]
    pub(super) tracks: Vec<TrackSpec>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(super) outbound: Vec<OutboundSpec>,
    #[serde(skip_serializing_if = "StaySpec::is_empty")]
    pub(super) stay: StaySpec,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) lead: Option<LeadSpec>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) time: Option<TimeSpec>,
}

/// A table of a yard file. Tracks and trains go by their indices.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Track(usize),
    Outbound(usize),
    Stay,
    Lead,
}

/// What is wrong with a yard, and where.
pub(super) struct Flaw {
    pub(super) entry: Option<Entry>,
    pub(super) cause: String,
}

impl YardSpec {
    /// A yard from plain values. Without `outbound` trains, all cars that do not stay leave as one.
    ///
    /// # Errors
    /// If there is no track, a limit is 0, a name is blank or stands twice, a train may end on a
    /// track that is not there, or there are more tracks or trains than [`Yard`] takes.
    pub fn new(tracks: Vec<TrackSpec>, outbound: Vec<OutboundSpec>) -> Result<Self, InputError> {
        let stay = StaySpec::default();
        Self { pulls: None, tracks, outbound, stay, lead: None, time: None }.checked_as_setting()
    }

    /// A yard of `tracks` tracks that hold anything. A train's own rules can limit all but the first.
    ///
    /// # Errors
    /// If that is none, or more than [`Yard::MAX_TRACKS`].
    pub fn with_tracks(tracks: usize) -> Result<Self, InputError> {
        let tracks = vec![TrackSpec::default(); tracks.min(Yard::MAX_TRACKS + 1)];
        Self::new(tracks, Vec::new()).map_err(|error| error.in_setting(Setting::Tracks))
    }

    /// The same yard with other `tracks` and `outbound` trains.
    ///
    /// # Errors
    /// As for [`YardSpec::new`].
    pub fn with_entries(
        &self,
        tracks: Vec<TrackSpec>,
        outbound: Vec<OutboundSpec>,
    ) -> Result<Self, InputError> {
        Self { tracks, outbound, ..self.clone() }.checked_as_setting()
    }

    /// Lets the cars of `stay` stay.
    ///
    /// # Errors
    /// If a destination is blank, or stays both loose and together.
    pub fn with_stay(self, stay: StaySpec) -> Result<Self, InputError> {
        Self { stay, ..self }.checked_as_setting()
    }

    /// Limits what the engine of a flat yard draws out.
    ///
    /// # Errors
    /// If its capacity is 0.
    pub fn with_lead(self, lead: impl Into<Option<LeadSpec>>) -> Result<Self, InputError> {
        Self { lead: lead.into(), ..self }.checked_as_setting()
    }

    /// Gives the working times of a flat yard.
    #[must_use]
    pub fn with_time(self, time: impl Into<Option<TimeSpec>>) -> Self {
        Self { time: time.into(), ..self }
    }

    /// Allows at most `pulls`, where a run is given no number of its own.
    ///
    /// # Errors
    /// If that is more than [`Yard::MAX_PULLS`].
    pub fn with_pulls(self, pulls: impl Into<Option<usize>>) -> Result<Self, InputError> {
        Self { pulls: pulls.into(), ..self }.checked_as_setting()
    }

    /// The tracks, from track 1.
    pub fn tracks(&self) -> &[TrackSpec] {
        &self.tracks
    }

    /// The outbound trains.
    pub fn outbound(&self) -> &[OutboundSpec] {
        &self.outbound
    }

    /// The cars that may stay.
    pub fn stay(&self) -> &StaySpec {
        &self.stay
    }

    /// The lead of a flat yard.
    pub fn lead(&self) -> Option<&LeadSpec> {
        self.lead.as_ref()
    }

    /// Whether it has a second lead, which plans do not use.
    pub fn is_through(&self) -> bool {
        self.lead().is_some_and(|lead| lead.through)
    }

    /// The working times of a flat yard.
    pub fn time(&self) -> Option<&TimeSpec> {
        self.time.as_ref()
    }

    /// The most pulls, where a run is given no number of its own.
    pub fn pulls(&self) -> Option<usize> {
        self.pulls
    }

    /// The name of `track`, or else its number.
    pub fn track_name(&self, track: Track) -> Cow<'_, str> {
        match self.tracks.get(track.index()).and_then(|spec| spec.name.as_deref()) {
            Some(name) => name.into(),
            None => track.to_string().into(),
        }
    }

    /// The track that is called `name`, whatever the letter case and the spacing.
    pub fn find_track(&self, name: &str) -> Option<Track> {
        self.track_finder()(name)
    }

    /// [`YardSpec::find_track`] for many names.
    pub(crate) fn track_finder(&self) -> impl Fn(&str) -> Option<Track> + use<> {
        let key = |track| (label::key(&self.track_name(track), false), track);
        let tracks: HashMap<_, _> = self.each_track().map(key).collect();
        move |name| tracks.get(&label::key(name, false)).copied()
    }

    /// Whether a track or the lead has a length, so that the cars' lengths must be read.
    pub fn needs_lengths(&self) -> bool {
        self.has_track_lengths() || self.lead().is_some_and(|lead| lead.length.is_some())
    }

    #[doc(hidden)]
    pub fn has_track_lengths(&self) -> bool {
        self.tracks.iter().any(|track| track.length.is_some())
    }

    pub(crate) fn each_track(&self) -> impl Iterator<Item = Track> + use<> {
        (0..self.tracks.len()).map(Track::from_index)
    }

    /// The end of a message about a track that is not there.
    pub(super) fn tracks_on_offer(&self) -> String {
        let names = self.each_track().map(|track| self.track_name(track));
        format!("the yard has only {}", some_of(names, MOST_NAMED))
    }

    /// The same yard with the limits of `rules` on every track but the first.
    pub(super) fn limited_by(&self, rules: &YardRules) -> Result<Self, Flaw> {
        let mut yard = self.clone();
        for track in &mut yard.tracks[1..] {
            track.capacity = track.capacity.into_iter().chain(rules.track_capacity).min();
            track.length = track.length.into_iter().chain(rules.track_length).min();
        }
        yard.checked()
    }
}

impl YardSpec {
    fn checked_as_setting(self) -> Result<Self, InputError> {
        self.checked().map_err(|flaw| ErrorKind::Value.error(flaw.cause).in_setting(Setting::Yard))
    }

    pub(super) fn checked(self) -> Result<Self, Flaw> {
        let at = |entry| move |cause| Flaw { entry: Some(entry), cause };
        self.check_size().map_err(|error| Flaw { entry: None, cause: error.to_string() })?;
        let mut names = HashMap::new();
        for track in self.each_track() {
            self.check_track(track, &mut names).map_err(at(Entry::Track(track.index())))?;
        }
        let (find_track, mut names) = (self.track_finder(), HashMap::new());
        for index in 0..self.outbound.len() {
            self.check_train(index, &mut names, &find_track).map_err(at(Entry::Outbound(index)))?;
        }
        check_stay(&self.stay).map_err(at(Entry::Stay))?;
        if self.lead().is_some_and(|lead| lead.capacity == Some(0)) {
            return Err(at(Entry::Lead)("the lead must hold at least one car".to_owned()));
        }
        Ok(self)
    }

    fn check_size(&self) -> Result<(), YardError> {
        if self.tracks.is_empty() {
            Err(YardError::NoTracks)
        } else if self.tracks.len() > Yard::MAX_TRACKS {
            Err(YardError::TooManyTracks)
        } else if self.outbound.len() > Yard::MAX_OUTBOUND {
            Err(YardError::TooManyOutbound)
        } else if self.pulls.is_some_and(|pulls| pulls > Yard::MAX_PULLS) {
            Err(YardError::TooManyPulls)
        } else {
            Ok(())
        }
    }

    /// `named` has the tracks before it, by the keys of their names.
    fn check_track(&self, track: Track, named: &mut HashMap<String, Track>) -> Result<(), String> {
        let (spec, name) = (&self.tracks[track.index()], self.track_name(track));
        if label::is_blank(&name) {
            Err(format!("the name of track {track} is blank"))
        } else if spec.capacity == Some(0) {
            Err(format!("track {name} must hold at least one car"))
        } else if let Some(first) = named.insert(label::key(&name, false), track) {
            let by_default = spec.name.is_none() || self.tracks[first.index()].name.is_none();
            let why = if by_default { "; a track without a name goes by its number" } else { "" };
            Err(format!("tracks {first} and {track} are both called {}{why}", quoted(&name)))
        } else {
            Ok(())
        }
    }

    /// `named` has the numbers of the trains before it, by the keys of their names.
    fn check_train(
        &self,
        index: usize,
        named: &mut HashMap<String, usize>,
        find_track: impl Fn(&str) -> Option<Track>,
    ) -> Result<(), String> {
        let (spec, number) = (&self.outbound[index], index + 1);
        let train = format!("outbound train {number}");
        if spec.labels().chain(&spec.name).any(|name| label::is_blank(name)) {
            Err(format!("{train} has a blank name or destination"))
        } else if let Some(twice) = spec.order.iter().duplicates().next() {
            Err(format!("{} stands twice in the order of {train}", quoted(twice)))
        } else if let Some(twice) = spec.first.iter().chain(&spec.last).duplicates().next() {
            Err(format!("{} stands twice among the first and last of {train}", quoted(twice)))
        } else if spec.tracks == Some(0) || spec.on.as_ref().is_some_and(Vec::is_empty) {
            Err(format!("{train} must be allowed at least one track"))
        } else if spec.max_cars == Some(0) {
            Err(format!("{train} must take at least one car"))
        } else if let Some(name) = spec.on.iter().flatten().find(|on| find_track(on).is_none()) {
            Err(format!(
                "{train} is to end on track {}, and {}",
                quoted(name),
                self.tracks_on_offer()
            ))
        } else if let Some(name) = &spec.name
            && let Some(first) = named.insert(label::key(name, false), number)
        {
            Err(format!("outbound trains {first} and {number} are both called {}", quoted(name)))
        } else {
            Ok(())
        }
    }
}

fn check_stay(stay: &StaySpec) -> Result<(), String> {
    let mut both =
        stay.destinations.iter().unique().chain(stay.together.iter().unique()).duplicates();
    if stay.labels().any(|name| label::is_blank(name)) {
        Err("a destination that stays is blank".to_owned())
    } else if let Some(name) = both.next() {
        Err(format!("{} is to stay both loose and together; name it once", quoted(name)))
    } else {
        Ok(())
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
