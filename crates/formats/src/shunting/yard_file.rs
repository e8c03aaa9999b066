//! The yard file, format 1.

use serde::{Deserialize, Deserializer, Serialize, de};
use toml::Spanned;

use super::yard::{Entry, OutboundSpec, TrackSpec, YardSpec};
use crate::{ErrorKind, InputError, decode, in_plain_words};

/// The largest yard file that [`YardSpec::read`] takes.
pub const MAX_YARD_BYTES: usize = 16 << 20;

/// A yard before it is checked. In TOML, each entry comes with its place in the file.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a yard with `track` and `outbound`")]
struct Shape<T, O> {
    format: Option<u32>,
    #[serde(default = "Vec::new")]
    track: Vec<T>,
    #[serde(default = "Vec::new")]
    outbound: Vec<O>,
}

impl<T, O> Shape<T, O> {
    fn check_format(&self) -> Result<(), String> {
        match self.format {
            None | Some(1) => Ok(()),
            Some(format) => {
                Err(format!("the yard has format {format}; this release reads format 1"))
            }
        }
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

    /// Its yard file.
    pub fn to_toml(&self) -> String {
        #[derive(Serialize)]
        struct File<'a> {
            format: u32,
            #[serde(flatten)]
            yard: &'a YardSpec,
        }

        // Only a capacity past 2^63 is no TOML, and that is no limit.
        let mut tracks = self.tracks().to_vec();
        for track in &mut tracks {
            track.capacity = track.capacity.filter(|&cars| i64::try_from(cars).is_ok());
        }
        let yard = Self::new(tracks, self.outbound().to_vec()).expect("it was a yard before");
        toml::to_string(&File { format: 1, yard: &yard }).expect("names and numbers are TOML")
    }
}

fn parse(text: &str) -> Result<YardSpec, InputError> {
    let line = |at: usize| 1 + text.bytes().take(at).filter(|&byte| byte == b'\n').count();
    let shape: Shape<Spanned<TrackSpec>, Spanned<OutboundSpec>> =
        toml::from_str(text).map_err(|error| {
            let cause = in_plain_words(error.message());
            let cause = match cause.as_str() {
                "invalid type: map, expected a list" => {
                    "expected a list; write [[track]] and [[outbound]] in double brackets"
                }
                other => other,
            };
            ErrorKind::Syntax.error(cause).at(line(error.span().map_or(0, |span| span.start)))
        })?;
    shape.check_format().map_err(|cause| ErrorKind::Value.error(cause))?;
    if shape.track.is_empty() {
        return Err(ErrorKind::Empty.error("the yard has no tracks; begin each with [[track]]"));
    }
    let tracks = shape.track.iter().map(|track| track.get_ref().clone()).collect();
    let outbound = shape.outbound.iter().map(|train| train.get_ref().clone()).collect();
    YardSpec::checked(tracks, outbound).map_err(|flaw| {
        let error = ErrorKind::Value.error(flaw.cause);
        match flaw.entry {
            Some(Entry::Track(index)) => error.at(line(shape.track[index].span().start)),
            Some(Entry::Outbound(index)) => error.at(line(shape.outbound[index].span().start)),
            None => error,
        }
    })
}

impl<'de> Deserialize<'de> for YardSpec {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let shape = Shape::deserialize(deserializer)?;
        shape.check_format().map_err(de::Error::custom)?;
        Self::checked(shape.track, shape.outbound).map_err(|flaw| de::Error::custom(flaw.cause))
    }
}
