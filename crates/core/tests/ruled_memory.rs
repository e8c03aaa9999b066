//! The search under rules keeps to its memory. The peak is the process's, so this test is alone.
#![cfg(target_os = "linux")]

use std::sync::atomic::{AtomicU32, Ordering};

use tmp_core::{Options, Rules, Stop, StopReason, Train, solve};

fn peak_kib() -> u64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap();
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap();
    line.trim_end_matches("kB").trim().parse().unwrap()
}

#[test]
fn beams_stop_widening_at_the_memory_limit() {
    let train = Train::new((0..400u64).map(|car| car.pow(3) % 401 % 70)).unwrap();
    let lengths = (0..400).map(|car| 40 + car * car % 53);
    let rules = Rules::new().track_length(500, lengths);
    // Each round reports twice and doubles the beams, which would by then take gigabytes.
    let (stop, reports) = (Stop::new(), AtomicU32::new(0));
    let options = Options::new().rules(rules).memory_limit(2 << 20).stop(stop.clone());
    let options = options.on_progress(move |_| {
        if reports.fetch_add(1, Ordering::Relaxed) == 44 {
            stop.request();
        }
    });
    let before = peak_kib();
    assert_eq!(solve(&train, &options).unwrap().stopped, Some(StopReason::Interrupted));
    assert!(peak_kib() - before < 5 << 10, "it grew by {} KiB", peak_kib() - before);
}
