//! The exact search: depth-first branch and cut on one number of tracks, which ends in a plan or
//! in a proof that there is none.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::branch::{self, Branch};
use super::circle::Circle;
use super::rows::{Case, Row};
use super::simplex::{Basis, Outcome, Simplex};
use super::tour::tour;
use crate::{Certificate, Destination, Leaf, Step};

/// What the saved bases, the cuts, the count rows and the proof may each take.
const MEMORY: usize = 64 << 20;
/// The deepest proof that the verifier takes.
const DEEPEST_PROOF: usize = 2000;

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
    saved: Option<Basis>,
    /// Where the proofs of the two cases begin, in the order searched.
    begun: (usize, Option<usize>),
}

pub(super) struct Tree<'a> {
    case: Case<'a>,
    simplex: Simplex,
    path: Vec<Frame>,
    /// `None` once it has outgrown its memory; every leaf is still checked.
    proof: Option<Vec<Step>>,
    proof_bytes: usize,
    allowance: u64,
    node_pivots: u64,
    nodes: u64,
    /// The number of nodes at which to start over. It grows, so the search stays complete.
    patience: u64,
    rng: ChaCha8Rng,
}

impl<'a> Tree<'a> {
    pub(super) fn new(circle: &'a Circle<'a>, tracks: usize, mut rng: ChaCha8Rng) -> Self {
        let case = Case::new(circle, tracks);
        let noise = 1e-5 / circle.destinations() as f64;
        let costs = circle.gaps.iter().map(|_| noise * rng.random::<f64>()).collect();
        Self {
            simplex: Simplex::new(&case, costs),
            case,
            path: Vec::new(),
            proof: Some(Vec::new()),
            proof_bytes: 0,
            allowance: 0,
            node_pivots: 0,
            nodes: 0,
            patience: 200,
            rng,
        }
    }

    pub(super) fn tracks(&self) -> usize {
        self.case.tracks
    }

    /// Searches on for `work`, less what earlier calls overran.
    pub(super) fn run(&mut self, work: u64, halted: &dyn Fn() -> bool) -> Option<Verdict> {
        self.allowance += work;
        while self.simplex.work < self.allowance && !halted() {
            let pivots = ((1 << 20) / self.simplex.cost()).clamp(8, 64);
            self.node_pivots += pivots;
            let cycling = self.node_pivots > 1000 + 50 * self.case.circle.positions() as u64;
            let verdict = match self.simplex.solve(&self.case, pivots) {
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
        let shares: Vec<_> = self.simplex.shares().collect();
        let cuts = self
            .case
            .broken_cuts(&shares, self.most_rows().saturating_sub(self.case.cuts.len()).min(8));
        if !cuts.is_empty() {
            self.case.cuts.extend(cuts);
            return None;
        }
        if self.nodes >= self.patience {
            self.restart();
            return None;
        }
        let may_count = self.case.counts.len() < self.most_rows();
        match branch::choose(&mut self.case, &mut self.simplex, may_count, &mut self.rng, halted) {
            Some((branch, side)) => {
                self.descend(branch, side);
                None
            }
            None => {
                let mut choice = vec![0; self.case.circle.destinations()];
                for &(span, _) in shares.iter().filter(|&&(_, share)| share > 0.5) {
                    choice[self.case.circle.owners[span] as usize] = span as u32;
                }
                self.plan(&choice).or_else(|| self.branch_blindly())
            }
        }
    }

    /// How many cuts, and how many count rows, fit in memory.
    fn most_rows(&self) -> usize {
        (MEMORY / 4 / self.case.circle.positions()).min(400)
    }

    fn plan(&self, choice: &[u32]) -> Option<Verdict> {
        let Case { circle, tracks, .. } = self.case;
        let fits = circle.whole_loads(choice).iter().all(|&load| load as usize <= tracks);
        fits.then(|| tour(circle, choice, tracks).ok().map(Verdict::Plan))?
    }

    /// Goes on without the linear program, so that no failure of it can cost exactness.
    fn branch_blindly(&mut self) -> Option<Verdict> {
        self.simplex.reset(&self.case);
        let mut choice = Vec::new();
        for spans in self.case.circle.groups() {
            let allowed: Vec<_> = spans.filter(|&span| self.case.allows(span)).collect();
            if allowed.len() > 1 {
                self.descend(Branch::Start(allowed[..allowed.len() / 2].to_vec()), 0);
                return None;
            }
            choice.push(allowed[0] as u32);
        }
        if let Some(plan) = self.plan(&choice) {
            return Some(plan);
        }
        // The one choice that is left breaks a load or a cut, and that row alone refutes it.
        let loads = self.case.circle.whole_loads(&choice);
        let kept = self.case.cuts.len();
        let row = match loads.iter().position(|&load| load as usize > self.case.tracks) {
            Some(position) => Row::Load(position as u32),
            None => {
                let shares: Vec<_> = choice.iter().map(|&span| (span as usize, 1.0)).collect();
                self.case.cuts.extend(self.case.broken_cuts(&shares, 1));
                Row::Cut(kept as u32)
            }
        };
        let leaf = self.case.refute(&[(row, 1.0)]).expect("a broken row refutes a single choice");
        self.case.cuts.truncate(kept);
        self.close(leaf)
    }

    fn descend(&mut self, branch: Branch, side: usize) {
        self.nodes += 1;
        self.node_pivots = 0;
        self.record(branch.step(self.case.circle));
        let held: usize = self.path.iter().flat_map(|frame| &frame.saved).map(Basis::bytes).sum();
        let saved =
            (held + self.simplex.basis.bytes() <= MEMORY).then(|| self.simplex.basis.clone());
        branch.enter(&mut self.case, side, self.path.len());
        self.path.push(Frame { branch, side, saved, begun: (self.recorded(), None) });
    }

    /// Ends the current case with `leaf`, and moves to the next open one.
    fn close(&mut self, leaf: Leaf) -> Option<Verdict> {
        if self.path.is_empty() && leaf.cuts.is_empty() {
            return Some(Verdict::Impossible(Some(Certificate::Weights(leaf.weights))));
        }
        self.node_pivots = 0;
        self.record(Step::Leaf(leaf));
        while let Some(mut frame) = self.path.pop() {
            frame.branch.leave(&mut self.case, frame.side);
            match frame.begun {
                (first, None) => {
                    frame.side = 1 - frame.side;
                    frame.begun = (first, Some(self.recorded()));
                    match frame.saved.take() {
                        Some(basis) => self.simplex.basis = basis,
                        None => self.simplex.reset(&self.case),
                    }
                    frame.branch.enter(&mut self.case, frame.side, self.path.len());
                    self.path.push(frame);
                    return None;
                }
                (first, Some(second)) => {
                    if let (0, Some(proof)) = (frame.side, &mut self.proof) {
                        proof[first..].rotate_left(second - first);
                    }
                }
            }
        }
        let refutes = self.case.tracks;
        Some(Verdict::Impossible(
            self.proof.take().map(|steps| Certificate::Branching { refutes, steps }),
        ))
    }

    /// Starts over with the cuts found so far, which spares a tree that began without them.
    fn restart(&mut self) {
        let mut root = None;
        while let Some(frame) = self.path.pop() {
            frame.branch.leave(&mut self.case, frame.side);
            root = frame.saved;
        }
        let stale = self.case.cuts.len().saturating_sub(self.most_rows() / 2);
        self.case.cuts.drain(..stale);
        match root.filter(|_| stale == 0) {
            Some(basis) => self.simplex.basis = basis,
            None => self.simplex.reset(&self.case),
        }
        (self.proof, self.proof_bytes) = (Some(Vec::new()), 0);
        (self.nodes, self.node_pivots) = (0, 0);
        self.patience += self.patience / 2;
    }

    fn record(&mut self, step: Step) {
        self.proof_bytes += size_of::<Step>()
            + match &step {
                Step::Start(cars) | Step::Count { cars, .. } => 4 * cars.len(),
                Step::Leaf(leaf) => {
                    let ranges: usize = leaf.cuts.iter().map(|cut| 2 + cut.slots.len()).sum();
                    16 * (leaf.weights.len() + leaf.counts.len()) + 24 * ranges
                }
            };
        if self.proof_bytes > MEMORY || self.path.len() >= DEEPEST_PROOF {
            self.proof = None;
        }
        if let Some(proof) = &mut self.proof {
            proof.push(step);
        }
    }

    fn recorded(&self) -> usize {
        self.proof.as_ref().map_or(0, Vec::len)
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;

    use super::*;
    use crate::{Method, Options, Plan, Rules, Train, solve};

    /// The same step in the verifier's own types.
    fn restate(step: &Step) -> tmp_brute::Step {
        match step {
            Step::Start(cars) => {
                tmp_brute::Step::Start(cars.iter().map(|car| car.number()).collect())
            }
            Step::Count { .. } => unreachable!("only the linear program suggests counts"),
            Step::Leaf(ours) => {
                let mut leaf = tmp_brute::Leaf::default();
                leaf.weights.clone_from(&ours.weights);
                for ours in &ours.cuts {
                    let mut cut = tmp_brute::Cut::default();
                    cut.slots =
                        ours.slots.iter().map(|range| (*range.start(), *range.end())).collect();
                    (cut.car, cut.weight) = (ours.car.number(), ours.weight);
                    leaf.cuts.push(cut);
                }
                tmp_brute::Step::Leaf(leaf)
            }
        }
    }

    /// The path taken when the linear program fails, which no ordinary train reaches.
    #[test]
    fn the_search_is_exact_without_the_linear_program() {
        let mut rng = ChaCha8Rng::seed_from_u64(1);
        let mut cuts = 0;
        for _ in 0..400 {
            let train = Train::new((0..12).map(|_| rng.random_range(0..6u8))).unwrap().contracted();
            let optimum =
                solve(&train, &Options::new().method(Method::SubsetDp)).unwrap().lower_bound;
            let circle = Circle::new(&train);
            for tracks in [optimum - 1, optimum] {
                let mut tree = Tree::new(&circle, tracks, rng.clone());
                match std::iter::repeat_with(|| tree.branch_blindly()).flatten().next().unwrap() {
                    Verdict::Plan(order) => {
                        assert_eq!(
                            Plan::from_order(&train, &order, &Rules::new()).unwrap().tracks(),
                            tracks
                        );
                    }
                    Verdict::Impossible(proof) => {
                        assert!(tracks < optimum);
                        let Some(Certificate::Branching { steps, .. }) = proof else { continue };
                        let cars: Vec<_> = train.iter().map(|(_, to)| to.index()).collect();
                        let proof = tmp_brute::Certificate::Branching {
                            refutes: tracks,
                            steps: steps.iter().map(restate).collect(),
                        };
                        assert_eq!(
                            tmp_brute::proved_bound(&cars, &proof, &Default::default()),
                            Ok(optimum)
                        );
                        cuts += steps
                            .iter()
                            .filter(
                                |step| matches!(step, Step::Leaf(leaf) if !leaf.cuts.is_empty()),
                            )
                            .count();
                    }
                }
            }
        }
        assert!(cuts > 0, "no train was disconnected");
    }
}
