//! Every method and both peers on the same trains.

use std::path::Path;

use anyhow::{Result, ensure};
use itertools::Itertools;
use serde::Deserialize;

use super::peers::Peers;
use crate::stats::{geometric_mean, median, megabytes, row, table, time};
use crate::tool::Tool;

/// The seconds for each solver on each train.
pub(super) const CAP: f64 = 20.0;
const DESTINATIONS: [usize; 11] = [8, 12, 16, 20, 24, 30, 50, 100, 200, 300, 1000];
/// The sizes at which `auto` is compared with the peers.
const COMPARED: std::ops::RangeInclusive<usize> = 30..=300;
const METHODS: [&str; 4] = ["paper", "inclusion-exclusion", "subset-dp", "auto"];
const PEERS: [&str; 2] = ["HiGHS", "CP-SAT"];

/// A solver's median time at each number of destinations where it proved most trains.
pub(super) struct Curve {
    pub(super) solver: &'static str,
    pub(super) points: Vec<(f64, f64)>,
}

#[derive(Deserialize)]
struct Sample {
    status: String,
    tracks: Option<usize>,
    seconds: f64,
    #[serde(skip)]
    peak_bytes: u64,
}

impl Sample {
    fn optimum(&self) -> Option<usize> {
        self.tracks.filter(|_| self.status == "optimal")
    }
}

fn sample(tool: &Tool, peers: Option<&Peers>, solver: &str, train: &Path) -> Result<Sample> {
    let run = match peers.filter(|_| PEERS.contains(&solver)) {
        Some(peers) => peers.run(solver, train, CAP, tool.scratch("peer"))?,
        None => tool.run(
            "solve",
            &[train],
            &[format!("--method={solver}"), format!("--time-limit={CAP}")],
        )?,
    };
    let sample: Sample = run.line()?;
    Ok(Sample { peak_bytes: run.peak_bytes, seconds: sample.seconds.clamp(1e-6, CAP), ..sample })
}

/// Whether a solver stands a chance within the cap.
fn enters(solver: &str, destinations: usize) -> bool {
    match solver {
        "paper" => destinations <= 16,
        "inclusion-exclusion" => destinations <= 20,
        "subset-dp" => destinations <= 24,
        "auto" => true,
        _ => destinations <= *COMPARED.end(),
    }
}

/// Prints the tables, and returns the curves for ten cars a destination.
pub(super) fn run(tool: &Tool, peers: Option<&Peers>, repeats: u64) -> Result<Vec<Curve>> {
    let solvers =
        METHODS.into_iter().chain(PEERS.into_iter().filter(|_| peers.is_some())).collect_vec();
    let (mut curves, mut ratios) = (Vec::new(), Vec::new());
    for size in [3, 10] {
        curves = solvers.iter().map(|&solver| Curve { solver, points: Vec::new() }).collect();
        table(&format!("{size} cars a destination"), &[&["Destinations"], &solvers[..]].concat());
        for destinations in DESTINATIONS {
            let mut samples = solvers.iter().map(|_| Vec::new()).collect_vec();
            for seed in 1..=repeats {
                let train = tool.uniform(size * destinations, destinations, seed)?;
                let entrants = solvers.iter().filter(|solver| enters(solver, destinations));
                let results: Vec<_> = entrants
                    .map(|&solver| sample(tool, peers, solver, &train).map(|s| (solver, s)))
                    .try_collect()?;
                ratios.extend(compare(&results)?.filter(|_| COMPARED.contains(&destinations)));
                for (solver, result) in results {
                    samples[solvers.iter().position(|&other| other == solver).unwrap_or(0)]
                        .push(result);
                }
            }
            let cells = samples.iter().zip(&mut curves).map(|(samples, curve)| {
                let seconds = median(samples.iter().map(|sample| sample.seconds));
                let Some(peak) = samples.iter().map(|sample| sample.peak_bytes).max() else {
                    return String::new();
                };
                let proved = samples.iter().filter_map(Sample::optimum).count();
                curve
                    .points
                    .extend((2 * proved > samples.len()).then_some((destinations as f64, seconds)));
                format!("{}, {}, {proved}/{repeats}", time(seconds), megabytes(peak))
            });
            row([destinations.to_string()].into_iter().chain(cells));
        }
    }
    if let Some(least) = ratios.iter().copied().reduce(f64::min) {
        table("auto against the faster peer", &["Trains", "Geometric mean", "Least"]);
        row([
            ratios.len().to_string(),
            format!("{:.0}×", geometric_mean(&ratios)),
            format!("{least:.0}×"),
        ]);
    }
    Ok(curves)
}

/// Checks that the answers on one train agree, and returns the faster peer's time over `auto`'s.
fn compare(results: &[(&str, Sample)]) -> Result<Option<f64>> {
    let (theirs, ours): (Vec<_>, Vec<_>) =
        results.iter().partition(|(solver, _)| PEERS.contains(solver));
    let optima = ours.iter().filter_map(|(_, sample)| sample.optimum()).unique().collect_vec();
    ensure!(optima.len() < 2, "our methods disagree: {optima:?}");
    // The peers ignore connectivity, which is worth at most one track.
    for (optimum, relaxed) in
        optima.iter().cartesian_product(theirs.iter().filter_map(|(_, sample)| sample.optimum()))
    {
        ensure!(
            (relaxed..=relaxed + 1).contains(optimum),
            "we find {optimum} tracks, and a peer {relaxed}"
        );
    }
    let auto = ours.iter().find(|(solver, _)| *solver == "auto").map(|(_, sample)| sample.seconds);
    let faster = theirs.iter().map(|(_, sample)| sample.seconds).reduce(f64::min);
    Ok(faster.zip(auto).map(|(faster, auto)| faster / auto))
}
