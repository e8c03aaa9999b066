//! Yard rules in the user's own names and units.

use std::fmt;

use itertools::Itertools;
use serde::{Deserialize, Deserializer, Serialize};

use crate::Length;
use crate::error::counted;
use crate::label::Label;

/// What a track holds, and which destinations leave in which order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, expecting = "a table of rules")]
#[non_exhaustive]
pub struct YardRules {
    /// The most cars on a track.
    pub track_capacity: Option<usize>,
    /// The length of a track, in the unit of the cars' lengths.
    pub track_length: Option<Length>,
    /// Each list of labels leaves in that relative order.
    #[serde(rename = "order", deserialize_with = "one_order_or_more")]
    pub orders: Vec<Vec<String>>,
}

impl YardRules {
    /// Whether there is no rule.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

impl fmt::Display for YardRules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let capacity =
            self.track_capacity.map(|cars| format!("at most {} a track", counted(cars, "car")));
        let length = self.track_length.map(|length| format!("tracks of length {length}"));
        let orders = self.orders.iter().map(|order| order.join(" before "));
        f.write_str(&capacity.into_iter().chain(length).chain(orders).join("; "))
    }
}

/// Takes `["A", "B"]` as well as `[["A", "B"], ["C", "D"]]`.
fn one_order_or_more<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Vec<String>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged, expecting = "`order` must be a list of labels, or a list of such lists")]
    enum Orders {
        More(Vec<Vec<Label>>),
        One(Vec<Label>),
    }

    let orders = match Orders::deserialize(deserializer)? {
        Orders::More(orders) => orders,
        Orders::One(order) => vec![order],
    };
    Ok(orders.into_iter().map(|order| order.into_iter().map(|label| label.0).collect()).collect())
}
