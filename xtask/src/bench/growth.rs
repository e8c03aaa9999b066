//! Ten times the cars for the same destinations, and the longest train there may be.

use std::sync::{Arc, Mutex};
use std::time::Instant;

use anyhow::{Context, Result};
use itertools::Itertools;
use tmp_core::Train;
use tmp_gen::{Family, generate};
use tmp_planner::{Format, Input, Planner, Source, Stop};

use crate::run::Run;
use crate::stats::{median, megabytes, row, table, time};
use crate::tool::{Answer, Tool};

const DESTINATIONS: usize = 1000;
pub(super) const CARS: [usize; 3] = [10_000, 100_000, 1_000_000];

pub(super) fn run(tool: &Tool) -> Result<()> {
    table(
        "The longest train",
        &["Destinations", "Cars", "Time limit", "Whole run", "Memory", "Bound", "Plan"],
    );
    let run = longest(tool)?;
    let answer: Answer = run.line()?;
    let [destinations, cars, bound, tracks] =
        [answer.destinations, answer.cars, answer.lower_bound, answer.tracks]
            .map(|n| n.to_string());
    row([
        destinations,
        cars,
        time(3.0),
        time(run.seconds),
        megabytes(run.peak_bytes),
        bound,
        tracks,
    ]);

    let peak = |cars| {
        tool.run("solve", &[&tool.uniform(cars, DESTINATIONS, 1)?], &["--time-limit=3"])
            .map(|run| run.peak_bytes)
    };
    let peaks: Vec<_> = CARS.into_iter().map(peak).try_collect()?;
    table(
        &format!("Growth at {DESTINATIONS} destinations"),
        &["Cars", "Memory", "Reading CSV", "First epoch", "Writing CSV"],
    );
    for (cars, peak) in CARS.into_iter().zip(peaks) {
        let table = csv(cars)?;
        let runs: Vec<_> = (0..5).map(|_| stages(&table)).try_collect()?;
        let times = [0, 1, 2].map(|stage| time(median(runs.iter().map(|run| run[stage]))));
        row([cars.to_string(), megabytes(peak)].into_iter().chain(times));
    }
    Ok(())
}

/// Solves the longest train for 3 s.
pub(super) fn longest(tool: &Tool) -> Result<Run> {
    tool.run("solve", &[&tool.uniform(Train::MAX_CARS, 20_000, 1)?], &["--time-limit=3"])
}

/// A table of so many `cars`.
pub(super) fn csv(cars: usize) -> Result<String> {
    let train = generate(Family::Uniform, cars, DESTINATIONS, 1)?;
    let rows = train.iter().map(|(car, to)| format!("W{car},D{to}\n")).join("");
    Ok(format!("car,destination\n{rows}"))
}

/// The seconds to read `table`, for the search's first epoch, and to write the plan. That epoch is
/// the same number of rounds of the bound at any size, between the first two reports of progress.
fn stages(table: &str) -> Result<[f64; 3]> {
    let (source, started) = (Source::bytes("growth.csv", table), Instant::now());
    let consist = Input::default().load([source]).one("bench")?;
    let reading = started.elapsed();

    let (stop, reports) = (Stop::new(), Arc::new(Mutex::new(Vec::new())));
    let (handle, log) = (stop.clone(), Arc::clone(&reports));
    let planner = Planner::new().stop(stop).on_progress(move |_| {
        let mut log = log.lock().expect("no holder panics");
        log.push(Instant::now());
        if log.len() == 2 {
            handle.request();
        }
    });
    let solved = planner.solve(consist)?;
    let reports = reports.lock().expect("no holder panics");
    let epoch = *reports.get(1).context("the search ended in its first epoch")? - reports[0];

    let (mut bytes, started) = (Vec::new(), Instant::now());
    solved.write(&mut bytes, Format::Csv)?;
    Ok([reading, epoch, started.elapsed()].map(|duration| duration.as_secs_f64()))
}
