//! A node of the tree: its LP, and the simplex as far as that has come.

use std::sync::Arc;

use rand_chacha::ChaCha8Rng;

use super::branch::Branch;
use crate::Leaf;
use crate::solvers::spans::context::Context;
use crate::solvers::spans::cuts::Subtour;
use crate::solvers::spans::lp::Lp;
use crate::solvers::spans::refutation::{Fixing, fix_by_reduced_cost};
use crate::solvers::spans::simplex::{Outcome, Simplex};

/// Up to this many spans the search lists all, since excluding some would only lengthen the proof.
pub(super) const FEW_SPANS: usize = 128;
/// An LP is narrowed when that drops one entry in this many. It takes about as long as
/// `NARROWING_PIVOTS` pivots, and adds a leaf to the proof.
const DEAR_FRACTION: usize = 5;
const NARROWING_PIVOTS: u64 = 10;

pub(super) struct Node<'a> {
    pub(super) lp: Lp<'a>,
    pub(super) simplex: Simplex,
    pub(super) outcome: Outcome,
    /// The branches above it since its simplex was new, and the overload before the last.
    pub(super) level: usize,
    pub(super) floor: f64,
    /// The pivots made since that branch.
    pub(super) pivots: u64,
}

/// Spans that a node has dropped, and why no plan has any.
#[derive(Clone)]
pub(super) struct Exclusion {
    pub(super) spans: Vec<u32>,
    /// Refutes the case that a plan has one, once that is added with the multiplier `excess`.
    pub(super) leaf: Leaf,
    pub(super) excess: u64,
}

impl<'a> Node<'a> {
    pub(super) fn new(lp: Lp<'a>, context: Context, rng: &mut ChaCha8Rng) -> Self {
        let simplex = Simplex::new(&lp, context.memory.basis_rows(), context.arch, rng);
        Self {
            lp,
            floor: simplex.overload(),
            simplex,
            outcome: Outcome::Paused,
            level: 0,
            pivots: 0,
        }
    }

    /// The node on this `side` of `branch`, which has `depth` others above it.
    pub(super) fn child(&self, branch: &Branch, side: usize, depth: usize) -> Self {
        let mut lp = self.lp.clone();
        branch.enter(&mut lp, side, depth);
        let (simplex, level) = (self.simplex.clone(), self.level + 1);
        Self { lp, floor: simplex.overload(), simplex, outcome: Outcome::Paused, level, pivots: 0 }
    }

    pub(super) fn bytes(&self) -> usize {
        self.lp.own_bytes() + self.simplex.bytes()
    }

    /// Goes on with the linear program for up to `pivots` pivots, unless it has ended.
    pub(super) fn advance(&mut self, pivots: u64, work: &mut u64) {
        if let Outcome::Paused = self.outcome {
            let before = self.simplex.pivots;
            self.outcome = self.simplex.solve(&self.lp, pivots, work);
            self.pivots += self.simplex.pivots - before;
        }
        if self.pivots > Simplex::ample_pivots(&self.lp) {
            self.outcome = Outcome::Stuck;
        }
    }

    /// Adds those of the `cuts` that it lacks, which are the last.
    pub(super) fn catch_up(&mut self, cuts: &[Arc<Subtour>]) {
        for cut in &cuts[self.lp.cuts()..] {
            self.lp.add_cut(cut.clone());
            if let Outcome::Solved = self.outcome {
                self.outcome = Outcome::Paused;
            }
        }
    }

    /// Drops the entries that are barred, or too dear under the duals, if they are many. Most
    /// nodes are near a leaf, where the slack is small and few entries are left.
    pub(super) fn narrow(&mut self, work: &mut u64) -> Option<Exclusion> {
        let entries = self.lp.entries();
        if entries <= FEW_SPANS || DEAR_FRACTION * self.simplex.dear_entries() < entries {
            return None;
        }
        *work += NARROWING_PIVOTS * self.simplex.cost(&self.lp);
        let Fixing { mut entries, leaf, excess } =
            fix_by_reduced_cost(&self.lp, &self.simplex.tight_rows())?;
        let mut is_in_use = vec![false; self.lp.entries()];
        self.simplex.shares().into_iter().for_each(|(entry, _)| is_in_use[entry] = true);
        entries.retain(|&entry| !is_in_use[entry]);
        let allowed = self.lp.barred.iter().zip(is_in_use);
        let mut stay: Vec<_> = allowed.map(|(barred, is_in_use)| !barred || is_in_use).collect();
        entries.iter().for_each(|&entry| stay[entry] = false);

        let spans = entries.iter().map(|&entry| self.lp.spans[entry]).collect();
        let (lp, kept) = self.lp.narrowed(&stay, &self.simplex.peaks_in_use());
        self.simplex.narrow(&lp, &kept);
        self.lp = lp;
        Some(Exclusion { spans, leaf, excess })
    }
}
