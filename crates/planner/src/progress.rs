//! How far a run has come.

use tmp_core::{Cost, Effort};

/// How far a run has come. [`Progress::gap`] tells that of every search alike.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Progress {
    /// The state of a search for the fewest tracks.
    #[non_exhaustive]
    Bounds {
        /// The proved lower bound.
        lower_bound: usize,
        /// The tracks of the best plan.
        tracks: usize,
        /// The same as costs.
        gap: Gap,
    },
    /// The state of a search for a schedule.
    #[non_exhaustive]
    Work {
        /// The proved lower bounds.
        lower_bound: Effort,
        /// The work of the best schedule, once there is one.
        best: Option<Effort>,
        /// The same as costs.
        gap: Gap,
    },
    /// The state of any other search.
    Search(Gap),
    /// The share of an enumeration that is done, from 0 to 1.
    Fraction(f64),
    /// The state of a batch.
    #[non_exhaustive]
    Trains {
        /// Those that are finished.
        done: usize,
        /// Those that there are.
        all: usize,
    },
}

/// What a search has found and proved so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The proved lower bounds.
    pub bound: Cost,
    /// The cost of the best answer, once there is one.
    pub best: Option<Cost>,
}

impl Progress {
    /// The state of a search of any kind.
    pub fn gap(&self) -> Option<Gap> {
        match *self {
            Self::Bounds { gap, .. } | Self::Work { gap, .. } | Self::Search(gap) => Some(gap),
            Self::Fraction(_) | Self::Trains { .. } => None,
        }
    }

    pub(crate) fn of(now: &tmp_core::Progress) -> Option<Self> {
        let Some(bound) = now.bound else { return now.fraction.map(Self::Fraction) };
        let gap = Gap { bound, best: now.cost };
        Some(match (now.lower_bound.zip(now.tracks), now.effort_bound) {
            (Some((lower_bound, tracks)), _) => Self::Bounds { lower_bound, tracks, gap },
            (_, Some(lower_bound)) => Self::Work { lower_bound, best: now.effort, gap },
            _ => Self::Search(gap),
        })
    }
}
