//! What the portfolio asks of a search.

use super::incumbent::Incumbent;
use crate::run::Meter;
use crate::{Schedule, StopReason};

/// A search that goes on in short steps. It hears of the others only between epochs.
pub(super) trait Search: Send {
    /// The best schedule that it has found since the last call.
    fn take_schedule(&mut self) -> Option<Schedule>;

    /// Adds what it has proved to `incumbent`, which has been offered all its schedules.
    fn prove(&mut self, _incumbent: &mut Incumbent) {}

    /// Turns to what `incumbent` leaves open.
    fn follow(&mut self, incumbent: &Incumbent);

    fn has_work(&self) -> bool;

    /// Its budget is that of an epoch, halved this many times.
    fn halvings(&self) -> u32 {
        0
    }

    fn step(&mut self, meter: &mut Meter) -> Result<(), StopReason>;
}
