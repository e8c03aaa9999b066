//! How far a share of a solution can move at little cost. A branch on one with little *leeway*
//! raises the overload most.
//!
//! Let every entry take share from its key, and every tight peak get room, by independent normal
//! amounts whose variance falls with their cost. Leeway is the variance of a share, given that the
//! loads of the tight peaks still add up: the width of a Dikin ellipsoid. On large random trains
//! it gives a tree a third smaller than short trials do, at half the pivots a node.

use pulp::{Simd, WithSimd};

use super::node::Node;
use crate::solvers::spans::lanes::{Floats, WIDTH};
use crate::solvers::spans::shortlist::Ranks;

/// A cost of this, over the square of the number of tight peaks, halves a standard deviation. That
/// is some times the step between the cheapest reduced costs.
const HALVING_COST: f64 = 5.0;
/// Less than this counts as nothing: a variance, a multiple in the elimination, or a pivot.
const NEGLIGIBLE: f32 = 1e-5;
/// The work is cubic, and past this many tight peaks it would keep a run from stopping in time.
const MOST_PEAKS: usize = 1024;
/// The vectors that the elimination sums at a time, which stay in registers.
const BLOCK: usize = 4;
/// The work of adding one shift to the matrix.
const SHIFT_WORK: usize = 20;

/// What an entry does when it takes share from its key.
struct Shift {
    entry: usize,
    key: usize,
    /// The stretches between tight peaks in which the room changes, by [`SIGNS`].
    stretches: [usize; 4],
    variance: f32,
}

const SIGNS: [f32; 4] = [1.0, -1.0, -1.0, 1.0];

/// The leeway of the share of each of `entries` in the solution of `node`, unless its basis is too
/// large. Adds what that takes to `work`.
pub(super) fn leeways(node: &Node, entries: &[usize], work: &mut u64) -> Option<Vec<f32>> {
    let Node { case, simplex, .. } = node;
    let tight = simplex.tight_peaks();
    let count = Some(tight.len()).filter(|count| (1..=MOST_PEAKS).contains(count))?;
    let scale = count.pow(2) as f64 / HALVING_COST;
    let deviation = |cost: f64| (1.0 + scale * cost.max(0.0)).recip() as f32;
    let variance = |cost: f64| deviation(cost) * deviation(cost);

    let peaks: Vec<_> = tight.iter().map(|&(peak, _)| peak).collect();
    let ranks = Ranks::new(&peaks, case.peaks());
    let shift = |(entry, key, cost): (usize, usize, f64)| {
        let [own, keys] = [entry, key].map(|entry| ranks.over_peaks(case.gaps[entry]));
        // The stretch after the last peak is the one before the first.
        let stretch = |rank: u32| if rank as usize == count { 0 } else { rank as usize };
        let stretches = [own.from, own.to, keys.from, keys.to].map(stretch);
        Shift { entry, key, stretches, variance: variance(cost) }
    };
    let shifts = simplex.costs(case).map(shift).filter(|shift| shift.variance > NEGLIGIBLE);
    let shifts: Vec<_> = shifts.collect();

    let mut matrix = Covariances::new(count, entries.len());
    shifts.iter().for_each(|shift| matrix.add_square(&shift.stretches, shift.variance));
    for (stretch, &(_, dual)) in tight.iter().enumerate() {
        matrix.add_square(&[stretch, (stretch + 1) % count], variance(dual));
    }
    // The changes round the circle add up to 0, so one of them says nothing new.
    matrix.add_square(&[0], 1.0);

    let mut variances = vec![0.0; entries.len()];
    for (index, &entry) in entries.iter().enumerate() {
        let group = case.siblings(entry);
        let [from, to] =
            [group.start, group.end].map(|end| shifts.partition_point(|it| it.entry < end));
        for shift in shifts[from..to].iter().filter(|it| it.entry == entry || it.key == entry) {
            matrix.add_to_share(index, &shift.stretches, shift.variance);
            variances[index] += shift.variance;
        }
    }
    *work += (count.pow(2) * matrix.width / 8 + SHIFT_WORK * shifts.len()) as u64;
    let explained = simplex.arch.dispatch(matrix).into_iter().flat_map(|floats| floats.0);
    Some(
        variances
            .into_iter()
            .zip(explained)
            .map(|(all, part)| (all - part).max(NEGLIGIBLE))
            .collect(),
    )
}

/// A row for each stretch: the covariances of its change in room with that of each other, and then
/// with each share.
struct Covariances {
    stretches: usize,
    /// The vectors of a row before the shares, and in all.
    offset: usize,
    width: usize,
    /// With a spare block at the end.
    rows: Vec<Floats>,
}

impl Covariances {
    fn new(stretches: usize, shares: usize) -> Self {
        let offset = stretches.div_ceil(WIDTH);
        let width = offset + shares.div_ceil(WIDTH);
        Self { stretches, offset, width, rows: vec![Floats::default(); stretches * width + BLOCK] }
    }

    fn add(&mut self, stretches: &[usize], column: usize, amount: f32) {
        for (&row, sign) in stretches.iter().zip(SIGNS) {
            self.rows[row * self.width + column / WIDTH].0[column % WIDTH] += sign * amount;
        }
    }

    fn add_square(&mut self, stretches: &[usize], variance: f32) {
        for (&column, sign) in stretches.iter().zip(SIGNS) {
            self.add(stretches, column, sign * variance);
        }
    }

    fn add_to_share(&mut self, share: usize, stretches: &[usize], variance: f32) {
        self.add(stretches, self.offset * WIDTH + share, variance);
    }

    #[inline(always)]
    fn block(&self, place: usize) -> [Floats; BLOCK] {
        *self.rows[place..].first_chunk().expect("the rows end in a spare block")
    }

    /// How much of the variance of each share the stretches explain, by Cholesky's elimination.
    #[inline(always)]
    fn explained(mut self) -> Vec<Floats> {
        let width = self.width;
        let mut explained = vec![Floats::default(); width - self.offset];
        let (mut reciprocals, mut terms) = (Vec::new(), vec![(0, 0.0); self.stretches]);
        for index in 0..self.stretches {
            let (diagonal, lane, mut count) = (index / WIDTH, index % WIDTH, 0);
            for (above, reciprocal) in reciprocals.iter().enumerate() {
                let times: f32 = self.rows[above * width + diagonal].0[lane] * reciprocal;
                terms[count] = (above * width, times);
                count += usize::from(times.abs() > NEGLIGIBLE);
            }
            for place in (diagonal..width).step_by(BLOCK) {
                let mut sums = self.block(index * width + place);
                for &(above, times) in &terms[..count] {
                    for (sum, source) in sums.iter_mut().zip(self.block(above + place)) {
                        *sum = *sum - Floats::splat(times) * source;
                    }
                }
                // The last block has read on into the next row, and those sums are dropped.
                let row = &mut self.rows[index * width..][place..width];
                row.iter_mut().zip(sums).for_each(|(target, sum)| *target = sum);
            }
            let row = &self.rows[index * width..][..width];
            reciprocals.push(1.0 / row[diagonal].0[lane].max(NEGLIGIBLE));
            for (sum, &part) in explained.iter_mut().zip(&row[self.offset..]) {
                *sum = *sum + part * part * Floats::splat(reciprocals[index]);
            }
        }
        explained
    }
}

impl WithSimd for Covariances {
    type Output = Vec<Floats>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Vec<Floats> {
        self.explained()
    }
}
