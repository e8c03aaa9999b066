//! Shunting in yards beyond the search of all moves: occupied, tight, or short of memory.

mod shunt_support;

use std::time::Duration;

use itertools::Itertools;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shunt_support::Case;
use tmp_brute::Terms;
use tmp_core::{Effort, Error, Obstacle, Options, Rules, ScheduleError, ShuntStatus, Shunting};
use tmp_core::{Stop, StopReason, Train, Yard, shunt, solve};

fn random(seed: u64, cars: usize, destinations: usize, tracks: usize) -> Case {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    Case::new((0..cars).map(|_| rng.random_range(0..destinations)), tracks)
}

fn limit_all(case: &mut Case, cars: usize) {
    case.yard.tracks.iter_mut().for_each(|track| track.capacity = Some(cars));
}

/// Shares the destinations among `trains` trains, which may each take `tracks` tracks.
fn form(case: &mut Case, trains: usize, tracks: usize) {
    let all = 0..case.destinations();
    case.yard.outbound =
        (0..trains).map(|it| all.clone().skip(it).step_by(trains).collect()).collect();
    let mut terms = Terms::default();
    terms.tracks = Some(tracks);
    case.yard.terms = vec![terms; trains];
}

fn at_once() -> Options {
    Options::new().time_limit(Duration::ZERO)
}

/// Stops as soon as a schedule has at most `pulls` pulls, which does not depend on the clock.
fn until(pulls: usize) -> Options {
    let stop = Stop::new();
    Options::new().stop(stop.clone()).on_progress(move |now| {
        if now.effort.is_some_and(|effort| effort.pulls <= pulls) {
            stop.request();
        }
    })
}

fn effort(shunting: &Shunting) -> Effort {
    shunting.schedule.as_ref().unwrap().effort()
}

#[test]
fn an_occupied_yard_has_a_schedule_at_once() {
    let mut case = random(1, 900, 40, 30);
    form(&mut case, 8, 4);
    limit_all(&mut case, 50);
    case.yard.standing = (0..300).map(|car| 1 + car % 12).collect();
    case.yard.stay.together = case.yard.outbound.pop().unwrap();
    let first = case.shunt(None, at_once());
    assert_eq!((first.status, first.lower_bound.pulls), (ShuntStatus::Feasible, 12));
    assert!(first.lower_bound.cars_moved >= 300);
    assert!(effort(&first).pulls > 30 && effort(&case.shunt(None, until(30))).pulls <= 30);
}

#[test]
fn a_train_that_fills_two_tracks_to_the_metre_has_a_schedule_at_once() {
    let mut case = random(5, 60, 2, 4);
    form(&mut case, 1, 2);
    case.yard.lengths = (0..60).map(|car| [14, 16, 23, 26][car % 4]).collect();
    let total: u64 = case.yard.lengths.iter().sum();
    for first in total / 4..total / 4 + 8 {
        let lengths = [first, total - first, 60, 60];
        case.yard.tracks.iter_mut().zip(lengths).for_each(|(it, length)| it.length = Some(length));
        assert!(case.shunt(None, at_once()).schedule.is_some(), "{first}");
    }
}

#[test]
fn a_nearly_full_yard_gets_far_fewer_pulls_than_its_first_schedule() {
    let mut case = random(2, 36, 8, 2);
    form(&mut case, 2, 1);
    case.yard.orders = vec![(0..8).collect()];
    for (track, train) in case.yard.tracks.iter_mut().zip(&case.yard.outbound) {
        track.capacity = Some(case.cars.iter().filter(|to| train.contains(to)).count() + 2);
    }
    let first = effort(&case.shunt(None, at_once())).pulls;
    let [alone, shared] = [1, 3].map(|threads| case.shunt(None, until(first / 2).threads(threads)));
    assert!(effort(&alone).pulls <= first / 2);
    assert_eq!(alone, shared);
}

#[test]
fn with_no_pull_a_train_takes_the_tracks_of_the_problem_of_one_stage() {
    for (seed, capacity) in (0..4).cartesian_product([15, 200]) {
        let mut case = random(seed, 150, 14, 30);
        form(&mut case, 1, 30);
        limit_all(&mut case, capacity);
        let options = Options::new().rules(Rules::new().track_capacity(capacity));
        let fewest = solve(&Train::new(&case.cars).unwrap(), &options).unwrap().plan.tracks();
        let schedule = case.shunt(None, Options::new()).schedule.unwrap();
        assert_eq!((schedule.effort().pulls, schedule.departures()[0].tracks.len()), (0, fewest));

        form(&mut case, 1, fewest - 1);
        let refused = case.shunt(Some(0), Options::new());
        assert_eq!(refused.status, ShuntStatus::Infeasible);
    }
}

#[test]
fn the_bound_sees_a_short_siding() {
    let mut case = Case::new(0..30, 2);
    case.yard.orders = vec![(0..30).rev().collect()];
    case.yard.tracks[1].capacity = Some(2);
    // All cars but one visit the siding, two at a time, and only the first two come straight.
    assert_eq!(case.shunt(None, at_once()).lower_bound.pulls, 15 + 14);
}

#[test]
fn the_bound_sees_that_trains_must_share_the_tracks() {
    // Each train arrives in reverse: three blocks of 20 cars, of which a home takes one directly.
    let mut case = Case::new((0..120).map(|car| car / 20), 5);
    form(&mut case, 2, 3);
    case.yard.orders = vec![(0..6).rev().collect()];
    // One track is pulled, and so four of the six blocks can go straight to a home.
    assert_eq!(case.shunt(None, at_once()).lower_bound.cars_moved, 40);
    assert_eq!(effort(&case.shunt(None, Options::new())).cars_moved, 40);
}

#[test]
fn what_cannot_be_housed_has_a_cause() {
    let obstacle = |case: &Case| case.shunt(None, Options::new()).obstacle.unwrap();
    let mut case = Case::new([1, 1, 1, 1, 1, 2], 4);
    limit_all(&mut case, 2);
    form(&mut case, 1, 2);
    assert!(matches!(obstacle(&case), Obstacle::NeedsMoreTracks { needed: 3, allowed: 2, .. }));
    form(&mut case, 2, 3);
    case.yard.tracks[3].closed = true;
    assert!(matches!(obstacle(&case), Obstacle::TooFewOpen { needed: 4, open: 3, .. }));
    case.yard.stay.together = case.yard.outbound.remove(0);
    assert!(matches!(obstacle(&case), Obstacle::BlockFitsNowhere { .. }));

    let mut blocks = Case::new((0..30).map(|car| car % 3), 2);
    limit_all(&mut blocks, 19);
    (blocks.yard.stay.together, blocks.yard.stay.others) = (vec![0, 1, 2], true);
    assert_eq!(obstacle(&blocks), Obstacle::NoPlacement);
}

#[test]
fn a_run_is_no_worse_than_its_start_even_on_more_tracks() {
    let mut case = random(3, 60, 9, 3);
    case.yard.tracks[1..].iter_mut().for_each(|track| track.capacity = Some(12));
    let first = effort(&case.shunt(None, at_once()));
    let good = case.shunt(None, until(first.pulls - 2)).schedule.unwrap();
    case.yard.tracks.push(case.yard.tracks[1]);
    case.yard.tracks[3].capacity = Some(1);
    assert!(effort(&case.shunt(None, at_once())) > good.effort());
    assert_eq!(effort(&case.shunt(None, at_once().start(good.clone()))), good.effort());

    let (train, smaller) = (Train::new(&case.cars).unwrap(), Yard::new(1));
    let refusal = shunt(&train, &smaller, None, &Options::new().start(good));
    assert!(matches!(refusal, Err(Error::Start(ScheduleError::Impossible(_)))));
}

#[test]
fn a_run_that_memory_cuts_short_says_so() {
    let shunting = random(4, 2000, 40, 5).shunt(None, Options::new().memory_limit(1 << 14));
    assert_eq!(shunting.status, ShuntStatus::Feasible);
    assert_eq!(shunting.stopped, Some(StopReason::MemoryLimit));
}
