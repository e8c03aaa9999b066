//! The simplex's arithmetic on lists of numbers. It goes in eight fixed lanes, so that every
//! processor computes the same bits.

use std::array::from_fn;
use std::ops::{Deref, DerefMut};

pub(super) const LANES: usize = 8;
pub(super) type Chunk = [f64; LANES];

/// A multiple this small is rounding noise, and adding it is skipped.
const NEGLIGIBLE: f64 = 1e-14;

/// Numbers in whole chunks. Those past its end count as zero.
#[derive(Clone)]
pub(super) struct Line(pub(super) Vec<Chunk>);

impl Line {
    /// At least `len` zeros.
    #[inline(always)]
    pub(super) fn zeros(len: usize) -> Self {
        Self(vec![[0.0; LANES]; len.div_ceil(LANES)])
    }

    /// Becomes at least `len` zeros.
    #[inline(always)]
    pub(super) fn reset(&mut self, len: usize) {
        self.0.clear();
        self.grow(len);
    }

    /// Adds zeros until there are `len` numbers at least.
    #[inline(always)]
    pub(super) fn grow(&mut self, len: usize) {
        self.0.resize(len.div_ceil(LANES).max(self.0.len()), [0.0; LANES]);
    }

    #[inline(always)]
    pub(super) fn at(&self, index: usize) -> f64 {
        self.get(index).copied().unwrap_or(0.0)
    }

    #[inline(always)]
    pub(super) fn scale(&mut self, times: f64) {
        self.0.iter_mut().for_each(|chunk| *chunk = from_fn(|i| times * chunk[i]));
    }

    /// Adds `times` the `source`, which is no longer than this.
    #[inline(always)]
    pub(super) fn add_times(&mut self, times: f64, source: &[Chunk]) {
        if !is_negligible(times) {
            for (target, source) in self.0.iter_mut().zip(source) {
                *target = from_fn(|i| target[i] + times * source[i]);
            }
        }
    }

    #[inline(always)]
    pub(super) fn dot(&self, other: &Self) -> f64 {
        let mut sums = [0.0; LANES];
        for (a, b) in self.0.iter().zip(&other.0) {
            sums = from_fn(|i| sums[i] + a[i] * b[i]);
        }
        let half: [f64; LANES / 2] = from_fn(|i| sums[i] + sums[i + LANES / 2]);
        (half[0] + half[2]) + (half[1] + half[3])
    }

    /// Turns each number into the sum of those up to it.
    #[inline(always)]
    pub(super) fn accumulate(&mut self) {
        let mut before = 0.0;
        // Only one addition in four waits for the one before.
        for four in self.as_chunks_mut().0 {
            let [a, b, c, d] = *four;
            *four = [a, a + b, a + b + c, (a + b) + (c + d)].map(|sum| before + sum);
            before = four[3];
        }
    }

    /// The first of the least numbers, with its index.
    #[inline(always)]
    pub(super) fn least(&self) -> (usize, f64) {
        let lesser = |a: f64, b: f64| if b < a { b } else { a };
        let mut lanes = [f64::INFINITY; LANES];
        for chunk in &self.0 {
            lanes = from_fn(|i| lesser(lanes[i], chunk[i]));
        }
        let least = lanes.into_iter().fold(f64::INFINITY, lesser);
        let lacks_it = |chunk: &&Chunk| chunk.iter().fold(true, |lacks, &x| lacks & (x != least));
        let skipped = LANES * self.0.iter().take_while(lacks_it).count();
        self[skipped..]
            .iter()
            .position(|&x| x == least)
            .map_or((0, least), |i| (skipped + i, least))
    }

    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.0.capacity() * size_of::<Chunk>()
    }
}

#[inline(always)]
pub(super) fn is_negligible(number: f64) -> bool {
    number.abs() <= NEGLIGIBLE
}

impl Deref for Line {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        self.0.as_flattened()
    }
}

impl DerefMut for Line {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        self.0.as_flattened_mut()
    }
}
