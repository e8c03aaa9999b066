//! Shares a run's memory limit among the searches that run side by side.
//!
//! Less memory makes the searches weaker and never wrong. The shares do not depend on the number
//! of threads.

use super::circle::Circle;

/// What no run can do without, for each position: the circle, the weights, the shares, the repair
/// searches and the lists of the exact search.
const POSITION_BYTES: u64 = 256;
/// What a belief search takes for each destination at its widest, and for each position at first.
const BELIEF_BYTES: [u64; 2] = [1024, 48];
/// More belief searches than this would only take time from the other tasks.
const MOST_BELIEF_SEARCHES: u64 = 2;
/// The exact search has this much under any limit, so that every run can end.
const LEAST_EXACT_BYTES: u64 = 256 << 10;
/// More than this for any one store of the exact search would not be filled in a useful time.
const LARGEST_STORE: u64 = 40 << 20;
/// The same for the rows of a basis, whose inverse then takes 32 MiB.
const MOST_BASIS_ROWS: u64 = 2048;
/// The simplex holds three inverses: the current one, one to step back to, and one that it is
/// writing. Their updates may take as much as a fourth.
const BYTES_A_SQUARED_ROW: u64 = 4 * size_of::<f64>() as u64;

#[derive(Clone, Copy)]
pub(super) struct Memory {
    pub(super) belief_searches: usize,
    /// For the bases in use. The stores have as much again.
    basis_bytes: u64,
    /// The bytes for each of the exact search's stores: open nodes, listed rows and the proof.
    pub(super) store: usize,
}

impl Memory {
    /// The shares while one simplex runs at a time.
    pub(super) fn new(circle: &Circle, limit: u64) -> Self {
        let (positions, destinations) = (circle.positions() as u64, circle.destinations() as u64);
        let spare = limit.saturating_sub(POSITION_BYTES * positions);
        let belief_search = BELIEF_BYTES[0] * destinations + BELIEF_BYTES[1] * positions;
        let belief_searches = (spare / 2 / belief_search).min(MOST_BELIEF_SEARCHES);
        let basis_bytes = (spare - belief_searches * belief_search).max(LEAST_EXACT_BYTES) / 2;
        let store = (basis_bytes / 3).min(LARGEST_STORE) as usize;
        Self { belief_searches: belief_searches as usize, basis_bytes, store }
    }

    pub(super) fn basis_rows(self) -> usize {
        (self.basis_bytes / BYTES_A_SQUARED_ROW).isqrt().min(MOST_BASIS_ROWS) as usize
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Train;

    #[test]
    fn the_shares_of_the_exact_search_fit_the_limit() {
        let train = Train::new((0..1000).map(|car| car % 100)).unwrap();
        let circle = Circle::new(&train);
        for limit in (20..33).map(|bits| 1u64 << bits) {
            let memory = Memory::new(&circle, limit);
            let basis = memory.basis_rows().pow(2) * BYTES_A_SQUARED_ROW as usize;
            assert!((basis + 3 * memory.store) as u64 <= limit, "{limit}");
        }
    }
}
