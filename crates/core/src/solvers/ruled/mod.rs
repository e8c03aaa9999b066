//! Solving under yard rules, where a destination may spread over many tracks.

mod beam;
mod bound;
mod grid;
mod hurry;
mod judge;
mod packing;
mod rounds;
mod table;

use crate::model::Problem;
use crate::run::Control;
use crate::solvers::{Race, spans};
use crate::{Certificate, Error};
use grid::Grid;
use rounds::Rounds;

/// The work that the solver without rules gets for its bound, some tenths of a second.
const UNRULED_WORK: u64 = 1 << 25;

/// Improves `race` until it is over, or for about `work` if that is given.
pub(crate) fn solve(
    problem: &Problem,
    race: &mut Race,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    let (train, work) = (problem.train(), work.unwrap_or(u64::MAX));
    race.raise(problem.fills(problem.bulk(0..train.cars())).0.max(1), Some(Certificate::Capacity));
    raise_by_chains(problem, race, control);
    if race.is_proved() {
        return Ok(());
    }

    control.report_bounds(race.lower(), race.upper());
    let unruled = Problem::unruled(train);
    let mut free = Race::new(&unruled, None);
    let ended = spans::solve(&unruled, &mut free, control.silent(), Some(work.min(UNRULED_WORK)));
    let free = free.finish(None);
    race.raise(free.lower_bound, free.certificate);
    race.offer(problem, &problem.nearest_allowed(free.plan.order()));
    ended?;
    if race.is_proved() {
        return Ok(());
    }
    let weights = spans::guide(train, control)?;
    Ok(Rounds::new(problem, &weights, control).run(race, work)?)
}

/// The destinations that order rules chain together take some tracks on their own. Under a full
/// order and without lengths, that is the optimum.
fn raise_by_chains(problem: &Problem, race: &mut Race, control: Control) {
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
            if tracks > race.lower() {
                let certificate =
                    Certificate::Chain { cars: grid.cars_for(&chain), load: grid.load };
                race.raise(tracks, Some(certificate));
            }
        }
    }
}
