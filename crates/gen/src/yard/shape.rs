//! What fixes a generated yard, besides its seed.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use serde::Deserialize;
use serde::de::{IntoDeserializer, value};
use tmp_core::{Train, Yard};

use crate::GenError;

/// How a yard is worked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum YardKind {
    /// Over a hump, for `tmp shunt`.
    Hump,
    /// By an engine from one lead, for `tmp switch`.
    Flat,
}

/// Which order rules each outbound train has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum BlockOrder {
    /// None.
    #[default]
    Free,
    /// One destination is `first`, and another is `last`.
    Ends,
    /// An `order` of all its destinations.
    Full,
}

/// Spells each value as a set's spec does.
macro_rules! spelled {
    ($($name:ident),*) => {$(
        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&format!("{self:?}").to_lowercase())
            }
        }

        impl FromStr for $name {
            type Err = GenError;

            fn from_str(name: &str) -> Result<Self, GenError> {
                Self::deserialize(name.into_deserializer())
                    .map_err(|_: value::Error| GenError::UnknownName(name.to_owned()))
            }
        }
    )*};
}
spelled!(YardKind, BlockOrder);

/// The sizes and the rules of a generated yard.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct YardShape {
    /// Hump or flat.
    pub kind: YardKind,
    /// All cars, standing and inbound.
    pub cars: usize,
    /// Each has at least one car.
    pub destinations: usize,
    /// The tracks of the yard.
    pub tracks: usize,
    /// The outbound trains, which share the destinations evenly.
    pub trains: usize,
    /// The tracks on which each train may end.
    pub train_tracks: usize,
    /// The order rules of each train.
    pub block_order: BlockOrder,
    /// The destinations that stay. Half of them, rounded down, stay together, and the others loose.
    pub staying: usize,
    /// The percentage of the cars that stand on tracks at the start: 100 in a flat yard.
    pub standing: usize,
    /// The percentage of all tracks' room that the cars take; `None` for tracks without limits.
    pub fill: Option<usize>,
    /// Whether cars and tracks have lengths. Otherwise tracks have capacities.
    pub lengths: bool,
}

/// Emptier than this, a yard might as well have no limits.
const LEAST_FILL: usize = 10;

impl YardShape {
    /// One train in a free order, on tracks without limits. A hump yard starts empty.
    pub fn new(kind: YardKind, cars: usize, destinations: usize, tracks: usize) -> Self {
        Self {
            kind,
            cars,
            destinations,
            tracks,
            trains: 1,
            train_tracks: 1,
            block_order: BlockOrder::Free,
            staying: 0,
            standing: if kind == YardKind::Flat { 100 } else { 0 },
            fill: None,
            lengths: false,
        }
    }

    pub(crate) fn check(&self) -> Result<(), GenError> {
        let within = |what, value, allowed: RangeInclusive<usize>| {
            let (least, most) = (*allowed.start(), *allowed.end());
            allowed.contains(&value).then_some(()).ok_or(GenError::Yard {
                what,
                value,
                least,
                most,
            })
        };
        let (most_cars, most_tracks, least_standing) = match self.kind {
            YardKind::Hump => (Train::MAX_CARS, Yard::MAX_TRACKS, 0),
            YardKind::Flat => (Yard::MAX_FLAT_CARS, Yard::MAX_FLAT_TRACKS, 100),
        };
        within("cars", self.cars, 1..=most_cars)?;
        within("destinations", self.destinations, 1..=self.cars)?;
        within("staying destinations", self.staying, 0..=self.destinations - 1)?;
        let leaving = self.destinations - self.staying;
        within("trains", self.trains, 1..=leaving.min(Yard::MAX_OUTBOUND))?;
        within("tracks for a train", self.train_tracks, 1..=most_tracks)?;
        within("percent of its cars standing", self.standing, least_standing..=100)?;
        within("percent of fill", self.fill.unwrap_or(100), LEAST_FILL..=100)?;
        within("tracks", self.tracks, 1..=most_tracks)?;
        // Cars that stay loose share one track, and so do blocks that stay together.
        match self.trains * self.train_tracks + self.staying.min(2) {
            needed if needed > self.tracks => Err(GenError::TooFewTracks { needed }),
            _ => Ok(()),
        }
    }
}
