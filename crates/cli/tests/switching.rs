//! `tmp switch`, and `verify` and `replay` on its files.

mod support;

use std::fs;

use serde_json::{Value, json};
use support::{Ran, command, finish, fixtures, tmp};

const PROBLEM: &str = "flat/problem.json";

fn problem(edit: impl FnOnce(&mut Value)) -> String {
    let mut problem = serde_json::from_slice(&fs::read(fixtures().join(PROBLEM)).unwrap()).unwrap();
    edit(&mut problem);
    problem.to_string()
}

fn line(ran: &Ran) -> Value {
    serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}{}", ran.out, ran.err))
}

fn verdict(plan: &str) -> Value {
    line(&tmp(&format!("verify {PROBLEM} - --format json"), plan))
}

#[test]
fn every_file_of_moves_verifies_and_is_a_start() {
    let best = line(&tmp(&format!("switch {PROBLEM} --format json"), ""));
    assert_eq!((&best["status"], &best["minimize"]), (&json!("optimal"), &json!("time")));
    for format in ["json", "csv", "ras"] {
        let file = tmp(&format!("switch {PROBLEM} --format {format}"), "").out;
        let verdict = verdict(&file);
        assert_eq!((&verdict["valid"], &verdict["bound_fault"]), (&json!(true), &Value::Null));
        assert_eq!(verdict["work_seconds"], best["work_seconds"], "{format}");
        let start = format!("switch {PROBLEM} --start - --time-limit 0 --format json");
        assert_eq!(line(&tmp(&start, &file))["work_seconds"], best["work_seconds"], "{format}");
    }
}

#[test]
fn a_problem_gives_the_yard_its_limits_and_its_times() {
    let yard = json!({
        "track": [
            {"capacity": 10, "seconds": 40}, {"capacity": 5, "seconds": 22}, {"capacity": 2, "seconds": 10}
        ],
        "outbound": [{"order": ["1", "2"]}],
        "stay": {"together": ["9"], "others": true},
        "lead": {"capacity": 2},
        "time": {"move": 45, "car": 1, "ladder": 0.9},
    });
    assert_eq!(line(&tmp(&format!("switch {PROBLEM} --format json"), ""))["yard"], yard);
}

#[test]
fn a_faulty_problem_gets_its_cause() {
    let twice = problem(|_| ()).replace(r#""3":[1]"#, r#""1":[1]"#);
    for (text, cause) in [
        (twice, "has \"1\" twice"),
        (problem(|it| it["track_occupancies"]["4"] = json!([1])), "which is no track"),
        (problem(|it| it["track_occupancies"]["3"] = json!([1, 1, 1])), "which holds 2"),
        (problem(|it| it["track_lengths_m"][2] = json!(10)), "too short for a wagon"),
        (problem(|it| it["parameters"]["track_speed_kph"] = json!(0)), "must be above 0"),
        (problem(|it| it["parameters"]["alpha_a"] = json!(-1e9)), "from `alpha_a`"),
        (problem(|it| it["left_lead_m"] = json!(39)), "the engine and one wagon"),
        (problem(|it| it["yard_type"] = json!("hump")), "stub"),
    ] {
        let ran = tmp("switch -", &text);
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
}

#[test]
fn nothing_is_proved_of_a_through_yard() {
    let through = |tracks: Value| {
        let text = problem(|it| {
            (it["yard_type"], it["track_lengths_m"]) = (json!("through"), tracks);
            it["track_occupancies"] = json!({"1": [2, 1]});
        });
        tmp("switch - --format json", &text)
    };
    let ran = through(json!([100, 100]));
    assert!(ran.err.contains("left lead"), "{}", ran.err);
    assert_eq!(line(&ran)["status"], "feasible");
    assert_eq!(line(&ran)["lower_bound"], json!({"moves": 0, "work_seconds": 0}));
    assert_eq!(line(&through(json!([100])))["status"], "unknown");
}

#[test]
fn a_false_claim_about_valid_moves_is_rejected() {
    let ours = line(&tmp(&format!("switch {PROBLEM} --format json"), ""));
    let mut detour = ours["steps"].as_array().unwrap().clone();
    detour.splice(..0, [json!({"track": 1, "pull": 1}), json!({"track": 1, "push": 1})]);
    let edited = |pointer: &str, value: Value| {
        let mut claim = ours.clone();
        *claim.pointer_mut(pointer).unwrap() = value;
        claim
    };
    for (claim, cause) in [
        (edited("/work_seconds", json!(1)), "its `work_seconds` is 1"),
        (edited("/moves", json!(1)), "its `moves` is 1"),
        (edited("/outbound/0/order", json!(["2", "1"])), "its `outbound`"),
        (edited("/lower_bound/moves", json!(99)), "a bound of 99 on moves"),
        (edited("/lower_bound/work_seconds", json!(1)), "claims to be optimal"),
        (edited("/steps", Value::Null), "it has no steps"),
        (json!({"status": "optimal", "steps": detour}), "another plan of moves has"),
        (json!([{"movement": "no_solution", "num_wagons": 0, "track": 0}]), "there is no plan"),
    ] {
        let ran = tmp(&format!("verify {PROBLEM} -"), &claim.to_string());
        assert!(ran.code == 1 && ran.out.contains(cause), "{cause}: {}{}", ran.out, ran.err);
    }
    assert!(verdict(&json!({"steps": detour}).to_string())["saving"]["work_seconds"] == 172);
}

#[test]
fn the_engine_may_go_home_only_in_the_end() {
    let ours = line(&tmp(&format!("switch {PROBLEM} --format ras"), ""));
    let valid_with_home_at = |place: usize| {
        let mut moves = ours.as_array().unwrap().clone();
        moves.insert(place, json!({"movement": "pull", "num_wagons": 0, "track": 0}));
        verdict(&json!(moves).to_string())["valid"] == true
    };
    assert!(valid_with_home_at(ours.as_array().unwrap().len()) && !valid_with_home_at(1));
}

#[test]
fn an_inventory_after_some_moves_goes_on_to_the_same_train() {
    let folder = tempfile::tempdir().unwrap();
    let now = folder.path().join("now.csv");
    let replay = "replay flat/inventory.csv flat/moves.csv --yard flat/yard.toml --after 10 -o";
    assert_eq!(finish(command(replay).arg(&now), "").code, 0);
    let rest = "switch --yard flat/yard.toml --minimize moves --format json";
    let rest = line(&finish(command(rest).arg(&now), ""));
    assert_eq!((&rest["cars"], &rest["moves"]), (&json!(11), &json!(3)));
}
