//! Lengths as exact decimals.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::error::quoted;

const MILLION: u64 = 1_000_000;

/// A positive length in the user's own unit, to six decimal places, so that 0.1 + 0.2 fits in 0.3.
///
/// It parses with a decimal point or a decimal comma, except where the mark may as well separate
/// thousands: in `1,200`, `1,234` and `1.200`.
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

    /// The length in `text`, whose point or comma is a decimal mark.
    pub(crate) fn from_decimal(text: &str) -> Result<Self, LengthError> {
        let number = text.trim().replace(',', ".").parse().ok();
        number.and_then(Self::from_number).ok_or_else(|| LengthError(text.to_owned()))
    }

    fn from_number(value: f64) -> Option<Self> {
        // Up to here, 53 bits hold all six decimal places.
        (1e-6..=1e9).contains(&value).then(|| Self((value * MILLION as f64).round() as u64))
    }
}

/// Text that is not a [`Length`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct LengthError(String);

impl fmt::Display for LengthError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = quoted(&self.0);
        match Length::from_decimal(&self.0) {
            Ok(small) => {
                let large = Length(small.0 * 1000);
                write!(f, "{text} may mean {large} or {small}; write it in one of these ways")
            }
            Err(_) => {
                write!(f, "{text} is not a length: write a number above 0, such as 14.5 or 14,5")
            }
        }
    }
}

/// Whether the mark in `text` may separate thousands.
pub(crate) fn may_have_thousands(text: &str) -> bool {
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    text.trim().split_once(['.', ',']).is_some_and(|(before, after)| {
        matches!((before.len(), after.len()), (1..=3, 3))
            && !before.starts_with('0')
            && [before, after].into_iter().all(is_digits)
    })
}

impl FromStr for Length {
    type Err = LengthError;

    fn from_str(text: &str) -> Result<Self, LengthError> {
        // `1.234` is how a length displays, so it must parse.
        if may_have_thousands(text) && (text.contains(',') || text.trim().ends_with('0')) {
            return Err(LengthError(text.to_owned()));
        }
        Self::from_decimal(text)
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
