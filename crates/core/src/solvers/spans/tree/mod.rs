//! The exact search: depth-first branch and cut on one number of tracks, which ends in a plan or
//! in a proof that there is none.

mod branch;
mod proof;

use std::ops::RangeInclusive;

use rand_chacha::ChaCha8Rng;

use super::case::{Case, Listed, Row};
use super::circle::Weights;
use super::cuts::Island;
use super::setting::Setting;
use super::simplex::{Outcome, Simplex};
use super::tour::tour;
use crate::{Certificate, Destination, Leaf, Step};
use branch::{Branch, WHOLE};
use proof::{Exclusion, Proof};

/// Up to this many spans the search lists all, since excluding some would only lengthen the proof.
const FEW_SPANS: usize = 128;
/// The most cuts to add for one solution, and the most cuts or count rows to hold. Each makes
/// every later solution dearer to check.
const NEW_CUTS: usize = 8;
const MOST_LISTED: usize = 400;
/// A long circle is seldom disconnected, and looking costs more than the rest of a node. Until it
/// has a cut, it is checked only at the root and for whole solutions.
const LONG_CIRCLE: usize = 2000;
/// The work for each position of looking for cuts.
const CUTTING_WORK: u64 = 4;
/// The nodes after which a tree with cuts first starts over.
const FIRST_PATIENCE: u64 = 200;

pub(super) enum Verdict {
    Plan(Vec<Destination>),
    /// Without a certificate if the proof grew too large to keep.
    Impossible(Option<Certificate>),
}

/// A branch on the path to the current node.
struct Frame {
    branch: Branch,
    /// The case being searched: 0 or 1, as the certificate orders them.
    side: usize,
    /// The basis to start the other case from.
    saved: Option<Simplex>,
    /// Where the proofs of the two cases begin, in the order searched.
    begun: (usize, Option<usize>),
}

pub(super) struct Tree<'a> {
    case: Case<'a>,
    simplex: Simplex,
    path: Vec<Frame>,
    proof: Proof,
    /// The bytes for the saved bases, and as many for the listed rows.
    store: usize,
    setting: Setting<'a>,
    allowance: u64,
    work: u64,
    /// The simplex's pivots when the current node began.
    node_start: u64,
    nodes: u64,
    /// The number of nodes at which to start over. It grows, so the search stays complete.
    patience: u64,
    rng: ChaCha8Rng,
    /// How often the simplex has failed.
    #[cfg(test)]
    pub(super) failures: u64,
}

impl<'a> Tree<'a> {
    /// A search among the spans that `weights` do not rule out.
    pub(super) fn new(
        setting @ Setting { circle, memory, arch }: Setting<'a>,
        weights: &Weights,
        tracks: usize,
        mut rng: ChaCha8Rng,
    ) -> Self {
        let excesses = weights.excesses(circle);
        let most =
            if circle.gaps.len() <= FEW_SPANS { weights.sum() } else { weights.slack(tracks) };
        let case =
            Case::new(circle, tracks, &excesses.lightest, |span| excesses.by_span[span] <= most);
        Self {
            simplex: Simplex::new(&case, memory.basis_rows, arch, &mut rng),
            case,
            path: Vec::new(),
            proof: Proof::new(Exclusion::new(circle, weights, &excesses, most), memory.store),
            store: memory.store,
            setting,
            allowance: 0,
            work: 0,
            node_start: 0,
            nodes: 0,
            patience: FIRST_PATIENCE,
            rng,
            #[cfg(test)]
            failures: 0,
        }
    }

    pub(super) fn tracks(&self) -> usize {
        self.case.tracks
    }

    /// Searches on for `work`, less what earlier calls overran.
    pub(super) fn run(&mut self, work: u64, halted: &dyn Fn() -> bool) -> Option<Verdict> {
        self.allowance += work;
        while self.work < self.allowance && !halted() {
            let cycling = self.simplex.pivots - self.node_start > Simplex::ample_pivots(&self.case);
            let stint = self.simplex.stint(&self.case);
            let verdict = match self.simplex.solve(&self.case, stint, &mut self.work) {
                Outcome::Refuted(leaf) => self.close(leaf),
                Outcome::Paused if !cycling => None,
                Outcome::Solved if !cycling => self.follow_solution(halted),
                _ => self.branch_blindly(),
            };
            if verdict.is_some() {
                return verdict;
            }
        }
        None
    }

    fn follow_solution(&mut self, halted: &dyn Fn() -> bool) -> Option<Verdict> {
        let shares = self.simplex.shares();
        if self.may_be_disconnected(&shares) {
            self.work += CUTTING_WORK * self.case.circle.positions() as u64;
            let spare = self.most_cuts().saturating_sub(self.case.cuts.len());
            if self.case.add_broken_cuts(&shares, spare.min(NEW_CUTS)) {
                return None;
            }
        }
        if self.nodes >= self.patience && !self.case.cuts.is_empty() {
            self.restart();
            return None;
        }
        let may_count = self.case.counts.len() < self.most_listed(0);
        let (case, work) = (&mut self.case, &mut self.work);
        match branch::choose(case, &self.simplex, may_count, &mut self.rng, work, halted) {
            Some((branch, side)) => {
                self.descend(branch, side);
                None
            }
            None => {
                let mut picks: Vec<_> =
                    self.case.groups.iter().map(|group| group.start as u32).collect();
                for &(entry, _) in shares.iter().filter(|&&(_, share)| share > 0.5) {
                    picks[self.case.group_of[entry] as usize] = entry as u32;
                }
                self.plan(&picks).or_else(|| self.branch_blindly())
            }
        }
    }

    fn may_be_disconnected(&self, shares: &[(usize, f64)]) -> bool {
        let is_whole = || shares.iter().all(|&(_, share)| (share - share.round()).abs() <= WHOLE);
        self.case.circle.positions() < LONG_CIRCLE
            || self.path.is_empty()
            || !self.case.cuts.is_empty()
            || is_whole()
    }

    /// How many rows fit in half the store, if each has `extra` bytes besides its coefficients.
    fn most_listed(&self, extra: usize) -> usize {
        let bytes = size_of::<i32>() * self.case.entries() + size_of::<Listed<Island>>() + extra;
        (self.store / 2 / bytes).min(MOST_LISTED)
    }

    fn most_cuts(&self) -> usize {
        // At worst every other slot is a range of its own.
        self.most_listed(size_of::<RangeInclusive<usize>>() * self.case.circle.positions() / 2)
    }

    fn plan(&self, picks: &[u32]) -> Option<Verdict> {
        let (Case { circle, tracks, .. }, choice) = (&self.case, self.case.choice(picks));
        let fits = circle.whole_loads(&choice).iter().all(|&load| load as usize <= *tracks);
        fits.then(|| tour(circle, &choice, *tracks).ok().map(Verdict::Plan))?
    }

    /// Goes on without the linear program, so that no failure of it can cost exactness.
    pub(super) fn branch_blindly(&mut self) -> Option<Verdict> {
        #[cfg(test)]
        (self.failures += 1);
        self.reset();
        let mut picks = Vec::new();
        for group in &self.case.groups {
            let allowed: Vec<_> = group.clone().filter(|&entry| self.case.allows(entry)).collect();
            if allowed.len() > 1 {
                self.descend(Branch::Start(allowed[..allowed.len() / 2].to_vec()), 0);
                return None;
            }
            picks.push(allowed[0] as u32);
        }
        if let Some(plan) = self.plan(&picks) {
            return Some(plan);
        }
        // The one choice that is left breaks a load or a cut, and that row alone refutes it.
        let kept = self.case.cuts.len();
        let mut loads = (0..self.case.peaks() as u32).map(Row::Load);
        let row = loads.find(|&row| self.case.room(row, &picks) < 0).unwrap_or_else(|| {
            let shares: Vec<_> = picks.iter().map(|&entry| (entry as usize, 1.0)).collect();
            self.case.add_broken_cuts(&shares, 1);
            Row::Cut(kept as u32)
        });
        let leaf = self.case.refute(&[(row, 1.0)]).expect("a broken row refutes a single choice");
        self.case.cuts.truncate(kept);
        self.close(leaf)
    }

    fn reset(&mut self) {
        let Setting { memory, arch, .. } = self.setting;
        self.simplex = Simplex::new(&self.case, memory.basis_rows, arch, &mut self.rng);
        self.node_start = 0;
    }

    /// The number of branches above the current node in the proof.
    fn depth(&self) -> usize {
        self.proof.root_depth() + self.path.len()
    }

    fn descend(&mut self, branch: Branch, side: usize) {
        self.nodes += 1;
        self.node_start = self.simplex.pivots;
        self.proof.push(branch.step(&self.case), self.depth());
        let held: usize = self.path.iter().flat_map(|frame| &frame.saved).map(Simplex::bytes).sum();
        let saved = (held + self.simplex.bytes() <= self.store).then(|| self.simplex.clone());
        self.enter(Frame { branch, side, saved, begun: (self.proof.len(), None) });
    }

    fn enter(&mut self, frame: Frame) {
        let depth = self.depth();
        frame.branch.enter(&mut self.case, frame.side, depth);
        self.path.push(frame);
    }

    /// Ends the current case with `leaf`, and moves to the next open one.
    fn close(&mut self, leaf: Leaf) -> Option<Verdict> {
        if self.path.is_empty() && leaf.cuts.is_empty() {
            // These weights refute the shortlist, and nearly always the other spans with it.
            if Weights::from_pairs(self.case.circle, &leaf.weights).bound() > self.tracks() {
                return Some(Verdict::Impossible(Some(Certificate::Weights(leaf.weights))));
            }
        }
        self.proof.push(Step::Leaf(leaf), self.depth());
        while let Some(mut frame) = self.path.pop() {
            frame.branch.leave(&mut self.case, frame.side);
            match frame.begun {
                (first, None) => {
                    frame.side = 1 - frame.side;
                    frame.begun = (first, Some(self.proof.len()));
                    match frame.saved.take() {
                        Some(simplex) => self.simplex = simplex,
                        None => self.reset(),
                    }
                    self.node_start = self.simplex.pivots;
                    self.enter(frame);
                    return None;
                }
                (first, Some(second)) if frame.side == 0 => self.proof.swap_cases(first, second),
                _ => {}
            }
        }
        Some(Verdict::Impossible(self.proof.finish(&self.case)))
    }

    /// Starts over with the cuts found so far, which spares a tree that began without them.
    fn restart(&mut self) {
        let mut root = None;
        while let Some(frame) = self.path.pop() {
            frame.branch.leave(&mut self.case, frame.side);
            root = frame.saved;
        }
        let stale = self.case.cuts.len().saturating_sub(self.most_cuts() / 2);
        self.case.cuts.drain(..stale);
        match root.filter(|_| stale == 0) {
            Some(simplex) => self.simplex = simplex,
            None => self.reset(),
        }
        self.proof.clear();
        (self.nodes, self.node_start) = (0, self.simplex.pivots);
        self.patience += self.patience / 2;
    }
}
