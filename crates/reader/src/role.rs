//! What a column is for.

use serde::Serialize;

use crate::Setting;

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// The destination or block of each car.
    Destination,
    /// It tells trains apart.
    Train,
    /// The number on each car.
    Car,
    /// It gives the arrival order.
    Position,
    /// The cars in the row's cut.
    Count,
    /// The length of each car.
    Length,
    /// It tells one day's train from another's.
    Date,
    /// The track on which a car of an inventory stands.
    Track,
    /// The outbound train that a car of an inventory is dealt to.
    Outbound,
    /// A remark on each car, which is printed beside it.
    Note,
}

impl Role {
    pub(crate) const ALL: [Self; 10] = [
        Self::Destination,
        Self::Track,
        Self::Train,
        Self::Car,
        Self::Position,
        Self::Count,
        Self::Length,
        Self::Date,
        Self::Outbound,
        Self::Note,
    ];

    /// Its name in lower case, such as `destination`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Destination => "destination",
            Self::Train => "train",
            Self::Car => "car",
            Self::Position => "position",
            Self::Count => "count",
            Self::Length => "length",
            Self::Date => "date",
            Self::Track => "track",
            Self::Outbound => "outbound train",
            Self::Note => "note",
        }
    }

    /// The option that names its column.
    pub fn setting(self) -> Setting {
        match self {
            Self::Destination => Setting::DestinationColumn,
            Self::Train => Setting::TrainColumn,
            Self::Car => Setting::CarColumn,
            Self::Position => Setting::PositionColumn,
            Self::Count => Setting::CountColumn,
            Self::Length => Setting::LengthColumn,
            Self::Date => Setting::DateColumn,
            Self::Track => Setting::TrackColumn,
            Self::Outbound => Setting::OutboundColumn,
            Self::Note => Setting::NoteColumn,
        }
    }
}
