//! The pieces of work in one epoch of the search.

use rand_chacha::ChaCha8Rng;

use super::belief_search::BeliefSearch;
use super::column_generation::ColumnGeneration;
use super::context::{Context, QUANTUM};
use super::fractional::Fractional;
use super::multiplicative_weights::MultiplicativeWeights;
use super::repair::{Repair, Tuning};
use super::tour::order_of;
use super::tree::{Tree, Verdict};

/// Up to this many destinations, a tour is quick enough to be made after a stop.
const QUICK_TOUR: usize = 100_000;

/// A repair search from a random draw. It is set up by the thread that first runs it.
pub(super) struct LocalSearch {
    pub(super) tracks: usize,
    /// The work left before it gives way to a fresh one.
    pub(super) life: u64,
    tuning: Tuning,
    rng: ChaCha8Rng,
    repair: Option<Repair>,
}

impl LocalSearch {
    pub(super) fn new(tracks: usize, life: u64, tuning: Tuning, rng: ChaCha8Rng) -> Self {
        Self { tracks, life, tuning, rng, repair: None }
    }
}

pub(super) enum Task<'a, 'b> {
    /// With whether a choice of spans that does not fit is still worth making a plan of.
    Walk(&'b mut LocalSearch, bool),
    Branch(&'b mut Tree<'a>),
    Guess(&'b mut BeliefSearch<'a>),
    Solve(&'b mut ColumnGeneration<'a>),
    Weigh(&'b mut MultiplicativeWeights),
}

impl Task<'_, '_> {
    /// Does about `work`, unless `halted` ends it sooner.
    pub(super) fn run(
        &mut self,
        Context { circle, arch, .. }: Context,
        fractional: &Fractional,
        work: u64,
        halted: &dyn Fn() -> bool,
    ) -> Option<Verdict> {
        match self {
            Self::Branch(tree) => tree.run(work, halted),
            Self::Guess(belief_search) => {
                belief_search.run(fractional, work, halted).map(Verdict::Plan)
            }
            Self::Solve(columns) => {
                columns.run(work, halted);
                None
            }
            Self::Weigh(mwu) => in_quanta(work, mwu.cost(), halted, |rounds| {
                mwu.iterate(rounds, arch);
                None
            }),
            Self::Walk(local_search, salvage) => {
                local_search.life = local_search.life.saturating_sub(work);
                let repair = local_search.repair.get_or_insert_with(|| {
                    let choice = fractional.draw(circle, &mut local_search.rng);
                    Repair::new(
                        circle,
                        &fractional.weights,
                        choice,
                        local_search.tracks,
                        local_search.tuning,
                        local_search.rng.clone(),
                    )
                });
                let salvage = || *salvage && (circle.destinations() <= QUICK_TOUR || !halted());
                in_quanta(work, repair.cost(), halted, |steps| repair.run(circle, steps, arch))
                    .or_else(|| salvage().then(|| order_of(circle, repair.choice())))
                    .map(Verdict::Plan)
            }
        }
    }
}

/// Calls `run` with a few steps of `cost` at a time, until it has a result or `work` is done.
fn in_quanta<T>(
    work: u64,
    cost: u64,
    halted: &dyn Fn() -> bool,
    mut run: impl FnMut(u64) -> Option<T>,
) -> Option<T> {
    let mut steps = work.div_ceil(cost);
    while steps > 0 && !halted() {
        let part = steps.min(QUANTUM.div_ceil(cost));
        steps -= part;
        if let Some(result) = run(part) {
            return Some(result);
        }
    }
    None
}
