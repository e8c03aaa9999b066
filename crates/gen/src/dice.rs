//! Random draws that never change.

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use sha2::{Digest, Sha256};

/// The seed of the member of a set that `text` names. 48 bits survive a spreadsheet and a JSON parser.
pub(crate) fn seed_of(text: &str) -> u64 {
    Sha256::digest(text).iter().take(6).fold(0, |seed, &byte| seed << 8 | u64::from(byte))
}

/// ChaCha8 is a fixed stream. The rest is spelled out here, because `rand` may change how it
/// seeds, samples and shuffles between versions, and a seed must keep its train.
pub(crate) struct Dice(ChaCha8Rng);

impl Dice {
    pub(crate) fn new(seed: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        Self(ChaCha8Rng::from_seed(key))
    }

    /// One of `0..bound`, with a bias of at most `bound` in 2⁶⁴.
    pub(crate) fn below_u64(&mut self, bound: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(bound)) >> 64) as u64
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.below_u64(bound as u64) as usize
    }

    pub(crate) fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items: Vec<_> = items.into_iter().collect();
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
        items
    }
}
