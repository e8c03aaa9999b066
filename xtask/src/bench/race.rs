//! Every method and both peers on the same trains.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde::Deserialize;

use super::peers::{Peers, SETTINGS};
use crate::stats::{geometric_mean, median, megabytes, row, table, time};
use crate::tool::Tool;

/// The seconds for each solver on each train, and for a peer under each setting.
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
    #[serde(skip)]
    process_seconds: f64,
}

impl Sample {
    fn optimum(&self) -> Option<usize> {
        self.tracks.filter(|_| self.status == "optimal")
    }
}

/// Solves `train` within `cap` seconds, under that `setting` if the solver is a peer.
fn attempt(
    tool: &Tool,
    peers: Option<&Peers>,
    (solver, setting): (&str, usize),
    train: &Path,
    cap: f64,
) -> Result<Sample> {
    let run = match peers.filter(|_| PEERS.contains(&solver)) {
        Some(peers) => peers.run(solver, setting, train, cap, tool.scratch("peer"))?,
        None => tool.run(
            "solve",
            &[train],
            &[format!("--method={solver}"), format!("--time-limit={cap}")],
        )?,
    };
    let sample: Sample = run.line()?;
    let seconds = sample.seconds.clamp(1e-6, CAP);
    Ok(Sample { peak_bytes: run.peak_bytes, process_seconds: run.seconds, seconds, ..sample })
}

fn settings(solver: &str) -> std::ops::Range<usize> {
    0..if PEERS.contains(&solver) { SETTINGS } else { 1 }
}

/// The fastest of a solver's runs on `train`. Each setting gets only the time that it has to beat.
fn fastest(tool: &Tool, peers: Option<&Peers>, solver: &str, train: &Path) -> Result<Sample> {
    let mut best = attempt(tool, peers, (solver, 0), train, CAP)?;
    for setting in settings(solver).skip(1) {
        let to_beat = if best.optimum().is_some() { best.seconds } else { CAP };
        let sample = attempt(tool, peers, (solver, setting), train, to_beat)?;
        if sample.optimum().is_some() && sample.seconds <= to_beat {
            best = sample;
        }
    }
    Ok(best)
}

/// What a user waits for on a train of a yard's size: starting, reading, solving and writing.
pub(super) fn whole_process(tool: &Tool, peers: Option<&Peers>) -> Result<()> {
    const DESTINATIONS: usize = 30;
    const CARS: usize = 90;
    const TRAINS: u64 = 5;
    table(
        &format!("The whole process, at {DESTINATIONS} destinations and {CARS} cars"),
        &["Solver", "Whole process", "The solver's own time"],
    );
    for solver in ["auto"].into_iter().chain(PEERS.into_iter().filter(|_| peers.is_some())) {
        let mut samples = Vec::new();
        for seed in 1..=TRAINS {
            let train = tool.uniform(CARS, DESTINATIONS, seed)?;
            let run = |setting| attempt(tool, peers, (solver, setting), &train, CAP);
            let runs: Vec<_> = settings(solver).map(run).try_collect()?;
            let proved = runs.into_iter().filter(|sample| sample.optimum().is_some());
            let best = proved.min_by(|a, b| a.process_seconds.total_cmp(&b.process_seconds));
            samples.push(best.with_context(|| format!("{solver} left seed {seed} open"))?);
        }
        let whole = median(samples.iter().map(|sample| sample.process_seconds));
        let own = median(samples.iter().map(|sample| sample.seconds));
        row([solver.to_owned(), time(whole), time(own)]);
    }
    Ok(())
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

/// The time of a 2^t method hardly depends on the train, so one that ran out of it is not run
/// again at that size.
fn has_given_up(solver: &str, earlier: &[Sample]) -> bool {
    let is_exponential = solver != "auto" && METHODS.contains(&solver);
    is_exponential && earlier.iter().any(|sample| sample.optimum().is_none())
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
            let mut samples = solvers.iter().map(|_| Vec::<Sample>::new()).collect_vec();
            for seed in 1..=repeats {
                let train = tool.uniform(size * destinations, destinations, seed)?;
                let entrants = (solvers.iter().zip(&samples)).filter(|(solver, earlier)| {
                    enters(solver, destinations) && !has_given_up(solver, earlier)
                });
                let results: Vec<_> = entrants
                    .map(|(&solver, _)| fastest(tool, peers, solver, &train).map(|s| (solver, s)))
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
                format!("{}, {}, {proved}/{}", time(seconds), megabytes(peak), samples.len())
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
