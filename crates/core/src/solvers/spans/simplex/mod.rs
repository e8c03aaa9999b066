//! Solves an [`Lp`]: minimises the highest overload z.
//!
//! The method is Lemke's dual simplex with generalised upper bounds (Dantzig and Van Slyke, 1967),
//! which keeps the basis small enough for a dense inverse. Rows enter the basis only when they are
//! broken. The leaving column is chosen by dual steepest edge (Forrest and Goldfarb, 1992), on
//! sketches of the edges, and the entering one by the long-step ratio test, where changing a
//! group's key takes the place of flipping a bound.
//!
//! Nothing here is trusted: [`refute`] checks every refutation in integers.

mod basis;
mod inverse;
mod line;
mod pivot;
mod rows;
mod sketch;
mod violation;

use std::ops::Range;

use pulp::{Arch, Simd, WithSimd};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::lp::{Kept, Lp, Row};
use super::refutation::refute;
use crate::Leaf;
use basis::{Basis, OVERLOAD};
use line::Line;
use violation::Violation;

/// Shares and loads this close to their limits count as feasible.
const TOLERANCE: f64 = 1e-7;
/// The most that the tie-breaking costs can move z.
const NOISE: f64 = 1e-5;
/// A row with a dual above this holds z where it is, and they are few if at most one in so many does.
const HOLDING_DUAL: f64 = 1e-3;
const FEW_HOLDING: usize = 4;
/// The work between two looks at the clock, about a millisecond, and its least and most pivots.
const STINT: (u64, u64, u64) = (1 << 19, 8, 256);
/// Each update of the inverse makes every later pivot dearer. They are folded in at this many,
/// or when they take more room than the table. A few are never worth a fold.
const MOST_UPDATES: usize = 48;
const FEW_UPDATES: usize = 6;

pub(super) enum Outcome {
    /// No row is broken.
    Solved,
    Refuted(Leaf),
    /// The pivots ran out; calling again goes on.
    Paused,
    /// The basis is too large or too inexact to go on, and of no more use.
    Stuck,
}

/// A copy is cheap, and can go on with an LP that has more rows or bars more entries.
#[derive(Clone)]
pub(super) struct Simplex {
    /// Dual feasible.
    basis: Basis,
    /// By entry: its cost under the duals, less that of its key. Infinite if it is barred.
    reduced: Line,
    most_rows: usize,
    arch: Arch,
    pub(super) pivots: u64,
}

impl Simplex {
    /// A simplex that gives up when its basis would pass `most_rows` rows. It starts with all the
    /// weight on the middle peak, and tiny random costs that break the many ties.
    pub(super) fn new(lp: &Lp, most_rows: usize, arch: Arch, rng: &mut ChaCha8Rng) -> Self {
        let (peak, noise) = (lp.peaks() as u32 / 2, NOISE / lp.circle.destinations() as f64);
        let mut reduced = Line::zeros(lp.entries());
        for (entry, cost) in reduced.iter_mut().enumerate().take(lp.entries()) {
            let weight = f64::from(lp.coefficient(Row::Load(peak), entry));
            *cost = weight + noise * rng.random::<f64>();
        }
        let cheapest = |group: &Range<usize>| {
            let key = group.clone().min_by(|&a, &b| reduced[a].total_cmp(&reduced[b])).unwrap_or(0);
            let least = reduced[key];
            reduced[group.clone()].iter_mut().for_each(|cost| *cost -= least);
            key as u32
        };
        let basis = Basis::new(lp, lp.groups.iter().map(cheapest).collect(), peak);
        Self { basis, reduced, most_rows, arch, pivots: 0 }
    }

    /// What it holds, with all of a table that it may share.
    pub(super) fn bytes(&self) -> usize {
        size_of::<Self>() + self.basis.bytes() + self.reduced.bytes()
    }

    /// z, which only rises as pivots go on.
    pub(super) fn overload(&self) -> f64 {
        self.basis.values[OVERLOAD]
    }

    /// The entries in use, with their shares.
    pub(super) fn shares(&self) -> Vec<(usize, f64)> {
        self.basis.shares()
    }

    /// The rows of the basis, with their duals.
    pub(super) fn tight_rows(&self) -> Vec<(Row, f64)> {
        self.basis.rows.with(&self.basis.rows.duals)
    }

    /// The peaks among them, ascending.
    pub(super) fn tight_peaks(&self) -> Vec<(u32, f64)> {
        self.basis.rows.tight_peaks().collect()
    }

    /// About how far the limits of the rows move the sum of the shares of the `counted` entries.
    pub(super) fn squared_length(&self, counted: impl Fn(usize) -> bool) -> f64 {
        let mix = self.basis.mix(|member| i32::from(counted(member.index as usize)));
        self.basis.sketch(&mix).squared_length()
    }

    /// The entries in use of the groups that have several, each with its share and about what
    /// [`Self::squared_length`] says of it.
    pub(super) fn splits(&self) -> impl Iterator<Item = (usize, f64, f64)> {
        let (basis, shares) = (&self.basis, self.shares());
        basis.columns.iter().flat_map(move |column| {
            let length = basis.sketches[column.slot].squared_length();
            let (key, key_share) = shares[column.group];
            let own = (column.entry.index as usize, basis.values[column.slot], length);
            let key_length = if basis.splits[column.group] > 1 {
                self.squared_length(|entry| entry == key)
            } else {
                length
            };
            [(key, key_share, key_length), own]
        })
    }

    /// The work of one pivot: passes over the entries, the peaks and the rows, and its part of a
    /// fold.
    pub(super) fn cost(&self, lp: &Lp) -> u64 {
        let rows = self.basis.rows.len();
        (2 * lp.entries() + lp.peaks() / 2 + 10 * rows + rows * rows / 16) as u64 + 300
    }

    /// The pivots to make between two looks at the clock.
    pub(super) fn stint(&self, lp: &Lp) -> u64 {
        let (work, least, most) = STINT;
        (work / self.cost(lp)).clamp(least, most)
    }

    /// Far more pivots than a solution takes: past these, the simplex is going round in circles.
    pub(super) fn ample_pivots(lp: &Lp) -> u64 {
        1000 + 50 * lp.entries() as u64
    }

    /// Makes up to `pivots` pivots, and adds what they take to `work`.
    pub(super) fn solve(&mut self, lp: &Lp, pivots: u64, work: &mut u64) -> Outcome {
        let arch = self.arch;
        arch.dispatch(Run {
            simplex: self,
            lp,
            pivots,
            work,
            direction: Line::zeros(0),
            elements: Line::zeros(0),
            rates: Line::zeros(lp.entries()),
            steps: Line::zeros(lp.entries()),
            key_shares: vec![0.0; lp.groups.len()],
            key_rates: vec![0.0; lp.groups.len()],
            by_peak: Line::zeros(lp.peaks() + 2),
        })
    }

    /// Makes itself quick to copy and to go on from.
    pub(super) fn settle(&mut self) {
        if self.basis.updates() > FEW_UPDATES {
            self.arch.dispatch(Fold(&mut self.basis));
        }
    }

    /// How many entries are barred, or cost more than the slack.
    pub(super) fn dear_entries(&self) -> usize {
        let slack = (-self.overload()).max(0.0) + NOISE;
        self.reduced.iter().filter(|&&reduced| reduced > slack).count()
    }

    /// The peaks that are tight or firm.
    pub(super) fn peaks_in_use(&self) -> Vec<u32> {
        let rows = &self.basis.rows;
        rows.tight_peaks().map(|(peak, _)| peak).chain(rows.firm.iter().copied()).collect()
    }

    /// Turns to a narrower `lp`, which has `kept` the entries and the peaks in use.
    pub(super) fn narrow(&mut self, lp: &Lp, kept: &Kept) {
        let mut reduced = Line::zeros(lp.entries());
        reduced.iter_mut().zip(&kept.entries).for_each(|(new, &old)| *new = self.reduced[old]);
        self.reduced = reduced;
        self.basis.narrow(lp, kept);
    }

    /// See [`Basis::make_firm`]. Returns whether that was news.
    pub(super) fn make_firm(&mut self, peak: u32) -> bool {
        let Some(factor) = self.basis.make_firm(peak) else { return false };
        self.basis.rows.duals.scale(factor);
        self.reduced.scale(factor);
        true
    }
}

/// One call of [`Simplex::solve`], with the space that its pivots work in.
struct Run<'a> {
    simplex: &'a mut Simplex,
    lp: &'a Lp<'a>,
    pivots: u64,
    work: &'a mut u64,
    /// By row: how a step changes the duals, and the elements of some entries.
    direction: Line,
    elements: Line,
    /// By entry: how fast a step of the duals changes its reduced cost, and the step that brings
    /// that to 0.
    rates: Line,
    steps: Line,
    /// By group.
    key_shares: Vec<f64>,
    key_rates: Vec<f64>,
    by_peak: Line,
}

impl Run<'_> {
    #[inline(always)]
    fn run(&mut self) -> Outcome {
        *self.work += self.simplex.cost(self.lp);
        self.bar();
        let mut tried = TOLERANCE;
        let mut start = (self.simplex.overload() < -NOISE).then(|| self.simplex.clone());
        for pivot in 0.. {
            if let Some(from) = start.take_if(|_| self.simplex.overload().abs() < NOISE) {
                start = self.step_back(from);
            }
            if self.simplex.overload() > tried {
                tried = 2.0 * self.simplex.overload();
                *self.work += 2 * self.simplex.cost(self.lp);
                if let Some(leaf) = refute(self.lp, &self.simplex.tight_rows()) {
                    return Outcome::Refuted(leaf);
                }
            }
            if pivot == self.pivots {
                break;
            }
            *self.work += self.simplex.cost(self.lp);
            self.simplex.pivots += 1;
            let Some((violation, value)) = self.steepest_violation() else {
                return Outcome::Solved;
            };
            if self.has_no_room_for(&violation) {
                return Outcome::Stuck;
            }
            if let Some(outcome) = self.pivot(violation, value) {
                return outcome;
            }
            let basis = &mut self.simplex.basis;
            if basis.updates() >= (FEW_UPDATES + basis.rows.len() / 2).min(MOST_UPDATES) {
                basis.fold();
            }
        }
        Outcome::Paused
    }

    /// Whether `violation` needs a row past the limit, or one that rounding error has broken.
    #[inline(always)]
    fn has_no_room_for(&self, violation: &Violation) -> bool {
        let rows = &self.simplex.basis.rows;
        matches!(violation, Violation::Row(slack)
            if rows.len() >= self.simplex.most_rows || rows.slot_of_row(slack.row).is_some())
    }

    /// Where a few rows alone hold z at 0, goes back to the `start` and makes them firm. Returns
    /// the new start if it did.
    fn step_back(&mut self, mut start: Simplex) -> Option<Simplex> {
        let mut holding = self.simplex.tight_rows();
        holding.retain(|&(_, dual)| dual > HOLDING_DUAL);
        let mut is_news = false;
        if FEW_HOLDING * holding.len() < start.basis.rows.len() {
            for (row, _) in holding {
                is_news |= matches!(row, Row::Load(peak) if start.make_firm(peak));
            }
        }
        is_news.then(|| {
            *self.simplex = Simplex { pivots: self.simplex.pivots, ..start.clone() };
            start
        })
    }
}

impl WithSimd for Run<'_> {
    type Output = Outcome;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, _: S) -> Outcome {
        self.run()
    }
}

struct Fold<'a>(&'a mut Basis);

impl WithSimd for Fold<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) {
        self.0.fold();
    }
}
