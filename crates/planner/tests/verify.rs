//! Claims that must not pass, beside the true ones that must.

use tmp_planner::{Claims, Consist, Format, Input, Length, Planner, Printer, Source};
use tmp_planner::{Values, Verdict, YardRules};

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

#[test]
fn a_claim_that_cannot_be_true_is_rejected_with_its_cause() {
    for (claim, cause) in [
        (r#"{"lower_bound": 400}"#, "a bound of 400 on tracks, and another plan has"),
        (r#"{"lower_bound": 4}"#, "a bound of 4 on tracks, and another plan has"),
        (r#"{"lower_bound": 5, "rules": {"track_capacity": 1}}"#, "another plan has 4"),
        (r#"{"assignment": [1, 3, 2, 4], "status": "optimal"}"#, "another plan has"),
        (r#"{"assignment": [1, 3, 2, 4], "status": "Optimal", "lower_bound": 2}"#, "tracks are 4"),
        (r#"{"assignment": [1, 3, 2, 4], "status": "best", "lower_bound": 2}"#, "\"best\" is not"),
        (r#"{"assignment": [2, 1, 1, 2], "status": "infeasible"}"#, "its own plan is valid"),
        (r#"{"status": "infeasible", "lower_bound": 1}"#, "no plan, and another plan is valid"),
        (
            r#"{"status": "infeasible", "lower_bound": 2, "certificate": {"weights": [[0, 1], [2, 1]]}}"#,
            "no plan",
        ),
        (r#"{"status": " INFEASIBLE", "tracks_asked": 2, "lower_bound": 2}"#, "are too few"),
        (r#"{"status": "Feasible", "lower_bound": 2}"#, "no assignment"),
        (r#"{"lower_bound": 2, "order": ["A", "B", "C"]}"#, "no assignment"),
        (r#"{"lower_bound": 2, "rules": {"track_capacity": 0}}"#, "at least one car"),
        (r#"{"assignment": [1, 3, 2, 4], "rules": {"track_capacity": 0}}"#, "capacity is 0"),
        (r#"{"lower_bound": 2, "rules": {"track_length": 9}}"#, "longer than a track"),
        (r#"{"lower_bound": 2, "rules": {"order": [["A", "B"], ["B", "A"]]}}"#, "contradict"),
    ] {
        let verdict = verify(&train("A B A C", "{}"), claim);
        let fault = verdict.plan_fault.or(verdict.bound_fault).unwrap_or_default();
        assert!(fault.contains(cause), "{claim}: {fault}");
    }
}

#[test]
fn a_true_claim_needs_no_certificate() {
    for claim in [
        r#"{"lower_bound": 2}"#,
        r#"{"lower_bound": 4, "rules": {"track_capacity": 1}}"#,
        r#"{"assignment": [2, 1, 1, 2], "status": "Optimal"}"#,
        r#"{"status": "infeasible", "tracks_asked": 1, "lower_bound": 2}"#,
    ] {
        let verdict = verify(&train("A B A C", "{}"), claim);
        assert!(verdict.holds() && verdict.proved_lower_bound.is_none(), "{claim}: {verdict:?}");
    }
}

#[test]
fn a_bound_that_rests_on_a_recorded_order_falls_when_other_rules_are_given() {
    let claim = r#"{"lower_bound": 2, "rules": {"order": ["B", "A"]}}"#;
    for (given, holds) in
        [("{}", true), (r#"{"track_capacity": 9}"#, false), (r#"{"order": ["A", "C"]}"#, false)]
    {
        assert_eq!(verify(&train("A B C", given), claim).holds(), holds, "{given}");
    }
}

#[test]
fn the_plans_of_a_batch_verify_on_another_system_and_in_another_folder() {
    let trains = ["1 2 1 3", "1 1 2", "1 2 3 2 1", "train,block\n7,Ems\n7,Ulm\n8,Hof\n"];
    let files = |names: [&str; 4]| {
        names
            .into_iter()
            .zip(trains)
            .map(|(name, text)| Source::bytes(name, text))
            .collect::<Vec<_>>()
    };
    let windows = [r"w\a.txt", r".\v\a.txt", r"C:\yard\b.txt", r"w\day.csv"];
    let unix = ["/home/w/a.txt", "v/a.txt", "b.txt", "./w/day.csv"];
    for format in [Format::Json, Format::Csv] {
        for (solved_as, verified_as) in [(windows, unix), (unix, windows)] {
            let (loaded, mut plans) = (Input::default().load(files(solved_as)), Vec::new());
            let mut printer = Printer::new(&mut plans, format).trains(&loaded, false);
            for train in loaded.trains {
                printer.add(Planner::new().solve(train).unwrap()).unwrap();
            }
            printer.finish().unwrap();

            let claims = Claims::read(Source::bytes("plans", plans)).unwrap();
            let holding = |names| {
                let verdicts = claims.verify_files(&Input::default(), files(names)).verdicts;
                verdicts.iter().map(Verdict::holds).collect::<Vec<_>>()
            };
            assert_eq!(holding(verified_as), [true; 5], "{format} {solved_as:?}");
            let swapped = ["v/a.txt", "w/a.txt", "c.txt", "day.csv"];
            assert_eq!(holding(swapped), [false, false, false, true, true]);
        }
    }
}

#[test]
fn a_malformed_certificate_is_explained_in_plain_words() {
    let tree = |step| format!(r#"{{"branching": {{"refutes": 1, "steps": [{step}]}}}}"#);
    let load = |load| format!(r#"{{"chain": {{"cars": [1], "load": {load}}}}}"#);
    let prizes = |prizes| format!(r#"{{"prizes": {{"refutes": 1, "prizes": {prizes}}}}}"#);
    for (certificate, ending) in [
        (load(r#""length""#), "invalid type: string, expected an object"),
        (load(r#""tons""#), "unknown kind `tons`, expected `cars` or `length`"),
        (load(r#"{"cars": 3}"#), "expected null"),
        (load(r#"{"length": 0.5}"#), "expected a whole number from 0 up"),
        (r#"{"chain": []}"#.to_owned(), "expected an object"),
        (prizes("[[1, 4294967296]]"), "from 0 to 4294967295"),
        (prizes("[[1]]"), "expected a pair"),
        (r#"{"weights": [[0, 0.5]]}"#.to_owned(), "expected a whole number from 0 up"),
        (r#"{"weights": [["0", 1]]}"#.to_owned(), "expected a whole number from 0 up"),
        (r#"{"weights": [1]}"#.to_owned(), "expected a pair"),
        (r#"{"weights": 1}"#.to_owned(), "expected a list"),
        (r#"{"branching": 1}"#.to_owned(), "expected an object"),
        (r#""capacity""#.to_owned(), "expected an object"),
        ("7".to_owned(), "is an object with one key"),
        (tree(r#"{"leaf": 1}"#), "expected an object"),
        (tree(r#"{"count": {"cars": [1], "at_most": 4294967296}}"#), "from 0 to 4294967295"),
    ] {
        let claim = format!(r#"{{"lower_bound": 2, "certificate": {certificate}}}"#);
        let fault = verify(&train("A B A C", "{}"), &claim).bound_fault.unwrap();
        assert!(fault.ends_with(ending), "{certificate}: {fault}");
    }
}

#[test]
fn a_file_that_is_no_plan_gets_advice_that_applies_to_it() {
    let refusal = |bytes: &[u8]| Claims::read(Source::bytes("p", bytes)).unwrap_err().to_string();
    assert_eq!(
        refusal(b"\xef\xbb\xbfposition,track\n1,\xff\n"),
        "p, line 2: this is not valid text; save the file as UTF-8"
    );
    let columns = refusal(b"car,siding\n7,1\n");
    assert!(columns.contains("for a plan") && columns.contains("for a schedule"), "{columns}");
}

#[test]
fn a_stored_plan_may_name_cars_without_their_initials() {
    let cars = "Initial,Number,Destination\nBNSF,1401,Kiel\nUP,2203,Ulm\n";
    let train = Input::default().load([Source::bytes("cars.csv", cars)]).one("verify").unwrap();
    for (second, holds) in [("2203", true), ("UP 2203", true), ("1401", false)] {
        let plan = format!("position,car,destination,track\n1,1401,Kiel,1\n2,{second},Ulm,1\n");
        let verdict = Claims::read(Source::bytes("plan.csv", plan)).unwrap().verify(&train);
        assert_eq!(verdict.unwrap().holds(), holds, "{second}");
    }
}
