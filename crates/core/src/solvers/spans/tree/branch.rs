//! The ways to split a case in two.

use crate::ProofStep;
use crate::solvers::spans::circle::Circle;
use crate::solvers::spans::lp::{Listed, Lp, Reason};

/// A split in two cases, numbered 0 and 1 as in [`ProofStep`]. Its spans are ascending.
#[derive(Clone)]
pub(super) enum Branch {
    /// One destination has one of these spans, or none of them.
    Start(Vec<u32>),
    /// At most so many of these spans are taken, or more are.
    Count(Vec<u32>, usize),
    /// None of these spans is taken. That one is, a single leaf refutes.
    Exclusion(Vec<u32>),
}

impl Branch {
    /// Adds to `lp` what holds on this `side` of the branch, which has `depth` others above it.
    pub(super) fn enter(&self, lp: &mut Lp, side: usize, depth: usize) {
        match self {
            Self::Start(spans) => {
                let first = lp.spans.partition_point(|&span| span < spans[0]);
                for entry in lp.siblings(first) {
                    let is_named = spans.binary_search(&lp.spans[entry]).is_ok();
                    lp.barred[entry] |= is_named == (side == 1);
                }
            }
            Self::Count(spans, at_most) => {
                let at_most = *at_most as i64;
                let (sign, limit) = if side == 0 { (1, at_most) } else { (-1, -1 - at_most) };
                let coefficients = marks(lp, spans).map(|mark| sign * i32::from(mark)).collect();
                lp.listed.push(Listed { coefficients, limit, reason: Reason::Count(depth) });
            }
            Self::Exclusion(spans) => {
                let marks: Vec<_> = marks(lp, spans).collect();
                lp.barred.iter_mut().zip(marks).for_each(|(barred, mark)| *barred |= mark);
            }
        }
    }

    pub(super) fn step(&self, circle: &Circle) -> ProofStep {
        let (Self::Start(spans) | Self::Count(spans, _) | Self::Exclusion(spans)) = self;
        let mut cars: Vec<_> = spans.iter().map(|&span| circle.start(span as usize)).collect();
        cars.sort_unstable();
        match *self {
            Self::Start(_) => ProofStep::Start(cars),
            Self::Count(_, at_most) => ProofStep::Count { cars, at_most },
            Self::Exclusion(_) => ProofStep::Count { cars, at_most: 0 },
        }
    }
}

/// By entry of `lp`: whether it is one of `spans`.
fn marks(lp: &Lp, mut spans: &[u32]) -> impl Iterator<Item = bool> {
    lp.spans.iter().map(move |span| {
        spans = &spans[spans.iter().take_while(|&other| other < span).count()..];
        spans.first() == Some(span)
    })
}
