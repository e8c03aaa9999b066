//! Shunting at the edges: what cannot work, what is refused, and very large cases.

mod shunt_support;

use std::time::Duration;

use shunt_support::Case;
use tmp_core::{Destination, Error, Method, Obstacle, Options, Room, RuleError, Rules};
use tmp_core::{ShuntStatus, StopReason, Track, Train, Yard, YardError, shunt};

fn obstacle(case: &Case, pulls: Option<usize>) -> Obstacle {
    let shunting = case.shunt(pulls, Options::new());
    assert_eq!((shunting.status, shunting.schedule), (ShuntStatus::Infeasible, None));
    shunting.obstacle.unwrap()
}

fn with_capacities(labels: &[usize], capacities: &[usize]) -> Case {
    let mut case = Case::new(labels.iter().copied(), capacities.len());
    for (track, &cars) in case.yard.tracks.iter_mut().zip(capacities) {
        track.capacity = Some(cars);
    }
    case
}

/// Stopped before it starts, so that only what takes no search is left.
fn at_once() -> Options {
    Options::new().time_limit(Duration::ZERO)
}

#[test]
fn what_plainly_cannot_work_has_a_cause() {
    assert_eq!(obstacle(&Case::new([1, 2, 1], 1), None), Obstacle::OneTrack);
    let crowded = obstacle(&with_capacities(&[1, 1, 1], &[1, 1]), None);
    assert!(matches!(crowded, Obstacle::TooManyCars { cars: 3, capacity: 2, .. }));
    let long = obstacle(&with_capacities(&[1, 1, 1], &[2, 2]), None);
    assert!(matches!(long, Obstacle::NoTrackFits { outbound: 0, .. }));
    let hurried = obstacle(&Case::new([1, 2, 1], 2), Some(0));
    assert!(matches!(hurried, Obstacle::TooFewPulls { needed: 1, .. }));

    let mut rivals = with_capacities(&[1, 1, 2, 2], &[1, 3, 1]);
    rivals.yard.outbound = vec![vec![0], vec![1]];
    let Obstacle::TooFewFit { outbound, tracks, .. } = obstacle(&rivals, None) else { panic!() };
    assert_eq!((outbound, tracks), (vec![0, 1], vec![Track::from_index(1)]));
    rivals.yard.tracks = vec![tmp_brute::Room::default()];
    assert!(matches!(obstacle(&rivals, None), Obstacle::TooFewTracks { outbound: 2, .. }));

    let mut short = Case::new([1, 2, 1], 2);
    short.yard.lengths = vec![10; 3];
    (short.yard.tracks[0].length, short.yard.tracks[1].length) = (Some(20), Some(9));
    assert!(matches!(obstacle(&short, None), Obstacle::TooLong { length: 30, room: 29, .. }));
    short.yard.tracks[0].length = Some(30);
    assert_eq!(obstacle(&short, None), Obstacle::OneTrack);
}

#[test]
fn a_sorted_train_needs_one_track_and_no_pull() {
    let shunting = Case::new([1, 1, 2], 1).shunt(None, Options::new());
    assert_eq!(shunting.status, ShuntStatus::Optimal);
    assert_eq!(shunting.schedule.unwrap().effort().pulls, 0);
}

#[test]
fn a_yard_that_does_not_go_with_the_train_is_refused() {
    let train = Train::new("AB".chars()).unwrap();
    let [a, b, c] = [0, 1, 2].map(Destination::from_index);
    let refusal = |yard: Yard, pulls, options| shunt(&train, &yard, pulls, &options).unwrap_err();
    for (yard, error) in [
        (Yard::new(0), YardError::NoTracks),
        (Yard::new(usize::MAX), YardError::TooManyTracks),
        ((0..=1000).fold(Yard::new(2), |yard, _| yard.outbound([a])), YardError::TooManyOutbound),
        (
            Yard::with_rooms([Room::new().capacity(0)]),
            YardError::ZeroCapacity(Track::from_index(0)),
        ),
        (Yard::new(2).outbound([a, b]).outbound([]), YardError::EmptyOutbound(1)),
        (Yard::new(2).outbound([a, b, c]), YardError::UnknownDestination(c)),
        (Yard::new(2).outbound([a]), YardError::NotTaken(b)),
        (Yard::new(2).outbound([a, b]).outbound([b]), YardError::TakenTwice(b)),
    ] {
        assert_eq!(refusal(yard, None, Options::new()), error.into());
    }
    let measured = Yard::with_rooms([Room::new().length(5)]);
    assert_eq!(refusal(measured.clone(), None, Options::new()), RuleError::LengthCount.into());
    let endless = measured.car_lengths([u64::MAX, 1]);
    assert_eq!(refusal(endless, None, Options::new()), RuleError::LengthOverflow.into());

    let with = |options| refusal(Yard::new(2), None, options);
    let limited = Options::new().rules(Rules::new().track_capacity(1));
    assert_eq!(with(limited), YardError::LimitInRules.into());
    let circular = Options::new().rules(Rules::new().order([a, b]).order([b, a]));
    assert_eq!(with(circular), RuleError::Contradiction(vec![a, b]).into());
    assert_eq!(with(Options::new().method(Method::Paper)), Error::CannotShunt(Method::Paper));
    assert_eq!(refusal(Yard::new(2), Some(10_001), Options::new()), YardError::TooManyPulls.into());
}

#[test]
fn without_limits_there_is_a_schedule_at_once() {
    for (tracks, outbound) in [(2, 1), (2, 2), (40, 40), (1000, 1), (1000, 300)] {
        let mut case = Case::new((0..20_000).map(|car| car * car % 4999), tracks);
        let all = 0..case.destinations();
        let share = |first| all.clone().skip(first).step_by(outbound).collect();
        case.yard.outbound = (0..outbound).map(share).collect();
        let shunting = case.shunt(None, at_once());
        assert_eq!(shunting.status, ShuntStatus::Feasible);
        assert_eq!(shunting.stopped, Some(StopReason::TimeLimit));
    }
}

#[test]
fn a_siding_for_one_car_is_enough_to_sort() {
    let labels: Vec<_> = (0..60).map(|car| car * car % 13).collect();
    let shunting = with_capacities(&labels, &[1, 60]).shunt(None, at_once());
    assert_eq!(shunting.status, ShuntStatus::Feasible);
}

#[test]
fn a_stop_ends_a_first_schedule_that_is_very_long() {
    let labels: Vec<_> = (0..8000).map(|car| car * car % 53).collect();
    let shunting = with_capacities(&labels, &[8000, 2]).shunt(None, at_once());
    assert_eq!(
        (shunting.status, shunting.stopped),
        (ShuntStatus::Unknown, Some(StopReason::TimeLimit))
    );
}
