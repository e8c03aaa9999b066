//! Shunting with standing cars and the other keys of a real yard, against the search of all moves.

mod shunt_support;

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shunt_support::Case;
use tmp_brute::Terms;
use tmp_core::{Options, ShuntStatus};

/// Each number of pulls up to this one is checked by itself.
const MOST_PULLS: usize = 4;

/// A change to a case that has one outbound train.
type Key = fn(&mut Case, &mut ChaCha8Rng);

fn case(rng: &mut ChaCha8Rng) -> Case {
    let sizes = [(8, 3, 2), (7, 3, 3), (6, 5, 3), (6, 4, 3), (5, 5, 4)];
    let (cars, destinations, tracks) = sizes[rng.random_range(0..sizes.len())];
    let mut case = Case::new((0..cars).map(|_| rng.random_range(0..destinations)), tracks);
    let mut all = (0..case.destinations()).collect_vec();
    all.shuffle(rng);
    (case.yard.outbound, case.yard.terms) = (vec![all], vec![Terms::default()]);
    case
}

fn any_track(case: &Case, rng: &mut ChaCha8Rng) -> usize {
    rng.random_range(1..=case.yard.tracks.len())
}

fn standing(case: &mut Case, rng: &mut ChaCha8Rng) {
    let cars = rng.random_range(1..=case.cars.len());
    case.yard.standing = (0..cars).map(|_| any_track(case, rng)).collect();
}

fn closed(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.tracks.push(tmp_brute::Room::default());
    let track = any_track(case, rng);
    case.yard.tracks[track - 1].closed = true;
}

/// Takes some destinations away from the first train, which keeps at least one.
fn take_some(case: &mut Case, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let kept = case.yard.outbound[0].len().saturating_sub(rng.random_range(1..=2)).max(1);
    case.yard.outbound[0].split_off(kept)
}

fn loose(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.stay.destinations = take_some(case, rng);
}

fn together(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.stay.together = take_some(case, rng);
}

fn second_train(case: &mut Case, rng: &mut ChaCha8Rng) {
    let destinations = take_some(case, rng);
    if !destinations.is_empty() {
        case.yard.outbound.push(destinations);
        case.yard.terms.push(Terms::default());
    }
}

fn max_cars(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.terms[0].max_cars = Some(rng.random_range(2..case.cars.len()));
    case.yard.terms[0].reserved = Vec::from_iter(rng.random_bool(0.3).then_some(case.cars.len()));
    case.yard.stay.others = true;
    if rng.random() {
        case.yard.outbound.push(case.yard.outbound[0].clone());
        case.yard.terms.push(Terms::default());
    }
}

fn several_tracks(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.terms.iter_mut().for_each(|terms| terms.tracks = Some(rng.random_range(1..=3)));
}

fn on(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.terms[0].on = Some(vec![any_track(case, rng), any_track(case, rng)]);
}

/// This and `ends` follow the train's list of destinations, and so agree.
fn order(case: &mut Case, rng: &mut ChaCha8Rng) {
    for (list, terms) in case.yard.outbound.iter().zip(&mut case.yard.terms) {
        terms.orders = vec![list.iter().copied().filter(|_| rng.random_bool(0.85)).collect()];
    }
}

fn ends(case: &mut Case, rng: &mut ChaCha8Rng) {
    let (list, terms) = (&case.yard.outbound[0], &mut case.yard.terms[0]);
    let (first, rest) = list.split_at(rng.random_range(0..=list.len().min(2)));
    terms.first = first.to_vec();
    terms.last = rest[rest.len().saturating_sub(rng.random_range(0..=2))..].to_vec();
}

/// Limits that the standing cars keep to.
fn limits(case: &mut Case, rng: &mut ChaCha8Rng) {
    let (cars, yard) = (case.cars.len(), &mut case.yard);
    yard.lengths = (0..cars).map(|_| rng.random_range(2..=4)).collect();
    let total: u64 = yard.lengths.iter().sum();
    for (number, track) in (1..).zip(&mut yard.tracks) {
        let standing = yard.standing.iter().positions(|&on| on == number).collect_vec();
        let length = standing.iter().map(|&car| yard.lengths[car]).sum::<u64>();
        track.capacity =
            rng.random_bool(0.5).then(|| rng.random_range(1..=cars).max(standing.len()));
        track.length = rng.random_bool(0.5).then(|| rng.random_range(4..=total).max(length));
    }
}

/// In an order in which each can follow the others.
const KEYS: [Key; 11] = [
    closed,
    standing,
    loose,
    together,
    second_train,
    max_cars,
    several_tracks,
    on,
    order,
    ends,
    limits,
];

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
