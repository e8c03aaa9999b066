//! The pieces of work in one epoch of the search.

use rand_chacha::ChaCha8Rng;

use super::advice::Advice;
use super::game::Game;
use super::guesser::Guesser;
use super::program::Program;
use super::repair::{Repair, Style};
use super::setting::{QUANTUM, Setting};
use super::tour::order_of;
use super::tree::{Tree, Verdict};

/// Up to this many destinations, a tour is quick enough to be made after a stop.
const QUICK_TOUR: usize = 100_000;

/// A repair search from a random draw. It is set up by the thread that first runs it.
pub(super) struct Walker {
    pub(super) tracks: usize,
    /// The work left before it gives way to a fresh one.
    pub(super) life: u64,
    style: Style,
    rng: ChaCha8Rng,
    repair: Option<Repair>,
}

impl Walker {
    pub(super) fn new(tracks: usize, life: u64, style: Style, rng: ChaCha8Rng) -> Self {
        Self { tracks, life, style, rng, repair: None }
    }
}

pub(super) enum Task<'a, 'b> {
    /// With whether a choice of spans that does not fit is still worth making a plan of.
    Walk(&'b mut Walker, bool),
    Branch(&'b mut Tree<'a>),
    Guess(&'b mut Guesser<'a>),
    Solve(&'b mut Program<'a>),
    Weigh(&'b mut Game),
}

impl Task<'_, '_> {
    /// Does about `work`, unless `halted` ends it sooner.
    pub(super) fn run(
        &mut self,
        Setting { circle, arch, .. }: Setting,
        advice: &Advice,
        work: u64,
        halted: &dyn Fn() -> bool,
    ) -> Option<Verdict> {
        match self {
            Self::Branch(tree) => tree.run(work, halted),
            Self::Guess(guesser) => guesser.run(advice, work, halted).map(Verdict::Plan),
            Self::Solve(program) => {
                program.run(work, halted);
                None
            }
            Self::Weigh(game) => in_quanta(work, game.cost(), halted, |rounds| {
                game.play(rounds, arch);
                None
            }),
            Self::Walk(walker, salvage) => {
                walker.life = walker.life.saturating_sub(work);
                let repair = walker.repair.get_or_insert_with(|| {
                    let choice = advice.draw(circle, &mut walker.rng);
                    Repair::new(
                        circle,
                        &advice.weights,
                        choice,
                        walker.tracks,
                        walker.style,
                        walker.rng.clone(),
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
