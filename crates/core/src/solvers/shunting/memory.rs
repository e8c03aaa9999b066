//! The memory that the searches may take.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::run::Control;

/// More memory than this buys searches that would take minutes each.
const MOST_MEMORY: u64 = 3 << 30;
/// Two trees take three shares each and their layouts one; the others are for the search over
/// states, the two local searches and the schedules.
const SHARES: u64 = 12;

/// An equal share of the memory limit for each large table.
pub(super) struct Memory {
    share: usize,
    was_short: AtomicBool,
}

impl Memory {
    pub(super) fn new(control: Control) -> Self {
        let share = control.memory_limit().min(MOST_MEMORY) / SHARES;
        Self { share: share as usize, was_short: AtomicBool::new(false) }
    }

    pub(super) fn share(&self) -> usize {
        self.share
    }

    /// Whether a table of `bytes` fits in a share.
    pub(super) fn holds(&self, bytes: usize) -> bool {
        let holds = bytes <= self.share;
        if !holds && bytes as u64 <= MOST_MEMORY / SHARES {
            self.was_short.store(true, Ordering::Relaxed);
        }
        holds
    }

    /// Whether a table has been refused that a higher limit would have allowed.
    pub(super) fn was_short(&self) -> bool {
        self.was_short.load(Ordering::Relaxed)
    }
}
