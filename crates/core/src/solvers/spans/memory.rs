//! Shares a run's memory limit among the searches that run side by side.
//!
//! Less memory makes the searches weaker and never wrong. The shares do not depend on the number
//! of threads.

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
/// A diver's basis gets room for this many times the rows that the weights rest on. Rows without
/// weight, cuts and counts join those, and its stores then hold some tens of nodes.
const ROW_HEADROOM: u64 = 4;
/// The least for the bases of one diver among several, so that its stores hold a small proof.
const LEAST_DIVER_BYTES: u64 = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) guessers: usize,
    /// For the bases in use. The stores have as much again.
    basis_bytes: u64,
    /// The bytes for each of a diver's three stores: the open nodes, the listed rows and the proof.
    pub(super) store: usize,
}

impl Memory {
    /// The shares while one simplex runs at a time.
    pub(super) fn new(circle: &Circle, limit: u64) -> Self {
        let (positions, destinations) = (circle.positions() as u64, circle.destinations() as u64);
        let spare = limit.saturating_sub(POSITION_BYTES * positions);
        let guesser = GUESSER_BYTES[0] * destinations + GUESSER_BYTES[1] * positions;
        let guessers = (spare / 2 / guesser).min(MOST_GUESSERS);
        let basis_bytes = (spare - guessers * guesser).max(LEAST_EXACT_BYTES) / 2;
        Self { guessers: guessers as usize, basis_bytes, store: LARGEST_STORE as usize }.split(1)
    }

    /// How many divers fit without cramping each other, if so many positions have weight.
    ///
    /// Their number changes the plan, and a batch splits its limit by its threads. So this goes by
    /// what the train needs, which leaves all but the smallest shares with the same number.
    pub(super) fn divers(self, weighted: usize) -> usize {
        let rows = (ROW_HEADROOM * weighted as u64).min(MOST_BASIS_ROWS);
        let needed = (rows.pow(2) * BYTES_A_SQUARED_ROW).max(LEAST_DIVER_BYTES);
        (self.basis_bytes / needed).clamp(1, MOST_DIVERS) as usize
    }

    /// The share of each of so many `divers`.
    pub(super) fn split(self, divers: usize) -> Self {
        let basis_bytes = self.basis_bytes / divers as u64;
        Self { basis_bytes, store: (basis_bytes / 3).min(self.store as u64) as usize, ..self }
    }

    pub(super) fn basis_rows(self) -> usize {
        (self.basis_bytes / BYTES_A_SQUARED_ROW).isqrt().min(MOST_BASIS_ROWS) as usize
    }
}

#[cfg(test)]
mod tests {
    use itertools::iproduct;

    use super::*;
    use crate::Train;

    #[test]
    fn the_shares_of_all_divers_fit_the_limit() {
        let train = Train::new((0..1000).map(|car| car % 100)).unwrap();
        let circle = Circle::new(&train);
        for (limit, weighted) in iproduct!((20..33).map(|bits| 1u64 << bits), [1, 60, 1000]) {
            let whole = Memory::new(&circle, limit);
            let divers = whole.divers(weighted);
            let each = whole.split(divers);
            let bytes = each.basis_rows().pow(2) * BYTES_A_SQUARED_ROW as usize + 3 * each.store;
            assert!((divers * bytes) as u64 <= limit, "{divers} divers in {limit}");
            assert!(divers == 1 || each.basis_rows() >= 2 * weighted, "cramped in {limit}");
        }
    }
}
