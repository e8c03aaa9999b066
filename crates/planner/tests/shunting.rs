//! Schedules through the planner: written, read back, edited and judged.

use std::sync::Arc;

use serde_json::{Value, json};
use tmp_planner::{Bound, Claims, Consist, Format, Input, Planner, Source, Values, Verdict};
use tmp_planner::{PlainFormat, Shunted, Status, YardSpec, read_yard};

/// Cars 07, 08, … of length 10, under `order` if that is not empty.
fn train(labels: &str, order: &str) -> Arc<Consist> {
    let mut values = Values::new(labels.split(' '));
    values.car_numbers = Some((7..).take(values.labels.len()).map(|n| format!("{n:02}")).collect());
    values.lengths = Some(vec!["10".parse().ok(); values.labels.len()]);
    let mut input = Input::default();
    if !order.is_empty() {
        input.rules.add_order(order).unwrap();
    }
    input.take([Consist::from_values(&values).unwrap().0]).one("shunt").unwrap()
}

fn yard(text: &str) -> YardSpec {
    read_yard(Source::bytes("yard.toml", text)).unwrap()
}

fn tracks(count: usize) -> YardSpec {
    YardSpec::with_tracks(count).unwrap()
}

fn judge(train: &Consist, file: &str, yard: Option<YardSpec>) -> Verdict {
    let claims = Claims::read(Source::bytes("schedule", file)).unwrap();
    let claims = yard.into_iter().fold(claims, |claims, yard| claims.in_yard(yard).unwrap());
    claims.verify(train).unwrap()
}

fn text(verdict: &Verdict) -> String {
    let mut bytes = Vec::new();
    verdict.write(&mut bytes, PlainFormat::Text).unwrap();
    String::from_utf8(bytes).unwrap()
}

fn reversed() -> Shunted {
    Planner::new().shunt(train("C B A", "A,B,C"), &tracks(2), None).unwrap()
}

const TWO_TRAINS: &str = "
    track = [{name = '01'}, {name = '=2', capacity = 4}, {name = 'a,b', length = 30}]
    outbound = [{name = 'Day', order = ['A', 'B', 'C']}, {order = ['Idle']}, {destinations = ['X', 'Y']}]";

#[test]
fn a_picture_is_wrapped_for_a_narrow_screen() {
    let (train, _) = tmp_planner::Consist::from_values(&tmp_planner::Values::new(
        ["Ems", "Kiel", "Hof"].repeat(24),
    ))
    .unwrap();
    let solved = Planner::new().solve(train.clone()).unwrap();
    let shunted = Planner::new().shunt(train, &YardSpec::with_tracks(3).unwrap(), None).unwrap();
    let width = |svg: String| -> usize { svg.split('"').nth(3).unwrap().parse().unwrap() };
    for (screen, expected) in [(900, 800..900), (usize::MAX, 1200..1300)] {
        assert!(expected.contains(&width(solved.picture(screen))));
        assert!(expected.contains(&width(shunted.picture(0, screen).unwrap())));
    }
}

#[test]
fn what_is_written_verifies_with_or_without_its_yard() {
    let train = train("C X B Y A X", "");
    let shunted = Planner::new().shunt(Arc::clone(&train), &yard(TWO_TRAINS), None).unwrap();
    let effort = shunted.effort().unwrap();
    assert!(Claims::from(&shunted).verify(&train).unwrap().holds());
    for format in [Format::Json, Format::Csv] {
        for given in [None, Some(yard(TWO_TRAINS))] {
            let verdict = judge(&train, &shunted.render(format), given);
            assert!(verdict.holds(), "{}", text(&verdict));
            let work = verdict.schedule.unwrap();
            assert_eq!(
                (work.pulls, work.cars_moved),
                (Some(effort.pulls), Some(effort.cars_moved))
            );
        }
    }
    assert!(shunted.render_step(effort.pulls, Format::Text).unwrap().contains("Day on track"));
    assert_eq!(shunted.render_step(effort.pulls + 1, Format::Svg), None);
}

#[test]
fn an_edited_csv_is_judged_by_car_numbers_and_track_names() {
    let named = || yard("track = [{name = '01'}, {name = 'Side', capacity = 2}]");
    let train = train("C B A", "A,B,C");
    let good =
        "Step;Pull;Car;Track\n0;;7;side\n0;;8;Side\n0;;9;1\n1;Side;8;1\n1;;7;Side\n5;Side;7;01\n";
    assert_eq!(judge(&train, good, Some(named())).valid, Some(true));
    for (from, to, expected) in [
        ("0;;8;Side\n", "", "the first hump has no row for car 08 (B)"),
        ("0;;8;", "0;;7;", "lines 2 and 3: the first hump lists car 07 (C) twice"),
        ("0;;8;", "0;;88;", "line 3: the train has no car \"88\""),
        ("0;;8;Side", "0;;8;Sied", "line 3: the yard has no track \"Sied\"; it has 01, Side"),
        ("0;;8;Side", "0;;8;", "line 3: it gives no track for car 08 (B)"),
        (
            "5;Side;7",
            "5;Side;9",
            "pull 5 (from track Side) lists car 09 (A), which stands on track 01",
        ),
        ("1;;7", "1;01;7", "line 6: step 1 pulls track 01, and on line 5 track Side"),
        ("5;Side", "5;", "step 5 names no track to pull"),
        ("9;1", "9;Side", "track Side has 3 cars and holds 2: there is no room for car 09 (A)"),
        ("5;Side;7;01\n", "", "it has car 09 (A) on track 01 and car 07 (C) on track Side"),
        ("7;Side\n5;Side;7;01", "7;1", "B must stand before C on track 01, and car 08 (B)"),
    ] {
        let fault = judge(&train, &good.replace(from, to), Some(named())).plan_fault.unwrap();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn cars_with_one_number_are_told_apart_by_position() {
    let mut values = Values::new(["B", "A"]);
    values.car_numbers = Some(vec!["7".into(); 2]);
    let train = Consist::from_values(&values).unwrap().0;
    let fault = |rows: &str| {
        judge(&train, &format!("step,car,inbound_position,track\n{rows}"), None).plan_fault
    };
    assert_eq!(fault("0,7,1,1\n0,7,2,1"), None);
    assert!(fault("0,7,1,1\n0,7,,1").unwrap().contains("2 cars have the number \"7\""));
}

#[test]
fn claims_that_cannot_be_true_are_refused() {
    let shunted = reversed();
    let good: Value = serde_json::from_str(&shunted.render(Format::Json)).unwrap();
    let bare =
        json!({"status": null, "steps": null, "pulls": null, "cars_moved": null, "outbound": null});
    let edit = |changes: &[&Value]| {
        let mut edited = good.clone();
        for (key, value) in changes.iter().flat_map(|change| change.as_object().unwrap()) {
            edited[key] = value.clone();
        }
        edited.to_string()
    };
    let bounds =
        |pulls: u32, cars: u32| json!({"lower_bound": {"pulls": pulls, "cars_moved": cars}});
    let overstated =
        json!({"certificate": {"pulls": 2, "outbound": 1, "proof": {"weights": [[0, 1]]}}});
    for (changes, expected) in [
        (&[&json!({"pulls": 1})][..], "its `pulls` is 1, and its steps make 2"),
        (&[&json!({"cars": 4})], "it is for 4 cars"),
        (&[&json!({"pulls_asked": 1})], "its `pulls_asked` is 1"),
        (&[&json!({"outbound": [{"track": 1, "order": ["C"]}]})], "does not list the train"),
        (&[&json!({"steps": null})], "it has no steps"),
        (&[&json!({"status": "best"})], "is not optimal, feasible"),
        (&[&json!({"status": "infeasible"})], "no schedule, and its own schedule is valid"),
        (&[&json!({"status": "Optimal"}), &bounds(1, 3)], "its pulls are 2 over a bound of 1"),
        (&[&json!({"status": "optimal"}), &bounds(2, 2)], "over a bound of 2"),
        (&[&bounds(3, 3)], "a bound of 3 on pulls, and its own schedule has 2"),
        (&[&bare, &bounds(400, 0)], "a bound of 400 on pulls, and another schedule has 2"),
        (&[&bare, &bounds(2, 400)], "a bound of 400 on cars moved, and another"),
        (&[&bare, &json!({"status": "infeasible"})], "no schedule, and another schedule is valid"),
        (&[&overstated], "claims a bound of 2 on pulls, and proves only"),
    ] {
        let verdict = judge(shunted.consist(), &edit(changes), None);
        assert!(!verdict.holds() && text(&verdict).contains(expected), "{}", text(&verdict));
    }
    for zero in
        [json!({"yard": {"track": [{"capacity": 0}]}}), json!({"rules": {"track_capacity": 0}})]
    {
        let error = Claims::read(Source::bytes("s.json", edit(&[&zero]))).unwrap_err();
        assert!(error.to_string().contains("at least one car"), "{error}");
    }
}

#[test]
fn the_users_yard_takes_precedence_over_the_record() {
    // Four routes take three pulls on two tracks, and two on more.
    let crossed = train("A B C D E F A B C D E F", "");
    let shunted = Planner::new().shunt(Arc::clone(&crossed), &tracks(2), None).unwrap();
    let (file, pulls) = (shunted.render(Format::Json), shunted.effort().unwrap().pulls);
    assert_eq!(judge(&crossed, &file, None).proved_lower_bound, Some(pulls));

    let roomier = judge(&crossed, &file, Some(tracks(9)));
    assert_eq!((roomier.valid, roomier.proved_lower_bound), (Some(true), None));
    assert!(roomier.bound_fault.unwrap().contains("made for another yard"));

    let tighter = judge(&crossed, &file, Some(yard("track = [{capacity = 2}, {capacity = 2}]")));
    assert_eq!(tighter.valid, Some(false));
}

#[test]
fn no_proof_rests_on_an_order_that_the_user_did_not_give() {
    let file = reversed().render(Format::Json);
    let unchecked = |verdict: &Verdict| verdict.schedule.clone().unwrap().unchecked;
    let in_own_yard = judge(&train("C B A", ""), &file, Some(tracks(2)));
    assert!(in_own_yard.holds() && unchecked(&in_own_yard).contains(&Bound::Pulls));
    assert!(!text(&in_own_yard).contains("proved"), "{}", text(&in_own_yard));

    let under_less = judge(&train("C B A", "B,C"), &file, None);
    assert!(under_less.valid == Some(true) && !under_less.holds());
    assert_eq!(judge(&train("C B A", "C,B"), &file, None).valid, Some(false));
}

#[test]
fn too_few_pulls_are_an_answer() {
    let shunted = Planner::new().shunt(train("A B A", ""), &tracks(3), Some(0)).unwrap();
    assert_eq!(shunted.status(), Status::Infeasible);
    assert_eq!(shunted.verdict(), "No schedule exists within 0 pulls: it takes at least 1 pull.");
    let verdict = Claims::from(&shunted).verify(shunted.consist()).unwrap();
    assert!(verdict.holds() && !verdict.schedule.unwrap().unchecked.contains(&Bound::Infeasible));
}
