//! One test for each reason to reject a certificate that counts on rules.

use serde_json::{Value, json};
use tmp_brute::ProofFault::*;
use tmp_brute::{Certificate, MAX_CELLS, MAX_STATES, ProofFault, Rules, optimum, proved_bound};

/// Fits 2 tracks without rules, and its cars fill 2 tracks of 3, but it needs 3 of those.
const TIGHT: [usize; 6] = [1, 1, 1, 2, 3, 2];

fn check(train: &[usize], rules: &Rules, certificate: &Value) -> Result<usize, ProofFault> {
    proved_bound(train, &serde_json::from_value(certificate.clone()).unwrap(), rules)
}

fn capacity(cars: usize) -> Rules {
    let mut rules = Rules::default();
    rules.track_capacity = Some(cars);
    rules
}

fn length(track: u64, cars: &[u64]) -> Rules {
    let mut rules = Rules::default();
    rules.track_length = Some((track, cars.to_vec()));
    rules
}

fn ordered(orders: &[&[usize]]) -> Rules {
    let mut rules = Rules::default();
    rules.orders = orders.iter().map(|order| order.to_vec()).collect();
    rules
}

/// The proof for [`TIGHT`], with `changes`.
fn prizes(changes: Value) -> Value {
    let mut proof = json!({"refutes": 2, "prizes": [[1, 2], [4, 2], [5, 1]], "load": "cars"});
    proof.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    json!({"prizes": proof})
}

#[test]
fn a_chain_holds_only_where_rules_put_it_in_order() {
    let chain =
        |cars: &[usize], rules| check(&[3, 2, 1], &rules, &json!({"chain": {"cars": cars}}));
    assert_eq!(chain(&[3, 2, 1], ordered(&[&[1, 9, 2], &[2, 3]])), Ok(3));
    assert_eq!(chain(&[3, 1], ordered(&[&[1, 2, 3]])), Ok(2));
    assert_eq!(chain(&[], ordered(&[])), Ok(1));
    assert_eq!(chain(&[3, 2, 1], ordered(&[&[1, 2], &[1, 3]])), Err(NotRuled(1)));
    assert_eq!(chain(&[3, 2], ordered(&[&[2, 1]])), Err(NotRuled(2)));
    assert_eq!(chain(&[3, 2, 3], ordered(&[&[1, 2, 1]])), Err(NotRuled(3)));
    assert_eq!(chain(&[4], ordered(&[])), Err(NoSuchCar(4)));
    let by_prizes = json!({"prizes": {"refutes": 2, "prizes": [], "chain": [3, 2, 1]}});
    assert_eq!(check(&[3, 2, 1], &ordered(&[&[1, 2, 3]]), &by_prizes), Ok(3));
    assert_eq!(check(&[3, 2, 1], &ordered(&[&[1, 2]]), &by_prizes), Err(NotRuled(1)));
}

#[test]
fn prizes_hold_under_tighter_rules_and_not_under_looser_ones() {
    let proof = prizes(json!({}));
    assert_eq!(check(&TIGHT, &capacity(3), &proof), Ok(3));
    assert_eq!(check(&TIGHT, &capacity(2), &proof), Ok(3));
    assert_eq!(check(&TIGHT, &length(35, &[10; 6]), &proof), Ok(3));
    assert_eq!(check(&TIGHT, &capacity(4), &proof), Err(TooManyStates(0)));
    assert_eq!(check(&TIGHT, &capacity(4), &prizes(json!({"states": 99}))), Err(Collectable));
    assert_eq!(check(&TIGHT, &Rules::default(), &proof), Err(NoSuchLimit));
}

#[test]
fn a_grid_of_lengths_needs_a_track_length_and_rounds_cars_down() {
    let on = |cells: usize| prizes(json!({"load": {"length": cells}, "states": 99}));
    assert_eq!(check(&TIGHT, &length(39, &[10; 6]), &on(39)), Ok(3));
    assert_eq!(check(&TIGHT, &length(39, &[10; 6]), &on(4)), Err(Collectable));
    assert_eq!(check(&TIGHT, &length(40, &[10; 6]), &on(39)), Err(Collectable));
    assert_eq!(check(&TIGHT, &length(u64::MAX, &[u64::MAX / 3; 6]), &on(600)), Ok(3));
    for rules in [capacity(3), length(39, &[10; 5]), length(9, &[10; 6]), length(0, &[0; 6])] {
        assert_eq!(check(&TIGHT, &rules, &on(39)), Err(NoSuchLimit));
    }
}

#[test]
fn a_search_makes_up_for_weak_prizes_within_the_states_that_it_claims() {
    let even =
        |states: usize| prizes(json!({"prizes": [[1, 1], [4, 1], [5, 1]], "states": states}));
    assert_eq!(check(&TIGHT, &capacity(3), &even(3)), Ok(3));
    assert_eq!(check(&TIGHT, &capacity(3), &even(2)), Err(TooManyStates(2)));
}

#[test]
fn malformed_prizes_are_refused() {
    let fault = |changes| check(&TIGHT, &capacity(3), &prizes(changes)).unwrap_err();
    assert_eq!(fault(json!({"refutes": 3, "states": 99})), Collectable);
    assert_eq!(fault(json!({"refutes": 6})), RefutesTooMuch(6));
    assert_eq!(fault(json!({"prizes": [[0, 1]]})), NoSuchCar(0));
    assert_eq!(fault(json!({"prizes": [[1, 1], [2, 1]]})), RepeatedPrize(2));
    assert_eq!(fault(json!({"chain": [6]})), RepeatedPrize(4));
    for changes in [json!({"prizes": [[1, -1]]}), json!({"load": "axles"}), json!({"more": 1})] {
        assert!(serde_json::from_value::<Certificate>(prizes(changes)).is_err());
    }
}

#[test]
fn a_proof_that_is_too_large_to_check_is_refused_at_once() {
    let fault = |changes| check(&TIGHT, &length(39, &[10; 6]), &prizes(changes)).unwrap_err();
    assert_eq!(fault(json!({"states": MAX_STATES + 1})), TooLarge);
    assert_eq!(fault(json!({"load": {"length": usize::MAX}})), TooLarge);
    assert_eq!(fault(json!({"load": {"length": MAX_CELLS / 10}})), TooLarge);
}

/// With no prizes and enough states the search is the strongest proof of its kind.
#[test]
fn no_proof_exceeds_the_optimum() {
    let mut state = 1u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % limit
    };
    let mut tight = 0;
    for _ in 0..600 {
        let train: Vec<_> = (0..6).map(|_| below(4)).collect();
        let lengths: Vec<_> = (0..6).map(|_| below(8) as u64).collect();
        let mut rules = length(7 + below(9) as u64, &lengths);
        rules.track_capacity = Some(2 + below(4));
        rules.orders = vec![(0..4).filter(|_| below(2) == 0).collect()];
        let fewest = optimum(&train, &rules, |_| true).unwrap().into_iter().max().unwrap();
        let car_of = |to: &usize| train.iter().position(|car| car == to).map(|index| index + 1);
        let chain: Vec<_> = rules.orders[0].iter().filter_map(car_of).collect();
        let free = (0..4).filter(|to| !rules.orders[0].contains(to));
        let prizes: Vec<_> = free.filter_map(|to| Some((car_of(&to)?, below(3)))).collect();
        for load in [json!(null), json!("cars"), json!({"length": below(30)})] {
            let refuting = |tracks: usize| {
                let proof = json!({"refutes": tracks, "prizes": prizes, "chain": chain, "load": load, "states": 999});
                check(&train, &rules, &json!({"prizes": proof}))
            };
            assert!(refuting(fewest).is_err(), "{train:?} under {rules:?}");
            tight += usize::from(refuting(fewest - 1).is_ok());
            let alone = check(&train, &rules, &json!({"chain": {"cars": chain, "load": load}}));
            assert!(alone.unwrap_or(0) <= fewest, "{train:?} under {rules:?}");
        }
    }
    assert!(tight > 600, "only {tight} proofs were tight");
}
