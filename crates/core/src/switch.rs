//! The entry point that returns the moves of a flat yard.

use crate::run::Control;
use crate::solvers::switching;
use crate::{Error, Instance, Method, Objective, Options, SwitchPlan, Switching, Train, Yard};

/// Sorts the cars that stand in a flat `yard`, with the least time or the fewest moves.
///
/// An engine works the tracks from one lead, and starts and ends with no cars. The order rules of
/// `options` hold within each outbound train. A run that is stopped returns the best plan so far.
///
/// ```
/// use tmp_core::{Objective, Options, ShuntStatus, Track, Train, Yard, switch};
///
/// let train = Train::new(["Kiel", "Ulm", "Kiel"])?;
/// let yard = Yard::new(2).standing([Track::from_index(0); 3]);
/// let switching = switch(&train, &yard, Objective::Moves, &Options::new())?;
///
/// assert_eq!(switching.status, ShuntStatus::Optimal);
/// assert_eq!(switching.plan.expect("an optimum has a plan").work().moves, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the yard or the rules do not go with the train, some car stands on no track, there are more
/// than [`Yard::MAX_FLAT_TRACKS`] or [`Yard::MAX_FLAT_CARS`], time is asked of a yard without
/// times, or the method is not [`Method::Auto`]. A yard that is too small is no error: the result
/// has an [`Obstacle`](crate::Obstacle).
pub fn switch(
    train: &Train,
    yard: &Yard,
    objective: Objective,
    options: &Options,
) -> Result<Switching, Error> {
    let control = Control::start(options);
    if options.method != Method::Auto {
        return Err(Error::CannotSwitch(options.method));
    }
    yard.check_flat(train, objective)?;
    let instance = Instance::new(train, yard, &options.rules)?;
    let replayed = |moves: &[_]| SwitchPlan::new(&instance, moves.iter().copied());
    let start = options.start_moves.as_deref().map(replayed).transpose();
    Ok(switching::solve(&instance, objective, start.map_err(Error::StartMoves)?, control))
}
