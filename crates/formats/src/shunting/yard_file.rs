//! The yard file, format 1.

use serde::de::{self, IgnoredAny};
use serde::{Deserialize, Deserializer, Serialize};
use toml::Spanned;

use super::yard::Entry;
use super::{LeadSpec, OutboundSpec, StaySpec, TimeSpec, TrackSpec, YardSpec};
use crate::{ErrorKind, InputError, Setting, decode, in_plain_words};

/// The largest yard file that [`YardSpec::read`] takes.
pub const MAX_YARD_BYTES: usize = 16 << 20;

/// A yard before it is checked.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a yard with `track` and `outbound`")]
struct Shape {
    format: Option<u32>,
    pulls: Option<usize>,
    track: Vec<TrackSpec>,
    outbound: Vec<OutboundSpec>,
    stay: StaySpec,
    lead: Option<LeadSpec>,
    time: Option<TimeSpec>,
}

impl Shape {
    /// The yard, which is still unchecked, if the format is ours.
    fn into_yard(self) -> Result<YardSpec, String> {
        let Self { format, pulls, track: tracks, outbound, stay, lead, time } = self;
        match format {
            None | Some(1) => Ok(YardSpec { pulls, tracks, outbound, stay, lead, time }),
            Some(format) => {
                Err(format!("the yard has format {format}; this release reads format 1"))
            }
        }
    }
}

/// Where the tables of a yard file begin.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Places {
    track: Vec<Spanned<IgnoredAny>>,
    outbound: Vec<Spanned<IgnoredAny>>,
    stay: Option<Spanned<IgnoredAny>>,
    lead: Option<Spanned<IgnoredAny>>,
}

impl Entry {
    /// The byte of the yard file `text` at which it begins.
    fn start_in(self, text: &str) -> Option<usize> {
        let places: Places = toml::from_str(text).ok()?;
        let place = match self {
            Self::Track(index) => places.track.get(index),
            Self::Outbound(index) => places.outbound.get(index),
            Self::Stay => places.stay.as_ref(),
            Self::Lead => places.lead.as_ref(),
        };
        Some(place?.span().start)
    }
}

impl YardSpec {
    /// Reads a yard file, which is TOML.
    ///
    /// # Errors
    /// If it is not one, or as for [`YardSpec::new`].
    pub fn read(file: &str, bytes: &[u8]) -> Result<Self, InputError> {
        if bytes.len() > MAX_YARD_BYTES {
            let cause = format!("a yard file is at most {} MiB", MAX_YARD_BYTES >> 20);
            return Err(ErrorKind::Limit.error(cause).in_file(file));
        }
        parse(&decode(file, bytes)?).map_err(|error| error.in_file(file))
    }

    /// The same from a JSON object, which a front end has made of its caller's values.
    #[doc(hidden)]
    pub fn from_json(text: &str) -> Result<Self, InputError> {
        // By way of a value, an error has no place in a text that the caller never saw.
        serde_json::from_str(text).and_then(serde_json::from_value).map_err(|error| {
            ErrorKind::Value.error(in_plain_words(&error.to_string())).in_setting(Setting::Yard)
        })
    }

    /// Its yard file.
    pub fn to_toml(&self) -> String {
        #[derive(Serialize)]
        struct File<'a> {
            format: u32,
            #[serde(flatten)]
            yard: &'a YardSpec,
        }

        // Only a number past 2^63 is no TOML, and the largest that is means as much.
        let mut yard = self.clone();
        let of_tracks = yard.tracks.iter_mut().map(|track| &mut track.capacity);
        let of_trains = yard.outbound.iter_mut().flat_map(|it| [&mut it.tracks, &mut it.max_cars]);
        let of_lead = yard.lead.iter_mut().map(|lead| &mut lead.capacity);
        for limit in of_tracks.chain(of_trains).chain(of_lead).flatten() {
            *limit = isize::MAX.unsigned_abs().min(*limit);
        }
        toml::to_string(&File { format: 1, yard: &yard }).expect("names and numbers are TOML")
    }
}

/// Whether `line` says something like `length = 1,200`.
fn has_comma_in_a_length(line: &str) -> bool {
    let value = line.split_once("length").map(|(_, rest)| rest.trim_start_matches([' ', '=', '"']));
    let rest = value.map(|value| value.trim_start_matches(|c: char| c.is_ascii_digit()));
    rest.is_some_and(|rest| matches!(rest.as_bytes(), [b',', b'0'..=b'9', ..]))
}

fn parse(text: &str) -> Result<YardSpec, InputError> {
    let line = |at: usize| 1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count();
    let shape: Shape = toml::from_str(text).map_err(|error| {
        let (cause, start) = (in_plain_words(error.message()), error.span().map(|it| it.start));
        let header = start.and_then(|start| text.get(start..)).unwrap_or_default();
        let whole_line = text.lines().nth(line(start.unwrap_or(0)) - 1).unwrap_or_default();
        let cause = match cause.as_str() {
            _ if has_comma_in_a_length(whole_line) => {
                "a length has no comma here; write 1200 for a thousand and more, or 1.2 for decimals"
            }
            _ if ["[[stay", "[[lead", "[[time"].iter().any(|key| header.starts_with(key)) => {
                "expected one table; write [stay], [lead] and [time] in single brackets"
            }
            "invalid type: map, expected a list" => {
                "expected a list; write [[track]] and [[outbound]] in double brackets"
            }
            other => other,
        };
        ErrorKind::Syntax.error(cause).at(line(start.unwrap_or(0)))
    })?;
    let yard = shape.into_yard().map_err(|cause| ErrorKind::Value.error(cause))?;
    if yard.tracks.is_empty() {
        return Err(ErrorKind::Empty.error("the yard has no tracks; begin each with [[track]]"));
    }
    yard.checked().map_err(|flaw| {
        let start = flaw.entry.and_then(|entry| entry.start_in(text));
        start.map(line).into_iter().fold(ErrorKind::Value.error(flaw.cause), InputError::at)
    })
}

impl<'de> Deserialize<'de> for YardSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let yard = Shape::deserialize(deserializer)?.into_yard().map_err(de::Error::custom)?;
        yard.checked().map_err(|flaw| de::Error::custom(flaw.cause))
    }
}
