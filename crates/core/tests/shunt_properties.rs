//! Shunting against the search of all moves, on seeded tiny cases.

mod shunt_support;

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shunt_support::Case;
use tmp_core::{Options, ShuntStatus};

/// The search of all moves goes this far.
const MOST_PULLS: usize = 5;

fn case(rng: &mut ChaCha8Rng, cars: usize, tracks: usize) -> Case {
    let destinations = rng.random_range(cars / 2..=cars + 1);
    Case::new((0..cars).map(|_| rng.random_range(0..destinations)), tracks)
}

fn tiny(rng: &mut ChaCha8Rng) -> Case {
    let (cars, tracks) = [(6, 2), (6, 2), (5, 3), (4, 4)][rng.random_range(0..4)];
    case(rng, cars, tracks)
}

fn shuffled(case: &Case, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let mut all = (0..case.destinations()).collect_vec();
    all.shuffle(rng);
    all
}

fn order_all(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.orders = vec![shuffled(case, rng)];
}

/// Two rules that may overlap, and agree because both come from one order.
fn order_some(case: &mut Case, rng: &mut ChaCha8Rng) {
    let all = shuffled(case, rng);
    let mut some = || all.iter().copied().filter(|_| rng.random_bool(0.6)).collect();
    case.yard.orders = vec![some(), some()];
}

fn limit(case: &mut Case, rng: &mut ChaCha8Rng) {
    let (cars, unit) = (case.cars.len(), [1, 1_000_003][rng.random_range(0..2)]);
    case.yard.lengths = (0..cars).map(|_| rng.random_range(unit..=4 * unit)).collect();
    let total: u64 = case.yard.lengths.iter().sum();
    let roomy = rng.random_range(0..case.yard.tracks.len());
    for (index, track) in case.yard.tracks.iter_mut().enumerate() {
        if index != roomy || rng.random_bool(0.1) {
            track.capacity = rng.random_bool(0.6).then(|| rng.random_range(1..=cars * 2 / 3));
            track.length = rng.random_bool(0.6).then(|| rng.random_range(total / 4..=total));
        }
    }
}

fn split(case: &mut Case, rng: &mut ChaCha8Rng) {
    let all = shuffled(case, rng);
    let (first, second) = all.split_at(all.len() / 2);
    case.yard.outbound = [first, second].map(<[_]>::to_vec).to_vec();
    case.yard.outbound.retain(|destinations| !destinations.is_empty());
}

/// Agrees on many cases, of which some must take `hard` pulls.
fn agree_on(seed: u64, hard: usize, twists: &[fn(&mut Case, &mut ChaCha8Rng)]) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let fewest = (0..40).filter_map(|_| {
        let mut case = tiny(&mut rng);
        twists.iter().for_each(|twist| twist(&mut case, &mut rng));
        case.agrees(&tmp_brute::least_work(&case.cars, &case.yard, MOST_PULLS), &Options::new())
    });
    assert!(fewest.max() >= Some(hard), "the cases are too easy");
}

#[test]
fn free_orders() {
    agree_on(1, 1, &[]);
}

#[test]
fn partial_orders() {
    agree_on(2, 3, &[order_some]);
}

#[test]
fn full_orders() {
    agree_on(3, 3, &[order_all]);
}

#[test]
fn limits() {
    agree_on(4, 3, &[limit]);
    agree_on(5, 4, &[limit, order_some]);
    agree_on(6, 5, &[limit, order_all]);
}

#[test]
fn two_outbound_trains() {
    agree_on(7, 1, &[split]);
    agree_on(8, 2, &[split, order_all]);
    agree_on(9, 2, &[split, limit, order_some]);
}

#[test]
fn threads_and_memory_do_not_change_the_optimum() {
    let mut rng = ChaCha8Rng::seed_from_u64(10);
    for _ in 0..3 {
        let mut case = case(&mut rng, 24, 4);
        order_some(&mut case, &mut rng);
        case.yard.tracks[1..].iter_mut().for_each(|track| track.capacity = Some(7));
        let alone = case.shunt(None, Options::new().threads(1));
        assert_eq!(alone.status, ShuntStatus::Optimal);
        assert_eq!(case.shunt(None, Options::new().threads(3)), alone);
        let cramped = case.shunt(None, Options::new().memory_limit(1 << 16));
        assert!(cramped.lower_bound <= alone.lower_bound);
        assert!(cramped.schedule.unwrap().effort() >= alone.lower_bound);
    }
}
