//! Vectors of counters modulo some number, written as plain arrays for the compiler to vectorise.

use std::array::from_fn;

/// One counter for each of 2^`BITS` sets of colours.
pub(super) trait Lanes: Copy + Send {
    const BITS: usize;
    const MODULUS: u128;
    const ZERO: Self;

    /// `bits`, cut to the counters' width, in the lanes that `pick` accepts, and 0 in the others.
    fn select(bits: u64, pick: impl Fn(usize) -> bool) -> Self;
    fn add(self, other: Self) -> Self;
    fn sub(self, other: Self) -> Self;
    fn and(self, other: Self) -> Self;
    fn lane(&self, index: usize) -> u128;

    /// The sum of the lanes, each negated if its index has an odd number of bits.
    fn alternating_sum(self) -> u128 {
        let signed = |index: usize| match index.count_ones() % 2 {
            0 => self.lane(index),
            _ => Self::MODULUS - self.lane(index),
        };
        (0..1 << Self::BITS).map(signed).sum::<u128>() % Self::MODULUS
    }
}

/// Counters that wrap at 64 bits.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Words([u64; 8]);

impl Lanes for Words {
    const BITS: usize = 3;
    const MODULUS: u128 = 1 << 64;
    const ZERO: Self = Self([0; 8]);

    fn select(bits: u64, pick: impl Fn(usize) -> bool) -> Self {
        Self(from_fn(|lane| if pick(lane) { bits } else { 0 }))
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

    fn lane(&self, index: usize) -> u128 {
        self.0[index].into()
    }
}

/// Counters modulo a prime `P` below 2³¹. No vector instruction adds 128 bits, and a few passes of
/// these cost far less than carrying by hand.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Residues<const P: u32>([u32; 16]);

impl<const P: u32> Lanes for Residues<P> {
    const BITS: usize = 4;
    const MODULUS: u128 = P as u128;
    const ZERO: Self = Self([0; 16]);

    fn select(bits: u64, pick: impl Fn(usize) -> bool) -> Self {
        Self(from_fn(|lane| if pick(lane) { bits as u32 } else { 0 }))
    }

    // Of a result and its correction by P, the wrong one is P or more, so the minimum is right.
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let sum = |i: usize| self.0[i].wrapping_add(other.0[i]);
        Self(from_fn(|i| sum(i).min(sum(i).wrapping_sub(P))))
    }

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        let difference = |i: usize| self.0[i].wrapping_sub(other.0[i]);
        Self(from_fn(|i| difference(i).min(difference(i).wrapping_add(P))))
    }

    #[inline(always)]
    fn and(self, other: Self) -> Self {
        Self(from_fn(|i| self.0[i] & other.0[i]))
    }

    fn lane(&self, index: usize) -> u128 {
        self.0[index].into()
    }
}
