//! `auto` on many trains of a size, and the tuned kernel against the paper.

use std::path::PathBuf;

use anyhow::{Result, ensure};
use itertools::Itertools;
use serde::Deserialize;

use crate::stats::{median, megabytes, row, table, time};
use crate::suite::Outcome;
use crate::tool::{Answer, Tool};

/// Destinations and cars, and the trains of each size.
pub(super) const SIZES: [(usize, usize); 4] = [(30, 90), (100, 1000), (300, 3000), (1000, 10_000)];
const TRAINS: usize = 21;

/// Solves the uniform trains of one size by `method`, at 10 s each.
pub(super) fn uniform(
    tool: &Tool,
    method: &str,
    destinations: usize,
    cars: usize,
) -> Result<Outcome> {
    let flags = [&format!("--method={method}"), "--time-limit=10"];
    let mut outcome = Outcome::default();
    for seed in 1..=TRAINS as u64 {
        let solved = tool.run("solve", &[&tool.uniform(cars, destinations, seed)?], &flags)?;
        outcome.charge(&solved);
        outcome.answers.push(solved.line()?);
    }
    Ok(outcome)
}

pub(super) fn auto(tool: &Tool) -> Result<()> {
    table(
        "auto by size",
        &["Destinations", "Cars", "Median", "Third slowest", "Optimal within 10 s"],
    );
    for (destinations, cars) in SIZES {
        let outcome = uniform(tool, "auto", destinations, cars)?;
        let times = outcome.answers.iter().map(|answer| answer.seconds);
        let times = times.sorted_by(f64::total_cmp).collect_vec();
        let (middle, slow) = (time(times[TRAINS / 2]), time(times[TRAINS - 3]));
        row([
            destinations.to_string(),
            cars.to_string(),
            middle,
            slow,
            format!("{}/{TRAINS}", outcome.optimal()),
        ]);
    }
    Ok(())
}

#[derive(Deserialize)]
struct Counted {
    counts: serde_json::Value,
    seconds: f64,
}

/// A uniform train, and the tracks to count it on.
pub(super) fn to_count(
    tool: &Tool,
    destinations: usize,
    cars: usize,
    seed: u64,
) -> Result<(PathBuf, usize)> {
    let train = tool.uniform(cars, destinations, seed)?;
    let optimum = tool.run("solve", &[&train], &["--time-limit=10"])?.line::<Answer>()?.tracks;
    // One above the optimum, where fewer nodes can be pruned.
    Ok((train, optimum + usize::from(destinations == 15)))
}

pub(super) fn kernel(tool: &Tool) -> Result<()> {
    table(
        "Counting",
        &[
            "Destinations",
            "Cars",
            "Tracks",
            "paper",
            "Kernel, one thread",
            "Kernel",
            "Speed-up",
            "Kernel's memory",
        ],
    );
    for (destinations, cars, seed) in
        [(15, 100, 1), (15, 100, 2), (15, 100, 3), (20, 100, 1), (24, 100, 1)]
    {
        let (train, tracks) = to_count(tool, destinations, cars, seed)?;
        let (mut counts, mut peak) = (Vec::new(), 0);
        let mut count = |flag: &str, runs: usize| -> Result<f64> {
            let mut times = Vec::new();
            for _ in 0..runs {
                let run = tool.run("count", &[&train], &[flag, &format!("--tracks={tracks}")])?;
                let counted: Counted = run.line()?;
                peak = run.peak_bytes;
                counts.push(counted.counts);
                times.push(counted.seconds);
            }
            Ok(median(times))
        };
        let is_small = destinations == 15;
        let paper = is_small.then(|| count("--method=paper", 1)).transpose()?;
        let alone = is_small.then(|| count("--threads=1", 9)).transpose()?;
        let kernel = count("--method=inclusion-exclusion", if is_small { 9 } else { 1 })?;
        ensure!(counts.iter().all_equal(), "the counts differ: {counts:?}");
        let [paper_time, alone] = [paper, alone].map(|seconds| seconds.map_or(String::new(), time));
        let gain = paper.map_or(String::new(), |paper| format!("{:.0}×", paper / kernel));
        row([destinations, cars, tracks].map(|size| size.to_string()).into_iter().chain([
            paper_time,
            alone,
            time(kernel),
            gain,
            megabytes(peak),
        ]));
    }
    Ok(())
}
