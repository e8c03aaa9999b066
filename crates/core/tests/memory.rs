//! Every search keeps to its memory limit. One test, since the heap is measured for the whole
//! process.

use std::sync::atomic::{AtomicU32, Ordering};

use peak_alloc::PeakAlloc;
use tmp_core::{Options, Room, Rules, Stop, StopReason, Train, Yard, shunt, solve};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// `run` takes more than each of `limits` when it may, and no more when it may not.
fn keeps_to(limits: &[u64], run: impl Fn(Options)) {
    let peak = |options: Options| {
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        run(options.threads(4));
        (HEAP.peak_usage() - before) as u64
    };
    let unlimited = peak(Options::new());
    for &limit in limits {
        assert!(unlimited > limit, "only {unlimited} bytes without a limit");
        let used = peak(Options::new().memory_limit(limit));
        assert!(used <= limit, "{used} bytes under a limit of {limit}");
    }
}

/// Stops after a fixed amount of work, and not of time.
fn for_reports(options: Options, reports: u32) -> Options {
    let (stop, seen) = (Stop::new(), AtomicU32::new(0));
    options.stop(stop.clone()).on_progress(move |_| {
        if seen.fetch_add(1, Ordering::Relaxed) == reports {
            stop.request();
        }
    })
}

#[test]
fn the_searches_share_the_limit() {
    // Every position of this train is tight, so the simplex would like a row for each.
    let train = Train::new((0..4000).map(|car| car % 2000)).unwrap();
    keeps_to(&[2 << 20, 3 << 20], |options| {
        let solution = solve(&train, &options).unwrap();
        assert_eq!((solution.lower_bound, solution.plan.tracks()), (1001, 1001));
    });

    let train = Train::new((0..400u64).map(|car| car.pow(3) % 401 % 70)).unwrap();
    let lengths = || (0..400).map(|car| 40 + car * car % 53);
    keeps_to(&[1 << 20], |options| {
        let options = for_reports(options.rules(Rules::new().track_length(500, lengths())), 16);
        assert_eq!(solve(&train, &options).unwrap().stopped, Some(StopReason::Interrupted));
    });

    let rooms = [30_000, 9000, 9000, 6000].map(|length| Room::new().length(length));
    let yard = Yard::with_rooms(rooms).car_lengths(lengths());
    keeps_to(&[1 << 20], |options| {
        assert!(shunt(&train, &yard, None, &for_reports(options, 8)).unwrap().schedule.is_some());
    });
}
