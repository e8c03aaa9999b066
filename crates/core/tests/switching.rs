//! Flat switching, against the search of all moves.

mod shunt_support;

use std::sync::{Arc, Mutex};

use itertools::Itertools;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use shunt_support::{Case, ids, keys, room};
use tmp_brute::Terms;
use tmp_core::Objective::{Moves, Time};
use tmp_core::ShuntStatus::{Feasible, Infeasible, Optimal};
use tmp_core::{Error, Move, Objective, Obstacle, Options, Rules, Stop, StopReason};
use tmp_core::{SwitchPlanError, Switching, Times, Track, Train, Yard, YardError, switch};

fn try_switch(case: &Case, objective: Objective, options: Options) -> Result<Switching, Error> {
    let tmp_brute::Times { each_move, each_car, ladder, .. } = case.yard.times;
    let times = Times::new().each_move(each_move).each_car(each_car).ladder(ladder);
    let yard = case.solver_yard().lead(room(&case.yard.lead)).times(times);
    let rules = case.yard.orders.iter().fold(Rules::new(), |all, list| all.order(ids(list)));
    switch(&Train::new(&case.cars).unwrap(), &yard, objective, &options.rules(rules))
}

/// Solves `case`, and replays the plan if there is one.
fn solve(case: &Case, objective: Objective, options: Options) -> Switching {
    let switching = try_switch(case, objective, options).unwrap();
    let Some(plan) = &switching.plan else { return switching };
    let moves = plan.moves().iter().map(|&step| match step {
        Move::Pull { track, cars } => tmp_brute::Move::Pull { track: track.number(), cars },
        Move::Push { track, cars } => tmp_brute::Move::Push { track: track.number(), cars },
    });
    let numbers = |tracks: &[Track]| tracks.iter().map(|on| on.number()).collect_vec();
    let couplings = plan.departures().iter().map(|it| (it.outbound, numbers(&it.tracks))).collect();
    let seen = tmp_brute::replay_moves(&case.cars, &case.yard, &moves.collect_vec(), &couplings);
    let (seen, said) = (seen.unwrap(), plan.work());
    assert_eq!((seen.moves, seen.cars_moved), (said.moves, said.cars_moved));
    assert_eq!(Some(seen.time), said.milliseconds.map(u128::from));
    switching
}

/// Checks both objectives, and each bound. Returns the fewest moves; `None` if there is no plan.
fn agree(case: &Case) -> Option<usize> {
    let [by_moves, by_time] = [Moves, Time].map(|it| solve(case, it, Options::new().threads(1)));
    let Some((moves, cars)) = tmp_brute::fewest_moves(&case.cars, &case.yard) else {
        assert_eq!([by_moves.status, by_time.status], [Infeasible; 2], "{case:?}");
        return None;
    };
    let time = tmp_brute::least_time(&case.cars, &case.yard).map(|time| time as u64);
    assert_eq!([by_moves.status, by_time.status], [Optimal; 2], "{case:?}");
    let [fewest, fastest] = [&by_moves, &by_time].map(|it| it.plan.as_ref().unwrap().work());
    assert_eq!(
        (fewest.moves, fewest.cars_moved, fastest.milliseconds),
        (moves, cars, time),
        "{case:?}"
    );
    assert_eq!((by_moves.lower_bound.moves, by_time.lower_bound.milliseconds), (moves, time));
    assert!(by_time.lower_bound.moves <= moves, "{case:?}");
    assert!(by_moves.lower_bound.milliseconds <= time, "{case:?}");
    assert!(by_moves.lower_bound.cars_moved <= cars.min(fastest.cars_moved), "{case:?}");
    Some(moves)
}

/// A tiny yard in which each key has the chance `share`.
fn tiny(share: f64, rng: &mut ChaCha8Rng) -> Case {
    let mut case = keys::case(rng);
    for (index, key) in keys::KEYS.iter().enumerate() {
        // The keys from the third on need to know where the cars stand.
        if index == 2 {
            case.yard.standing = case.cars.iter().map(|_| keys::any_track(&case, rng)).collect();
        }
        if rng.random_bool(share) {
            key(&mut case, rng);
        }
    }
    let (cars, yard) = (case.cars.len(), &mut case.yard);
    yard.lead.capacity = rng.random_bool(0.5).then(|| rng.random_range(1..=cars));
    yard.lead.length = (!yard.lengths.is_empty() && rng.random()).then(|| rng.random_range(3..12));
    let mut time = |most| if rng.random_bool(0.8) { rng.random_range(1..=most) } else { 0 };
    (yard.times.each_move, yard.times.each_car, yard.times.ladder) = (time(60), time(9), time(9));
    yard.times.tracks = yard.tracks.iter().map(|_| time(90)).collect();
    case
}

#[test]
fn tiny_yards_agree_with_the_search_of_all_moves() {
    let rng = &mut ChaCha8Rng::seed_from_u64(1);
    let shares = [0.1, 0.3, 0.5].into_iter().cycle().take(150);
    let outcomes = shares.map(|share| agree(&tiny(share, rng))).collect_vec();
    assert!(outcomes.iter().filter(|it| it.is_none()).count() > 5, "too few have no plan");
    assert!(outcomes.iter().filter(|&&it| it >= Some(8)).count() > 5, "the cases are too easy");
}

/// Tracks of 5, 3 and 3 cars with eight cars on the first two, of which five are to be put in
/// order on the first.
fn inglenook(lead: usize, rng: &mut ChaCha8Rng) -> Case {
    let (mut case, mut cars) = (Case::new(0..8, 3), (0..8).collect_vec());
    cars.shuffle(rng);
    let yard = &mut case.yard;
    for (track, capacity) in yard.tracks.iter_mut().zip([5, 3, 3]) {
        track.capacity = Some(capacity);
    }
    (yard.standing, yard.lead.capacity) = (vec![1, 1, 1, 1, 1, 2, 2, 2], Some(lead));
    (yard.outbound, yard.orders) = (vec![cars[..5].to_vec()], vec![cars[..5].to_vec()]);
    yard.stay.others = true;
    case
}

#[test]
fn inglenook_puzzles_are_solved_or_proved_impossible() {
    let rng = &mut ChaCha8Rng::seed_from_u64(2);
    for (lead, puzzles) in [(3, 4), (2, 2)] {
        let outcomes = (0..puzzles).map(|_| {
            let case = inglenook(lead, rng);
            let Switching { status, plan, .. } = solve(&case, Moves, Options::new().threads(1));
            let fewest = tmp_brute::fewest_moves(&case.cars, &case.yard).map(|it| it.0);
            assert_eq!(status, fewest.map_or(Infeasible, |_| Optimal), "{case:?}");
            assert_eq!(plan.map(|plan| plan.work().moves), fewest, "{case:?}");
            fewest
        });
        let outcomes = outcomes.collect_vec();
        assert!(outcomes.iter().any(|it| it.is_none_or(|it| it > 10)), "the puzzles are too easy");
        assert_eq!(outcomes.contains(&None), lead == 2);
    }
}

/// Three ordered trains and some cars that stay, dealt out over all tracks.
fn large(cars: usize, tracks: usize, capacity: usize, lead: usize, seed: u64) -> Case {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let mut case = Case::new((0..10).chain((10..cars).map(|_| rng.random_range(0..10))), tracks);
    let yard = &mut case.yard;
    yard.tracks.iter_mut().for_each(|track| track.capacity = Some(capacity));
    yard.standing = (0..cars).map(|car| 1 + car % tracks).collect();
    yard.outbound = vec![vec![2, 0, 1], vec![5, 4, 3], vec![6, 8, 7]];
    (yard.orders, yard.terms) = (yard.outbound.clone(), vec![Terms::default(); 3]);
    yard.terms.iter_mut().for_each(|terms| terms.tracks = Some(tracks));
    (yard.stay.others, yard.lead.capacity) = (true, Some(lead));
    (yard.times.each_move, yard.times.each_car, yard.times.ladder) = (60_000, 1_150, 1_080);
    case
}

/// Stops after a fixed amount of work, and not of time.
fn for_reports(reports: usize) -> Options {
    let (stop, costs) = (Stop::new(), Arc::new(Mutex::new(Vec::new())));
    Options::new().stop(stop.clone()).on_progress(move |now| {
        let mut costs = costs.lock().unwrap();
        assert!(now.bound <= now.cost && costs.last().is_none_or(|last| now.cost <= *last));
        costs.push(now.cost);
        if costs.len() > reports {
            stop.request();
        }
    })
}

#[test]
fn there_is_a_plan_at_once_where_the_longest_track_can_be_cleared() {
    for (seed, (tracks, capacity, lead)) in (0..).zip([(9, 12, 2), (12, 20, 7), (40, 26, 30)]) {
        let case = large((tracks - 3) * capacity, tracks, capacity, lead, seed);
        let switching = solve(&case, Time, for_reports(0));
        assert_eq!(
            (switching.status, switching.stopped),
            (Feasible, Some(StopReason::Interrupted))
        );
    }
}

#[test]
fn the_search_improves_alike_on_any_number_of_threads_and_keeps_a_start() {
    let case = large(90, 8, 40, 25, 0);
    let work = |switching: &Switching| switching.plan.as_ref().unwrap().work();
    for objective in [Moves, Time] {
        let first = solve(&case, objective, for_reports(0));
        let [one, two] = [1, 2].map(|it| solve(&case, objective, for_reports(15).threads(it)));
        assert_eq!(one, two);
        assert!(3 * work(&one).moves < 2 * work(&first).moves);
        let moves = one.plan.as_ref().unwrap().moves().iter().copied();
        assert_eq!(solve(&case, objective, for_reports(0).start_moves(moves)).plan, one.plan);
    }
    let push = Move::Push { track: Track::from_index(0), cars: 1 };
    let error = try_switch(&case, Moves, Options::new().start_moves([push]));
    assert_eq!(error, Err(Error::StartMoves(SwitchPlanError::Impossible(0))));
}

#[test]
fn a_run_ends_at_the_memory_limit_with_its_plan() {
    let switching = solve(&large(90, 8, 40, 25, 0), Time, Options::new().memory_limit(1 << 18));
    assert_eq!((switching.status, switching.stopped), (Feasible, Some(StopReason::MemoryLimit)));
}

#[test]
fn what_plainly_cannot_work_has_its_cause() {
    let obstacle = |tracks, change: fn(&mut tmp_brute::Yard)| {
        let mut case = Case::new([0, 1, 0, 1], tracks);
        case.yard.standing = vec![1; 4];
        change(&mut case.yard);
        solve(&case, Moves, for_reports(0)).obstacle.unwrap()
    };
    assert_eq!(obstacle(1, |_| ()), Obstacle::OneTrack);
    let long = obstacle(2, |yard| (yard.lengths, yard.lead.length) = (vec![1, 9, 1, 1], Some(5)));
    assert!(matches!(long, Obstacle::LeadTooShort { car, .. } if car.number() == 2));
    let cramped =
        obstacle(2, |yard| (yard.tracks[1].capacity, yard.lead.capacity) = (Some(1), Some(1)));
    assert_eq!(cramped, Obstacle::NoRoomToWork);
    let homeless = obstacle(2, |yard| {
        (yard.outbound, yard.tracks[1].capacity) = (vec![vec![0], vec![1]], Some(1))
    });
    assert!(matches!(homeless, Obstacle::TooFewFit { .. }));
}

#[test]
fn a_yard_past_the_limits_is_refused() {
    let error = |cars: usize, yard: Yard, objective| {
        switch(&Train::new(vec![0; cars]).unwrap(), &yard, objective, &Options::new()).unwrap_err()
    };
    let yard = |tracks| Yard::new(tracks).standing([Track::from_index(0)]);
    let slow = Times::new().ladder(Times::MAX_MILLISECONDS + 1);
    assert_eq!(
        error(1, yard(Yard::MAX_FLAT_TRACKS + 1), Moves),
        YardError::TooManyFlatTracks.into()
    );
    assert_eq!(error(Yard::MAX_FLAT_CARS + 1, yard(2), Moves), YardError::TooManyFlatCars.into());
    assert_eq!(error(1, yard(2), Time), YardError::NoTimes.into());
    assert_eq!(error(1, yard(2).times(slow), Time), YardError::TimeTooLong.into());
    assert!(matches!(error(2, yard(2), Moves), Error::Yard(YardError::NotStanding(_))));
}
