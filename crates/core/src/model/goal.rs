//! What is to become of the cars: the trains that leave, and the cars that stay.

use crate::{Car, Destination, Track};

/// A train to form, for [`Yard::form`](crate::Yard::form). It takes the cars of every destination
/// that it names, and each destination's cars end up together.
///
/// ```
/// use tmp_core::{Destination, OutboundTrain};
///
/// let [hof, kiel, ulm] = [0, 1, 2].map(Destination::from_index);
/// let local = OutboundTrain::new([kiel, ulm]).first([hof]).tracks(3).max_cars(150);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OutboundTrain {
    pub(crate) free: Vec<Destination>,
    pub(crate) orders: Vec<Vec<Destination>>,
    pub(crate) first: Vec<Destination>,
    pub(crate) last: Vec<Destination>,
    pub(crate) tracks: usize,
    pub(crate) on: Option<Vec<Track>>,
    pub(crate) max_cars: Option<usize>,
    pub(crate) reserved: Vec<Car>,
}

impl OutboundTrain {
    /// A train that takes `destinations` in any order, and ends on any one track.
    pub fn new(destinations: impl IntoIterator<Item = Destination>) -> Self {
        Self {
            free: destinations.into_iter().collect(),
            orders: Vec::new(),
            first: Vec::new(),
            last: Vec::new(),
            tracks: 1,
            on: None,
            max_cars: None,
            reserved: Vec::new(),
        }
    }

    /// It also takes `destinations`, in this relative order. Each call adds a rule.
    #[must_use]
    pub fn order(mut self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        self.orders.push(destinations.into_iter().collect());
        self
    }

    /// It also takes `destinations`, which lead it in this order.
    #[must_use]
    pub fn first(self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        Self { first: destinations.into_iter().collect(), ..self }
    }

    /// It also takes `destinations`, which end it in this order.
    #[must_use]
    pub fn last(self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        Self { last: destinations.into_iter().collect(), ..self }
    }

    /// It may end on up to `tracks` tracks, which it has to itself and which are then coupled. A
    /// destination may run on from one track to the next.
    #[must_use]
    pub fn tracks(self, tracks: usize) -> Self {
        Self { tracks, ..self }
    }

    /// It may end only on `tracks`.
    #[must_use]
    pub fn on(self, tracks: impl IntoIterator<Item = Track>) -> Self {
        Self { on: Some(tracks.into_iter().collect()), ..self }
    }

    /// It takes only the first `cars` cars of its destinations. A later train may take the rest.
    #[must_use]
    pub fn max_cars(self, cars: usize) -> Self {
        Self { max_cars: Some(cars), ..self }
    }

    /// It takes `cars`, which are dealt before all others.
    #[must_use]
    pub fn reserve(mut self, cars: impl IntoIterator<Item = Car>) -> Self {
        self.reserved.extend(cars);
        self
    }

    /// Every destination that it names, perhaps more than once.
    pub(crate) fn destinations(&self) -> impl Iterator<Item = Destination> {
        let lists = [&self.first, &self.free, &self.last].into_iter().chain(&self.orders);
        lists.flatten().copied()
    }
}

/// Which cars may stay in the yard if no train takes them, for [`Yard::stay`](crate::Yard::stay).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stay {
    pub(crate) loose: Vec<Destination>,
    pub(crate) together: Vec<Destination>,
    pub(crate) others: bool,
}

impl Stay {
    /// No car stays.
    pub fn new() -> Self {
        Self::default()
    }

    /// The cars of `destinations` stay, in any order, on any tracks that have no train and no
    /// block of [`Stay::together`].
    #[must_use]
    pub fn destinations(mut self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        self.loose.extend(destinations);
        self
    }

    /// Each of `destinations` stays as one block on one track, which only other such blocks share.
    #[must_use]
    pub fn together(mut self, destinations: impl IntoIterator<Item = Destination>) -> Self {
        self.together.extend(destinations);
        self
    }

    /// Every other car stays like those of [`Stay::destinations`].
    #[must_use]
    pub fn others(self) -> Self {
        Self { others: true, ..self }
    }
}

/// What becomes of one car.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
#[doc(hidden)]
pub enum Role {
    /// It leaves with the outbound train of this index, counted from 0 in the yard's order.
    Outbound(usize),
    /// It stays in one block with the other cars of its destination that stay.
    Block,
    /// It stays, anywhere among other such cars.
    Loose,
    /// It stands on a closed track, and does not move.
    Closed,
}
