//! One test for each reason to reject a certificate.

use serde_json::{Value, json};
use tmp_brute::{Certificate, MAX_DEPTH, ProofFault, Rules, proved_bound};

/// Needs 3 tracks, though its spans fit 2.
const SPLIT: [usize; 8] = [1, 2, 3, 1, 4, 3, 2, 4];
const EXAMPLE: [usize; 4] = [1, 2, 1, 3];

fn check(train: &[usize], certificate: Value) -> Result<usize, ProofFault> {
    proved_bound(train, &serde_json::from_value(certificate).unwrap(), &Rules::default())
}

fn tree(train: &[usize], refutes: usize, steps: Value) -> Result<usize, ProofFault> {
    check(train, json!({"branching": {"refutes": refutes, "steps": steps}}))
}

/// On one track, destination 1 of the example covers car 2 or else the break.
fn cases() -> [Value; 2] {
    [2, 0].map(|position| json!({"leaf": {"weights": [[position, 1]]}}))
}

fn cut(slots: Value, car: usize) -> Value {
    json!([{"leaf": {"weights": [[4, 1]], "cuts": [{"slots": slots, "car": car, "weight": 1}]}}])
}

#[test]
fn sound_proofs_of_each_kind_pass() {
    let [first, second] = cases();
    assert_eq!(check(&EXAMPLE, json!({"weights": [[0, 1], [2, 1]]})), Ok(2));
    assert_eq!(tree(&EXAMPLE, 1, json!([{"start": [1]}, first, second])), Ok(2));
    assert_eq!(tree(&SPLIT, 2, cut(json!([[3, 3], [7, 7]]), 2)), Ok(3));
}

#[test]
fn a_count_is_an_upper_limit_in_its_first_case_and_a_lower_in_its_second() {
    let leaf = |position| json!({"leaf": {"weights": [[position, 1]], "counts": [[0, 1]]}});
    let proof = |at_most, a, b| {
        tree(&EXAMPLE, 1, json!([{"count": {"cars": [1], "at_most": at_most}}, leaf(a), leaf(b)]))
    };
    assert_eq!(proof(0, 0, 2), Ok(2));
    assert_eq!(proof(0, 2, 0), Err(ProofFault::NotRefuted { step: 2 }));
    assert_eq!(proof(0, 0, 0), Err(ProofFault::NotRefuted { step: 3 }));
    assert_eq!(proof(1, 0, 2), Err(ProofFault::NotRefuted { step: 2 }));
}

#[test]
fn only_the_first_case_of_a_count_of_none_rules_out_its_cars() {
    let [at_car_1, at_car_3] = cases();
    let count = |at_most| json!({"count": {"cars": [1], "at_most": at_most}});
    let one_more = json!({"leaf": {"weights": [[2, 1]], "counts": [[0, 1]]}});
    let proof = |steps| tree(&EXAMPLE, 1, steps);
    assert_eq!(proof(json!([count(0), at_car_3, one_more])), Ok(2));
    assert_eq!(
        proof(json!([count(1), at_car_3, one_more])),
        Err(ProofFault::NotRefuted { step: 2 })
    );
    for second in [at_car_1, at_car_3.clone()] {
        assert_eq!(
            proof(json!([count(0), at_car_3, second])),
            Err(ProofFault::NotRefuted { step: 3 })
        );
    }
}

#[test]
fn an_exit_of_ranges_that_overlap_counts_once() {
    assert_eq!(tree(&SPLIT, 2, cut(json!([[3, 3], [7, 7], [3, 3], [3, 3]]), 2)), Ok(3));
}

#[test]
fn weights_of_another_train_prove_less() {
    assert_eq!(check(&[1, 1, 2, 3], json!({"weights": [[0, 1], [2, 1]]})), Ok(1));
}

#[test]
fn a_position_past_the_train() {
    assert_eq!(check(&EXAMPLE, json!({"weights": [[5, 1]]})), Err(ProofFault::NoSuchPosition(5)));
}

#[test]
fn a_repeated_position() {
    assert_eq!(
        check(&EXAMPLE, json!({"weights": [[2, 0], [2, 1]]})),
        Err(ProofFault::RepeatedPosition(2))
    );
}

#[test]
fn no_weight() {
    assert_eq!(check(&EXAMPLE, json!({"weights": [[2, 0]]})), Err(ProofFault::NoWeight));
}

#[test]
fn a_weight_that_could_overflow() {
    for weight in [1 << 53, u64::MAX] {
        assert_eq!(
            check(&EXAMPLE, json!({"weights": [[0, weight]]})),
            Err(ProofFault::WeightTooLarge(weight))
        );
    }
}

#[test]
fn the_largest_weights_add_up_past_64_bits_without_harm() {
    let train: Vec<_> = (0..6000).map(|car| car % 3000).collect();
    let even = |weight: u64| {
        check(&train, json!({"weights": (0..=6000).map(|p| (p, weight)).collect::<Vec<_>>()}))
    };
    assert_eq!([even(1), even((1 << 53) - 1)], [Ok(1501), Ok(1501)]);
}

#[test]
fn a_weight_that_is_no_natural_number_does_not_parse() {
    for weight in [json!(-1), json!(0.5), json!("1")] {
        let error =
            serde_json::from_value::<Certificate>(json!({"weights": [[0, weight]]})).unwrap_err();
        assert!(error.to_string().contains("expected u64"), "{error}");
    }
}

#[test]
fn a_missing_branch() {
    assert_eq!(
        tree(&EXAMPLE, 1, json!([{"start": [1]}, cases()[0]])),
        Err(ProofFault::MissingBranch)
    );
    assert_eq!(tree(&EXAMPLE, 1, json!([])), Err(ProofFault::MissingBranch));
}

#[test]
fn a_step_after_the_end() {
    let [first, second] = cases();
    assert_eq!(
        tree(&EXAMPLE, 1, json!([{"start": [1]}, first, second, first])),
        Err(ProofFault::SurplusStep { step: 4 })
    );
}

#[test]
fn cases_the_wrong_way_round() {
    let [first, second] = cases();
    assert_eq!(
        tree(&EXAMPLE, 1, json!([{"start": [1]}, second, first])),
        Err(ProofFault::NotRefuted { step: 2 })
    );
}

#[test]
fn a_claim_one_track_too_high() {
    assert_eq!(
        tree(&SPLIT, 3, cut(json!([[3, 3], [7, 7]]), 2)),
        Err(ProofFault::NotRefuted { step: 1 })
    );
}

#[test]
fn a_claim_that_could_overflow() {
    assert_eq!(tree(&SPLIT, usize::MAX, json!([])), Err(ProofFault::RefutesTooMuch(usize::MAX)));
}

#[test]
fn a_start_among_two_destinations_or_none() {
    for cars in [json!([1, 2]), json!([])] {
        assert_eq!(
            tree(&EXAMPLE, 1, json!([{"start": cars}])),
            Err(ProofFault::NotOneDestination { step: 1 })
        );
    }
}

#[test]
fn a_car_that_the_train_lacks() {
    assert_eq!(tree(&EXAMPLE, 1, json!([{"start": [0]}])), Err(ProofFault::NoSuchCar(0)));
    assert_eq!(
        tree(&EXAMPLE, 1, json!([{"count": {"cars": [5], "at_most": 0}}])),
        Err(ProofFault::NoSuchCar(5))
    );
    assert_eq!(tree(&SPLIT, 2, cut(json!([[3, 3]]), 9)), Err(ProofFault::NoSuchCar(9)));
}

#[test]
fn a_multiplier_for_a_branch_that_is_no_count() {
    assert_eq!(
        tree(&EXAMPLE, 1, json!([{"start": [1]}, {"leaf": {"counts": [[0, 1]]}}])),
        Err(ProofFault::NoSuchCount(0))
    );
}

#[test]
fn a_cut_that_holds_the_first_slot_or_passes_the_last() {
    assert_eq!(tree(&SPLIT, 2, cut(json!([[1, 3]]), 2)), Err(ProofFault::BadSlots(1, 3)));
    assert_eq!(tree(&SPLIT, 2, cut(json!([[7, 9]]), 2)), Err(ProofFault::BadSlots(7, 9)));
}

#[test]
fn a_cut_for_a_destination_outside_it() {
    assert_eq!(
        tree(&SPLIT, 2, cut(json!([[3, 3], [7, 7]]), 1)),
        Err(ProofFault::NotRefuted { step: 1 })
    );
}

#[test]
fn a_proof_nested_too_deep() {
    // Each further branch on the same car leaves a second case with no span at all.
    let nested = |depth: usize| {
        let [first, second] = cases();
        let steps = [
            vec![json!({"start": [1]}); depth],
            vec![first],
            vec![json!({"leaf": {}}); depth - 1],
            vec![second],
        ];
        tree(&EXAMPLE, 1, json!(steps.concat()))
    };
    assert_eq!(nested(MAX_DEPTH), Ok(2));
    assert_eq!(nested(MAX_DEPTH + 1), Err(ProofFault::TooDeep));
}

#[test]
fn capacity_proves_what_the_rules_allow_and_no_more() {
    let bound = |capacity, length| {
        let mut rules = Rules::default();
        (rules.track_capacity, rules.track_length) = (capacity, length);
        proved_bound(&SPLIT, &Certificate::Capacity {}, &rules)
    };
    assert_eq!(bound(None, None), Ok(1));
    assert_eq!(bound(Some(3), None), Ok(3));
    assert_eq!(bound(None, Some((10, vec![1, 1, 1, 1, 9, 9, 9, 9]))), Ok(4));
    assert_eq!(bound(None, Some((10, vec![6; 8]))), Ok(8));
}
