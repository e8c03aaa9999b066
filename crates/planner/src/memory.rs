//! The memory that a run may take when it is given no limit.

/// `None` if the system does not tell.
pub(crate) fn available() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    let in_container = system.cgroup_limits().map(|limits| limits.total_memory);
    Some(system.available_memory()).filter(|&bytes| bytes > 0).into_iter().chain(in_container).min()
}
