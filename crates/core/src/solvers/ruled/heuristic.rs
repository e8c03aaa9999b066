//! Which partial plans cannot fit, in exact arithmetic, and which of the others promise most.

use super::bound::{Bound, falls_short};
use super::grid::Grid;
use crate::model::{Cursor, Problem};
use crate::solvers::spans::Weights;

/// Waste is ranked as a share of what may be wasted in all, which counts as this many tracks more
/// so that it is never 0.
const LEAST_SPARE: f32 = 0.2;
/// Each bound follows one chain of order rules. More than two would slow every step for a rare case.
pub(super) const MOST_BOUNDS: usize = 2;
/// The whole number for a rank of 1.
const RANK: f32 = (1 << 20) as f32;

/// What the destinations that are not yet placed add up to.
#[derive(Clone, Copy)]
pub(super) struct Remaining {
    /// The weight of their lightest spans.
    weight: u64,
    /// Their cars, by number and by length.
    bulk: (u32, u64),
    /// For each bound: the prizes, and the level in its table.
    prizes: [i64; MOST_BOUNDS],
    levels: [u32; MOST_BOUNDS],
}

#[derive(Clone, Copy)]
pub(super) struct Heuristic<'a> {
    pub(super) problem: &'a Problem<'a>,
    weights: &'a Weights,
    /// None if their tables would be too large, or have not been worth making yet.
    pub(super) bounds: &'a [Bound<'a>],
    /// The most tracks that a plan may have.
    pub(super) tracks: usize,
    /// How much weight and how much room a whole plan may waste, in tracks.
    spare: (f32, f32),
}

impl<'a> Heuristic<'a> {
    pub(super) fn new(
        problem: &'a Problem<'a>,
        weights: &'a Weights,
        bounds: &'a [Bound<'a>],
        tracks: usize,
    ) -> Self {
        let weight = weights.lightest().iter().sum::<u64>() + weights.through(0);
        let room = problem.fills(problem.bulk(0..problem.train().cars())).1;
        let spare = (tracks as f32 - weight as f32 / weights.sum() as f32, tracks as f32 - room);
        Self { problem, weights, bounds, tracks, spare }
    }

    /// About what wasting one track adds to a rank.
    pub(super) fn rank_of_a_track(&self) -> f32 {
        if self.bounds.is_empty() {
            RANK
        } else {
            self.bounds.iter().map(|bound| bound.unit as f32).sum()
        }
    }

    pub(super) fn everything(&self) -> Remaining {
        Remaining {
            weight: self.weights.lightest().iter().sum(),
            bulk: self.problem.bulk(0..self.problem.train().cars()),
            prizes: std::array::from_fn(|index| self.bounds.get(index).map_or(0, Bound::owed)),
            levels: [0; MOST_BOUNDS],
        }
    }

    /// `remaining` without `destination`, which the rules allow next.
    #[inline]
    pub(super) fn without(&self, mut remaining: Remaining, destination: usize) -> Remaining {
        let (cars, length) = self.problem.bulk(self.problem.train().spans_of(destination));
        remaining.weight -= self.weights.lightest()[destination];
        remaining.bulk = (remaining.bulk.0 - cars, remaining.bulk.1 - length);
        for ((bound, prizes), level) in
            self.bounds.iter().zip(&mut remaining.prizes).zip(&mut remaining.levels)
        {
            *prizes -= i64::from(bound.table.prizes[destination]);
            *level += u32::from(bound.table.is_chained(destination));
        }
        remaining
    }

    /// The rank of a real partial plan, lower being better, unless it cannot fit.
    #[inline]
    pub(super) fn rank(&self, cursor: Cursor, remaining: Remaining) -> Option<i64> {
        if self.bounds.is_empty() {
            return self.by_waste(cursor, remaining);
        }
        self.by_prizes(remaining, |grid| (cursor.track, cursor.position, grid.load_of(cursor)))
    }

    /// The prizes left, less the most that a walk can collect from `end`, over all bounds. `end` is
    /// a track, a position and a load on the bound's grid.
    #[inline]
    pub(super) fn by_prizes(
        &self,
        remaining: Remaining,
        end: impl Fn(&Grid) -> (u32, u32, u32),
    ) -> Option<i64> {
        let bounds = self.bounds.iter().zip(remaining.prizes).zip(remaining.levels);
        let missing = bounds.map(|((bound, owed), level)| {
            let (track, position, load) = end(&bound.table.grid);
            let spare = self.tracks.checked_sub(track as usize + 1)?;
            let most = bound.table.most(spare, level as usize, position, load);
            (!falls_short(most, owed)).then(|| owed - i64::from(most))
        });
        missing.sum()
    }

    /// The weight and the room that it has wasted.
    #[inline]
    fn by_waste(&self, cursor: Cursor, remaining: Remaining) -> Option<i64> {
        let Self { problem, weights, .. } = *self;
        let Cursor { track, position, cars, length } = cursor;
        let left = self.tracks.checked_sub(track as usize).filter(|&left| left > 0)?;
        let weight = weights.through(position as usize) + remaining.weight;
        let (needed, room) = problem.fills((cars + remaining.bulk.0, length + remaining.bulk.1));
        if needed > left || weight > left as u64 * weights.sum() {
            return None;
        }
        let by_weight =
            (track as f32 + weight as f32 / weights.sum() as f32) / (self.spare.0 + LEAST_SPARE);
        let by_room =
            if room > 0.0 { (track as f32 + room) / (self.spare.1 + LEAST_SPARE) } else { 0.0 };
        Some(((by_weight + by_room) * RANK) as i64)
    }
}
