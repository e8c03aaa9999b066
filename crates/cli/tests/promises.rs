//! What a release has written must open in every later one. These expectations never change.

mod support;

use std::path::Path;

use sha2::{Digest, Sha256};
use support::{command, finish, tmp};

/// The bound that a line of `tmp verify --format json` reports.
fn proved(line: &str) -> Option<u64> {
    serde_json::from_str::<serde_json::Value>(line).unwrap()["proved_lower_bound"].as_u64()
}

#[test]
fn format_1_plans_verify() {
    let trains = "paper/example-1.toml paper/example-2.txt adversarial/stubborn.toml adversarial/parity.toml yard/ruled.toml yard/wagons.csv";
    let ran = tmp(&format!("verify {trains} format-1/plans.json --format json"), "");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert_eq!(ran.out.lines().filter_map(proved).collect::<Vec<_>>(), [3, 2, 3, 6, 3, 8]);

    let ran = tmp("verify yard/two-trains.csv format-1/plan.csv", "");
    assert_eq!((ran.code, ran.out.matches("valid, on 2 tracks").count()), (0, 2));
}

/// The manifest holds the checksum of a train of every family, and the seed that made it.
#[test]
fn a_spec_keeps_its_bytes() {
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(
        finish(command("gen --set format-1/set.toml --bounds --output").arg(folder.path()), "")
            .code,
        0
    );
    let manifest = std::fs::read_to_string(folder.path().join("manifest.csv")).unwrap();
    assert_eq!(
        manifest,
        std::fs::read_to_string(support::fixtures().join("format-1/manifest.csv")).unwrap()
    );

    for row in manifest.lines().skip(1) {
        let [file, family, cars, destinations, seed, checksum, ..] =
            row.split(',').collect::<Vec<_>>()[..]
        else {
            panic!("{row}")
        };
        let bytes = std::fs::read(folder.path().join(file)).unwrap();
        assert_eq!(
            Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect::<String>(),
            checksum
        );
        assert_eq!(
            tmp(
                &format!("gen {family} --cars {cars} --destinations {destinations} --seed {seed}"),
                ""
            )
            .out
            .as_bytes(),
            bytes
        );
    }
}

#[test]
fn format_1_schedules_verify_in_a_format_1_yard() {
    let ran = tmp("verify yard/wagons.csv paper/example-1.toml format-1/schedules.json", "");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert!(ran.out.contains("valid, with 2 pulls and 12 cars moved"), "{}", ran.out);
    assert!(ran.out.contains("Lower bound on pulls: 2, proved"), "{}", ran.out);

    let ran = tmp("verify yard/wagons.csv format-1/schedule.csv --yard format-1/yard.toml", "");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert!(ran.out.contains("22 (20 cars, length 300)"), "{}", ran.out);
    assert!(ran.out.contains("valid, with 2 pulls and 12 cars moved"), "{}", ran.out);
}

#[test]
fn format_1_chains_and_prizes_verify() {
    let ran = tmp("verify format-1/ruled-trains.csv format-1/ruled-plans.json --format json", "");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert_eq!(ran.out.lines().filter_map(proved).collect::<Vec<_>>(), [6, 5, 5]);
}

/// The list holds the checksum of each yard, and each yard file the command that makes it alone.
#[test]
fn a_spec_of_yards_keeps_its_bytes() {
    let [set, alone] = [(); 2].map(|()| tempfile::tempdir().unwrap());
    let write = |line: &str, to: &Path| finish(command(line).arg("--output").arg(to), "").code;
    let read = |folder: &Path, file: &str| std::fs::read_to_string(folder.join(file)).ok();
    assert_eq!(write("gen --set format-1/yard-set.toml", set.path()), 0);
    let cases = read(set.path(), "cases.csv").unwrap();
    assert_eq!(Some(&cases), read(&support::fixtures(), "format-1/cases.csv").as_ref());

    for row in cases.lines().skip(1) {
        let [name, kind, ..] = row.split(',').collect::<Vec<_>>()[..] else { panic!("{row}") };
        let yard = read(set.path(), &format!("{name}.toml")).unwrap();
        let folder = alone.path().join(name);
        assert_eq!(write(&yard.lines().next().unwrap()["# tmp ".len()..], &folder), 0);
        for ending in ["toml", "standing.csv", "csv"] {
            let ours = read(&folder, &format!("{kind}.{ending}"));
            assert_eq!(ours, read(set.path(), &format!("{name}.{ending}")), "{name}");
        }
    }
}

#[test]
fn format_1_nights_verify_with_every_key_of_the_yard() {
    let cars = "format-1/night-arrivals.csv --combine --standing format-1/night-inventory.csv";
    for rest in ["format-1/night.json", "format-1/night.csv --yard format-1/night-yard.toml"] {
        let ran = tmp(&format!("verify {cars} {rest}"), "");
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
        assert!(ran.out.contains("valid, with 1 pull and 3 cars moved"), "{}", ran.out);
    }
}

#[test]
fn format_1_moves_verify() {
    for (files, work) in [
        ("flat/problem.json format-1/moves.json", "6 moves, 434.1 s"),
        ("flat/problem.json format-1/moves-ras.json", "6 moves, 434.1 s"),
        (
            "flat/inventory.csv format-1/moves.csv --yard format-1/flat-yard.toml",
            "13 moves, 1578 s",
        ),
    ] {
        let ran = tmp(&format!("verify {files}"), "");
        assert_eq!((ran.code, ran.err.as_str()), (0, ""));
        assert!(ran.out.contains(&format!("valid, with {work}")), "{}", ran.out);
    }
}

#[test]
fn a_format_1_inventory_opens_with_its_schedule() {
    let files = "--standing format-1/inventory.csv format-1/standing-schedule.json";
    let ran = tmp(&format!("verify {files}"), "");
    assert_eq!((ran.code, ran.err.as_str()), (0, ""));
    assert!(ran.out.contains("valid, with 1 pull and 3 cars moved"), "{}", ran.out);
    let left = tmp(&format!("replay {files} --after departure"), "").out;
    assert_eq!(
        left.lines().skip(1).collect::<Vec<_>>(),
        ["25,W07,Hold", "25,W16,Basel", "26,W08,Shop"]
    );
}
