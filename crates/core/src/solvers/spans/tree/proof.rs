//! The branching proof that the exact search writes as it goes.

use crate::{Leaf, ProofStep};

/// The deepest proof that the verifier takes.
const DEEPEST: usize = 2000;
/// The verifier takes only multipliers below this.
const MULTIPLIER_LIMIT: u128 = 1 << 53;

/// The way from the root to a step: for each branch, whether it takes the second case. In their
/// own order, ways are in the certificate's preorder.
type Way = Box<[bool]>;

/// A branch above a step.
#[derive(Clone, Copy)]
pub(super) struct Turn {
    pub(super) is_second: bool,
    /// Whether the step ignores the spans that the branch counts, of which there may be none.
    pub(super) excludes: bool,
}

/// The steps so far, in the order of the search.
pub(super) struct Proof {
    /// `None` once they are too many or too deep to keep; the search still checks every leaf.
    steps: Option<Vec<(Way, ProofStep)>>,
    spare_bytes: usize,
}

impl Proof {
    pub(super) fn new(most_bytes: usize) -> Self {
        Self { steps: Some(Vec::new()), spare_bytes: most_bytes }
    }

    /// Adds `step`, which has these `turns` above it.
    pub(super) fn push(&mut self, turns: impl Iterator<Item = Turn> + Clone, step: ProofStep) {
        if self.try_push(turns, step).is_none() {
            self.steps = None;
        }
    }

    fn try_push(
        &mut self,
        turns: impl Iterator<Item = Turn> + Clone,
        mut step: ProofStep,
    ) -> Option<()> {
        let steps = self.steps.as_mut()?;
        let way: Way = turns.clone().map(|turn| turn.is_second).collect();
        if let ProofStep::Leaf(leaf) = &mut step {
            let forbidding = spread(leaf)?;
            let exclusions = turns.enumerate().filter(|(_, turn)| turn.excludes);
            leaf.counts.extend(exclusions.map(|(depth, _)| (depth, forbidding)));
        }
        self.spare_bytes = self.spare_bytes.checked_sub(way.len() + bytes(&step))?;
        (way.len() < DEEPEST).then(|| steps.push((way, step)))
    }

    /// Takes out the steps in preorder, unless they have been dropped.
    pub(super) fn finish(&mut self) -> Option<Vec<ProofStep>> {
        let mut steps = self.steps.take()?;
        steps.sort_unstable_by(|a, b| a.0.cmp(&b.0));
        Some(steps.into_iter().map(|(_, step)| step).collect())
    }
}

/// The most by which two spans can differ in cost under `leaf`, if the verifier takes that as a
/// multiplier. An excluded span that costs this much more is not its destination's cheapest.
fn spread(leaf: &Leaf) -> Option<u64> {
    let plain = leaf.weights.iter().chain(&leaf.counts).map(|&(_, times)| u128::from(times));
    // A cut weighs on each of its exits, and adds to or takes from a span once more.
    let cuts = leaf.cuts.iter().map(|cut| u128::from(cut.weight) * (cut.slots.len() as u128 + 2));
    let spread = plain.chain(cuts).sum::<u128>();
    (spread < MULTIPLIER_LIMIT).then_some(spread as u64)
}

/// What `step` takes, with its place in a list that may be half empty, and in the finished list.
fn bytes(step: &ProofStep) -> usize {
    fn held<T>(list: &Vec<T>) -> usize {
        list.capacity() * size_of::<T>()
    }
    3 * size_of::<(Way, ProofStep)>()
        + match step {
            ProofStep::Start(cars) | ProofStep::Count { cars, .. } => held(cars),
            ProofStep::Leaf(Leaf { weights, counts, cuts }) => {
                let slots: usize = cuts.iter().map(|cut| held(&cut.slots)).sum();
                held(weights) + held(counts) + held(cuts) + slots
            }
        }
}
