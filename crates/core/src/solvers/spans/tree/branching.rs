//! The choice of a branch on a fraction of a solution.
//!
//! Mostly it is the share that is best by steepest edge. But where many destinations are alike,
//! fixing one only passes its fraction on to the next, and counting them together ends that in one
//! step. So near the root, and where branches have stopped raising the overload, shares and counts
//! are tried out against each other (strong branching).

use itertools::Itertools;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::branch::Branch;
use super::node::Node;
use crate::solvers::spans::lp::Lp;
use crate::solvers::spans::simplex::Outcome;

/// A share or a count this close to a whole number is one.
pub(super) const WHOLE: f64 = 1e-5;
/// There are trials for this many branches from the root, and after one that raised the overload by
/// less than `SAME_RISE`.
const TRIAL_LEVELS: usize = 2;
/// How many shares and how many counts are tried out, and with how many pivots a side.
const SHARE_TRIALS: usize = 2;
const COUNT_TRIALS: usize = 3;
const TRIAL_PIVOTS: u64 = 10;
/// The rise in overload that a refuted side counts as.
const REFUTED: f64 = 10.0;
/// The rise that a pivot counts as, which tells branches apart where the overload does not move.
const PIVOT_RISE: f64 = 1e-6;
/// Rises that differ by less than this are as good as equal.
const SAME_RISE: f64 = 1e-4;
/// A branch whose weaker side, squared, gives less than this share of the best score is not tried
/// on its other side.
const HOPELESS: f64 = 0.3;
/// The pairs of tight peaks that are drawn for count branches. Only near ones share gaps, so a
/// pair is within a quarter of the circle, but for one draw in five.
const PAIRS: usize = 60;
const NEAR_FRACTION: usize = 4;
const FAR_ODDS: f64 = 0.2;
/// A count nearer than this to a whole number splits too unevenly to be of use.
const LEAST_COUNT_FRACTION: f64 = 0.01;
/// Ranking the shares takes about as much work as this many pivots, and the counts as the second.
const RANKING_PIVOTS: (u64, u64) = (4, 15);

/// A branch with the nodes of its sides: first that of `side`, which is to be searched first.
pub(super) struct Children<'a> {
    pub(super) branch: Branch,
    pub(super) side: usize,
    pub(super) nodes: [Node<'a>; 2],
}

/// A branch, and the side that the solution is nearer to.
type Candidate = (Branch, usize);

/// Chooses for a solved `node`, which has `depth` branches above it in the proof.
pub(super) struct Brancher<'a, 'b> {
    pub(super) node: &'b Node<'a>,
    pub(super) depth: usize,
    pub(super) work: &'b mut u64,
}

impl<'a> Brancher<'a, '_> {
    /// A branch that cuts off the solution; `None` if that is whole.
    pub(super) fn choose(&mut self, may_count: bool, rng: &mut ChaCha8Rng) -> Option<Children<'a>> {
        let Node { level, floor, simplex, .. } = self.node;
        let is_stalled = simplex.overload() < floor + SAME_RISE;
        let mut shares = self.shares();
        let (branch, side) = shares.next()?;
        if *level >= TRIAL_LEVELS && !is_stalled {
            let nodes = [side, 1 - side].map(|side| self.node.child(&branch, side, self.depth));
            return Some(Children { branch, side, nodes });
        }
        let shares = [(branch, side)].into_iter().chain(shares);
        let counts = if may_count { self.counts(rng) } else { Vec::new() };
        self.best_in_trials(shares.chain(counts))
    }

    /// The best branches on a share, each in another group, best first.
    fn shares(&mut self) -> impl Iterator<Item = Candidate> + use<> {
        let Node { lp, simplex, .. } = self.node;
        *self.work += RANKING_PIVOTS.0 * simplex.cost(lp);
        let has_rival = |entry| lp.siblings(entry).any(|other| other != entry && lp.allows(other));
        let splits = simplex.splits().filter(|&(entry, share, _)| {
            fraction(share) > WHOLE && lp.allows(entry) && has_rival(entry)
        });
        let mut ranked = splits
            .map(|(entry, share, length)| (promise(share, length), entry, share))
            .collect_vec();
        ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
        // The entries of one group mostly give the same branch.
        let distinct = ranked.into_iter().unique_by(|&(_, entry, _)| lp.group_of[entry]);
        let spans = distinct.take(SHARE_TRIALS).map(|(_, entry, share)| (lp.spans[entry], share));
        let spans = spans.collect_vec();
        spans.into_iter().map(|(span, share)| (Branch::Start(vec![span]), usize::from(share < 0.5)))
    }

    /// The most promising branches on the number of entries that hold both of two tight peaks.
    fn counts(&mut self, rng: &mut ChaCha8Rng) -> Vec<Candidate> {
        let Node { lp, simplex, .. } = self.node;
        *self.work += RANKING_PIVOTS.1 * simplex.cost(lp);
        let shares = simplex.shares();
        let rank = |pair| {
            let counted = |entry: usize| holds_both(lp, pair, entry);
            let count = shares.iter().map(|&(entry, x)| f64::from(counted(entry)) * x).sum::<f64>();
            let is_useful = fraction(count) > LEAST_COUNT_FRACTION;
            is_useful.then(|| (promise(count, simplex.squared_length(counted)), pair, count))
        };
        let candidate = |(_, pair, count): (f64, _, f64)| {
            let entries = (0..lp.entries()).filter(|&entry| holds_both(lp, pair, entry));
            let spans = entries.map(|entry| lp.spans[entry]).collect();
            (Branch::Count(spans, count as usize), usize::from(count.fract() > 0.5))
        };
        let tight = simplex.tight_peaks().into_iter().map(|(peak, _)| peak).collect_vec();
        let ranked =
            pairs(&tight, rng).into_iter().filter_map(rank).sorted_by(|a, b| b.0.total_cmp(&a.0));
        ranked.take(COUNT_TRIALS).map(candidate).collect()
    }

    /// The score of a candidate is the product of how far its sides raise the overload in a few
    /// pivots.
    fn best_in_trials(
        &mut self,
        candidates: impl Iterator<Item = Candidate>,
    ) -> Option<Children<'a>> {
        let (mut best, mut best_score) = (None, -1.0);
        for (branch, leaning) in candidates {
            let (near, near_node) = self.try_out(&branch, leaning);
            if near * near < HOPELESS * best_score {
                continue;
            }
            let (far, far_node) = self.try_out(&branch, 1 - leaning);
            if near * far > best_score {
                best_score = near * far;
                best = Some(if far < near - SAME_RISE {
                    Children { branch, side: 1 - leaning, nodes: [far_node, near_node] }
                } else {
                    Children { branch, side: leaning, nodes: [near_node, far_node] }
                });
            }
            if near.max(far) == REFUTED {
                break;
            }
        }
        best
    }

    fn try_out(&mut self, branch: &Branch, side: usize) -> (f64, Node<'a>) {
        let mut child = self.node.child(branch, side, self.depth);
        child.advance(TRIAL_PIVOTS, self.work);
        let rise = (child.simplex.overload() - child.floor).max(0.0);
        let is_refuted = matches!(child.outcome, Outcome::Refuted(_));
        (if is_refuted { REFUTED } else { rise + PIVOT_RISE * child.pivots as f64 }, child)
    }
}

fn holds_both(lp: &Lp, [a, b]: [u32; 2], entry: usize) -> bool {
    !(lp.gaps[entry].contains(a) | lp.gaps[entry].contains(b))
}

/// How far `value` is from a whole number.
fn fraction(value: f64) -> f64 {
    (value - value.round()).abs()
}

/// As in the steepest-edge rule, a fraction with a short line in the inverse is dear to move.
fn promise(value: f64, squared_length: f64) -> f64 {
    fraction(value) * (1.0 - fraction(value)) / squared_length.sqrt()
}

/// Distinct random pairs of `tight` peaks. Those with a dual of zero count too: the tie that hides
/// a parity argument is often there.
fn pairs(tight: &[u32], rng: &mut ChaCha8Rng) -> Vec<[u32; 2]> {
    if tight.len() < 2 {
        return Vec::new();
    }
    let draw = |_| {
        let is_far = rng.random_bool(FAR_ODDS);
        let reach = if is_far { tight.len() - 1 } else { tight.len().div_ceil(NEAR_FRACTION) };
        let first = rng.random_range(0..tight.len() as u32);
        let second = (first + rng.random_range(1..=reach as u32)) as usize % tight.len();
        let (a, b) = (tight[first as usize], tight[second]);
        [a.min(b), a.max(b)]
    };
    (0..PAIRS).map(draw).sorted().dedup().collect()
}
