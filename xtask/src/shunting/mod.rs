//! What the checks and the benchmarks of `tmp shunt` share.

pub(crate) mod suite;
pub(crate) mod traffic;
