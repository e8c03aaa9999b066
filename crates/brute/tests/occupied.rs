//! Yards with standing cars, trains on several tracks, and cars that stay.

use itertools::Itertools;
use tmp_brute::ScheduleFault::*;
use tmp_brute::{Certificate, Chain, Couplings, Goal, Role, Room, ScheduleFault, Terms, Yard};
use tmp_brute::{fewest_tracks, least_work, least_work_unlimited, proved_pulls};
use tmp_brute::{replay_schedule, schedule_faults};

/// With one outbound train of `destinations`.
fn yard(tracks: usize, destinations: &[usize], ask: impl FnOnce(&mut Terms)) -> Yard {
    let mut yard = Yard::default();
    yard.tracks = vec![Room::default(); tracks];
    (yard.outbound, yard.terms) = (vec![destinations.to_vec()], vec![Terms::default()]);
    ask(&mut yard.terms[0]);
    yard
}

/// Of a schedule that is only a first hump.
fn faults(train: &[usize], yard: &Yard, to: &[usize]) -> Vec<ScheduleFault> {
    schedule_faults(train, yard, [(None, to)], &Couplings::new())
}

#[test]
fn standing_cars_are_at_the_head_of_their_tracks() {
    let mut yard = yard(2, &[], |terms| terms.orders = vec![vec![1, 2]]);
    yard.standing = vec![1];
    assert_eq!(faults(&[2, 1], &yard, &[1]), [OutOfOrder { track: 1, first: 1, second: 2 }]);
    assert_eq!(least_work_unlimited(&[2, 1], &yard), [None, Some(1)]);
    yard.tracks[0].capacity = Some(1);
    yard.standing = vec![1, 1];
    assert_eq!(faults(&[1, 2], &yard, &[]), [CannotStand { car: 2, track: 1 }]);
    yard.standing = vec![3];
    assert_eq!(faults(&[1], &yard, &[]), [CannotStand { car: 1, track: 3 }]);
}

#[test]
fn cars_are_dealt_oldest_first_after_the_reserved_ones() {
    let mut yard = yard(2, &[1], |terms| (terms.max_cars, terms.reserved) = (Some(2), vec![1, 4]));
    yard.outbound.push(vec![1]);
    (yard.standing, yard.tracks[1].closed) = (vec![2], true);
    (yard.stay.together, yard.stay.destinations) = (vec![2], vec![3]);
    let [early, late] = [0, 1].map(Role::Outbound);
    let train = [9, 1, 1, 1, 2, 3];
    let roles = [Role::Closed, early, late, early, Role::Block, Role::Loose];
    assert_eq!(Goal::new(&train, &yard).unwrap().roles(), roles);
    assert_eq!(Goal::new(&[9, 1, 1, 1, 9], &yard).unwrap_err(), NotOneOutbound { car: 5 });
    yard.terms[0].reserved = vec![2, 3, 4];
    assert_eq!(Goal::new(&train, &yard).unwrap_err(), CannotReserve { car: 4 });
    yard.outbound.clear();
    let roles = [Role::Closed, early, early, early, Role::Block, Role::Loose];
    assert_eq!(Goal::new(&train, &yard).unwrap().roles(), roles);
}

#[test]
fn every_fault_is_listed() {
    let mut yard = yard(5, &[1], |terms| (terms.last, terms.on) = (vec![2], Some(vec![2])));
    (yard.stay.together, yard.stay.others) = (vec![7, 8], true);
    (yard.tracks[0].capacity, yard.tracks[4].closed) = (Some(1), true);
    let all = [
        TooManyCars { step: 0, track: 1, cars: vec![1, 2], capacity: 1 },
        Closed { step: 0, track: 5 },
        Split { track: 3, destination: 7, before: 3, between: vec![4], after: 5 },
        Mixed { track: 4, cars: [6, 7] },
        BlockScattered { destination: 8, tracks: vec![3, 4] },
        WrongTrack { outbound: 0, track: 1 },
        OutOfOrder { track: 1, first: 1, second: 2 },
    ];
    assert_eq!(faults(&[2, 1, 7, 8, 7, 8, 9, 9], &yard, &[1, 1, 3, 3, 3, 4, 4, 5]), all);
    let goal = Goal::new(&[1, 1], &yard).unwrap();
    assert_eq!(goal.check(&[vec![], vec![1, 1]], &Couplings::new()), Err(vec![CarsLost]));
}

#[test]
fn a_stated_coupling_is_checked() {
    let yard = yard(3, &[1, 2], |terms| (terms.first, terms.tracks) = (vec![3], Some(2)));
    let (train, steps) = ([3, 1, 1, 2], [(None, [2, 2, 1, 1])]);
    assert_eq!(replay_schedule(&train, &yard, steps).unwrap().departures[0].tracks, [2, 1]);
    let stated = |tracks| schedule_faults(&train, &yard, steps, &Couplings::from([(0, tracks)]));
    assert_eq!(stated(vec![2, 1]), []);
    assert!(matches!(stated(vec![1, 2])[..], [Split { .. }, OutOfOrder { first: 3, .. }]));
    let short = WrongCoupling { outbound: 0, stated: vec![2], tracks: vec![1, 2] };
    assert_eq!(stated(vec![2]), [short]);
    let three = TooManyTracks { outbound: 0, tracks: vec![1, 2, 3], allowed: 2 };
    assert_eq!(faults(&train, &yard, &[1, 2, 2, 3]), [three]);
}

#[test]
fn a_coupling_is_found_wherever_one_exists() {
    let yard = yard(4, &[1], |terms| (terms.orders, terms.tracks) = (vec![vec![3, 2]], Some(4)));
    let mut verdicts = [0, 0];
    for train in std::iter::repeat_n(1..=3, 6).multi_cartesian_product() {
        let goal = Goal::new(&train, &yard).unwrap();
        let tracks = [vec![1], vec![2, 3], vec![4], vec![5, 6]];
        let passes = |order| goal.check(&tracks, &Couplings::from([(0, order)])).is_ok();
        let exists = (1..=4).permutations(4).any(passes);
        assert_eq!(goal.check(&tracks, &Couplings::new()).is_ok(), exists, "{train:?}");
        verdicts[usize::from(exists)] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 100), "{verdicts:?}");
}

#[test]
fn the_search_knows_when_no_number_of_pulls_helps() {
    let mut yard = yard(3, &[], |terms| terms.orders = vec![vec![1, 2, 3]]);
    (yard.tracks[1].capacity, yard.tracks[2].closed) = (Some(1), true);
    yard.standing = vec![1, 1, 1];
    assert!(least_work_unlimited(&[3, 2, 1], &yard).last().unwrap().is_some());
    yard.terms[0].on = Some(vec![2]);
    assert_eq!(least_work_unlimited(&[3, 2, 1], &yard), [None]);
}

#[test]
fn the_search_reaches_eight_cars() {
    let train = [8, 7, 6, 5, 4, 3, 2, 1];
    let mut yard = yard(3, &[], |terms| terms.orders = vec![(1..=8).collect()]);
    assert_eq!(least_work(&train, &yard, 1), [None, None]);
    assert_eq!(least_work(&[5, 1, 6, 2, 7, 3, 8, 4], &yard, 2), [None, Some(4), Some(4)]);
    yard.terms[0].tracks = Some(3);
    assert_eq!(fewest_tracks(&train, &yard), None);
    assert_eq!(fewest_tracks(&[5, 6, 7, 8, 1, 2, 3, 4], &yard), Some(2));
}

#[test]
fn more_tracks_for_a_train_weaken_its_certificate() {
    let mut chain = Chain::default();
    chain.cars = vec![5, 4, 3, 2, 1];
    let certificate = Certificate::Chain(chain);
    let pulls = |tracks, closed: usize| {
        let mut yard = yard(3, &[3], |it| (it.first, it.last) = (vec![1, 2], vec![4, 5]));
        (yard.terms[0].tracks, yard.stay.others) = (Some(tracks), true);
        yard.tracks[..closed].iter_mut().for_each(|room| room.closed = true);
        proved_pulls(&[9, 5, 4, 3, 2, 1], &yard, 0, &certificate).unwrap()
    };
    assert_eq!([pulls(1, 0), pulls(2, 0), pulls(3, 0), pulls(9, 0)], [3, 2, 1, 1]);
    assert_eq!([pulls(9, 1), pulls(9, 2)], [2, usize::MAX]);
}
