//! The tables of `tmp shunt` and `tmp switch`.

pub(super) mod large;
pub(super) mod open;
mod practice;
pub(super) mod race;
pub(super) mod suites;
pub(super) mod whole_tracks;
