//! The default method.

use super::{Race, ruled, spans};
use crate::Error;
use crate::model::Problem;
use crate::run::Control;

/// Improves `race` until it is over, or for about `work` if that is given. A unit of work is a few
/// nanoseconds.
pub(crate) fn auto(
    problem: &Problem,
    race: &mut Race,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    if problem.is_free() {
        spans::solve(problem, race, control, work)
    } else {
        ruled::solve(problem, race, control, work)
    }
}
