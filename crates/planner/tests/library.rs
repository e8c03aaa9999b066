//! The crate as a front end uses it.

use std::sync::Mutex;

use tmp_planner::{
    Claims, Consist, Counts, Error, Family, Format, Input, Loaded, Method, Note, Orders, Planner,
    Recipe, SetSpec, Setting, Solved, Source, Status, Stop, StopReason, TrainFormat, Values,
    Verdict,
};

const DAY: &str = "train,block\n1,Ems\n1,Ulm\n1,Ems\n2,Hof\n2,HOF\n";

fn train(labels: &str) -> Consist {
    Consist::from_values(&Values::new(labels.split(' '))).unwrap().0
}

#[test]
fn a_file_that_is_refused_still_has_a_preview() {
    let loaded = Input::default().load([Source::bytes("t.csv", "car;zone\n7;Ems\n8;Kiel\n")]);
    assert_eq!((loaded.errors.len(), loaded.preview.columns.len()), (1, 2));
}

#[test]
fn results_own_their_data() {
    fn owned<T: Send + Sync + 'static>() {}
    owned::<(Solved, Counts, Orders, Verdict, Claims, Loaded, Planner, Error, Note)>();

    let orders = Planner::new().orders(train("1 2 1 3"), None).unwrap();
    assert_eq!(std::thread::spawn(|| orders.count()).join().unwrap(), 4);
}

#[test]
fn rules_reach_the_solver_the_output_and_the_verifier() {
    let mut input = Input::default();
    input.rules.track_capacity = Some(1);
    let ruled = input.take([train("A A B B")]).one("solve").unwrap();
    let solved = Planner::new().solve(ruled.clone()).unwrap();
    assert_eq!((solved.status(), solved.plan().unwrap().tracks()), (Status::Optimal, 4));
    assert!(solved.render(Format::Json).contains(r#""track_capacity":1"#));
    assert_eq!(Claims::from(&solved).verify(&ruled).unwrap().proved_lower_bound, Some(4));
    assert!(matches!(Planner::new().count(&ruled, None), Err(Error::TaskTakesNoRules { .. })));
}

#[test]
fn a_result_does_not_verify_for_another_train() {
    let solved = Planner::new().solve(train("A A B B")).unwrap();
    assert_eq!(Claims::from(&solved).verify(&train("A B A B")).unwrap().valid, Some(false));
}

#[test]
fn errors_and_notes_keep_their_settings_typed() {
    let load = |input: &Input| input.load([Source::bytes("day.csv", DAY)]);
    let mut input = Input::default();
    assert_eq!(load(&input).notes[0].message().settings(), [Setting::ExactLabels]);
    let several = load(&input).one("count").unwrap_err();
    assert_eq!(several.message().settings(), [Setting::Train, Setting::Combine]);

    input.rules.add_order("Ems,Kiel").unwrap();
    assert_eq!(load(&input).all().unwrap_err().message().settings(), [Setting::Order]);
    assert_eq!("fast".parse::<Method>().unwrap_err().message().settings(), [Setting::Method]);
}

#[test]
fn a_file_that_cannot_be_read_does_not_lose_the_others() {
    let loaded =
        Input::default().load([Source::path("missing.txt"), Source::bytes("day.csv", DAY)]);
    assert_eq!(loaded.trains.len(), 2);
    assert!(matches!(&loaded.errors[..], [Error::Read { file, .. }] if file == "missing.txt"));
}

#[test]
fn a_batch_that_fails_leaves_its_planner_usable_and_a_stop_reaches_every_job() {
    let stop = Stop::new();
    let planner = Planner::new().method(Method::Paper).threads(2).stop(stop.clone());
    let reasons = Mutex::new(Vec::new());
    let work = |planner: &Planner, cars: &usize| {
        let recipe = Recipe::new(Family::Uniform, *cars, Some(cars / 6), 0).unwrap();
        let stopped = planner.solve(recipe.consist().unwrap()).unwrap().stopped();
        reasons.lock().unwrap().push(stopped);
    };
    // The paper's method would take days over 200 cars.
    assert_eq!(planner.batch(&[6, 200], work, |()| Err("full")), Err("full"));
    assert!(!stop.is_requested());

    reasons.lock().unwrap().clear();
    let take = |()| {
        stop.request();
        Ok::<(), ()>(())
    };
    planner.batch(&[6, 200, 200, 200], work, take).unwrap();
    assert_eq!(reasons.lock().unwrap()[1..], [Some(StopReason::Interrupted); 3]);
}

#[test]
fn a_generated_train_is_that_of_its_file() {
    let recipe = Recipe::new(Family::Zipf, 40, Some(9), 4).unwrap();
    let file = Source::bytes("train.toml", recipe.render(TrainFormat::Toml).unwrap());
    let read = Input::default().load([file]).one("solve").unwrap();
    let labels = |consist: &Consist| {
        consist.train().iter().map(|(_, to)| consist.label(to).to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(labels(&read), labels(&recipe.consist().unwrap()));
}

#[test]
fn no_cell_of_a_csv_plan_is_a_formula_and_the_plan_still_verifies() {
    for sign in "=+-@＝＋－＠".chars() {
        let text = format!("{sign}SUM(A1)");
        let mut values = Values::new([&text]);
        (values.name, values.car_numbers) = (Some(text.clone()), Some(vec![text.clone()]));
        let solved = Planner::new().solve(Consist::from_values(&values).unwrap().0).unwrap();
        let csv = solved.render(Format::Csv);
        assert_eq!(csv.lines().nth(1).unwrap(), format!("'{text},1,'{text},'{text},1,1"));
        let claims = Claims::read(Source::bytes("plan.csv", csv)).unwrap();
        assert!(claims.verify(solved.consist()).unwrap().holds(), "{sign}");
    }
}

#[test]
fn the_trains_that_run_side_by_side_share_the_memory_limit() {
    let wide = Recipe::new(Family::Uniform, 200, Some(30), 0).unwrap().consist().unwrap();
    for (trains, threads, share) in
        [(1, 4, 1200), (2, 4, 600), (3, 8, 400), (9, 4, 300), (9, 1, 1200)]
    {
        let planner = Planner::new().method(Method::SubsetDp).memory_limit(1200).threads(threads);
        let limit = |planner: &Planner, train: &Consist| match planner.solve(train.clone()) {
            Err(Error::Solver { cause: tmp_core::Error::Memory { limit, .. }, .. }) => limit,
            other => panic!("{other:?}"),
        };
        let check = |limit| if limit == share { Ok(()) } else { Err(limit) };
        assert_eq!(planner.batch(&vec![wide.clone(); trains], limit, check), Ok(()));
    }
}

#[test]
fn a_wrong_value_in_a_set_spec_is_explained_in_plain_words() {
    let grid = "[[grid]]\nfamilies = ['uniform']\ncars = [9]\n";
    for (spec, line, expected) in [
        ("seed = -1".to_owned(), 1, "a whole number from 0 up"),
        ("format = 'one'".to_owned(), 1, "a whole number from 0 up"),
        ("grid = [3]".to_owned(), 1, "a [[grid]] table"),
        (format!("{grid}destinations = [2.5]"), 4, "a whole number from 0 up"),
        (format!("{grid}destinations = 3"), 4, "a list"),
    ] {
        let message = SetSpec::read(Source::bytes("set", spec)).unwrap_err().to_string();
        assert!(message.starts_with(&format!("set: line {line}: ")), "{message}");
        assert!(message.ends_with(&format!("expected {expected}")), "{message}");
    }
}
