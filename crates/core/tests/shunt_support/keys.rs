//! Tiny random yards, and a random use of each key of a real yard.

use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;
use tmp_brute::Terms;

use super::Case;

/// A change to a case that has one outbound train.
pub(crate) type Key = fn(&mut Case, &mut ChaCha8Rng);

pub(crate) fn case(rng: &mut ChaCha8Rng) -> Case {
    let sizes = [(8, 3, 2), (7, 3, 3), (6, 5, 3), (6, 4, 3), (5, 5, 4)];
    let (cars, destinations, tracks) = sizes[rng.random_range(0..sizes.len())];
    let mut case = Case::new((0..cars).map(|_| rng.random_range(0..destinations)), tracks);
    let mut all = (0..case.destinations()).collect_vec();
    all.shuffle(rng);
    (case.yard.outbound, case.yard.terms) = (vec![all], vec![Terms::default()]);
    case
}

pub(crate) fn any_track(case: &Case, rng: &mut ChaCha8Rng) -> usize {
    rng.random_range(1..=case.yard.tracks.len())
}

pub(crate) fn standing(case: &mut Case, rng: &mut ChaCha8Rng) {
    let cars = rng.random_range(1..=case.cars.len());
    case.yard.standing = (0..cars).map(|_| any_track(case, rng)).collect();
}

pub(crate) fn closed(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.tracks.push(tmp_brute::Room::default());
    let track = any_track(case, rng);
    case.yard.tracks[track - 1].closed = true;
}

/// Takes some destinations away from the first train, which keeps at least one.
fn take_some(case: &mut Case, rng: &mut ChaCha8Rng) -> Vec<usize> {
    let kept = case.yard.outbound[0].len().saturating_sub(rng.random_range(1..=2)).max(1);
    case.yard.outbound[0].split_off(kept)
}

pub(crate) fn loose(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.stay.destinations = take_some(case, rng);
}

pub(crate) fn together(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.stay.together = take_some(case, rng);
}

pub(crate) fn second_train(case: &mut Case, rng: &mut ChaCha8Rng) {
    let destinations = take_some(case, rng);
    if !destinations.is_empty() {
        case.yard.outbound.push(destinations);
        case.yard.terms.push(Terms::default());
    }
}

pub(crate) fn max_cars(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.terms[0].max_cars = Some(rng.random_range(2..case.cars.len()));
    case.yard.terms[0].reserved = Vec::from_iter(rng.random_bool(0.3).then_some(case.cars.len()));
    case.yard.stay.others = true;
    if rng.random() {
        case.yard.outbound.push(case.yard.outbound[0].clone());
        case.yard.terms.push(Terms::default());
    }
}

pub(crate) fn several_tracks(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.terms.iter_mut().for_each(|terms| terms.tracks = Some(rng.random_range(1..=3)));
}

pub(crate) fn on(case: &mut Case, rng: &mut ChaCha8Rng) {
    case.yard.terms[0].on = Some(vec![any_track(case, rng), any_track(case, rng)]);
}

/// This and `ends` follow the train's list of destinations, and so agree.
pub(crate) fn order(case: &mut Case, rng: &mut ChaCha8Rng) {
    for (list, terms) in case.yard.outbound.iter().zip(&mut case.yard.terms) {
        terms.orders = vec![list.iter().copied().filter(|_| rng.random_bool(0.85)).collect()];
    }
}

pub(crate) fn ends(case: &mut Case, rng: &mut ChaCha8Rng) {
    let (list, terms) = (&case.yard.outbound[0], &mut case.yard.terms[0]);
    let (first, rest) = list.split_at(rng.random_range(0..=list.len().min(2)));
    terms.first = first.to_vec();
    terms.last = rest[rest.len().saturating_sub(rng.random_range(0..=2))..].to_vec();
}

/// Limits that the standing cars keep to.
pub(crate) fn limits(case: &mut Case, rng: &mut ChaCha8Rng) {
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
pub(crate) const KEYS: [Key; 11] = [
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
