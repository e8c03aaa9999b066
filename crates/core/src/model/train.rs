//! The inbound train.

use std::collections::HashMap;
use std::hash::Hash;
use std::ops::Range;

use crate::{Car, Destination};

/// An inbound train: the paper's instance (n, t, 𝒟). It has at least one car.
///
/// In a [`Yard`](crate::Yard) it is the table of all cars, and begins with those that stand there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Train {
    destinations: Vec<Destination>,
    /// Car numbers grouped by destination, ascending in each group. An index here is a *span*:
    /// the choice of that car as its destination's start.
    positions: Vec<u32>,
    /// Where each group begins in `positions`, and its length last.
    groups: Vec<u32>,
}

/// Why cars do not make a [`Train`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// There are no cars.
    #[error("the train has no cars")]
    Empty,
    /// There are more than [`Train::MAX_CARS`].
    #[error("the train has more than {} cars, the limit", Train::MAX_CARS)]
    TooLong,
}

impl Train {
    /// The most cars that a train may have.
    pub const MAX_CARS: usize = 1_000_000;

    /// The train whose cars carry `labels`, in arrival order. Equal labels are one destination.
    ///
    /// ```
    /// let train = tmp_core::Train::new("ABAC".chars())?;
    /// assert_eq!((train.cars(), train.destinations()), (4, 3));
    /// # Ok::<(), tmp_core::TrainError>(())
    /// ```
    pub fn new<L: Hash + Eq>(labels: impl IntoIterator<Item = L>) -> Result<Self, TrainError> {
        let mut known = HashMap::new();
        let mut destinations = Vec::new();
        for label in labels {
            if destinations.len() == Self::MAX_CARS {
                return Err(TrainError::TooLong);
            }
            let next = Destination::from_index(known.len());
            destinations.push(*known.entry(label).or_insert(next));
        }
        if destinations.is_empty() {
            return Err(TrainError::Empty);
        }
        Ok(Self::grouped(destinations, known.len()))
    }

    fn grouped(destinations: Vec<Destination>, count: usize) -> Self {
        let mut groups = vec![0; count + 1];
        for destination in &destinations {
            groups[destination.index()] += 1;
        }
        for j in 1..=count {
            groups[j] += groups[j - 1];
        }
        let mut positions = vec![0; destinations.len()];
        for (index, destination) in destinations.iter().enumerate().rev() {
            let free = &mut groups[destination.index()];
            *free -= 1;
            positions[*free as usize] = Car::from_index(index).number() as u32;
        }
        Self { destinations, positions, groups }
    }

    /// The number of cars, n.
    pub fn cars(&self) -> usize {
        self.destinations.len()
    }

    /// The number of destinations, t.
    pub fn destinations(&self) -> usize {
        self.groups.len() - 1
    }

    /// Where `car` goes.
    ///
    /// # Panics
    /// If the train has no such car.
    pub fn destination_of(&self, car: Car) -> Destination {
        self.destinations[car.index()]
    }

    /// The cars of `destination` in arrival order: the paper's D(j).
    ///
    /// # Panics
    /// If the train has no such destination.
    pub fn cars_of(&self, destination: Destination) -> impl ExactSizeIterator<Item = Car> + '_ {
        self.positions_of(destination.index()).iter().copied().map(Car::at)
    }

    /// Each car with its destination, in arrival order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Car, Destination)> + '_ {
        self.destinations.iter().enumerate().map(|(index, &to)| (Car::from_index(index), to))
    }

    /// The train with each run of neighbours for one destination cut to one car (Lemma 1).
    /// The same orders of destinations fit the same numbers of tracks.
    pub fn contracted(&self) -> Self {
        let mut destinations = self.destinations.clone();
        destinations.dedup();
        Self::grouped(destinations, self.destinations())
    }

    /// For each position of the contracted train, 0 included, where its run begins in this one.
    pub(crate) fn run_starts(&self) -> Vec<u32> {
        let cars = &self.destinations;
        let starts = (0..cars.len()).filter(|&i| i == 0 || cars[i] != cars[i - 1]);
        std::iter::once(0).chain(starts.map(|i| Car::from_index(i).number() as u32)).collect()
    }

    pub(crate) fn spans_of(&self, destination: usize) -> Range<usize> {
        self.groups[destination] as usize..self.groups[destination + 1] as usize
    }

    pub(crate) fn positions_of(&self, destination: usize) -> &[u32] {
        &self.positions[self.spans_of(destination)]
    }

    /// The position of the car that `span` starts at.
    pub(crate) fn start_of(&self, span: usize) -> u32 {
        self.positions[span]
    }
}
