//! What a real yard asks of a plan.

use crate::{Car, Destination};

/// Limits on what one track holds, and on the order in which destinations leave.
///
/// ```
/// use tmp_core::{Destination, Options, Rules, Train, solve};
///
/// let train = Train::new("AABBBB".chars())?;
/// let [a, b] = [0, 1].map(Destination::from_index);
/// let rules = Rules::new().track_capacity(3).order([b, a]);
/// let solution = solve(&train, &Options::new().rules(rules))?;
/// assert_eq!(solution.plan.order(), [b, a]);
/// assert_eq!(solution.plan.tracks(), 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rules {
    pub(crate) capacity: Option<usize>,
    pub(crate) lengths: Option<Lengths>,
    pub(crate) orders: Vec<Vec<Destination>>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Lengths {
    pub(crate) track: u64,
    pub(crate) cars: Vec<u64>,
}

impl Rules {
    /// No rules: tracks have no end, and destinations leave in any order.
    pub fn new() -> Self {
        Self::default()
    }

    /// A track holds at most `cars` cars.
    #[must_use]
    pub fn track_capacity(mut self, cars: usize) -> Self {
        self.capacity = Some(cars);
        self
    }

    /// The lengths of the cars on a track add up to at most `track`. `cars` has the length of
    /// each car in arrival order, in the same unit; pick one that makes them whole numbers.
    #[must_use]
    pub fn track_length(mut self, track: u64, cars: impl IntoIterator<Item = u64>) -> Self {
        self.lengths = Some(Lengths { track, cars: cars.into_iter().collect() });
        self
    }

    /// These destinations leave in this relative order. Each call adds a rule.
    #[must_use]
    pub fn order(mut self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        self.orders.push(destinations.into_iter().collect());
        self
    }

    /// Whether no rule has been set.
    pub fn is_empty(&self) -> bool {
        *self == Self::default()
    }
}

/// Why no plan can meet the [`Rules`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum RuleError {
    /// The capacity is 0.
    #[error("a track must hold at least one car")]
    ZeroCapacity,
    /// There is not one length for each car.
    #[error("there is not one length for each car")]
    LengthCount,
    /// The lengths add up to more than 64 bits hold.
    #[error("the cars' lengths are too large to add up")]
    LengthOverflow,
    /// Each of these cars is longer than a track.
    #[error("longer than a track: car {}", itertools::join(.0, ", "))]
    CarsTooLong(Vec<Car>),
    /// An order names a destination that the train does not have.
    #[error("an order names destination {0}, which the train does not have")]
    UnknownDestination(Destination),
    /// Each of these must leave before the next, and the last before the first.
    #[error("the orders contradict each other on destinations {}", itertools::join(.0, ", "))]
    Contradiction(Vec<Destination>),
}
