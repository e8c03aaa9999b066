//! The best moves out of the states that a beam has expanded.

use super::job::PackedMove;

/// Candidates for each place in a beam, as some turn out to be duplicates or too dear.
const CANDIDATES_A_STATE: usize = 2;

/// A state that has not been built: a move from one that has.
#[derive(Clone, Copy)]
pub(super) struct Candidate {
    /// Less is better. It is not negative.
    pub(super) score: f32,
    pub(super) parent: u32,
    /// The parent's first cell of the step's track.
    pub(super) head: u16,
    pub(super) step: PackedMove,
}

impl Candidate {
    /// A total order. The bits of floats that are not negative sort as they do.
    fn rank(&self) -> (u64, u8, u16) {
        let score = u64::from(self.score.to_bits());
        (score << 32 | u64::from(self.parent), self.step.stack, self.step.held)
    }
}

/// Keeps at least the `most` best of the candidates that it is given.
struct Shortlist {
    list: Vec<Candidate>,
    most: usize,
    /// No score that is this high is wanted. It is finite once a candidate has been dropped.
    threshold: f32,
}

impl Shortlist {
    fn push(&mut self, candidate: Candidate) {
        self.list.push(candidate);
        if self.list.len() > self.most + self.most / 2 {
            self.threshold =
                self.list.select_nth_unstable_by_key(self.most, Candidate::rank).1.score;
            self.list.truncate(self.most);
        }
    }

    /// Moves those with a score below `limit` to `best`, the best first, and starts afresh.
    fn take(&mut self, limit: f32, best: &mut Vec<Candidate>) {
        best.clear();
        best.extend(self.list.drain(..).filter(|candidate| candidate.score < limit));
        best.sort_unstable_by_key(Candidate::rank);
        self.threshold = f32::INFINITY;
    }
}

/// The candidates for the next layer, and those that would stay in this one.
pub(super) struct Frontier {
    /// The missing couplings of this layer: those of its first state.
    level: Option<usize>,
    next: Shortlist,
    abreast: Shortlist,
    /// By how much a score may yet fall on the way to the next layer.
    slack: f32,
}

impl Frontier {
    pub(super) fn new(width: usize, slack: f32) -> Self {
        let most = CANDIDATES_A_STATE * width;
        let list = || Shortlist { list: Vec::new(), most, threshold: f32::INFINITY };
        Self { level: None, next: list(), abreast: list(), slack }
    }

    /// The missing couplings of this layer, in which a state has `missing`.
    pub(super) fn level(&mut self, missing: usize) -> usize {
        *self.level.get_or_insert(missing)
    }

    /// No candidate with such a score is wanted, for the next layer or else for this one.
    pub(super) fn threshold(&self, is_next: bool) -> f32 {
        let next = self.next.threshold;
        if is_next { next } else { self.abreast.threshold.min(next + self.slack) }
    }

    pub(super) fn push(&mut self, is_next: bool, candidate: Candidate) {
        if is_next { &mut self.next } else { &mut self.abreast }.push(candidate);
    }

    /// What it takes, with a batch as long as its longer list.
    pub(super) fn bytes(&self) -> usize {
        2 * (self.next.list.capacity() + self.abreast.list.capacity()) * size_of::<Candidate>()
    }

    pub(super) fn has_dropped(&self) -> bool {
        self.threshold(false).is_finite()
    }

    pub(super) fn is_next_full(&self) -> bool {
        self.next.threshold.is_finite()
    }

    pub(super) fn has_next(&self) -> bool {
        !self.next.list.is_empty()
    }

    /// Moves the candidates for this layer to `batch`.
    pub(super) fn take_abreast(&mut self, batch: &mut Vec<Candidate>) {
        self.abreast.take(self.threshold(false), batch);
    }

    /// Begins the next layer, and moves its candidates to `batch`.
    pub(super) fn advance(&mut self, batch: &mut Vec<Candidate>) {
        self.next.take(f32::INFINITY, batch);
        self.level = None;
    }
}
