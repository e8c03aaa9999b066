//! Eight numbers side by side, written as plain arrays for the compiler to vectorise.
//!
//! The width is fixed and nothing is fused or reordered, so every processor computes the same bits.

use std::array::from_fn;
use std::ops::{Add, Mul, Sub};

pub(super) const WIDTH: usize = 8;

/// The logit of a lane that is only padding.
pub(super) const ABSENT: f32 = -1e30;

/// Added to a float below 2²², this leaves the nearest integer in the low bits.
const ROUNDER: f32 = 12_582_912.0;

#[derive(Clone, Copy, Default)]
#[repr(align(32))]
pub(super) struct Floats(pub(super) [f32; WIDTH]);

macro_rules! operator {
    ($trait:ident, $method:ident) => {
        impl $trait for Floats {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(from_fn(|i| self.0[i].$method(other.0[i])))
            }
        }
    };
}
operator!(Add, add);
operator!(Sub, sub);
operator!(Mul, mul);

impl Floats {
    #[inline(always)]
    pub(super) fn splat(value: f32) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    pub(super) fn max(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] > other.0[i] { self.0[i] } else { other.0[i] }))
    }

    #[inline(always)]
    pub(super) fn min(self, other: Self) -> Self {
        Self(from_fn(|i| if self.0[i] < other.0[i] { self.0[i] } else { other.0[i] }))
    }

    /// `negative` in the lanes that are below zero, and `otherwise` in the others.
    #[inline(always)]
    pub(super) fn select(self, negative: Self, otherwise: Self) -> Self {
        Self(from_fn(|i| if self.0[i] < 0.0 { negative.0[i] } else { otherwise.0[i] }))
    }

    #[inline(always)]
    pub(super) fn sum(self) -> f32 {
        self.0.into_iter().sum()
    }

    #[inline(always)]
    pub(super) fn recip(self) -> Self {
        Self(from_fn(|i| 1.0 / self.0[i]))
    }

    /// The nearest integers, for values below 2²².
    #[inline(always)]
    pub(super) fn round(self) -> [i32; WIDTH] {
        from_fn(|i| (self.0[i] + ROUNDER).to_bits().wrapping_sub(ROUNDER.to_bits()) as i32)
    }

    /// The logarithm to within 0.001, for positive values.
    #[inline(always)]
    pub(super) fn log2(self) -> Self {
        const FRACTION: u32 = (1 << 23) - 1;
        let whole = Self(from_fn(|i| ((self.0[i].to_bits() >> 23) as i32 - 127) as f32));
        let rest = Self(from_fn(|i| {
            f32::from_bits(self.0[i].to_bits() & FRACTION | 1f32.to_bits()) - 1.0
        }));
        let slope = [-0.577_25, 1.420_86]
            .into_iter()
            .fold(Self::splat(0.156_39), |sum, term| sum * rest + Self::splat(term));
        whole + rest * slope
    }

    /// About 2^x for x below 128, and never so small that arithmetic on it turns slow.
    #[inline(always)]
    pub(super) fn exp2(self) -> Self {
        let x = self.max(Self::splat(-60.0));
        let whole = x + Self::splat(ROUNDER);
        let rest = x - (whole - Self::splat(ROUNDER));
        let power = [0.242_61, 0.693_26, 1.0]
            .into_iter()
            .fold(Self::splat(0.055_17), |sum, term| sum * rest + Self::splat(term));
        Self(from_fn(|i| {
            f32::from_bits(power.0[i].to_bits().wrapping_add(whole.0[i].to_bits() << 23))
        }))
    }
}
