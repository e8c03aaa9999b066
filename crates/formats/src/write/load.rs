//! How full a track is.

use std::fmt;

use crate::Length;
use crate::error::counted;

/// What stands on a track, against what it holds. It displays as `3 of 8 cars, 37% full`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Load {
    cars: usize,
    capacity: Option<usize>,
    /// In millionths.
    length: u64,
    limit: Option<Length>,
}

impl Load {
    pub(crate) fn new(
        cars: usize,
        capacity: Option<usize>,
        length: u64,
        limit: Option<Length>,
    ) -> Self {
        Self { cars, capacity, length, limit }
    }

    /// The share of the tighter limit that is used; `None` for a track that holds anything.
    pub fn share(&self) -> Option<f64> {
        let by_cars = self.capacity.map(|capacity| self.cars as f64 / capacity as f64);
        let by_length = self.limit.map(|limit| self.length as f64 / limit.millionths() as f64);
        by_cars.into_iter().chain(by_length).reduce(f64::max)
    }
}

impl fmt::Display for Load {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.cars, self.capacity) {
            (0, _) => return f.write_str("empty"),
            (cars, Some(capacity)) => write!(f, "{cars} of {}", counted(capacity, "car"))?,
            (cars, None) => f.write_str(&counted(cars, "car"))?,
        }
        if let Some(limit) = self.limit {
            write!(f, ", length {} of {limit}", Length::from_millionths(self.length))?;
        }
        // Rounded down, so that only a full track says 100%.
        self.share()
            .map_or(Ok(()), |share| write!(f, ", {:.0}% full", (share * 100.0 + 1e-9).floor()))
    }
}
