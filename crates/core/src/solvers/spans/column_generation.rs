//! The best weights exactly, by column generation: the simplex solves the linear program on a
//! shortlist, and its duals show which spans the list lacks.

use rand_chacha::ChaCha8Rng;

use super::circle::{Circle, Weights};
use super::context::Context;
use super::fractional::Fractional;
use super::lp::Lp;
use super::simplex::{Outcome, Simplex};

/// The spare spans that the first weights put on the list, and that each set of duals adds, as
/// shares of the destinations. The first list then nearly always holds a best solution.
const FIRST_BREADTH: f32 = 1.0;
const LATER_BREADTH: f32 = 0.5;
/// Weights this close to the list's optimum are good enough, in tracks. The last thousandths can
/// take several more lists, and the exact search finds them where they decide the bound.
const CLOSE_ENOUGH: f64 = 3e-3;
/// The work for each position of judging the duals and making the next list.
const PRICING_WORK: u64 = 20;

pub(super) struct ColumnGeneration<'a> {
    context: Context<'a>,
    /// By span: whether it is on the shortlist.
    listed: Vec<bool>,
    lp: Lp<'a>,
    simplex: Simplex,
    /// The work that may be done, and the work done.
    allowance: u64,
    done: u64,
    rng: ChaCha8Rng,
    /// The solution of the latest list, until it is taken.
    pub(super) found: Option<Fractional>,
    pub(super) end: Option<End>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum End {
    Solved,
    /// The basis outgrew its memory, or the simplex went round in circles.
    Failed,
}

impl<'a> ColumnGeneration<'a> {
    pub(super) fn new(context: Context<'a>, weights: &Weights, mut rng: ChaCha8Rng) -> Self {
        let mut listed = vec![false; context.circle.gaps.len()];
        let lp = widen(context.circle, &mut listed, weights, FIRST_BREADTH);
        let simplex = Simplex::new(&lp, context.memory.basis_rows(), context.arch, &mut rng);
        Self { context, listed, lp, simplex, allowance: 0, done: 0, rng, found: None, end: None }
    }

    /// Goes on for `work`, less what earlier calls overran.
    pub(super) fn run(&mut self, work: u64, halted: &dyn Fn() -> bool) {
        self.allowance += work;
        while self.done < self.allowance && self.end.is_none() && !halted() {
            let stint = self.simplex.stint(&self.lp);
            self.end = match self.simplex.solve(&self.lp, stint, &mut self.done) {
                Outcome::Paused if self.simplex.pivots < Simplex::ample_pivots(&self.lp) => None,
                Outcome::Solved => self.price(),
                _ => Some(End::Failed),
            };
        }
    }

    /// Judges the duals on all spans, and starts on a wider list if they fall short there.
    fn price(&mut self) -> Option<End> {
        let Context { circle, memory, arch } = self.context;
        let mut duals = vec![0.0; circle.positions()];
        for (peak, dual) in self.simplex.tight_peaks() {
            duals[self.lp.positions[peak as usize] as usize] = dual.max(0.0) as f32;
        }
        // They add up to 1, unless the inverse has gone bad.
        if duals.iter().sum::<f32>().round() != 1.0 {
            return Some(End::Failed);
        }
        let weights = Weights::from_shares(circle, &duals);
        let mut shares = vec![0.0; circle.gaps.len()];
        for (span, share) in self.lp.span_shares(&self.simplex.shares()) {
            shares[span] = share as f32;
        }
        let optimum = self.lp.tracks as f64 + self.simplex.overload();
        let weights = &self.found.insert(Fractional { weights, shares }).weights;
        if weights.value() > optimum - CLOSE_ENOUGH {
            return Some(End::Solved);
        }
        let wider = widen(circle, &mut self.listed, weights, LATER_BREADTH);
        if wider.entries() == self.lp.entries() {
            return Some(End::Failed);
        }
        self.done += PRICING_WORK * circle.positions() as u64;
        self.simplex = Simplex::new(&wider, memory.basis_rows(), arch, &mut self.rng);
        self.lp = wider;
        None
    }
}

/// Adds the lightest spans under `weights` to those `listed`, and returns the LP of them all.
fn widen<'a>(circle: &'a Circle, listed: &mut [bool], weights: &Weights, breadth: f32) -> Lp<'a> {
    let excesses = weights.excesses(circle);
    let cutoff = excesses.cutoff(breadth);
    for (listed, &excess) in listed.iter_mut().zip(&excesses.by_span) {
        *listed |= excess <= cutoff;
    }
    // Every choice fits this many tracks, so the simplex refutes nothing and runs to its end.
    Lp::new(circle, circle.destinations() + 1, &excesses.lightest, |span| listed[span])
}
