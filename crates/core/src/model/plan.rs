//! Which car goes to which track.

use itertools::Itertools;

use crate::model::{Cursor, Problem};
use crate::{Car, Destination, RuleError, Rules, Track, Train};

/// A track for each car that leaves every destination together: the paper's k-solution φ.
/// No track is empty.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Plan {
    assignment: Vec<Track>,
    order: Vec<Destination>,
    tracks: usize,
}

/// Why there is no such [`Plan`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PlanError {
    /// The order does not name each destination exactly once.
    #[error("the order does not name each destination exactly once")]
    NotAnOrder,
    /// The order breaks an order rule.
    #[error("the order breaks an order rule")]
    AgainstRule,
    /// The assignment does not have one track for each car.
    #[error("the assignment does not have one track for each car")]
    WrongLength,
    /// This destination's cars do not end up together.
    #[error("destination {0} is split")]
    Split(Destination),
    /// No plan can meet the rules.
    #[error(transparent)]
    Rules(#[from] RuleError),
}

impl Plan {
    /// The plan that sends the destinations out in `order`. It uses the fewest tracks for that
    /// order, unless a track length meets cars of unequal lengths.
    ///
    /// ```
    /// use tmp_core::{Destination, Plan, Rules, Train};
    ///
    /// let train = Train::new([1, 2, 1, 3])?;
    /// let plan = Plan::from_order(&train, &[1, 0, 2].map(Destination::from_index), &Rules::new())?;
    /// let tracks: Vec<_> = plan.assignment().iter().map(|track| track.number()).collect();
    /// assert_eq!(tracks, [2, 1, 1, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_order(
        train: &Train,
        order: &[Destination],
        rules: &Rules,
    ) -> Result<Self, PlanError> {
        if !order.iter().map(|to| to.index()).sorted_unstable().eq(0..train.destinations()) {
            return Err(PlanError::NotAnOrder);
        }
        let problem = Problem::new(train, rules)?;
        if !problem.allows(order) {
            return Err(PlanError::AgainstRule);
        }
        Ok(Self::placed(&problem, order))
    }

    /// The plan that humps each car to its track in `assignment`, if the result is a TM-order
    /// (Definition 1). Tracks are renumbered to leave out empty ones.
    pub fn from_assignment(train: &Train, assignment: &[Track]) -> Result<Self, PlanError> {
        if assignment.len() != train.cars() {
            return Err(PlanError::WrongLength);
        }
        let outbound = pull(assignment);
        let order = outbound.iter().map(|&car| train.destination_of(car)).dedup().collect_vec();
        if let Some(&split) = order.iter().duplicates().next() {
            return Err(PlanError::Split(split));
        }
        let mut plan = Self { assignment: assignment.to_vec(), order, tracks: 0 };
        for cars in outbound.chunk_by(|a, b| assignment[a.index()] == assignment[b.index()]) {
            for car in cars {
                plan.assignment[car.index()] = Track::from_index(plan.tracks);
            }
            plan.tracks += 1;
        }
        Ok(plan)
    }

    /// The one way from a solver's order of destinations to the track of each car.
    pub(crate) fn placed(problem: &Problem, order: &[Destination]) -> Self {
        let mut assignment = vec![Track::from_index(0); problem.train().cars()];
        let mut cursor = Cursor::START;
        for destination in order {
            cursor = problem.place(cursor, destination.index(), |cars, track| {
                for &position in cars {
                    assignment[Car::at(position).index()] = Track::from_index(track as usize);
                }
            });
        }
        Self { assignment, order: order.to_vec(), tracks: cursor.tracks() }
    }

    /// The number of tracks used.
    pub fn tracks(&self) -> usize {
        self.tracks
    }

    /// The track of each car, in arrival order.
    pub fn assignment(&self) -> &[Track] {
        &self.assignment
    }

    /// The destinations as they stand in the outbound train: the paper's π.
    pub fn order(&self) -> &[Destination] {
        &self.order
    }

    /// The cars as they stand in the outbound train: the paper's τ.
    pub fn outbound(&self) -> Vec<Car> {
        pull(&self.assignment)
    }
}

fn pull(assignment: &[Track]) -> Vec<Car> {
    (0..assignment.len())
        .map(Car::from_index)
        .sorted_by_key(|car| assignment[car.index()])
        .collect()
}
