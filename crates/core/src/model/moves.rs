//! The engine's moves in a flat yard.

use crate::{Cost, Departure, Instance, Measure, Track};

/// The engine runs in to a track, couples to what stands there, and comes out with more cars than
/// it had, or with fewer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each variant explains its fields")]
pub enum Move {
    /// It draws out the `cars` cars at the head of `track`, behind those that it had.
    Pull { track: Track, cars: usize },
    /// It leaves its last `cars` cars at the head of `track`.
    Push { track: Track, cars: usize },
}

impl Move {
    /// The track to which the engine runs.
    pub fn track(self) -> Track {
        let (Self::Pull { track, .. } | Self::Push { track, .. }) = self;
        track
    }

    /// The number of cars that it takes or leaves.
    pub fn cars(self) -> usize {
        let (Self::Pull { cars, .. } | Self::Push { cars, .. }) = self;
        cars
    }
}

/// What [`switch`](crate::switch) keeps low.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Objective {
    /// The working time, which needs a yard with times.
    Time,
    /// The moves. Among equally many, fewer cars moved are preferred.
    Moves,
}

/// An amount of work in a flat yard.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Work {
    /// The pulls and the pushes.
    pub moves: usize,
    /// Each car that is on the engine after each move.
    pub cars_moved: usize,
    /// The working time, if the yard has times.
    pub milliseconds: Option<u64>,
}

impl Work {
    /// The same as a [`Cost`], with what `objective` keeps low first.
    #[doc(hidden)]
    pub fn cost(self, objective: Objective) -> Cost {
        let (moves, cars) = (self.moves as u64, self.cars_moved as u64);
        let by_moves = Cost::of(Measure::Moves, moves).then(Measure::CarsMoved, cars);
        match (objective, self.milliseconds) {
            (Objective::Time, Some(time)) => Cost::of(Measure::Milliseconds, time)
                .then(Measure::Moves, moves)
                .then(Measure::CarsMoved, cars),
            (Objective::Moves, Some(time)) => by_moves.then(Measure::Milliseconds, time),
            (_, None) => by_moves,
        }
    }
}

/// The moves that form every outbound train in a flat yard.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SwitchPlan {
    moves: Vec<Move>,
    work: Work,
    departures: Vec<Departure>,
}

impl SwitchPlan {
    /// The plan of `moves`.
    ///
    /// # Errors
    /// If they are no valid plan for `instance`. `tmp-brute` says why in detail.
    pub fn new(
        instance: &Instance,
        moves: impl IntoIterator<Item = Move>,
    ) -> Result<Self, SwitchPlanError> {
        let (yard, moves) = (instance.yard(), Vec::from_iter(moves));
        let (mut state, mut from) = (instance.start(), None);
        let (mut cars_moved, mut milliseconds) = (0, 0u64);
        for (index, &step) in moves.iter().enumerate() {
            let (track, failure) = (step.track(), SwitchPlanError::Impossible(index));
            if !state.allows(step) || instance.room(track).closed {
                return Err(failure);
            }
            let cars_in = state.engine().len();
            state.shift(step);
            if !instance.holds(yard.lead, state.engine())
                || instance.overfull(&state, [track]).is_some()
            {
                return Err(failure);
            }
            let cars_out = state.engine().len();
            cars_moved += cars_out;
            let time = yard.move_milliseconds(from.replace(track), track, cars_in + cars_out);
            milliseconds = milliseconds.saturating_add(time);
        }
        let departures = instance.departures(&state).ok_or(SwitchPlanError::Unfinished)?;
        let milliseconds = yard.has_times().then_some(milliseconds);
        Ok(Self { work: Work { moves: moves.len(), cars_moved, milliseconds }, moves, departures })
    }

    /// The moves, in their order.
    pub fn moves(&self) -> &[Move] {
        &self.moves
    }

    /// The moves, the cars moved and the time.
    pub fn work(&self) -> Work {
        self.work
    }

    /// The outbound trains that have a car, in the yard's order.
    pub fn departures(&self) -> &[Departure] {
        &self.departures
    }
}

/// Why moves do not make a [`SwitchPlan`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SwitchPlanError {
    /// The move of this index, from 0, names no open track, no cars or cars that are not there, or
    /// it overfills the track or the lead.
    #[error("move {} cannot be carried out", .0 + 1)]
    Impossible(usize),
    /// After the last move some car is not where it may end.
    #[error("the moves do not form every train")]
    Unfinished,
}
