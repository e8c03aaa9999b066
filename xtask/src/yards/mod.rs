//! What the checks and the benchmarks of `tmp shunt` and `tmp switch` share.

pub(crate) mod case;
pub(crate) mod suites;
