//! Looking for the number of pulls at which schedules begin to exist.
//!
//! The first schedule may have far too many pulls to start from. So until a search has found
//! another, short walks try a third more pulls each time, in rounds that grow more patient.

use super::walk::Walk;

/// The patience of the first round, and its factor from round to round.
const FIRST_PATIENCE: u64 = 3;
const PATIENCE_GROWTH: u64 = 4;

#[derive(Clone, Copy)]
pub(super) struct Ranging {
    /// The pulls to try, unless they are known to be too few or too many.
    pub(super) pulls: usize,
    /// A walk ends once it has gone without a gain for this many times the work of its start.
    patience: u64,
    /// How near the last walk came to a schedule. A round ends when more pulls no longer help.
    last_strain: f64,
}

impl Ranging {
    pub(super) const FIRST: Self =
        Self { pulls: 0, patience: FIRST_PATIENCE, last_strain: f64::INFINITY };

    pub(super) fn is_first_round(self) -> bool {
        self.patience == FIRST_PATIENCE
    }

    /// What follows a step of `walk`, where `most_pulls` are of use.
    pub(super) fn after(self, walk: &Walk, most_pulls: usize) -> Self {
        let (pulls, strain) = (walk.most_pulls, walk.least_strain());
        if !walk.has_idled(self.patience) && !walk.is_stale() {
            self
        } else if pulls < most_pulls && strain < self.last_strain {
            Self { pulls: pulls + 1 + pulls / 3, last_strain: strain, ..self }
        } else {
            Self { patience: self.patience.saturating_mul(PATIENCE_GROWTH), ..Self::FIRST }
        }
    }
}
