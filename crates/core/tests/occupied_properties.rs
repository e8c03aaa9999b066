//! Shunting with standing cars and the other keys of a real yard, against the search of all moves.

mod shunt_support;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shunt_support::Case;
use shunt_support::keys::*;
use tmp_core::{Options, ShuntStatus};

/// Each number of pulls up to this one is checked by itself.
const MOST_PULLS: usize = 4;

/// Returns the fewest pulls; `None` if there is no schedule.
fn agree(case: &Case) -> Option<usize> {
    let mut least = tmp_brute::least_work_unlimited(&case.cars, &case.yard);
    let fewest = least.iter().position(Option::is_some);
    let unlimited = case.shunt(None, Options::new().threads(1));
    let effort = unlimited.schedule.map(|it| (it.effort().pulls, Some(it.effort().cars_moved)));
    let status = fewest.map_or(ShuntStatus::Infeasible, |_| ShuntStatus::Optimal);
    assert_eq!((unlimited.status, effort), (status, fewest.map(|it| (it, least[it]))), "{case:?}");

    least.resize(MOST_PULLS + 1, least[least.len() - 1]);
    case.agrees(&least, &Options::new());
    // Without memory for any table, the search over sequences must find and prove all by itself.
    if !case.yard.standing.is_empty() {
        case.agrees(&least, &Options::new().memory_limit(1));
    }
    fewest
}

/// Agrees on `cases` cases with `keys`, of which some must take `hard` pulls.
fn agree_on(
    seed: u64,
    cases: usize,
    hard: usize,
    keys: impl Fn(&mut ChaCha8Rng) -> Vec<Key>,
) -> Vec<Option<usize>> {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let outcome = |_| {
        let mut case = case(rng);
        keys(rng).iter().for_each(|key| key(&mut case, rng));
        agree(&case)
    };
    let outcomes = (0..cases).map(outcome).collect_vec();
    assert!(outcomes.iter().max() >= Some(&Some(hard)), "the cases are too easy");
    outcomes
}

#[test]
fn each_key_alone() {
    for (seed, key) in (0..).zip(KEYS) {
        agree_on(seed, 8, 1, |_| vec![key]);
    }
}

#[test]
fn each_key_with_standing_cars_and_an_order() {
    for (seed, &key) in (20..).zip(&KEYS[2..]) {
        agree_on(seed, 8, 2, |_| vec![standing, key, order]);
    }
}

#[test]
fn the_fewest_tracks_without_a_pull() {
    let outcomes = agree_on(40, 40, 1, |rng| {
        let all_tracks: Key = |case, _| case.yard.terms[0].tracks = Some(4);
        let few_standing: Key = |case, rng| case.yard.standing = vec![any_track(case, rng)];
        [few_standing, order, limits]
            .into_iter()
            .filter(|_| rng.random())
            .chain([all_tracks])
            .collect()
    });
    assert!(outcomes.iter().filter(|&&pulls| pulls == Some(0)).count() >= 15);
}

#[test]
fn mixes_of_keys() {
    let outcomes =
        agree_on(50, 150, 4, |rng| KEYS.into_iter().filter(|_| rng.random_bool(0.45)).collect());
    assert!(outcomes.contains(&None), "no case is without a schedule");
}

#[test]
fn tight_yards_are_solved_or_refuted() {
    let short_sidings: Key = |case, rng| {
        case.yard.lengths = case.cars.iter().map(|_| rng.random_range(2..=4)).collect();
        case.yard.tracks[1..].iter_mut().for_each(|it| it.length = Some(rng.random_range(3..=6)));
    };
    let outcomes = agree_on(60, 30, 6, |_| vec![order, short_sidings]);
    assert!(outcomes.contains(&None), "no case is without a schedule");
}
