//! Under rules the solver and the verifier must make the same steps. The planner checks each
//! certificate, so every solved train here has passed.

use std::collections::BTreeSet;
use std::sync::Arc;

use tmp_core::Load;
use tmp_gen::{Family, generate};
use tmp_planner::{Certificate, Claims, Consist, Input, Length, Planner, Status, Values};

/// A seeded train of unequal cars, with the rules that the bits of `kinds` name.
fn train(seed: u64, kinds: u64, slack: usize) -> Arc<Consist> {
    let train = generate(Family::Uniform, 36, 13, seed).unwrap();
    let mut values = Values::new(train.iter().map(|(_, to)| to.to_string()));
    let length = |car: u64| Some(Length::from_millionths(400 + (car * car + seed) % 11 * 55));
    values.lengths = Some((0..36).map(length).collect());
    let mut input = Input::default();
    input.rules.track_capacity = (kinds & 1 != 0).then_some(5 * slack);
    input.rules.track_length =
        (kinds & 2 != 0).then(|| Length::from_millionths(3601 * slack as u64));
    let order = |labels: &[u8]| labels.iter().map(u8::to_string).collect();
    if kinds & 4 != 0 && slack == 1 {
        input.rules.orders.push(order(&[9, 4, 12, 1, 7, 2]));
    }
    if kinds & 8 != 0 && slack == 1 {
        input.rules.orders.push(order(&[13, 3, 1, 10, 5]));
    }
    input.take([Consist::from_values(&values).unwrap().0]).one("solve").unwrap()
}

#[test]
fn optima_under_rules_carry_certificates_that_looser_rules_refuse() {
    let (mut kinds_seen, mut uncertified) = (BTreeSet::new(), 0);
    for seed in 0..150 {
        let kinds = 1 + seed % 15;
        let solved = Planner::new().solve(train(seed, kinds, 1)).unwrap();
        assert_eq!(solved.status(), Status::Optimal);
        match solved.certificate() {
            Some(Certificate::Prizes { load, states, chain, .. }) => {
                let counted = load.map(|load| load == Load::Cars);
                kinds_seen.insert((counted, *states > 0, !chain.is_empty()));
                let loose = train(seed, kinds | 1, 4);
                if Planner::new().solve(loose.clone()).unwrap().lower_bound() < solved.lower_bound()
                {
                    assert!(!Claims::from(&solved).verify(&loose).unwrap().holds());
                }
            }
            other => uncertified += usize::from(other.is_none()),
        }
    }
    assert!(kinds_seen.len() >= 5, "the trains are too easy: {kinds_seen:?}");
    assert!(uncertified <= 15, "{uncertified} optima have no certificate");
}

#[test]
fn threads_do_not_change_a_plan_under_rules() {
    for seed in 0..15 {
        let solve =
            |threads| Planner::new().threads(threads).solve(train(seed, 1 + seed, 1)).unwrap();
        assert_eq!(solve(1).plan(), solve(3).plan());
    }
}
