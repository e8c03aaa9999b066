//! The length of a line of the inverse, without the line.
//!
//! A count sketch (Charikar, Chen and Farach-Colton, 2002) adds each number of a line to one of a
//! few sums, with a random sign. That keeps its length roughly, and is linear, so a pivot changes
//! the sketches just as it changes the lines.

use std::array::from_fn;

use crate::solvers::spans::lanes::{Floats, WIDTH};

/// With this many sums a length is off by about a sixth, which costs few pivots.
const SUMS: usize = 2 * WIDTH;

/// The sum that a row goes to, and with which sign.
#[derive(Clone, Copy)]
pub(super) struct Tag(u8);

impl Tag {
    /// A random tag for each `number`, by Fibonacci hashing.
    pub(super) fn new(number: u64) -> Self {
        let mixed = number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        Self(((mixed ^ mixed >> 32).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8)
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Sketch([Floats; 2]);

impl Sketch {
    /// The sketch of a line with these numbers in the rows of these tags.
    #[inline(always)]
    pub(super) fn of(numbers: impl Iterator<Item = (Tag, f64)>) -> Self {
        let mut sums = [0.0; 2 * SUMS];
        numbers.for_each(|(Tag(tag), number)| sums[usize::from(tag) % (2 * SUMS)] += number);
        Self([0, WIDTH].map(|at| Floats(from_fn(|i| (sums[at + i] - sums[SUMS + at + i]) as f32))))
    }

    #[inline(always)]
    pub(super) fn add_times(&mut self, times: f64, other: &Self) {
        let times = Floats::splat(times as f32);
        self.0 = [self.0[0] + times * other.0[0], self.0[1] + times * other.0[1]];
    }

    /// Never zero, though sums can cancel.
    #[inline(always)]
    pub(super) fn squared_length(&self) -> f64 {
        let Floats(eight) = self.0[0] * self.0[0] + self.0[1] * self.0[1];
        let four: [f32; 4] = from_fn(|i| eight[i] + eight[i + 4]);
        f64::from((four[0] + four[2]) + (four[1] + four[3]) + f32::EPSILON)
    }
}
