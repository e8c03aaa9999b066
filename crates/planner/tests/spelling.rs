//! Names in files that have been through other hands: what is forgiven, and what is not.

use tmp_planner::{Claims, Consist, Format, Input, Planner, Source, Verdict, YardSpec, read_yard};

fn train(text: &str) -> Consist {
    (*Input::default().load([Source::bytes("t.csv", text)]).one("verify").unwrap()).clone()
}

fn yard(text: &str) -> YardSpec {
    read_yard(Source::bytes("yard.toml", text)).unwrap()
}

fn judge(train: &Consist, file: &str, yard: Option<YardSpec>) -> Verdict {
    let claims = Claims::read(Source::bytes("answer", file)).unwrap();
    let claims = yard.into_iter().fold(claims, |claims, yard| claims.in_yard(yard).unwrap());
    claims.verify(train).unwrap()
}

#[test]
fn a_spreadsheets_spelling_is_forgiven_only_where_it_can_mean_nothing_else() {
    let cars = train("car,destination\n318012345678,2.5\n007,2.50\n8,3.10\n08,Kiel\n");
    let rows = ["318012345678,2.5", "007,2.50", "8,3.10", "08,Kiel"];
    for (index, row, holds) in [
        (0, "3.18012E+11,2.5", true),
        (0, "\"3,18E+11\",2.5", true),
        (1, "7,2.50", true),
        (2, "8,3.1", true),
        (3, "08,KIEL", true),
        (0, "3.19E+11,2.5", false),
        (0, "318012345678,2.50", false),
        (0, "318012345678,2.500", false),
        (1, "007,2.5", false),
        (1, "WE+7,2.50", false),
        (1, "1E+01,2.50", false),
        (3, "8,Kiel", false),
    ] {
        let cells = |at: usize| if at == index { row } else { rows[at] };
        let body = |step| (0..4).map(move |at| format!("{step}{},{},1\n", at + 1, cells(at)));
        let plan = format!("position,car,destination,track\n{}", String::from_iter(body("")));
        let head = "step,inbound_position,car,destination,track";
        for file in [plan, format!("{head}\n{}", String::from_iter(body("0,")))] {
            assert_eq!(judge(&cars, &file, None).holds(), holds, "{file}");
        }
    }
}

#[test]
fn a_column_that_stands_twice_is_refused() {
    for file in
        ["position,track,Track\n1,1,2", "step,car,track,track\n0,1,1,2", "step,car,track,car"]
    {
        let error = Claims::read(Source::bytes("p.csv", file)).unwrap_err().to_string();
        assert!(
            error.starts_with("p.csv, line 1: columns") && error.contains("only one"),
            "{error}"
        );
    }
}

#[test]
fn tracks_go_by_their_names_in_another_yard() {
    let cars = train("car,destination\n1,X\n2,X\n");
    let file = r#"{"steps": [{"pull": null, "to": [1, 1]}], "outbound": [{"track": 1, "order": ["X"]}],
        "yard": {"track": [{"name": "A"}, {"name": "B"}]}}"#;
    for (tracks, fault) in [
        ("{name = 'B'}, {name = 'A', capacity = 1}", Some("track A has 2 cars and holds 1")),
        ("{name = 'B', capacity = 1}, {name = 'a'}", None),
        ("{name = 'C'}, {name = 'B'}", Some("the yard has no track \"A\"")),
        ("{}, {capacity = 1}", None),
    ] {
        let found = judge(&cars, file, Some(yard(&format!("track = [{tracks}]")))).plan_fault;
        assert_eq!(found.is_some(), fault.is_some(), "{tracks}: {found:?}");
        assert!(found.unwrap_or_default().contains(fault.unwrap_or_default()), "{tracks}");
    }
}

#[test]
fn an_order_is_the_same_in_any_letter_case() {
    let cars = train("car,destination\n1,C\n2,B\n3,A\n4,Y\n5,X\n");
    let (mut ruled, mut rules) = (cars.clone(), tmp_planner::YardRules::default());
    rules.add_order("B,C").unwrap();
    ruled.add_rules(&rules);
    let ordered = |order| {
        yard(&format!(
            "track = [{{}}, {{}}]\n[[outbound]]\ndestinations = ['C', 'X', 'Y']\norder = {order}"
        ))
    };
    let upper = Planner::new().shunt(ruled, &ordered("['A', 'B']"), None).unwrap();
    let verdict = judge(&cars, &upper.render(Format::Json), Some(ordered("['a', 'Idle', 'b']")));
    assert!(verdict.holds(), "{verdict:?}");
}

#[test]
fn without_a_yard_a_track_may_be_spelled_as_a_float() {
    let cars = train("car,destination\n7,A\n8,B\n9,A\n");
    for (rows, holds) in [
        ("0,,7,1\n0,,8,2\n0,,9,1\n1,2.0,8,1.0", true),
        ("0,,7,2\n0,,8,2.0\n0,,9,2\n1,2.0,8,2", true),
        ("0,,7,1\n0,,8,2\n0,,9,1\n1,2.5,8,1", false),
    ] {
        assert_eq!(
            judge(&cars, &format!("step,pull,car,track\n{rows}"), None).holds(),
            holds,
            "{rows}"
        );
    }
}

#[test]
fn the_cars_of_a_cut_go_by_the_number_that_the_input_has() {
    let cars = train("car,destination,count\n832972,A,3\n5,B,1\n6,A,1\n");
    assert_eq!(cars.train().cars(), 5);
    let schedule = |rows| format!("step,pull,car,track\n0,,5,2\n0,,6,1\n{rows}");
    for (file, holds) in [
        ("position,car,track\n1,832972,1\n2,832972,1\n3,832972,1\n4,5,2\n5,6,1".to_owned(), true),
        (schedule("0,,832972,1\n1,2,5,1"), true),
        (schedule("0,,832972,2\n0,,832972,1\n0,,832972,2\n1,2,832972,1\n1,2,5,1"), true),
        (schedule("0,,832972 (2 of 3),2\n0,,832972,1\n1,2,832972,1\n1,2,5,1"), true),
        (schedule("0,,832972,1\n0,,832972,1\n1,2,5,1"), false),
        (schedule("0,,832972,1\n1,2,832972,1\n1,2,5,1"), false),
    ] {
        let verdict = judge(&cars, &file, None);
        assert_eq!(verdict.holds(), holds, "{file}: {verdict:?}");
    }
}

#[test]
fn our_own_files_verify_whatever_a_track_is_called() {
    let cars = train("car,destination\n7,A\n8,B\n9,A\n");
    for name in ["\\u2028", "\\u2029", "\\u0085", "\\u001b", "\\n", "\\t"] {
        let odd = yard(&format!("track = [{{name = \"a{name}b\"}}, {{name = \"=c{name}d\"}}]"));
        let shunted = Planner::new().shunt(cars.clone(), &odd, None).unwrap();
        for format in [Format::Json, Format::Csv] {
            for given in [None, Some(odd.clone())] {
                let verdict = judge(&cars, &shunted.render(format), given);
                assert!(verdict.holds(), "{name} {format}: {verdict:?}");
            }
        }
    }
}

#[test]
fn a_kind_decides_how_a_file_is_read() {
    let refusal = |file| Claims::read(Source::bytes("p", file)).unwrap_err().to_string();
    assert!(refusal(r#"{"kind": "shunt", "assignment": [1]}"#).contains("neither `steps`"));
    assert!(refusal(r#"{"kind": "sort", "assignment": [1]}"#).contains("unknown kind"));
    assert!(refusal(r#"{"steps": []} {"kind": "solve"}"#).contains("schedule 2 is a plan"));
    assert!(refusal(r#"{"format": 2, "steps": 7}"#).contains("has format 2"));
}
