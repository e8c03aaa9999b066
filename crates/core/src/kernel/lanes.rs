//! Vectors of wrapping counters, written as plain arrays for the compiler to vectorise.

use std::array::from_fn;

/// One counter for each of 2^`BITS` sets of colours.
pub(super) trait Lanes: Copy + Send {
    const BITS: usize;
    const ZERO: Self;

    /// `value` in the lanes that `pick` accepts and 0 in the others, cut to the counters' width.
    fn select(value: u128, pick: impl Fn(usize) -> bool) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    /// The sum of the lanes, each negated if its index has an odd number of bits.
    fn alternating_sum(self) -> u128;
}

fn signed(lanes: impl Iterator<Item = u128>) -> u128 {
    lanes.enumerate().fold(0, |sum: u128, (lane, value)| match lane.count_ones() % 2 {
        0 => sum.wrapping_add(value),
        _ => sum.wrapping_sub(value),
    })
}

/// Counters of 64 bits.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Narrow([u64; 8]);

impl Lanes for Narrow {
    const BITS: usize = 3;
    const ZERO: Self = Self([0; 8]);

    fn select(value: u128, pick: impl Fn(usize) -> bool) -> Self {
        Self(from_fn(|lane| if pick(lane) { value as u64 } else { 0 }))
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i].wrapping_add(other.0[i])))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i].wrapping_sub(other.0[i])))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & other.0[i]))
    }

    fn alternating_sum(self) -> u128 {
        u128::from(signed(self.0.into_iter().map(u128::from)) as u64)
    }
}

/// Counters of 128 bits, as halves, since no vector instruction adds 128 bits.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Wide {
    low: [u64; 4],
    high: [u64; 4],
}

impl Lanes for Wide {
    const BITS: usize = 2;
    const ZERO: Self = Self { low: [0; 4], high: [0; 4] };

    fn select(value: u128, pick: impl Fn(usize) -> bool) -> Self {
        let half = |half: u64| from_fn(|lane| if pick(lane) { half } else { 0 });
        Self { low: half(value as u64), high: half((value >> 64) as u64) }
    }

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let low: [u64; 4] = from_fn(|i| self.low[i].wrapping_add(other.low[i]));
        let carry =
            |i: usize| (self.low[i] & other.low[i] | (self.low[i] | other.low[i]) & !low[i]) >> 63;
        Self {
            low,
            high: from_fn(|i| self.high[i].wrapping_add(other.high[i]).wrapping_add(carry(i))),
        }
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let low: [u64; 4] = from_fn(|i| self.low[i].wrapping_sub(other.low[i]));
        let borrow =
            |i: usize| (!self.low[i] & other.low[i] | (!self.low[i] | other.low[i]) & low[i]) >> 63;
        Self {
            low,
            high: from_fn(|i| self.high[i].wrapping_sub(other.high[i]).wrapping_sub(borrow(i))),
        }
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self {
            low: from_fn(|i| self.low[i] & other.low[i]),
            high: from_fn(|i| self.high[i] & other.high[i]),
        }
    }

    fn alternating_sum(self) -> u128 {
        signed((0..4).map(|i| u128::from(self.high[i]) << 64 | u128::from(self.low[i])))
    }
}
