//! Counting work, so that budgets do not depend on the clock.

use super::Control;
use crate::StopReason;

/// The work between two looks at the clock: some tenths of a millisecond.
const WORK_A_CHECK: u64 = 1 << 16;

/// The work that a search has done. A unit is a few nanoseconds.
pub(crate) struct Meter<'a> {
    control: Control<'a>,
    spent: u64,
    checked: u64,
}

impl<'a> Meter<'a> {
    pub(crate) fn new(control: Control<'a>) -> Self {
        Self { control, spent: 0, checked: 0 }
    }

    pub(crate) fn spent(&self) -> u64 {
        self.spent
    }

    /// Counts `work`, and now and then checks whether the run must stop.
    #[inline]
    pub(crate) fn spend(&mut self, work: usize) -> Result<(), StopReason> {
        self.spent += work as u64;
        if self.spent - self.checked < WORK_A_CHECK {
            return Ok(());
        }
        self.checked = self.spent;
        self.control.check()
    }
}
