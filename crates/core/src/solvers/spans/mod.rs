//! The default solver: spans on a circle. `docs/algorithms.md` has the reasoning.

mod belief;
mod belief_search;
mod circle;
mod column_generation;
mod context;
mod cuts;
mod fractional;
mod lanes;
mod lp;
mod markov;
mod memory;
mod multiplicative_weights;
mod portfolio;
mod refutation;
mod repair;
mod shortlist;
mod simplex;
#[cfg(test)]
mod tests;
mod tour;
mod tree;

use pulp::Arch;

use crate::model::Problem;
use crate::run::Control;
use crate::solvers::Incumbent;
use crate::{Error, StopReason, Train};
use circle::Circle;
pub(crate) use circle::Weights;
use context::Context;
use multiplicative_weights::MultiplicativeWeights;
use portfolio::Portfolio;

/// The rounds of multiplicative weights for a guide. Few destinations converge soon, and more
/// rounds there would take longer than the search that they guide.
const GUIDE_ROUNDS_A_DESTINATION: u64 = 4;
/// The fewest rounds that give useful weights, and the most that still improve a search.
const GUIDE_ROUNDS: (u64, u64) = (16, 400);
/// The most work for a guide on a long train, some tenths of a second.
const GUIDE_WORK: u64 = 1 << 27;

/// Improves `incumbent` until it is settled, or for about `work` if that is given. A unit of work is one
/// car in one round of the bound, a few nanoseconds.
pub(crate) fn solve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    solve_on(Arch::new(), problem, incumbent, control, work)
}

fn solve_on(
    arch: Arch,
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    let train = problem.train().contracted();
    let circle = Circle::new(&train);
    let context = Context::new(&circle, control.memory_limit(), arch);
    let mut search = Portfolio::new(problem, context, incumbent, control);
    let ended = search.run(work.unwrap_or(u64::MAX));
    search.certify();
    Ok(ended?)
}

/// Near-best weights for `train`, to rank and prune partial orders by.
pub(crate) fn guide(train: &Train, control: Control) -> Result<Weights, StopReason> {
    let contracted = train.contracted();
    let circle = Circle::new(&contracted);
    let mut mwu = MultiplicativeWeights::new(&circle);
    let wanted = GUIDE_ROUNDS_A_DESTINATION * circle.destinations() as u64;
    let (fewest, most) = GUIDE_ROUNDS;
    for _ in 0..wanted.min(GUIDE_WORK / mwu.cost()).clamp(fewest, most) {
        control.check()?;
        mwu.iterate(1, Arch::new());
    }
    Ok(mwu.weights(&circle).expand(&train.run_starts(), train.cars()))
}
