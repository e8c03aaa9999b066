//! Any bytes give a train or an error, and any label survives every format.

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use tmp_core::{Options, solve};
use tmp_formats::{ReadOptions, Report, read, read_plans, write};

/// Pieces of every form, so that random mixtures get past the first check of each reader.
const PIECES: &[&str] = &[
    "\n",
    "\n",
    "\n",
    "\r",
    ",",
    ",",
    ";",
    "\t",
    " ",
    "  ",
    "\"",
    "#",
    "=",
    "[",
    "]",
    "{",
    "}",
    ":",
    "1",
    "2",
    "0",
    "-1",
    "4000000000",
    "1,5",
    "A",
    "ü",
    "\u{308}",
    "\u{feff}",
    "block",
    "train",
    "position",
    "track",
    "count",
    "length",
    "car",
    "cars = ",
    "[destinations]",
    "n = ",
    "t = ",
    " -> ",
    "sep=",
    "\"cars\"",
    "\"assignment\"",
];

fn mixture() -> impl Strategy<Value = Vec<u8>> {
    prop::collection::vec(prop::sample::select(PIECES), 0..30)
        .prop_map(|pieces| pieces.concat().into_bytes())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 4000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_bytes_give_a_train_or_an_error_that_names_the_file(
        bytes in prop_oneof![1 => any::<Vec<u8>>(), 6 => mixture()],
        switches in any::<[bool; 4]>(),
        column in prop::option::weighted(0.2, prop::sample::select(&["1", "2", "A", "none"][..])),
    ) {
        let mut options = ReadOptions::default();
        [options.lengths, options.skip_blank, options.exact_labels] = [switches[0], switches[1], switches[2]];
        options.no_header = switches[3] && column.is_some();
        options.destination_column = column.map(String::from);
        let trains = read("any", &bytes, &options).map_or_else(|error| vec![Err(error)], |document| document.trains);
        prop_assert!(!trains.is_empty());
        for train in trains {
            prop_assert!(train.map_or_else(|error| error.to_string(), |train| train.title()).starts_with("any"));
        }
        prop_assert!(read_plans("any", &bytes).map_or_else(|error| error.to_string().starts_with("any"), |plans| !plans.is_empty()));
    }

    #[test]
    fn any_labels_stay_text_and_read_back(labels in prop::collection::vec("[-=+@<>&\"',;\\\\ \t\n\u{1b}a-c0-2é]{0,4}[x<=]", 1..8), exact in any::<bool>()) {
        let mut options = ReadOptions::default();
        options.exact_labels = exact;
        let consist = read("t.json", &serde_json::to_vec(&labels)?, &options)?.trains.remove(0)?;
        let report = Report::from_solution(&consist, solve(consist.train(), &Options::new())?);
        let assignment: Vec<_> = report.plan.assignment().iter().map(|track| track.number()).collect();

        let [mut json, mut csv, mut text, mut html] = [(); 4].map(|()| Vec::new());
        write::json(&mut json, &report)?;
        write::csv_header(&mut csv)?;
        write::csv(&mut csv, &report, false)?;
        for bytes in [&json, &csv] {
            let claim = read_plans("plan", bytes)?.remove(0);
            prop_assert_eq!((claim.mismatch(&consist), claim.assignment), (None, Some(assignment.clone())));
        }
        write::text(&mut text, &report, 40)?;
        write::html(&mut html, std::slice::from_ref(&report))?;
        prop_assert!(!text.contains(&0x1b) && !html.contains(&0x1b));
        let html = String::from_utf8(html)?;
        prop_assert_eq!(html.matches('<').count(), html.matches('>').count());
    }
}
