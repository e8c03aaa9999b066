//! Lengths as exact decimals.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::quoted;

const MILLION: u64 = 1_000_000;

/// A positive length in the user's own unit, to six decimal places, so that 0.1 + 0.2 fits in 0.3.
///
/// It parses with a decimal point or a decimal comma.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Length(u64);

impl Length {
    /// The length in millionths of its unit.
    pub fn millionths(self) -> u64 {
        self.0
    }

    /// A sum of lengths.
    pub fn from_millionths(millionths: u64) -> Self {
        Self(millionths)
    }

    fn from_number(value: f64) -> Option<Self> {
        // Up to here, 53 bits hold all six decimal places.
        (1e-6..=1e9).contains(&value).then(|| Self((value * MILLION as f64).round() as u64))
    }
}

/// Text that is not a [`Length`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} is not a length: write a number above 0, such as 14.5 or 14,5", quoted(.0))]
pub struct LengthError(String);

impl FromStr for Length {
    type Err = LengthError;

    fn from_str(text: &str) -> Result<Self, LengthError> {
        let number = text.trim().replace(',', ".").parse().ok();
        number.and_then(Self::from_number).ok_or_else(|| LengthError(text.to_owned()))
    }
}

impl TryFrom<f64> for Length {
    type Error = LengthError;

    fn try_from(value: f64) -> Result<Self, LengthError> {
        Self::from_number(value).ok_or_else(|| LengthError(value.to_string()))
    }
}

impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = format!("{}.{:06}", self.0 / MILLION, self.0 % MILLION);
        f.pad(text.trim_end_matches('0').trim_end_matches('.'))
    }
}

impl Serialize for Length {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 % MILLION {
            0 => serializer.serialize_u64(self.0 / MILLION),
            _ => serializer.serialize_f64(self.0 as f64 / MILLION as f64),
        }
    }
}

impl<'de> Deserialize<'de> for Length {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::try_from(f64::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
