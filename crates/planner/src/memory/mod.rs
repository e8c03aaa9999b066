//! The memory that a run may take when it is given no limit.

mod cgroup;

use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

/// What is assumed where the system does not tell.
const USUAL_BYTES: u64 = 4 << 30;
/// The share of the free memory that a run may take. The rest is for all but its search.
const PERCENT: u64 = 90;
/// How long a measurement is reused, since it takes as long as solving a small train.
const FRESH: Duration = Duration::from_secs(1);

pub(crate) fn default_limit() -> u64 {
    static LAST: Mutex<Option<(Instant, u64)>> = Mutex::new(None);
    let mut last = LAST.lock().unwrap_or_else(PoisonError::into_inner);
    last.take_if(|(measured, _)| measured.elapsed() > FRESH);
    last.get_or_insert_with(|| (Instant::now(), measure())).1
}

fn measure() -> u64 {
    // A system that keeps no figure says 0.
    let free = free_in_machine().into_iter().filter(|&bytes| bytes > 0).chain(cgroup::room()).min();
    free.map_or(USUAL_BYTES, |bytes| bytes / 100 * PERCENT)
}

/// `sysinfo` would take several times as long, and read the processors' statistics too.
#[cfg(target_os = "linux")]
fn free_in_machine() -> Option<u64> {
    let figures = std::fs::read_to_string("/proc/meminfo").ok()?;
    let available = figures.lines().find_map(|line| line.strip_prefix("MemAvailable:"))?;
    available.strip_suffix("kB")?.trim().parse::<u64>().ok()?.checked_mul(1 << 10)
}

#[cfg(not(target_os = "linux"))]
fn free_in_machine() -> Option<u64> {
    let mut system = sysinfo::System::new().ok()?;
    system.refresh_memory();
    Some(unused(system.available_memory(), system.total_memory(), system.used_memory()))
}

/// On macOS, what `sysinfo` calls `available` includes the pages that programs are using.
#[cfg(any(test, not(target_os = "linux")))]
fn unused(available: u64, total: u64, used: u64) -> u64 {
    available.min(total.saturating_sub(used))
}

#[cfg(test)]
mod tests {
    #[test]
    fn pages_in_use_are_not_free_whatever_the_system_calls_available() {
        assert_eq!((super::unused(14, 16, 11), super::unused(3, 16, 11)), (5, 3));
    }

    #[test]
    fn the_machine_tells_its_free_memory_in_bytes() {
        assert!(super::free_in_machine().unwrap() > 64 << 20);
    }
}
