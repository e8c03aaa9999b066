//! The default method.

use super::{Incumbent, ruled, spans};
use crate::Error;
use crate::model::Problem;
use crate::run::Control;

/// Improves `incumbent` until it is settled, or for about `work` if that is given. A unit of work is a few
/// nanoseconds.
pub(crate) fn auto(
    problem: &Problem,
    incumbent: &mut Incumbent,
    control: Control,
    work: Option<u64>,
) -> Result<(), Error> {
    if problem.is_free() {
        spans::solve(problem, incumbent, control, work)
    } else {
        ruled::solve(problem, incumbent, control, work)
    }
}
