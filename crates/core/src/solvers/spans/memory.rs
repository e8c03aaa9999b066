//! Shares a run's memory limit among the searches that run side by side.
//!
//! Less memory makes the searches weaker and never wrong. The shares do not depend on the number
//! of threads, and past about a gigabyte not on the limit either.

use super::circle::Circle;

/// What no run can do without, for each position: the circle, the game, the advice, the repair
/// searches and the lists of the exact search.
const POSITION_BYTES: u64 = 256;
/// What a guesser takes for each destination at its widest, and for each position as it sets up.
const GUESSER_BYTES: [u64; 2] = [1024, 48];
/// More guessers than this would only take time from the other tasks.
const MOST_GUESSERS: u64 = 2;
/// Even on two cores four find a plan sooner than two, since each may be lost in a barren subtree.
const MOST_DIVERS: u64 = 4;
/// The exact search has this much under any limit, so that every run can end.
const LEAST_EXACT_BYTES: u64 = 256 << 10;
/// More than this for any one store of the exact search would not be filled in a useful time.
const LARGEST_STORE: u64 = 40 << 20;
/// The same for the rows of a basis, whose inverse then takes 32 MiB.
const MOST_BASIS_ROWS: u64 = 2048;
/// A diver holds three inverses: the current one, one to step back to, and one that it is writing.
/// Their updates, or the matrix of leeways, may take as much as a fourth.
const BYTES_A_SQUARED_ROW: u64 = 4 * size_of::<f64>() as u64;

#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) guessers: usize,
    pub(super) divers: usize,
    pub(super) basis_rows: usize,
    /// The bytes for each of a diver's three stores: the open nodes, the listed rows and the proof.
    pub(super) store: usize,
}

impl Memory {
    pub(super) fn new(circle: &Circle, limit: u64) -> Self {
        let (positions, destinations) = (circle.positions() as u64, circle.destinations() as u64);
        let spare = limit.saturating_sub(POSITION_BYTES * positions);
        let guesser = GUESSER_BYTES[0] * destinations + GUESSER_BYTES[1] * positions;
        let guessers = (spare / 2 / guesser).min(MOST_GUESSERS);
        // Half of the rest is for the bases in use, and half for the stores.
        let half = (spare - guessers * guesser).max(LEAST_EXACT_BYTES) / 2;
        // A further diver joins only when each can have its largest basis.
        let divers = (half / (MOST_BASIS_ROWS.pow(2) * BYTES_A_SQUARED_ROW)).clamp(1, MOST_DIVERS);
        let half = half / divers;
        Self {
            divers: divers as usize,
            guessers: guessers as usize,
            basis_rows: (half / BYTES_A_SQUARED_ROW).isqrt().min(MOST_BASIS_ROWS) as usize,
            store: (half / 3).min(LARGEST_STORE) as usize,
        }
    }
}
