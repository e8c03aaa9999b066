//! Sorting in several stages on the tracks that a yard has. `docs/algorithms.md` has the reasoning.

mod bounds;
mod construction;
mod direct;
mod ending;
mod enumeration;
mod housing;
mod incumbent;
mod job;
mod lagrangian;
mod local;
mod memory;
mod no_pull;
mod portfolio;
mod routes;
mod run;
mod search;
mod sidings;
mod single_stage;
mod standing;
mod states;

pub(crate) use ending::some_end;
pub(crate) use run::solve;
