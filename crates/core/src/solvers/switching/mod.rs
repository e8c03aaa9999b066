//! Sorting in a flat yard. `docs/algorithms.md` has the reasoning.

mod beam;
mod candidates;
mod construction;
mod goal;
mod heuristic;
mod homes;
mod incumbent;
mod job;
mod portfolio;
mod run;
mod successors;
mod survey;
mod tariff;

pub(crate) use run::solve;
