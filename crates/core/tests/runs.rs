//! Stopping, repeating and refusing.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use tmp_core::{
    Answer, Car, Destination, Error, Method, Options, RuleError, Rules, Stop, StopReason,
};
use tmp_core::{Train, TrainError, count, decide, orders, paper, solve};

fn random(cars: usize, destinations: u32, seed: u64) -> Train {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    Train::new((0..cars).map(|_| rng.random_range(0..destinations))).unwrap()
}

#[test]
fn threads_do_not_change_the_solution() {
    // Long enough for every epoch to go to threads.
    for seed in 0..6 {
        let train = random(6000, 150, seed);
        let run = |threads| solve(&train, &Options::new().seed(seed).threads(threads)).unwrap();
        let alone = run(1);
        assert!(alone.is_optimal());
        assert!([2, 5].into_iter().all(|threads| run(threads) == alone), "seed {seed}");
    }
    let train = random(80, 14, 1);
    let run = |threads| {
        solve(&train, &Options::new().method(Method::InclusionExclusion).threads(threads))
    };
    assert_eq!(run(1), run(3));
}

#[test]
fn every_method_returns_a_valid_plan_when_it_has_no_time() {
    let train = random(300, 22, 1);
    for method in [Method::Auto, Method::Paper, Method::InclusionExclusion, Method::SubsetDp] {
        let solution =
            solve(&train, &Options::new().method(method).time_limit(Duration::ZERO)).unwrap();
        assert_eq!(solution.stopped, Some(StopReason::TimeLimit), "{method}");
        assert!(paper::is_tm_order(&train, &solution.plan.outbound()) && !solution.is_optimal());
    }
    let options = Options::new().time_limit(Duration::ZERO);
    assert_eq!(decide(&train, 15, &options).unwrap().answer, Answer::Unknown);
    assert_eq!(count(&train, 20, &options), Err(Error::Stopped(StopReason::TimeLimit)));
}

#[test]
fn a_callback_sees_the_bounds_close_in_and_can_stop_the_run() {
    let (stop, seen) = (Stop::new(), Arc::new(Mutex::new(Vec::new())));
    let (handle, log) = (stop.clone(), Arc::clone(&seen));
    let options = Options::new().stop(stop).on_progress(move |progress| {
        let mut log = log.lock().unwrap();
        log.push((progress.lower_bound.unwrap(), progress.tracks.unwrap()));
        if log.len() == 3 {
            handle.request();
        }
    });
    let solution = solve(&random(30_000, 3000, 1), &options).unwrap();
    let seen = seen.lock().unwrap();
    assert_eq!(solution.stopped, Some(StopReason::Interrupted));
    assert!(seen[2].0 > seen[0].0 && seen[2].1 < seen[0].1, "{seen:?}");
    assert_eq!((solution.lower_bound, solution.plan.tracks()), seen[2]);
    assert!(solution.certificate.is_some());
}

#[test]
fn a_stop_is_the_last_item_of_the_orders() {
    let (train, stop) = (random(100, 40, 1), Stop::new());
    let options = Options::new().stop(stop.clone());
    let mut orders = orders(&train, Some(40), &options).unwrap();
    assert!(orders.next().unwrap().is_ok());
    stop.request();
    assert_eq!(orders.last(), Some(Err(StopReason::Interrupted)));
}

#[test]
fn the_subset_dp_names_the_memory_that_it_lacks() {
    let options = Options::new().method(Method::SubsetDp);
    let message = |destinations| {
        solve(&Train::new(0..destinations).unwrap(), &options).unwrap_err().to_string()
    };
    assert_eq!(message(40), "this method needs 4.0 TiB of memory, and 4.0 GiB is available");
    assert!(message(100).contains("2^102 bytes"));
}

#[test]
fn a_train_has_one_to_a_million_cars() {
    assert_eq!(Train::new([0; 0]), Err(TrainError::Empty));
    assert_eq!(Train::new(std::iter::repeat(0)), Err(TrainError::TooLong));
}

#[test]
fn rules_that_cannot_be_met_name_the_cause() {
    let train = Train::new("ABCDA".chars()).unwrap();
    let [a, b, c, d, e] = [0, 1, 2, 3, 4].map(Destination::from_index);
    let cases = [
        (Rules::new().track_capacity(0), RuleError::ZeroCapacity),
        (Rules::new().track_length(5, [1, 2]), RuleError::LengthCount),
        (Rules::new().track_length(u64::MAX, [u64::MAX; 5]), RuleError::LengthOverflow),
        (
            Rules::new().track_length(5, [1, 6, 5, 9, 1]),
            RuleError::CarsTooLong([1, 3].map(Car::from_index).into()),
        ),
        (Rules::new().order([a, e]), RuleError::UnknownDestination(e)),
        (Rules::new().order([b, c, d, a]).order([d, b]), RuleError::Contradiction(vec![d, b, c])),
        (Rules::new().order([c, c]), RuleError::Contradiction(vec![c])),
    ];
    for (rules, cause) in cases {
        assert_eq!(solve(&train, &Options::new().rules(rules)), Err(Error::Rules(cause)));
    }
}

#[test]
fn nothing_ignores_rules() {
    let train = Train::new("ABA".chars()).unwrap();
    let options = Options::new().rules(Rules::new().track_capacity(1));
    for method in [Method::Paper, Method::InclusionExclusion, Method::SubsetDp] {
        assert_eq!(solve(&train, &options.clone().method(method)), Err(Error::RulesUnsupported));
    }
    assert_eq!(count(&train, 2, &options), Err(Error::RulesUnsupported));
    assert_eq!(orders(&train, None, &options).err(), Some(Error::RulesUnsupported));
    assert_eq!(paper::Graph::new(&train, 2, &options).err(), Some(Error::RulesUnsupported));
}

#[test]
fn a_full_order_needs_no_search() {
    let train = random(100_000, 5000, 1);
    let order: Vec<_> = (0..train.destinations()).rev().map(Destination::from_index).collect();
    let rules = Rules::new().order(order.clone()).track_capacity(15);
    let solution = solve(&train, &Options::new().rules(rules).time_limit(Duration::ZERO)).unwrap();
    assert!(solution.is_optimal());
    assert_eq!(solution.plan.order(), order);
}
