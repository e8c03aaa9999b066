//! What an answer costs, whatever its kind.

use std::cmp::Ordering;

/// Something that a search counts and keeps low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The tracks of a plan of one stage.
    Tracks,
    /// The times that a track is emptied and humped again.
    Pulls,
    /// Each car in each pull, or in each move of a flat yard.
    CarsMoved,
    /// The moves of the engine in a flat yard.
    Moves,
    /// The working time in a flat yard.
    Milliseconds,
}

/// Named amounts, the most important first. Of two costs with the same measures, the lesser is
/// the better. A lower bound has the same form, with a bound on each amount.
///
/// ```
/// use tmp_core::{Cost, Measure};
///
/// let cost = |pulls, cars| Cost::of(Measure::Pulls, pulls).then(Measure::CarsMoved, cars);
/// assert!(cost(2, 90) < cost(3, 40));
/// assert_eq!(cost(2, 90).get(Measure::CarsMoved), Some(90));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cost([Option<(Measure, u64)>; Cost::MOST_MEASURES]);

impl Cost {
    /// Enough for every kind of answer, and few enough to copy.
    const MOST_MEASURES: usize = 3;

    /// The cost that is `amount` of `measure` alone.
    #[doc(hidden)]
    pub fn of(measure: Measure, amount: u64) -> Self {
        Self([None; Self::MOST_MEASURES]).then(measure, amount)
    }

    /// Adds a measure that breaks ties.
    ///
    /// # Panics
    /// If there are three already.
    #[must_use]
    #[doc(hidden)]
    pub fn then(mut self, measure: Measure, amount: u64) -> Self {
        let place = self.iter().count();
        self.0[place] = Some((measure, amount));
        self
    }

    /// The amount of `measure`, if this cost counts it.
    pub fn get(&self, measure: Measure) -> Option<u64> {
        self.iter().find(|entry| entry.0 == measure).map(|entry| entry.1)
    }

    /// Each measure with its amount, the most important first.
    pub fn iter(&self) -> impl Iterator<Item = (Measure, u64)> + use<> {
        self.0.into_iter().flatten()
    }
}

impl Ord for Cost {
    fn cmp(&self, other: &Self) -> Ordering {
        self.iter().cmp(other.iter())
    }
}

impl PartialOrd for Cost {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
