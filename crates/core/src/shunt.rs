//! The entry point that returns a schedule.

use crate::run::Control;
use crate::solvers::shunting;
use crate::{Error, Instance, Method, Options, Schedule, Shunting, Train, Yard, YardError};

/// Sorts `train` on the tracks of `yard` with the fewest pulls, and then the fewest cars moved.
/// With `pulls` given, it moves the fewest cars in at most that many.
///
/// The first cars of `train` may stand in the yard; see [`Yard::standing`]. Of equally good schedules
/// it prefers those with fewer pulls, and then those that leave the trains on fewer tracks.
///
/// A pull empties one track and humps its cars again. The order rules of `options` hold within
/// each outbound train. A run that is stopped returns the best schedule so far.
///
/// ```
/// use tmp_core::{Destination, Options, Rules, ShuntStatus, Train, Yard, shunt};
///
/// let train = Train::new([3, 2, 1])?;
/// let reversed = Rules::new().order([2, 1, 0].map(Destination::from_index));
/// let shunting = shunt(&train, &Yard::new(2), None, &Options::new().rules(reversed))?;
///
/// assert_eq!(shunting.status, ShuntStatus::Optimal);
/// let effort = shunting.schedule.expect("an optimum has a schedule").effort();
/// assert_eq!((effort.pulls, effort.cars_moved), (2, 3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the yard or the rules do not go with the train, or the method is not [`Method::Auto`]. A
/// yard that is too small is no error: the result has an [`Obstacle`](crate::Obstacle).
pub fn shunt(
    train: &Train,
    yard: &Yard,
    pulls: Option<usize>,
    options: &Options,
) -> Result<Shunting, Error> {
    let control = Control::start(options);
    if options.method != Method::Auto {
        return Err(Error::CannotShunt(options.method));
    }
    if pulls.is_some_and(|pulls| pulls > Yard::MAX_PULLS) {
        return Err(YardError::TooManyPulls.into());
    }
    let instance = Instance::new(train, yard, &options.rules)?;
    let replayed = |start: &Schedule| {
        let humps = start.humps().iter().filter(|hump| hump.pull.is_none() || !hump.to.is_empty());
        Schedule::new(&instance, humps.map(|hump| (hump.pull, hump.to.clone())))
    };
    let start = options.start.as_deref().map(replayed).transpose().map_err(Error::Start)?;
    Ok(shunting::solve(&instance, pulls, start, control))
}
