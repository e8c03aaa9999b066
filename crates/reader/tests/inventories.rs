//! Cars that stand in the yard, and their joining with inbound ones.

use itertools::Itertools;
use tmp_core::Car;
use tmp_reader::{Consist, Document, InputError, ReadOptions, read};

fn open(file: &str, text: &str, inventory: bool) -> Result<Document, InputError> {
    let mut options = ReadOptions::default();
    options.inventory = inventory;
    read(file, text.as_bytes(), &options)
}

fn inventory(text: &str) -> Result<Consist, InputError> {
    open("yard.csv", text, true)?.trains.into_iter().exactly_one().unwrap()
}

fn inbound(text: &str) -> Consist {
    let trains: Vec<_> =
        open("in.csv", text, false).unwrap().trains.into_iter().flatten().collect();
    Consist::combine(&trains).unwrap().0
}

/// Each car with all that is known of it.
fn cars(consist: &Consist) -> String {
    let car = |(car, to)| {
        let (number, label) = (consist.car_number(car), consist.label(to));
        let known = [Consist::track_of, Consist::train_of, Consist::outbound_of, Consist::note_of];
        [&*number, label]
            .into_iter()
            .chain(known.iter().filter_map(|it| it(consist, car)))
            .join(" ")
    };
    consist.train().iter().map(car).join(", ")
}

#[test]
fn positions_order_each_track_within_its_own_rows() {
    let text = "Track,Pos,Car,Block\n21,2,A1,Ems\n23,1,B1,Ulm\n21,1,A2,Hof\n24,,,\n";
    assert_eq!(cars(&inventory(text).unwrap()), "A2 Hof 21, B1 Ulm 23, A1 Ems 21");
    let error = inventory("Track,Pos,Block\n21,1,Ems\n23,1,Ulm\n21,1,Hof\n").unwrap_err();
    assert_eq!(error.to_string(), "yard.csv, line 4: position 1 is repeated: line 2 has it too");
}

#[test]
fn outbound_trains_and_notes_are_read_and_trains_split_nothing() {
    let text = "Date,Train,Track,Block,Outbound,Remark,Hazmat\n\
                2026-05-01,7,1,Ems,Local,x,UN1203\n2026-05-02,8,1,Ulm,,y,\n";
    assert_eq!(cars(&inventory(text).unwrap()), "1 Ems 1 Local UN1203, 2 Ulm 1");
}

#[test]
fn the_tracks_of_an_inbound_list_make_no_standing_cars() {
    let train = inbound("Track,Car,Block,Outbound,Note\n21,A1,Ems,Local,shove\n");
    assert_eq!((train.standing(), cars(&train)), (0, "A1 Ems shove".to_owned()));
}

#[test]
fn an_inventory_may_be_empty_but_a_car_needs_its_track() {
    for header in ["track,car,destination\n", "track,destination\n"] {
        assert!(open("yard.csv", header, true).unwrap().trains.is_empty());
    }
    assert_eq!(inventory("Track,Block\n1,Ems\n,Ulm\n").unwrap_err().line(), Some(3));
    let error = Consist::join(&inventory("Ems Ulm").unwrap(), &inbound("Ems")).unwrap_err();
    assert!(error.to_string().contains("--track-column"), "{error}");
}

#[test]
fn standing_cars_come_first_and_each_car_keeps_its_origin() {
    let standing = inventory("track,destination\n21,Ems\n23,Ulm\n21,Hof\n").unwrap();
    let (whole, _) = Consist::join(&standing, &inbound("Train,Block\n7,ulm\n8,Ems\n")).unwrap();
    assert_eq!(cars(&whole), "21/1 Ems 21, 23/1 Ulm 23, 21/2 Hof 21, 7/1 Ulm 7, 8/1 Ems 8");
    assert_eq!((whole.standing(), whole.file()), (3, "in.csv"));
    let place = |index| whole.error_at(Car::from_index(index), "here").to_string();
    assert_eq!([place(2), place(4)], ["yard.csv, line 4: here", "in.csv, line 3: here"]);
}

#[test]
fn a_car_cannot_both_stand_and_arrive() {
    let standing = inventory("track,car,destination\n21,W1,Ems\n21,?,Ems\n23,W 2,Ulm\n").unwrap();
    assert!(Consist::join(&standing, &inbound("car,block\n?,Ems\nW3,Ulm\n")).is_ok());
    let error = Consist::join(&standing, &inbound("car,block\nW3,Ems\nw2,Ulm\n")).unwrap_err();
    let cause =
        "in.csv, line 3: car \"w2\" arrives, but already stands on track \"23\" (yard.csv, row 4);";
    assert!(error.to_string().starts_with(cause), "{error}");
}

#[test]
fn repeated_car_numbers_are_counted() {
    let notes = |text| open("in.csv", text, false).unwrap().notes;
    assert_eq!(notes("car,block\nA1,X\nA1,Y\nA1,X\n"), ["the car number \"A1\" stands 3 times"]);
    assert!(notes("car,block\nA1,X\nA2,Y\nA1,X\nA2,X\n")[0].starts_with("2 car numbers"));
    let list = inbound("car,block\nA1,X\nA2,Y\n");
    assert!(Consist::combine(&[list.clone(), list]).unwrap().1[0].ends_with("share 2 car numbers"));
}
