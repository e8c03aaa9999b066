//! Working times as whole milliseconds.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::quoted;

/// A working time, to the nearest millisecond, so that sums are exact. It is read and written as
/// seconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Seconds(u64);

impl Seconds {
    /// More than a day for one move is a slip, and sums of less cannot overflow.
    const LONGEST: f64 = 100_000.0;

    /// That many thousandths of a second.
    pub fn from_milliseconds(milliseconds: u64) -> Self {
        Self(milliseconds)
    }

    /// The time in thousandths of a second.
    pub fn milliseconds(self) -> u64 {
        self.0
    }

    pub(super) fn is_zero(&self) -> bool {
        self.0 == 0
    }

    fn number(self) -> f64 {
        self.0 as f64 / 1e3
    }
}

/// Text or a number that is not [`Seconds`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is not a time: write seconds from 0 to {}, such as 1.15", quoted(.0), Seconds::LONGEST)]
pub struct SecondsError(String);

impl TryFrom<f64> for Seconds {
    type Error = SecondsError;

    fn try_from(seconds: f64) -> Result<Self, SecondsError> {
        let time = (0.0..=Self::LONGEST).contains(&seconds).then(|| (seconds * 1e3).round() as u64);
        time.map(Self).ok_or_else(|| SecondsError(seconds.to_string()))
    }
}

impl FromStr for Seconds {
    type Err = SecondsError;

    fn from_str(text: &str) -> Result<Self, SecondsError> {
        // A comma before three digits may as well group thousands.
        let is_unclear = text.trim().split_once(',').is_some_and(|(_, rest)| rest.len() == 3);
        let number = text.trim().replace(',', ".").parse::<f64>().ok().filter(|_| !is_unclear);
        number.and_then(|number| number.try_into().ok()).ok_or_else(|| SecondsError(text.into()))
    }
}

impl fmt::Display for Seconds {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.number().fmt(f)
    }
}

impl Serialize for Seconds {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % 1000 {
            0 => serializer.serialize_u64(self.0 / 1000),
            _ => serializer.serialize_f64(self.number()),
        }
    }
}

impl<'de> Deserialize<'de> for Seconds {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(f64::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
