//! One test for each way in which a schedule can be wrong, and the search of all moves.

use tmp_brute::ScheduleFault::*;
use tmp_brute::{Certificate, ProofFault, Room, ScheduleFault, Yard};
use tmp_brute::{least_work, proved_pulls, replay_schedule};

fn yard(tracks: usize) -> Yard {
    let mut yard = Yard::default();
    yard.tracks = vec![Room::default(); tracks];
    yard
}

fn fault(train: &[usize], yard: &Yard, steps: &[(Option<usize>, &[usize])]) -> ScheduleFault {
    replay_schedule(train, yard, steps.iter().copied()).unwrap_err()
}

#[test]
fn a_pull_may_send_cars_back_to_its_own_track() {
    let mut yard = yard(2);
    yard.tracks[1].capacity = Some(2);
    let steps = [(None, vec![2, 2, 1]), (Some(2), vec![2, 1]), (Some(2), vec![1])];
    let shunted = replay_schedule(&[3, 2, 1], &yard, steps).unwrap();
    assert_eq!((shunted.pulls, shunted.cars_moved), (2, 3));
    assert_eq!(
        (shunted.departures[0].track, &shunted.departures[0].order[..]),
        (1, &[1, 2, 3][..])
    );
}

#[test]
fn steps_must_be_a_hump_and_then_pulls_of_real_tracks() {
    let yard = yard(2);
    assert_eq!(fault(&[1], &yard, &[]), NoFirstHump);
    assert_eq!(fault(&[1], &yard, &[(Some(1), &[])]), NoFirstHump);
    assert_eq!(fault(&[1], &yard, &[(None, &[1]), (None, &[1])]), NoPull { step: 1 });
    assert_eq!(fault(&[1], &yard, &[(None, &[0])]), NoSuchTrack { step: 0, track: 0 });
    let third = fault(&[1], &yard, &[(None, &[1]), (Some(3), &[])]);
    assert_eq!(third, NoSuchTrack { step: 1, track: 3 });
}

#[test]
fn every_car_that_rolls_needs_a_track() {
    let lost = fault(&[1, 1], &yard(2), &[(None, &[2, 2]), (Some(2), &[1])]);
    assert_eq!(lost, WrongSize { step: 1, pull: Some(2), planned: 1, cars: vec![1, 2] });
}

#[test]
fn no_track_is_overfull_even_for_one_step() {
    let steps: [(_, &[_]); 3] = [(None, &[1, 2]), (Some(1), &[2]), (Some(2), &[1, 1])];
    let (mut by_cars, mut by_length) = (yard(2), yard(2));
    by_cars.tracks[1].capacity = Some(1);
    let crowded = TooManyCars { step: 1, track: 2, cars: vec![2, 1], capacity: 1 };
    assert_eq!(fault(&[1, 1], &by_cars, &steps), crowded);

    by_length.tracks[1].length = Some(u64::MAX);
    assert_eq!(fault(&[1, 1], &by_length, &steps), WrongLengths { lengths: 0, cars: 2 });
    by_length.lengths = vec![u64::MAX, 1];
    let long = TooLong { step: 1, track: 2, cars: vec![2, 1], length: 1 << 64, limit: u64::MAX };
    assert_eq!(fault(&[1, 1], &by_length, &steps), long);
}

#[test]
fn each_outbound_train_ends_alone_and_whole_on_a_track() {
    let mut yard = yard(3);
    yard.outbound = vec![vec![1], vec![2]];
    assert_eq!(fault(&[1, 2], &yard, &[(None, &[3, 3])]), Mixed { track: 3, cars: [1, 2] });
    let scattered = Scattered { cars: [2, 1], tracks: [1, 3] };
    assert_eq!(fault(&[1, 1], &yard, &[(None, &[3, 1])]), scattered);
    assert_eq!(fault(&[1, 3], &yard, &[(None, &[1, 2])]), NotOneOutbound { car: 2 });
    yard.outbound[1].push(1);
    assert_eq!(fault(&[1, 2], &yard, &[(None, &[1, 2])]), NotOneOutbound { car: 1 });
}

#[test]
fn each_outbound_train_ends_sorted() {
    let mut yard = yard(2);
    yard.outbound = vec![vec![9], vec![1, 2]];
    let split = Split { track: 2, destination: 1, before: 2, between: vec![3], after: 4 };
    assert_eq!(fault(&[9, 1, 2, 1], &yard, &[(None, &[1, 2, 2, 2])]), split);
    yard.orders = vec![vec![2, 9, 1]];
    let late = OutOfOrder { track: 2, first: 2, second: 1 };
    assert_eq!(fault(&[9, 1, 2], &yard, &[(None, &[1, 2, 2])]), late);
}

#[test]
fn more_pulls_can_move_fewer_cars() {
    let mut yard = yard(4);
    yard.orders = vec![vec![1, 2, 3, 4]];
    assert_eq!(least_work(&[4, 3, 2, 1], &yard, 3), [None, None, Some(4), Some(3)]);
    yard.tracks.truncate(1);
    assert_eq!(least_work(&[2, 1], &yard, 2), [None; 3]);
}

#[test]
fn a_bound_on_tracks_bounds_the_pulls_of_its_outbound_train() {
    // Seven destinations twice over need four tracks: all their spans hold position 7 or 0.
    let train: Vec<_> = (1..=7).chain(1..=7).chain([8]).collect();
    let certificate = Certificate::Weights(vec![(0, 1), (7, 1)]);
    let pulls = |tracks, outbound| {
        let mut yard = yard(tracks);
        yard.outbound = vec![vec![8], (1..=7).collect(), vec![9]];
        proved_pulls(&train, &yard, outbound, &certificate)
    };
    assert_eq!([1, 2, 3].map(|tracks| pulls(tracks, 1)), [Ok(usize::MAX), Ok(3), Ok(2)]);
    assert_eq!(pulls(3, 0), Err(ProofFault::NoSuchPosition(7)));
    assert_eq!(pulls(3, 2), Err(ProofFault::NoSuchOutbound(3)));
}
