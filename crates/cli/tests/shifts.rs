//! From shift to shift: `replay`, and `verify` in a yard as it stands.

mod support;

use std::collections::BTreeMap;
use std::fs;

use serde_json::{Value, json};
use support::{Ran, command, finish};
use tempfile::TempDir;

const YARD: &str = "
track = [{name = '21', capacity = 6}, {name = '22', capacity = 6}, {name = '23', capacity = 6},
         {name = '24'}, {name = '25'}, {name = '26'}, {name = 'Shop', closed = true}]
outbound = [{name = 'Local', first = ['Hof'], order = ['Kiel', 'Ulm'], tracks = 2, max_cars = 7},
            {destinations = ['Ems'], max_cars = 2}]
stay = {together = ['Bonn'], others = true}";

/// A folder with the yard, in which commands run.
struct Desk(TempDir);

impl Desk {
    fn new() -> Self {
        let desk = Self(TempDir::new().unwrap());
        desk.write("yard.toml", YARD);
        desk
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn run(&self, line: &str) -> Ran {
        finish(command(line).current_dir(self.0.path()), "")
    }

    fn output(&self, line: &str) -> String {
        let ran = self.run(line);
        assert_eq!(ran.code, 0, "{line}\n{}{}", ran.err, ran.out);
        ran.out
    }

    /// Runs `line`, and keeps what it prints as `name`.
    fn keep(&self, name: &str, line: &str) -> String {
        let text = self.output(line);
        self.write(name, &text);
        text
    }
}

/// By the number of each car of a CSV list, its cells in `columns`.
fn cars(text: &str, columns: &[&str]) -> BTreeMap<String, Vec<String>> {
    let mut rows = text.trim_start_matches('\u{feff}').lines().map(|row| row.split(','));
    let header = Vec::from_iter(rows.next().unwrap());
    let mut cars = BTreeMap::new();
    for row in rows.map(|row| BTreeMap::from_iter(header.iter().copied().zip(row))) {
        let cells = columns.iter().map(|name| row.get(name).unwrap_or(&"").to_string());
        assert!(cars.insert(row["car"].to_owned(), cells.collect()).is_none(), "{text}");
    }
    cars
}

fn arrivals(shift: usize) -> String {
    let labels = ["Ulm", "Kiel", "Ems", "Hof", "Bonn", "Ulm", "Kiel", "Ems", "Hold", "Ulm"];
    let row = |car: usize| {
        let (label, note) = (labels[(car * 3 + shift) % 10], ["", "", "Hazmat 3"][car % 3]);
        format!("W{shift}{car:02},{label},1{}.5,{note}\n", car % 7)
    };
    format!("car,destination,length,note\n{}", String::from_iter((0..13).map(row)))
}

const FIRST_INVENTORY: &str = "track,car,destination,length,note
21,S1,Ulm,14,\n21,S2,Hold,20,\n24,S3,Kiel,14,\nShop,S4,Kiel,16,Wheel flat\n";

#[test]
fn three_shifts_in_a_row_account_for_every_car() {
    const FACTS: [&str; 3] = ["destination", "length", "note"];
    let desk = Desk::new();
    desk.write("left.csv", FIRST_INVENTORY);
    let (mut in_yard, mut departed) = (cars(FIRST_INVENTORY, &FACTS), 0);
    for shift in 1..=3 {
        desk.write("in.csv", &arrivals(shift));
        in_yard.extend(cars(&arrivals(shift), &FACTS));
        let given = "--standing left.csv --yard yard.toml";
        let plan =
            desk.keep("plan.json", &format!("shunt in.csv {given} --format json --time-limit 2"));
        let pulls = serde_json::from_str::<Value>(&plan).unwrap()["pulls"].as_u64().unwrap();
        desk.output(&format!("verify in.csv plan.json {given}"));
        let after = |moment: &str| format!("replay in.csv plan.json {given} --after {moment}");
        for step in 0..=pulls {
            assert_eq!(cars(&desk.output(&after(&step.to_string())), &FACTS), in_yard);
        }

        // The work is taken up again after the first hump, and forms the same trains.
        let trains = cars(&desk.keep("now.csv", &after("0")), &["outbound"]);
        let again = "--standing now.csv --yard yard.toml";
        desk.keep("again.csv", &format!("shunt {again} --format csv --time-limit 2"));
        assert_eq!(
            cars(&desk.output(&format!("replay again.csv {again} --after 0")), &["outbound"]),
            trains
        );

        let leaving = |train: &str| trains.values().filter(|cells| cells[0] == train).count();
        assert_eq!((leaving("Local"), leaving("outbound train 2")), (7, 2));
        departed += 9;
        in_yard.retain(|car, _| trains[car][0].is_empty());
        let left = desk.keep("left.csv", &after("departure"));
        assert_eq!(cars(&left, &FACTS), in_yard);
        assert!(left.contains("Shop,S4,Kiel,16,Wheel flat"), "{left}");
    }
    assert_eq!(in_yard.len() + departed, 4 + 3 * 13);
}

/// Cars 1 and 2 stand on track 21, and 3 and 4 arrive.
fn small_night() -> Desk {
    let desk = Desk::new();
    desk.write("left.csv", "track,car,destination\n21,1,Ulm\n21,2,Kiel\n");
    desk.write("in.csv", "car,destination\n3,Hof\n4,Ems\n");
    desk
}

const GIVEN: &str = "--standing left.csv --yard yard.toml";

#[test]
fn a_foremans_schedule_is_printed_and_compared_with_ours() {
    let desk = small_night();
    let rows = "0,,3,22\n0,,4,23\n1,21,1,24\n1,21,2,22\n2,24,1,22";
    desk.write("his.csv", &format!("step,pull,car,track\n{rows}"));
    let verdict = desk.output(&format!("verify in.csv his.csv {GIVEN}"));
    assert!(verdict.contains("would save 1 pull and 1 car moved."), "{verdict}");
    for format in ["text", "html", "svg"] {
        let list = desk.output(&format!("replay in.csv his.csv {GIVEN} --format {format}"));
        assert!(list.contains("Local") && !list.contains("optimal"), "{list}");
    }
    for format in ["json", "csv"] {
        desk.keep("again", &format!("replay in.csv his.csv {GIVEN} --format {format}"));
        let verdict = desk.output(&format!("verify in.csv again {GIVEN}"));
        assert!(verdict.contains("valid, with 2 pulls and 3 cars moved"), "{verdict}");
    }
    for (flags, cause) in [
        ("--after 3", "there is no step 3; the last is 2"),
        ("--after soon", "the number of a step, or departure"),
        ("--after 1 --output now.html", "which is CSV"),
        ("--after 1 --output left.csv", "it is an input"),
    ] {
        let ran = desk.run(&format!("replay in.csv his.csv {GIVEN} {flags}"));
        assert!(ran.code == 2 && ran.err.contains(cause), "{flags}: {}", ran.err);
    }
}

#[test]
fn every_fault_is_listed_and_nothing_is_replayed() {
    let desk = small_night();
    desk.write("his.csv", "step,pull,car,track\n0,,3,Shop\n0,,4,21\n0,,4,22");
    for line in ["verify", "replay", "replay --after 0"] {
        let ran = desk.run(&format!("{line} in.csv his.csv {GIVEN}"));
        let told = format!("{}{}", ran.err, ran.out);
        for fault in
            ["4 (Ems) twice", "Shop, which is closed", "holds both", "Kiel must stand before"]
        {
            assert!(ran.code == 1 && told.contains(fault), "{line}: {told}");
        }
        assert_eq!(ran.out.is_empty(), line != "verify");
    }
}

#[test]
fn a_false_status_is_refused_in_a_yard_as_it_stands() {
    let desk = small_night();
    let ours = desk.output(&format!("shunt in.csv {GIVEN} --format json"));
    desk.write("ours.json", &ours);
    let ran = desk.run("verify in.csv ours.json");
    assert!(ran.code == 2 && ran.err.contains("with --standing"), "{}", ran.err);

    let ours: Value = serde_json::from_str(&ours).unwrap();
    let wasteful = json!([{"to": [2, 3]}, {"pull": 1, "to": [4, 2]}, {"pull": 4, "to": [2]}]);
    let too_much = json!({"pulls": 2, "outbound": 1, "proof": {"chain": {"cars": [3, 2, 1]}}});
    for (claim, cause) in [
        (json!({"status": "optimal", "steps": wasteful}), "another schedule has 1"),
        (json!({"status": "infeasible", "lower_bound": {}}), "another schedule is valid"),
        (json!({"lower_bound": {"pulls": 2}, "certificate": too_much}), "proves only 1"),
        (json!({"steps": ours["steps"], "standing": 3}), "an inventory of 3 cars"),
    ] {
        desk.write("claim.json", &claim.to_string());
        let ran = desk.run(&format!("verify in.csv claim.json {GIVEN}"));
        assert!(ran.code == 1 && ran.out.contains(cause), "{claim}: {}{}", ran.err, ran.out);
    }
}

#[test]
fn an_inventory_keeps_text_that_a_spreadsheet_would_run() {
    let desk = Desk::new();
    desk.write("yard.toml", "track = [{name = '-1', length = 99}]\nstay = {destinations = ['=X']}");
    desk.write(
        "left.csv",
        "track,car,destination,length,note\n-1,+7,=X,14.125,\"@home, \"\"cold\"\"\"\n",
    );
    let hand_over = || {
        desk.keep("plan.csv", &format!("shunt {GIVEN} --format csv"));
        desk.keep("left.csv", &format!("replay plan.csv {GIVEN} --after departure"))
    };
    let first = hand_over();
    assert!(first.ends_with("'-1,'+7,'=X,14.125,\"'@home, \"\"cold\"\"\"\r\n"), "{first}");
    assert_eq!(hand_over(), first);
}
