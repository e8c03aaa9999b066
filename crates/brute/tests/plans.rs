//! One test for each reason to reject a plan, and the enumeration.

use tmp_brute::{NoOptimum, PlanFault, Rules, optimum, replay};

const TRAIN: [usize; 4] = [1, 2, 1, 3];
const PLAN: [usize; 4] = [2, 1, 1, 2];

fn rules(set: impl FnOnce(&mut Rules)) -> Rules {
    let mut rules = Rules::default();
    set(&mut rules);
    rules
}

fn fault(assignment: &[usize], set: impl FnOnce(&mut Rules)) -> PlanFault {
    replay(&TRAIN, assignment, &rules(set)).unwrap_err()
}

#[test]
fn a_valid_plan_gives_its_order_and_counts_only_tracks_in_use() {
    let outbound = replay(&TRAIN, &[usize::MAX, 7, 7, usize::MAX], &Rules::default()).unwrap();
    assert_eq!((outbound.tracks, outbound.order), (2, vec![2, 1, 3]));
}

#[test]
fn a_missing_car() {
    assert_eq!(fault(&[1, 2, 1], |_| {}), PlanFault::WrongSize { planned: 3, cars: 4 });
}

#[test]
fn track_zero() {
    assert_eq!(fault(&[1, 0, 0, 1], |_| {}), PlanFault::TrackZero { car: 2 });
}

#[test]
fn a_split_destination() {
    let split = PlanFault::Split { destination: 1, before: 1, between: vec![4, 2], after: 3 };
    assert_eq!(fault(&[1, 2, 2, 1], |_| {}), split);
}

#[test]
fn a_track_with_too_many_cars() {
    let full = PlanFault::TooManyCars { track: 1, cars: 3, capacity: 2 };
    assert_eq!(fault(&[1, 2, 1, 1], |rules| rules.track_capacity = Some(2)), full);
}

#[test]
fn a_track_that_is_too_short_even_past_64_bits() {
    let lengths = Some((u64::MAX, vec![u64::MAX, 1, 1, 1]));
    let long = PlanFault::TooLong { track: 2, length: 1 << 64, limit: u64::MAX };
    assert_eq!(fault(&PLAN, |rules| rules.track_length = lengths), long);
}

#[test]
fn a_missing_length() {
    let missing = PlanFault::WrongLengths { lengths: 1, cars: 4 };
    assert_eq!(fault(&PLAN, |rules| rules.track_length = Some((9, vec![1]))), missing);
}

#[test]
fn a_broken_order_even_across_an_absent_destination() {
    let broken = PlanFault::OutOfOrder { first: 3, second: 2 };
    assert_eq!(fault(&PLAN, |rules| rules.orders = vec![vec![2, 1], vec![3, 9, 2]]), broken);
}

#[test]
fn enumeration_finds_the_optimum_under_rules() {
    let tracks =
        |rules: &Rules| optimum(&TRAIN, rules, |_| true).map(|plan| plan.into_iter().max());
    assert_eq!(tracks(&Rules::default()), Ok(Some(2)));
    assert_eq!(tracks(&rules(|rules| rules.orders = vec![vec![3, 1, 2]])), Ok(Some(3)));
    assert_eq!(tracks(&rules(|rules| rules.track_capacity = Some(1))), Ok(Some(4)));
    assert_eq!(
        tracks(&rules(|rules| rules.orders = vec![vec![1, 2, 1]])),
        Err(NoOptimum::Impossible)
    );
}

#[test]
fn enumeration_refuses_a_large_train_before_it_starts_and_can_be_stopped() {
    let large: Vec<_> = (0..40).map(|car| car % 5).collect();
    let refusal = optimum(&large, &Rules::default(), |_| panic!("it started"));
    assert_eq!(refusal, Err(NoOptimum::TooLarge { cars: 40, tracks: 5 }));
    assert_eq!(optimum(&TRAIN, &Rules::default(), |_| false), Err(NoOptimum::Stopped));
}
