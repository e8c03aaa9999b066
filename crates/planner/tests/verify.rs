//! Claims that must not pass, beside the true ones that must.

use tmp_planner::{Claims, Consist, Length, Planner, Source, Values, Verdict, YardRules};

/// Cars of length 10, under the rules of the JSON `rules`.
fn train(labels: &str, rules: &str) -> Consist {
    let mut values = Values::new(labels.split(' '));
    values.lengths = Some(vec![Length::try_from(10.0).ok(); values.labels.len()]);
    let (mut train, _) = Consist::from_values(&values).unwrap();
    train.add_rules(&serde_json::from_str::<YardRules>(rules).unwrap());
    train
}

fn verify(train: &Consist, claim: &str) -> Verdict {
    Claims::read(Source::bytes("plan.json", claim)).unwrap().verify(train).unwrap()
}

#[test]
fn a_bound_holds_under_the_limits_given_alone() {
    let (one_car, short) = (r#"{"track_capacity": 1}"#, r#"{"track_length": 10}"#);
    for (solved_under, given, holds) in [
        (one_car, r#"{"track_length": 100}"#, false),
        (one_car, r#"{"track_capacity": 2}"#, false),
        (short, r#"{"track_capacity": 4}"#, false),
        (short, r#"{"track_length": 20}"#, false),
        (one_car, short, true),
        (one_car, one_car, true),
        (one_car, r#"{"order": ["A", "B"]}"#, true),
        (one_car, "{}", true),
    ] {
        let solved = Planner::new().solve(train("A A B B", solved_under)).unwrap();
        let verdict = Claims::from(&solved).verify(&train("A A B B", given)).unwrap();
        assert_eq!((verdict.tracks, verdict.holds()), (Some(4), holds), "{solved_under} {given}");
    }
}

#[test]
fn a_plan_is_held_to_the_rules_given_and_to_those_it_records() {
    let plan = |rules| format!(r#"{{"assignment": [1, 1, 1, 1], "rules": {rules}}}"#);
    let (loose, tight) = (r#"{"track_capacity": 4}"#, r#"{"track_length": 30}"#);
    for (recorded, given, valid) in
        [(loose, loose, true), (loose, tight, false), (tight, loose, false)]
    {
        assert_eq!(verify(&train("A A B B", given), &plan(recorded)).valid, Some(valid));
    }
}
