//! One set of options for an inventory and the inbound lists.

use tmp_planner::{Input, Loaded, Setting, Source};

fn load(given: &[(Setting, &str)], inventory: &str, inbound: Option<&str>) -> Loaded {
    let mut input = Input::default();
    for &(setting, value) in given {
        input.reading.set(setting, Some(value)).unwrap();
    }
    let inbound = inbound.map(|text| Source::bytes("in.csv", text));
    input.load_with_inventory(Source::bytes("yard.csv", inventory), inbound)
}

fn sizes(loaded: Loaded) -> (usize, usize) {
    let consist = loaded.one("shunt").unwrap();
    (consist.standing(), consist.train().cars())
}

const YARD: &str = "track,car,destination\n1,A1,Ems\n2,A2,Ulm\n";

#[test]
fn either_list_may_have_no_cars_but_not_both() {
    let empty = "track,car,destination\n";
    assert_eq!(sizes(load(&[], YARD, None)), (2, 2));
    assert_eq!(sizes(load(&[], empty, Some("Ems Ulm Ems"))), (0, 3));
    assert!(load(&[], empty, None).all().unwrap_err().to_string().contains("nothing to sort"));
}

#[test]
fn options_for_the_inbound_list_spare_the_inventory() {
    let given = [(Setting::SkipRows, "2"), (Setting::DestinationColumn, "zone")];
    assert_eq!(sizes(load(&given, YARD, Some("car,zone\nB1,Ems\nB2,Hof\n"))), (2, 3));
    assert_eq!(sizes(load(&given[..1], YARD, None)), (1, 1));

    let doubt = load(&[], &format!("{YARD},,END\n"), Some("Ems")).all().unwrap_err();
    assert!(doubt.to_string().contains("mend the inventory itself"), "{doubt}");
}
