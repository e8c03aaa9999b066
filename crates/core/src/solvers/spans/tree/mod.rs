//! The exact search: depth-first branch and cut on one number of tracks, which ends in a plan or
//! in a proof that there is none.

mod branch;
mod branching;
mod node;
mod proof;

use std::ops::RangeInclusive;
use std::sync::Arc;

use rand_chacha::ChaCha8Rng;

use super::circle::Weights;
use super::context::Context;
use super::cuts::Subtour;
use super::lp::{Listed, Lp, Row};
use super::refutation::refute;
use super::simplex::Outcome;
use super::tour::tour;
use crate::{Certificate, Destination, Leaf, ProofStep};
use branch::Branch;
use branching::{Brancher, Children, WHOLE};
use node::{Exclusion, FEW_SPANS, Node};
use proof::{Proof, Turn};

/// The branches after which a tree with new cuts first starts over.
const FIRST_PATIENCE: u64 = 200;
/// The most cuts to add for one solution, and the most cuts or count rows to hold. Each makes
/// every later solution dearer to check.
const NEW_CUTS: usize = 8;
const MOST_LISTED: usize = 400;
/// A long circle is seldom disconnected, and looking costs more than the rest of a node. Until it
/// has a cut, it is checked only at the root and for whole solutions.
const LONG_CIRCLE: usize = 2000;
/// The work for each position of looking for cuts.
const CUTTING_WORK: u64 = 4;

pub(super) enum Verdict {
    Plan(Vec<Destination>),
    /// Without a certificate if the proof grew too large to keep.
    Impossible(Option<Certificate>),
}

/// A branch on the way to the current node.
struct Frame<'a> {
    branch: Branch,
    /// The case being searched: 0 or 1, as the certificate orders them.
    side: usize,
    other: Other<'a>,
    /// What it counts against the store.
    bytes: usize,
}

/// The other case of a frame.
enum Other<'a> {
    /// Refuted.
    Closed,
    Open(Box<Node<'a>>),
    /// Open, but there was no room for its node.
    Forgotten,
}

pub(super) struct Tree<'a> {
    context: Context<'a>,
    root: Lp<'a>,
    /// Why the root may lack the spans that it does.
    exclusion: Exclusion,
    path: Vec<Frame<'a>>,
    /// `None` after a verdict.
    node: Option<Node<'a>>,
    /// The cuts of each node are the first so many of these.
    cuts: Vec<Arc<Subtour>>,
    /// Whether it has found one below the root.
    has_late_cuts: bool,
    proof: Proof,
    /// The work that may be done, and the work done.
    allowance: u64,
    work: u64,
    /// The branches since it last started from the root.
    pub(super) branches: u64,
    /// The number of branches at which to start over. It grows, so the search stays complete.
    pub(super) patience: u64,
    rng: ChaCha8Rng,
    /// How often the simplex has failed.
    #[cfg(test)]
    pub(super) failures: u64,
}

impl<'a> Tree<'a> {
    /// A search among the spans that `weights` do not rule out.
    pub(super) fn new(
        context: Context<'a>,
        weights: &Weights,
        tracks: usize,
        rng: ChaCha8Rng,
    ) -> Self {
        let circle = context.circle;
        let excesses = weights.excesses(circle);
        let most =
            if circle.gaps.len() <= FEW_SPANS { weights.sum() } else { weights.slack(tracks) };
        let is_listed = |span: usize| excesses.by_span[span] <= most;
        let exclusion = Exclusion {
            spans: (0..circle.gaps.len() as u32)
                .filter(|&span| !is_listed(span as usize))
                .collect(),
            leaf: Leaf { weights: weights.pairs(), ..Leaf::default() },
            excess: most + 1,
        };
        let root = Lp::new(circle, tracks, &excesses.lightest, is_listed);
        let mut tree = Self {
            context,
            root,
            exclusion,
            path: Vec::new(),
            node: None,
            cuts: Vec::new(),
            has_late_cuts: false,
            proof: Proof::new(context.memory.store),
            allowance: 0,
            work: 0,
            branches: 0,
            patience: FIRST_PATIENCE,
            rng,
            #[cfg(test)]
            failures: 0,
        };
        tree.start();
        tree
    }

    pub(super) fn tracks(&self) -> usize {
        self.root.tracks
    }

    /// Starts from the root with the latest cuts, which spares a tree that began without them.
    fn start(&mut self) {
        self.cuts.drain(..self.cuts.len().saturating_sub(self.most_cuts() / 2));
        (self.path, self.node) = (Vec::new(), None);
        (self.branches, self.has_late_cuts) = (0, false);
        self.proof = Proof::new(self.context.memory.store);
        self.exclude(self.exclusion.clone(), 0);
        self.node = Some(self.afresh());
    }

    /// Searches on for `work`, less what earlier calls overran.
    pub(super) fn run(&mut self, work: u64, halted: &dyn Fn() -> bool) -> Option<Verdict> {
        if self.branches >= self.patience && self.has_late_cuts {
            self.patience += self.patience / 2;
            self.start();
        }
        self.allowance += work;
        while self.work < self.allowance && !halted() {
            let mut node = self.node.take()?;
            node.advance(node.simplex.stint(&node.lp), &mut self.work);
            let verdict = match node.outcome {
                Outcome::Refuted(leaf) => self.close(leaf),
                Outcome::Solved => self.follow_solution(node),
                Outcome::Stuck => self.branch_blindly(node.lp),
                Outcome::Paused => {
                    self.node = Some(node);
                    None
                }
            };
            if verdict.is_some() {
                return verdict;
            }
        }
        None
    }

    fn follow_solution(&mut self, mut node: Node<'a>) -> Option<Verdict> {
        let shares = node.simplex.shares();
        if self.may_be_disconnected(&shares) {
            self.work += CUTTING_WORK * self.context.circle.positions() as u64;
            let spare = self.most_cuts().saturating_sub(self.cuts.len());
            let broken = node.lp.broken_cuts(&shares, spare.min(NEW_CUTS));
            if !broken.is_empty() {
                self.cuts.extend(broken.into_iter().map(Arc::new));
                self.has_late_cuts |= !self.is_at_root();
                node.catch_up(&self.cuts);
                self.node = Some(node);
                return None;
            }
        }
        if self.has_room_for(node.lp.shared_bytes())
            && let Some(exclusion) = node.narrow(&mut self.work)
        {
            self.exclude(exclusion, node.lp.shared_bytes());
        }
        node.simplex.settle();
        let may_count = node.lp.listed.len() - node.lp.cuts() < self.most_listed(0);
        let mut brancher = Brancher { node: &node, depth: self.path.len(), work: &mut self.work };
        match brancher.choose(may_count, &mut self.rng) {
            Some(choice) => {
                self.descend(choice);
                None
            }
            None => plan(&node.lp, &rounded(&node)).or_else(|| self.branch_blindly(node.lp)),
        }
    }

    fn is_at_root(&self) -> bool {
        self.path.iter().all(|frame| matches!(frame.branch, Branch::Exclusion(_)))
    }

    fn may_be_disconnected(&self, shares: &[(usize, f64)]) -> bool {
        let is_whole = || shares.iter().all(|&(_, share)| (share - share.round()).abs() <= WHOLE);
        self.context.circle.positions() < LONG_CIRCLE
            || self.is_at_root()
            || !self.cuts.is_empty()
            || is_whole()
    }

    /// How many rows fit in half the store, if each has `extra` bytes besides its coefficients.
    fn most_listed(&self, extra: usize) -> usize {
        let bytes = 2 * size_of::<i32>() * self.root.entries() + size_of::<Listed>() + extra;
        (self.context.memory.store / 2 / bytes).min(MOST_LISTED)
    }

    fn most_cuts(&self) -> usize {
        // At worst every other slot is a range of its own.
        self.most_listed(size_of::<RangeInclusive<usize>>() * self.context.circle.positions() / 2)
    }

    fn has_room_for(&self, bytes: usize) -> bool {
        self.path.iter().map(|frame| frame.bytes).sum::<usize>() + bytes
            <= self.context.memory.store
    }

    /// Goes on without the linear program, so that no failure of it can cost exactness.
    fn branch_blindly(&mut self, mut lp: Lp<'a>) -> Option<Verdict> {
        #[cfg(test)]
        (self.failures += 1);
        let mut picks = Vec::new();
        for group in lp.groups.clone() {
            let allowed: Vec<_> = group.filter(|&entry| lp.allows(entry)).collect();
            if allowed.len() > 1 {
                let half = allowed[..allowed.len() / 2].iter().map(|&entry| lp.spans[entry]);
                let branch = Branch::Start(half.collect());
                let node = Node::new(lp, self.context, &mut self.rng);
                let nodes = [0, 1].map(|side| node.child(&branch, side, self.path.len()));
                self.descend(Children { branch, side: 0, nodes });
                return None;
            }
            picks.push(allowed[0] as u32);
        }
        if let Some(plan) = plan(&lp, &picks) {
            return Some(plan);
        }
        // The one choice that is left breaks a load or a cut, and that row alone refutes it.
        let mut loads = (0..lp.peaks() as u32).map(Row::Load);
        let row = loads.find(|&row| lp.room(row, &picks) < 0).unwrap_or_else(|| {
            let shares: Vec<_> = picks.iter().map(|&entry| (entry as usize, 1.0)).collect();
            let row = Row::Listed(lp.listed.len() as u32);
            lp.broken_cuts(&shares, 1).into_iter().for_each(|cut| lp.add_cut(Arc::new(cut)));
            row
        });
        self.close(refute(&lp, &[(row, 1.0)]).expect("a broken row refutes a single choice"))
    }

    /// Treats the simplex of the current node as failed.
    #[cfg(test)]
    pub(super) fn fail(&mut self) -> Option<Verdict> {
        let node = self.node.take()?;
        self.branch_blindly(node.lp)
    }

    fn record(&mut self, step: ProofStep) {
        let turn = |frame: &Frame| Turn {
            is_second: frame.side == 1,
            excludes: frame.side == 0 && matches!(frame.branch, Branch::Exclusion(_)),
        };
        self.proof.push(self.path.iter().map(turn), step);
    }

    /// Adds a branch whose first case is the current one, which holds so many new `bytes`. If only
    /// barred spans were dropped it needs none, and the branch above holds them.
    fn exclude(&mut self, Exclusion { spans, mut leaf, excess }: Exclusion, bytes: usize) {
        if spans.is_empty() {
            self.path.last_mut().into_iter().for_each(|frame| frame.bytes += bytes);
            return;
        }
        let (branch, depth) = (Branch::Exclusion(spans), self.path.len());
        self.record(branch.step(self.context.circle));
        self.path.push(Frame { branch, side: 1, other: Other::Closed, bytes });
        leaf.counts.push((depth, excess));
        self.record(ProofStep::Leaf(leaf));
        self.path[depth].side = 0;
    }

    fn descend(&mut self, Children { branch, side, nodes: [first, second] }: Children<'a>) {
        self.branches += 1;
        self.record(branch.step(self.context.circle));
        let (bytes, other) = match second.bytes() {
            bytes if self.has_room_for(bytes) => (bytes, Other::Open(Box::new(second))),
            _ => (0, Other::Forgotten),
        };
        self.path.push(Frame { branch, side, other, bytes });
        self.node = Some(first);
    }

    /// Ends the current case with `leaf`, and moves to the next open one.
    fn close(&mut self, leaf: Leaf) -> Option<Verdict> {
        if self.is_at_root() && leaf.cuts.is_empty() && !leaf.weights.is_empty() {
            // These weights refute the shortlist, and nearly always the other spans with it.
            if Weights::from_pairs(self.context.circle, &leaf.weights).bound() > self.root.tracks {
                return Some(Verdict::Impossible(Some(Certificate::Weights(leaf.weights))));
            }
        }
        self.record(ProofStep::Leaf(leaf));
        self.backtrack()
    }

    /// Moves to the nearest open case. If none is left, the proof is complete.
    fn backtrack(&mut self) -> Option<Verdict> {
        while self.path.pop_if(|frame| matches!(frame.other, Other::Closed)).is_some() {}
        let Some(frame) = self.path.last_mut() else {
            let refutes = self.tracks();
            let proof = self.proof.finish().map(|steps| Certificate::Branching { refutes, steps });
            return Some(Verdict::Impossible(proof));
        };
        (frame.side, frame.bytes) = (1 - frame.side, 0);
        self.node = Some(match std::mem::replace(&mut frame.other, Other::Closed) {
            Other::Open(mut node) => {
                node.catch_up(&self.cuts);
                *node
            }
            _ => self.afresh(),
        });
        None
    }

    /// The node at the end of the path, from the root and a new simplex.
    fn afresh(&mut self) -> Node<'a> {
        let mut lp = self.root.clone();
        for (depth, frame) in self.path.iter().enumerate() {
            frame.branch.enter(&mut lp, frame.side, depth);
        }
        let mut node = Node::new(lp, self.context, &mut self.rng);
        node.catch_up(&self.cuts);
        node
    }
}

/// By group: its entry in the whole solution of `node`.
fn rounded(Node { lp, simplex, .. }: &Node) -> Vec<u32> {
    let mut picks: Vec<_> = lp.groups.iter().map(|group| group.start as u32).collect();
    for (entry, _) in simplex.shares().into_iter().filter(|&(_, share)| share > 0.5) {
        picks[lp.group_of[entry] as usize] = entry as u32;
    }
    picks
}

fn plan(lp: &Lp, picks: &[u32]) -> Option<Verdict> {
    let (circle, choice) = (lp.circle, lp.choice(picks));
    let fits = circle.whole_loads(&choice).iter().all(|&load| load as usize <= lp.tracks);
    fits.then(|| tour(circle, &choice, lp.tracks).ok().map(Verdict::Plan))?
}
