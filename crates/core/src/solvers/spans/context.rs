//! What all the searches of a run have in common.

use pulp::Arch;

use super::circle::Circle;
use super::memory::Memory;

/// The work between two looks at the clock: a fraction of a millisecond.
pub(super) const QUANTUM: u64 = 1 << 16;

#[derive(Clone, Copy)]
pub(super) struct Context<'a> {
    pub(super) circle: &'a Circle<'a>,
    pub(super) memory: Memory,
    /// The instructions to use, which never change a result.
    pub(super) arch: Arch,
}

impl<'a> Context<'a> {
    pub(super) fn new(circle: &'a Circle<'a>, memory_limit: u64, arch: Arch) -> Self {
        Self { circle, memory: Memory::new(circle, memory_limit), arch }
    }
}
