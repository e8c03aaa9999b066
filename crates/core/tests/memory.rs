//! `auto` keeps to its memory limit. One test, since the heap is measured for the whole process.

use peak_alloc::PeakAlloc;
use tmp_core::{Options, Train, solve};

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

#[test]
fn the_searches_without_rules_share_the_limit() {
    // Every position of this train is tight, so the simplex would like a row for each.
    let train = Train::new((0..2000).map(|car| car % 1000)).unwrap();
    let peak = |options: Options| {
        HEAP.reset_peak_usage();
        let before = HEAP.current_usage();
        let solution = solve(&train, &options.threads(4)).unwrap();
        assert_eq!((solution.lower_bound, solution.plan.tracks()), (501, 501));
        (HEAP.peak_usage() - before) as u64
    };
    let unlimited = peak(Options::new());
    for limit in [1 << 20, 3 << 20] {
        assert!(unlimited > limit, "only {unlimited} bytes without a limit");
        let used = peak(Options::new().memory_limit(limit));
        assert!(used <= limit, "{used} bytes under a limit of {limit}");
    }
}
