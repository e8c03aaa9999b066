//! Connectivity cuts, as `docs/certificates.md` defines them.

use std::ops::RangeInclusive;

use super::circle::Circle;
use super::tour::Sets;
use crate::{Car, ConnectivityCut};

/// A share this small is no edge, and a load this close to the tracks leaves no idle edge.
const NOISE: f64 = 1e-5;

/// Slots that no edge leaves, and a destination that starts among them.
pub(super) struct Subtour {
    slots: Vec<RangeInclusive<usize>>,
    destination: usize,
}

impl Subtour {
    /// Up to `most` parts of the graph of `shares` of spans that do not reach slot 1.
    pub(super) fn find(
        circle: &Circle,
        tracks: usize,
        shares: &[(usize, f64)],
        most: usize,
    ) -> Vec<Self> {
        let gaps = &circle.gaps;
        let loads = circle.loads(shares);
        let mut parts = Sets::new(loads.len() + 1);
        parts.join(1, loads.len());
        for (slot, &load) in loads.iter().enumerate() {
            if load < tracks as f64 - NOISE {
                parts.join(slot, slot + 1);
            }
        }
        let taken = || shares.iter().filter(|&&(_, share)| share > NOISE);
        for &(span, _) in taken() {
            parts.join(gaps[span].from as usize, gaps[span].to as usize);
        }

        let main = parts.find(1);
        let mut stranded: Vec<_> = taken()
            .map(|&(span, share)| (parts.find(gaps[span].to as usize), share, span))
            .filter(|&(part, ..)| part != main)
            .collect();
        // The span with the largest share in each part gives the deepest cut.
        stranded.sort_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        stranded.dedup_by_key(|span| span.0);
        let subtour = |&(part, _, span): &(usize, f64, usize)| {
            let mut slots: Vec<RangeInclusive<usize>> = Vec::new();
            for slot in (0..loads.len()).filter(|&slot| parts.find(slot) == part) {
                let joined = slots.pop_if(|last| last.end() + 1 == slot);
                slots.push(joined.map_or(slot, |last| *last.start())..=slot);
            }
            Self { slots, destination: circle.owners[span] as usize }
        };
        stranded.iter().take(most).map(subtour).collect()
    }

    /// The coefficient of each span, and the limit, in: (spans that leave) + (idle edges that
    /// leave) ≥ (the destination starts inside). A position has as many idle edges as its load is
    /// below the tracks.
    pub(super) fn inequality<'a>(
        &self,
        circle: &'a Circle,
        tracks: usize,
    ) -> (impl Fn(u32) -> i32 + use<'a>, i64) {
        let mut inside = vec![false; circle.positions() + 1];
        // Running totals of the exits, which are the last positions of the ranges.
        let mut exits = Vec::with_capacity(inside.len());
        for (count, range) in self.slots.iter().enumerate() {
            inside[range.clone()].fill(true);
            exits.resize(range.end() + 1, count as i32);
        }
        let (all, destination) = (self.slots.len() as i32, self.destination);
        exits.resize(inside.len(), all);
        let coefficient = move |span: u32| {
            let (gap, owner) = (circle.gaps[span as usize], circle.owners[span as usize]);
            let (starts, ends) = (inside[gap.to as usize], inside[gap.from as usize]);
            all - gap.weight(&exits) - i32::from(starts && !ends)
                + i32::from(starts && owner as usize == destination)
        };
        (coefficient, tracks as i64 * i64::from(all))
    }

    pub(super) fn cut(&self, circle: &Circle, weight: u64) -> ConnectivityCut {
        let car = Car::at(circle.train.positions_of(self.destination)[0]);
        ConnectivityCut { slots: self.slots.clone(), car, weight }
    }
}
