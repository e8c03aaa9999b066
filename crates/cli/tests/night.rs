//! The manual's night, on paper and as a start.

mod support;

use support::{command, finish, fixtures};

const NIGHT: &str = "shunt arrivals.csv --combine --standing inventory.csv --yard yard.toml";

fn night(flags: &str, input: &str) -> support::Ran {
    finish(command(&format!("{NIGHT} {flags}")).current_dir(fixtures().join("night")), input)
}

#[test]
fn the_manual_shows_what_the_program_prints() {
    let manual = std::fs::read_to_string(fixtures().join("../docs/shunting.md")).unwrap();
    assert!(manual.contains(&format!("$ tmp {NIGHT}\n{}```", night("", "").out)));
}

#[test]
fn each_inbound_train_has_its_own_sheet() {
    let page = night("--format html", "").out;
    let sheets: Vec<_> = page.split("class=\"sheet\"").collect();
    let [summary, first, second, pulls] = sheets[..] else { panic!("{page}") };
    assert!(summary.contains("Local 12, part 2 of 2"));
    assert!(first.contains("W12</b> <mark>[propane]</mark>") && !first.contains("W14"));
    assert!(second.contains("Inbound train 2 of 2, 502"));
    assert!(pulls.contains("Couple track 21 at the head, then track 22."));
}

#[test]
fn a_start_is_kept_without_time_and_refused_if_it_is_invalid() {
    let best = night("--format csv", "").out;
    assert_eq!(night("--start - --time-limit 0 --format csv", &best).out, best);

    let ran = night("--start -", &best.replace("W06,Kiel,21", "W06,Kiel,26"));
    assert_eq!((ran.code, ran.out.as_str()), (2, ""));
    assert!(ran.err.contains("closed"), "{}", ran.err);
}
