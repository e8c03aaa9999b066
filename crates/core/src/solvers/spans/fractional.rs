//! The best solution so far to the linear relaxation, which guides every search.

use std::ops::Range;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::circle::{Circle, Weights};

pub(super) struct Fractional {
    /// The dual side: the weights of the best bound so far.
    pub(super) weights: Weights,
    /// The primal side: the probability of each span.
    pub(super) shares: Vec<f32>,
}

impl Fractional {
    /// A span for each destination, drawn by their probabilities.
    pub(super) fn draw(&self, circle: &Circle, rng: &mut ChaCha8Rng) -> Vec<u32> {
        let draw = |mut spans: Range<usize>| {
            let mut rest = rng.random::<f32>();
            let last = spans.end - 1;
            let drawn = spans.find(|&span| {
                rest -= self.shares[span];
                rest < 0.0
            });
            drawn.unwrap_or(last) as u32
        };
        circle.groups().map(draw).collect()
    }
}
