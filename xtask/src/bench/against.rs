//! This build beside another. They take turns, so that the machine's noise falls on both.

use std::path::Path;

use anyhow::{Result, ensure};
use itertools::Itertools;

use super::growth;
use super::speed::{SIZES, to_count, uniform};
use super::suites::{self, TIME_LIMIT, folders};
use crate::run::Run;
use crate::stats::{median, megabytes, row, table, time};
use crate::suite::Outcome;
use crate::tool::{Answer, Tool};

/// Each train counts with the median of so many runs.
const TURNS: usize = 5;
/// The other methods, with the destinations at which they take some milliseconds for `CARS` cars.
const METHODS: [(&str, usize); 3] = [("paper", 8), ("inclusion-exclusion", 13), ("subset-dp", 18)];
const CARS: usize = 50;
/// How trains of `COUNTED_CARS` cars are counted, with destinations that take seconds at most.
const COUNTS: [(&str, usize); 3] =
    [("--method=paper", 12), ("--threads=1", 15), ("--method=inclusion-exclusion", 20)];
const COUNTED_CARS: usize = 100;

pub(super) fn run(builds: [&Tool; 2], suites: Option<&Path>) -> Result<()> {
    solving(builds, suites)?;
    table("Whole runs of this build / the other", &["Work", "Time", "Memory"]);
    counting(builds)?;
    reading_and_writing(builds)?;
    table("The longest train in this build / the other", &["Work", "Time", "Memory", "Gap"]);
    compare("solve for 3 s".into(), builds, longest, |turns| {
        let (runs, gaps): (Vec<_>, Vec<_>) = turns.into_iter().unzip();
        let [time, memory] = run_cells(runs);
        [time, memory, median(gaps).to_string()]
    })
}

fn solving(builds: [&Tool; 2], suites: Option<&Path>) -> Result<()> {
    table(
        "This build / the other",
        &["Trains", "Optimal", "Median", "Slowest", "All, with I/O", "Memory"],
    );
    let auto = SIZES.map(|(destinations, cars)| ("auto", destinations, cars));
    let others = METHODS.map(|(method, destinations)| (method, destinations, CARS));
    for (method, destinations, cars) in auto.into_iter().chain(others) {
        let title = format!("{method}, {destinations} destinations, {cars} cars");
        compare(title, builds, |tool| uniform(tool, method, destinations, cars), outcome_cells)?;
    }
    for (name, suite) in suites.map(folders).transpose()?.into_iter().flatten() {
        compare(name, builds, |tool| suites::solve(tool, &suite, TIME_LIMIT, None), outcome_cells)?;
    }
    Ok(())
}

fn counting(builds: [&Tool; 2]) -> Result<()> {
    for (flag, destinations) in COUNTS {
        let (train, tracks) = to_count(builds[0], destinations, COUNTED_CARS, 1)?;
        let count = |tool: &Tool| {
            let run = tool.run("count", &[&train], &[flag, &format!("--tracks={tracks}")])?;
            ensure!(run.code == Some(0), "count {flag} failed");
            Ok(run)
        };
        compare(format!("count {flag}, {destinations} destinations"), builds, count, run_cells)?;
    }
    Ok(())
}

fn reading_and_writing(builds: [&Tool; 2]) -> Result<()> {
    let train = builds[0].scratch("train.csv");
    for cars in growth::CARS {
        std::fs::write(&train, growth::csv(cars)?)?;
        let convert = |tool: &Tool| {
            let run = tool.convert(&train)?;
            let lines = std::fs::read_to_string(&run.output)?.lines().count();
            ensure!(lines > cars, "{lines} lines for {cars} cars, and exit code {:?}", run.code);
            Ok(run)
        };
        compare(format!("CSV to CSV without a search, {cars} cars"), builds, convert, run_cells)?;
    }
    Ok(())
}

/// The run and its gap.
fn longest(tool: &Tool) -> Result<(Run, f64)> {
    let run = growth::longest(tool)?;
    let gap = run.line::<Answer>()?.gap();
    Ok((run, gap as f64))
}

/// Prints a row with the `cells` of each build's turns at `work`.
fn compare<T, const N: usize>(
    title: String,
    builds: [&Tool; 2],
    work: impl Fn(&Tool) -> Result<T>,
    cells: impl Fn(Vec<T>) -> [String; N],
) -> Result<()> {
    let mut turns = [Vec::new(), Vec::new()];
    for _ in 0..TURNS {
        for (turns, tool) in turns.iter_mut().zip(builds) {
            turns.push(work(tool)?);
        }
    }
    let [ours, theirs] = turns.map(cells);
    let pairs = ours.into_iter().zip(theirs).map(|(ours, theirs)| format!("{ours} / {theirs}"));
    row([title].into_iter().chain(pairs));
    Ok(())
}

fn outcome_cells(turns: Vec<Outcome>) -> [String; 5] {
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

fn run_cells(runs: Vec<Run>) -> [String; 2] {
    let peak = runs.iter().map(|run| run.peak_bytes).max().unwrap_or(0);
    [time(median(runs.iter().map(|run| run.seconds))), megabytes(peak)]
}
