//! The pieces of work in one epoch of the portfolio.

use rand_chacha::ChaCha8Rng;

use crate::solvers::spans::belief_search::BeliefSearch;
use crate::solvers::spans::column_generation::ColumnGeneration;
use crate::solvers::spans::context::{Context, QUANTUM};
use crate::solvers::spans::fractional::Fractional;
use crate::solvers::spans::multiplicative_weights::MultiplicativeWeights;
use crate::solvers::spans::repair::{Repair, Tuning};
use crate::solvers::spans::tour::order_of;
use crate::solvers::spans::tree::{Tree, Verdict};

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
    Weights(&'b mut MultiplicativeWeights),
    Columns(&'b mut ColumnGeneration<'a>),
    Local {
        search: &'b mut LocalSearch,
        /// Whether a choice of spans that does not fit is still worth making a plan of.
        wants_near_miss: bool,
    },
    Belief(&'b mut BeliefSearch<'a>),
    Tree(&'b mut Tree<'a>),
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
            Self::Tree(tree) => tree.run(work, halted),
            Self::Belief(search) => search.run(fractional, work, halted).map(Verdict::Plan),
            Self::Columns(columns) => {
                columns.run(work, halted);
                None
            }
            Self::Weights(mwu) => in_quanta(work, mwu.cost(), halted, |rounds| {
                mwu.iterate(rounds, arch);
                None
            }),
            Self::Local { search, wants_near_miss } => {
                search.life = search.life.saturating_sub(work);
                let repair = search.repair.get_or_insert_with(|| {
                    let choice = fractional.draw(circle, &mut search.rng);
                    Repair::new(
                        circle,
                        &fractional.weights,
                        choice,
                        search.tracks,
                        search.tuning,
                        search.rng.clone(),
                    )
                });
                let keeps_near_miss =
                    || *wants_near_miss && (circle.destinations() <= QUICK_TOUR || !halted());
                in_quanta(work, repair.cost(), halted, |steps| repair.run(circle, steps, arch))
                    .or_else(|| keeps_near_miss().then(|| order_of(circle, repair.choice())))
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
