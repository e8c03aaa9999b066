//! The moves of a flat yard: each fault, the time, and the bound against the search of all moves.

use tmp_brute::Move::{Pull, Push};
use tmp_brute::MoveFault::*;
use tmp_brute::{Couplings, Move, MoveFault, Room, ScheduleFault, Terms, Yard};
use tmp_brute::{fewest_moves, least_time, replay_moves, simple_bound};

/// Destinations 2 and 1 stand on the first of three tracks, and must change places.
const SWAPPED: [usize; 2] = [2, 1];
const SWAP: [Move; 4] = [
    Pull { track: 1, cars: 1 },
    Push { track: 3, cars: 1 },
    Pull { track: 1, cars: 1 },
    Push { track: 3, cars: 1 },
];

fn yard() -> Yard {
    let mut yard = Yard::default();
    (yard.tracks, yard.standing) = (vec![Room::default(); 3], vec![1, 1]);
    yard.orders = vec![vec![1, 2]];
    (yard.times.each_move, yard.times.each_car, yard.times.ladder) = (1000, 10, 1);
    yard.times.tracks = vec![100, 200, 300];
    yard
}

fn faults(yard: &Yard, moves: &[Move]) -> Vec<MoveFault> {
    replay_moves(&SWAPPED, yard, moves, &Couplings::new()).err().unwrap_or_default()
}

#[test]
fn the_time_counts_moves_tracks_cars_and_the_ladder() {
    let switched = replay_moves(&SWAPPED, &yard(), &SWAP, &Couplings::new()).unwrap();
    assert_eq!((switched.moves, switched.cars_moved, switched.time), (4, 2, 4000 + 800 + 40 + 7));
    assert_eq!(switched.tracks, [vec![], vec![], vec![2, 1]]);
    assert_eq!(fewest_moves(&SWAPPED, &yard()), Some((4, 2)));
    assert_eq!(least_time(&SWAPPED, &yard()), Some(4000 + 600 + 40 + 4));
}

#[test]
fn a_move_that_cannot_be_made_ends_the_replay() {
    let mut yard = yard();
    let first = |next| faults(&yard, &[next, SWAP[0]]);
    assert_eq!(first(Pull { track: 4, cars: 1 }), [NoSuchTrack { step: 1, track: 4 }]);
    assert_eq!(first(Pull { track: 0, cars: 1 }), [NoSuchTrack { step: 1, track: 0 }]);
    assert_eq!(first(Pull { track: 1, cars: 0 }), [NoCars { step: 1 }]);
    assert_eq!(first(Pull { track: 1, cars: 3 }), [TooFewCars { step: 1, cars: vec![1, 2] }]);
    assert_eq!(first(Push { track: 1, cars: 1 }), [TooFewCars { step: 1, cars: vec![] }]);
    yard.standing.pop();
    assert_eq!(faults(&yard, &SWAP), [NotStanding { car: 2 }]);
}

#[test]
fn every_other_fault_is_listed() {
    let mut yard = yard();
    (yard.lead.length, yard.lengths) = (Some(9), vec![5, 5]);
    (yard.tracks[1].capacity, yard.tracks[2].closed) = (Some(1), true);
    let [pull, push] = [Pull { track: 1, cars: 2 }, Push { track: 2, cars: 2 }];
    let all = [
        LeadOverfull { step: 1, cars: vec![1, 2] },
        TrackOverfull { step: 2, track: 2, cars: vec![1, 2] },
        Goal(ScheduleFault::OutOfOrder { track: 2, first: 1, second: 2 }),
    ];
    assert_eq!(faults(&yard, &[pull, push]), all);
    let unfinished = [Closed { step: 2, track: 3 }, StillHeld { cars: vec![2] }];
    assert_eq!(faults(&yard, &SWAP[..3]), unfinished);
    yard.lead.length = Some(4);
    assert_eq!((fewest_moves(&SWAPPED, &yard), least_time(&SWAPPED, &yard)), (None, None));
}

#[test]
fn the_bound_holds_on_small_yards_of_every_kind_and_is_often_met() {
    let mut seed = 1u64;
    let mut below = |end: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % end
    };
    let (mut solved, mut met) = (0, 0);
    for _ in 0..400 {
        let train: Vec<_> = (0..2 + below(4)).map(|_| 1 + below(4)).collect();
        let (mut yard, mut terms) = (yard(), Terms::default());
        yard.standing = train.iter().map(|_| 1 + below(3)).collect();
        yard.orders = [vec![], vec![vec![1, 2]], vec![vec![1, 2, 3]]][below(3)].clone();
        (terms.tracks, terms.on) = (Some(1 + below(3)), (below(4) == 0).then(|| vec![1, 3]));
        terms.last = Vec::from_iter((below(4) == 0).then_some(3));
        (yard.outbound, yard.terms) = (vec![(1..=2 + below(3)).collect()], vec![terms]);
        (yard.stay.others, yard.stay.together) = (true, (4 - below(2)..4 + below(2)).collect());
        yard.tracks[1].closed = below(8) == 0;
        yard.times.tracks.rotate_left(below(3));
        let bound = simple_bound(&train, &yard).unwrap();
        if let Some(((moves, _), time)) = fewest_moves(&train, &yard).zip(least_time(&train, &yard))
        {
            assert!(bound.moves <= moves && bound.time <= time, "{train:?} in {yard:?}");
            (solved, met) = (solved + 1, met + usize::from(moves > 0 && bound.moves == moves));
        }
    }
    assert!(solved > 300 && met > 100, "{solved} solved, {met} met");
}
