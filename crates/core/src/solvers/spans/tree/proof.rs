//! The branching proof that the exact search writes as it goes.

use crate::solvers::spans::case::Case;
use crate::solvers::spans::circle::{Circle, Excesses, Weights};
use crate::{Car, Certificate, Leaf, Step};

/// The deepest proof that the verifier takes.
const DEEPEST: usize = 2000;
/// The verifier takes only multipliers below this.
const MULTIPLIER_LIMIT: u128 = 1 << 53;

/// The reason why the search may ignore the spans outside its case: each has so much excess under
/// some weights that no plan uses it.
///
/// In the proof this is a count branch at the root. In its first case no destination has such a
/// span, and that is the case searched. The weights refute the second.
pub(super) struct Exclusion {
    cars: Vec<Car>,
    otherwise: Leaf,
}

impl Exclusion {
    /// Leaves out the spans with more excess than `most`, which is at least the slack; `None` if
    /// there are none.
    pub(super) fn new(
        circle: &Circle,
        weights: &Weights,
        excesses: &Excesses,
        most: u64,
    ) -> Option<Self> {
        let heavy = (0..circle.gaps.len()).filter(|&span| excesses.by_span[span] > most);
        let mut cars: Vec<_> = heavy.map(|span| circle.start(span)).collect();
        cars.sort_unstable();
        let otherwise =
            Leaf { weights: weights.pairs(), counts: vec![(0, most + 1)], cuts: Vec::new() };
        (!cars.is_empty()).then_some(Self { cars, otherwise })
    }

    /// Makes every excluded span so dear in `leaf` that it is not its destination's cheapest.
    fn enforce(leaf: &mut Leaf) -> Option<()> {
        let plain = leaf.weights.iter().chain(&leaf.counts).map(|&(_, times)| u128::from(times));
        // A cut weighs on each of its exits, and adds to or takes from a span once more.
        let cuts =
            leaf.cuts.iter().map(|cut| u128::from(cut.weight) * (cut.slots.len() as u128 + 2));
        let spread = plain.chain(cuts).sum::<u128>();
        (spread < MULTIPLIER_LIMIT).then(|| leaf.counts.push((0, spread as u64)))
    }
}

pub(super) struct Proof {
    exclusion: Option<Exclusion>,
    /// In preorder, below the exclusion. `None` once it is too large or too deep to keep; the
    /// search still checks every leaf.
    steps: Option<Vec<Step>>,
    bytes: usize,
    most_bytes: usize,
}

impl Proof {
    pub(super) fn new(exclusion: Option<Exclusion>, most_bytes: usize) -> Self {
        Self { exclusion, steps: Some(Vec::new()), bytes: 0, most_bytes }
    }

    pub(super) fn clear(&mut self) {
        (self.steps, self.bytes) = (Some(Vec::new()), 0);
    }

    /// The number of branches above the root of the search.
    pub(super) fn root_depth(&self) -> usize {
        usize::from(self.exclusion.is_some())
    }

    pub(super) fn len(&self) -> usize {
        self.steps.as_ref().map_or(0, Vec::len)
    }

    /// Adds `step`, which has `depth` branches above it.
    pub(super) fn push(&mut self, mut step: Step, depth: usize) {
        let is_sound = match (&mut step, &self.exclusion) {
            (Step::Leaf(leaf), Some(_)) => Exclusion::enforce(leaf).is_some(),
            _ => true,
        };
        self.bytes += bytes(&step);
        if !is_sound || self.bytes > self.most_bytes || depth >= DEEPEST {
            self.steps = None;
        }
        if let Some(steps) = &mut self.steps {
            steps.push(step);
        }
    }

    /// Swaps the last two subtrees, which begin at `first` and `second`.
    pub(super) fn swap_cases(&mut self, first: usize, second: usize) {
        if let Some(steps) = &mut self.steps {
            steps[first..].rotate_left(second - first);
        }
    }

    /// The complete proof that `case` has no plan.
    pub(super) fn finish(&mut self, case: &Case) -> Option<Certificate> {
        let mut steps = self.steps.take()?;
        if let Some(Exclusion { cars, otherwise }) = self.exclusion.take() {
            steps.insert(0, Step::Count { cars, at_most: 0 });
            steps.push(Step::Leaf(otherwise));
        }
        Some(Certificate::Branching { refutes: case.tracks, steps })
    }
}

/// What `step` takes, with its place in a list that may be half empty.
fn bytes(step: &Step) -> usize {
    fn held<T>(list: &Vec<T>) -> usize {
        list.capacity() * size_of::<T>()
    }
    2 * size_of::<Step>()
        + match step {
            Step::Start(cars) | Step::Count { cars, .. } => held(cars),
            Step::Leaf(Leaf { weights, counts, cuts }) => {
                let slots: usize = cuts.iter().map(|cut| held(&cut.slots)).sum();
                held(weights) + held(counts) + held(cuts) + slots
            }
        }
}
