//! Amounts of work in words.

use tmp_core::Work;

use crate::error::counted;
use crate::shunting::Seconds;

/// Such as `11 moves, 4110 s (1:08:30) of work`.
pub fn work(work: Work) -> String {
    let time = work.milliseconds.map(|time| format!(", {} of work", duration(time)));
    counted(work.moves, "move") + &time.unwrap_or_default()
}

/// Exactly, and as on a clock.
pub fn duration(milliseconds: u64) -> String {
    format!("{} s ({})", Seconds::from_milliseconds(milliseconds), clock(milliseconds))
}

/// Hours, minutes and the nearest second.
pub(super) fn clock(milliseconds: u64) -> String {
    let seconds = milliseconds.saturating_add(500) / 1000;
    format!("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60)
}
