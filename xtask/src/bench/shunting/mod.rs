//! The tables of `tmp shunt`.

pub(super) mod day;
mod practice;
pub(super) mod race;
pub(super) mod suites;

/// Pulls and cars moved, for a cell.
fn work(pulls: usize, cars_moved: usize) -> String {
    format!("{pulls}, {cars_moved}")
}
