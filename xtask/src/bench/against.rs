//! This build beside another. They take turns, so that the machine's noise falls on both.

use std::path::Path;

use anyhow::Result;
use itertools::Itertools;

use super::speed::{SIZES, uniform};
use super::suites::{self, TIME_LIMIT, folders};
use crate::stats::{median, megabytes, row, table, time};
use crate::suite::Outcome;
use crate::tool::Tool;

/// Each train counts with the median of so many runs.
const TURNS: usize = 5;
/// The other methods, with the destinations at which they take some milliseconds for `CARS` cars.
const METHODS: [(&str, usize); 3] = [("paper", 8), ("inclusion-exclusion", 13), ("subset-dp", 18)];
const CARS: usize = 50;

pub(super) fn run(builds: [&Tool; 2], suites: Option<&Path>) -> Result<()> {
    table(
        "This build / the other",
        &["Trains", "Optimal", "Median", "Slowest", "All, with I/O", "Memory"],
    );
    let auto = SIZES.map(|(destinations, cars)| ("auto", destinations, cars));
    let others = METHODS.map(|(method, destinations)| (method, destinations, CARS));
    for (method, destinations, cars) in auto.into_iter().chain(others) {
        let title = format!("{method}, {destinations} destinations, {cars} cars");
        compare(title, builds, |tool| uniform(tool, method, destinations, cars))?;
    }
    for (name, suite) in suites.map(folders).transpose()?.into_iter().flatten() {
        compare(name, builds, |tool| suites::solve(tool, &suite, TIME_LIMIT, None))?;
    }
    Ok(())
}

fn compare(
    title: String,
    builds: [&Tool; 2],
    solve: impl Fn(&Tool) -> Result<Outcome>,
) -> Result<()> {
    let mut turns = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (turns, tool) in turns.iter_mut().zip(builds) {
            turns.push(solve(tool)?);
        }
    }
    let [ours, theirs] = turns.map(|turns| cells(&turns));
    let pairs = ours.into_iter().zip(theirs).map(|(ours, theirs)| format!("{ours} / {theirs}"));
    row([title].into_iter().chain(pairs));
    Ok(())
}

fn cells(turns: &[Outcome]) -> [String; 5] {
    let of_train = |train: usize| median(turns.iter().map(|turn| turn.answers[train].seconds));
    let times = (0..turns[0].answers.len()).map(of_train).collect_vec();
    [
        turns.iter().map(Outcome::optimal).min().unwrap_or(0).to_string(),
        time(median(times.iter().copied())),
        time(times.into_iter().fold(0.0, f64::max)),
        time(median(turns.iter().map(|turn| turn.seconds))),
        megabytes(turns.iter().map(|turn| turn.peak_bytes).max().unwrap_or(0)),
    ]
}
