//! Solving under yard rules, where a destination may spread over many tracks.

mod beam;
mod bound;
mod grid;
mod heuristic;
mod packing;
mod priorities;
mod table;
mod widening;

use crate::model::Problem;
use crate::run::Control;
use crate::solvers::{Incumbent, spans};
use crate::{Certificate, Error};
use grid::Grid;
use widening::Widening;

/// The work that the solver without rules gets for its bound, some tenths of a second.
const UNRULED_WORK: u64 = 1 << 25;

/// Improves `incumbent` until it is settled, or for about `work` if that is given.
pub(crate) fn solve(
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    let (train, work) = (problem.train(), work.unwrap_or(u64::MAX));
    incumbent
        .raise(problem.fills(problem.bulk(0..train.cars())).0.max(1), Some(Certificate::Capacity));
    raise_by_chains(problem, incumbent, control);
    if incumbent.is_proved() {
        return Ok(());
    }

    control.report_bounds(incumbent.lower(), incumbent.upper());
    let unruled = Problem::unruled(train);
    let mut free = Incumbent::new(&unruled, None);
    let ended = spans::solve(&unruled, &mut free, control.silent(), Some(work.min(UNRULED_WORK)));
    let free = free.finish(None);
    incumbent.raise(free.lower_bound, free.certificate);
    incumbent.offer(problem, &problem.nearest_allowed(free.plan.order()));
    ended?;
    if incumbent.is_proved() {
        return Ok(());
    }
    let weights = spans::guide(train, control)?;
    Ok(Widening::new(problem, &weights, control).run(incumbent, work)?)
}

/// The destinations that order rules chain together take some tracks on their own. Under a full
/// order and without lengths, that is the optimum.
fn raise_by_chains(problem: &Problem, incumbent: &mut Incumbent, control: Control) {
    let longest = problem.longest_chain();
    if longest.is_empty() {
        return;
    }
    // Only a grid of lengths has a table, of two bytes a cell.
    let cells =
        bound::MOST_CELLS.min((control.memory_limit() / 4).try_into().unwrap_or(usize::MAX));
    let by_length = Grid::new(problem, cells / problem.train().cars());
    let by_cars = Grid::counting(problem);
    let rules = problem.orders().iter().map(|rule| rule.iter().map(|to| to.index()).collect());
    for chain in rules.chain([longest]) {
        for grid in [&by_cars, &by_length] {
            let tracks = grid.tracks(&chain);
            if tracks > incumbent.lower() {
                let certificate =
                    Certificate::Chain { cars: grid.cars_for(&chain), load: grid.load };
                incumbent.raise(tracks, Some(certificate));
            }
        }
    }
}
