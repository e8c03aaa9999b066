//! `tmp shunt` with files, limits and sizes.

mod support;

use std::fs;

use serde_json::Value;
use support::{command, finish, fixtures, tmp};

#[test]
fn a_saved_schedule_verifies_with_its_yard_and_without() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["schedule.json", "schedule.csv"] {
        let path = folder.path().join(name);
        let shunt = "shunt yard/wagons.csv --yard yard/yard.toml --output";
        assert_eq!(finish(command(shunt).arg(&path), "").code, 0);
        for flags in ["", "--yard yard/yard.toml"] {
            let ran = finish(command(&format!("verify {flags} yard/wagons.csv")).arg(&path), "");
            assert!(ran.code == 0 && ran.out.contains("valid, with 2 pulls"), "{}", ran.out);
        }
    }
}

#[test]
fn the_output_never_replaces_the_yard_file() {
    let folder = tempfile::tempdir().unwrap();
    let yard = folder.path().join("yard.toml");
    fs::copy(fixtures().join("yard/yard.toml"), &yard).unwrap();
    for line in ["shunt yard/wagons.csv", "verify yard/wagons.csv format-1/schedules.json"] {
        let ran = finish(command(line).arg("--yard").arg(&yard).arg("--output").arg(&yard), "");
        assert!(ran.code == 2 && ran.err.contains("it is an input"), "{}", ran.err);
    }
}

#[test]
fn the_limits_of_the_flags_spare_the_first_track() {
    let ran = tmp("shunt - --tracks 3 --track-capacity 1 --order 1,2,3 --format json", "3 2 1");
    let line: Value = serde_json::from_str(&ran.out).unwrap();
    assert_eq!(line["yard"].to_string(), r#"{"track":[{},{"capacity":1},{"capacity":1}]}"#);
    assert_eq!((&line["pulls"], &line["outbound"][0]["track"]), (&2.into(), &1.into()));
}

#[test]
fn a_large_schedule_is_listed_in_proportion_to_its_moves() {
    // With room for one car on each side track, there are about as many pulls as cars.
    let cars = 600;
    let labels = |numbers: &mut dyn Iterator<Item = usize>| {
        numbers.map(|label| label.to_string()).collect::<Vec<_>>().join(",")
    };
    let (train, order) = (labels(&mut (1..=cars).rev()), labels(&mut (1..=cars)));
    let flags = format!("--tracks 1000 --track-capacity 1 --time-limit 0 --order {order}");
    let shunt = |format: &str| tmp(&format!("shunt - {flags} --format {format}"), &train).out;
    let moves = shunt("csv").lines().count();
    assert!(moves >= 2 * cars);
    for format in ["text", "html"] {
        assert!(shunt(format).len() < 500 * moves, "{format}");
    }
    assert!(shunt("svg").contains("too large to draw"));
}
