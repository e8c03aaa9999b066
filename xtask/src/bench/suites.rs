//! Suites with known answers.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use itertools::Itertools;

use crate::stats::{median, row, table, time};
use crate::suite::{Outcome, Settings, check};
use crate::tool::Tool;
use crate::yards::suites::is_suite as has_yards;

/// The seconds for each train of a suite as it stands.
pub(super) const TIME_LIMIT: f64 = 10.0;

/// The suites for `tmp solve` in `folder`, by name.
pub(super) fn folders(folder: &Path) -> Result<Vec<(String, PathBuf)>> {
    let entries = folder.read_dir()?;
    let named = entries.map_ok(|entry| (entry.file_name().display().to_string(), entry.path()));
    let mut suites: Vec<_> =
        named.filter_ok(|(_, path)| path.is_dir() && !has_yards(path)).try_collect()?;
    suites.sort();
    Ok(suites)
}

/// Solves `suite` by `auto`, and fails on any wrong answer.
pub(super) fn solve(
    tool: &Tool,
    suite: &Path,
    time_limit: f64,
    track_capacity: Option<usize>,
) -> Result<Outcome> {
    let settings =
        Settings { method: "auto".into(), time_limit, most_destinations: None, track_capacity };
    let outcome = check(tool, suite, &settings)?;
    ensure!(outcome.differences.is_empty(), "{}", outcome.differences.join("\n"));
    Ok(outcome)
}

pub(super) fn run(tool: &Tool, folder: &Path) -> Result<()> {
    table(
        "Suites",
        &[
            "Suite",
            "Trains",
            "Optimal",
            "With a certificate",
            "Widest gap",
            "Median",
            "Slowest",
            "All, with I/O",
        ],
    );
    for (name, suite) in folders(folder)? {
        // The one suite of real traffic is also solved as a real yard would ask.
        let capacities = if name == "ras2013" { &[None, Some(10)][..] } else { &[None] };
        for &track_capacity in capacities {
            let time_limit = if track_capacity.is_some() { 1.0 } else { TIME_LIMIT };
            let outcome = solve(tool, &suite, time_limit, track_capacity)?;
            let times = || outcome.answers.iter().map(|answer| answer.seconds);
            let title = track_capacity.map_or(name.clone(), |cars| {
                format!("{name}, {cars} cars a track, {time_limit} s")
            });
            let counts =
                [outcome.answers.len(), outcome.optimal(), outcome.certified, outcome.widest_gap()];
            let times = [median(times()), times().fold(0.0, f64::max), outcome.seconds];
            row([title]
                .into_iter()
                .chain(counts.map(|count| count.to_string()))
                .chain(times.map(time)));
        }
    }
    Ok(())
}
