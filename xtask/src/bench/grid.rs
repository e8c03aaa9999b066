//! `auto` on the set `fixtures/sets/grid.toml`, and on a train with very many best solutions.

use std::fs;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use tmp_core::Train;
use tmp_gen::{Family, Set, generate};

use crate::stats::{median, row, table, time};
use crate::tool::{Answer, Tool, root};

/// The seconds within which a train counts as quick, and the most that it gets.
const QUICK: f64 = 1.0;
const CAP: f64 = 3.0;

/// Solves the set under its own seed and the following ones, `repeats` in all.
pub(super) fn run(tool: &Tool, repeats: u64) -> Result<()> {
    let spec = fs::read_to_string(root().join("fixtures/sets/grid.toml"))?;
    let line = spec.lines().find(|line| line.starts_with("seed = ")).context("no seed")?;
    let first: u64 = line["seed = ".len()..].parse()?;
    let [quick, capped] = [QUICK, CAP].map(|seconds| format!("Optimal in {seconds} s"));
    table("The grid", &["Seed", "Trains", &quick, &capped, "Median", "Open"]);
    for seed in first..first + repeats {
        let set: Set = spec.replace(line, &format!("seed = {seed}")).parse()?;
        let (mut times, mut proved, mut open) = (Vec::new(), Vec::new(), Vec::new());
        for member in &set.members {
            let answer = solve(tool, &member.train()?, &format!("--time-limit={CAP}"))?;
            times.push(answer.seconds);
            if answer.status == "optimal" {
                proved.push(answer.seconds);
            } else {
                open.push(member.name());
            }
        }
        let quick = proved.iter().filter(|&&seconds| seconds <= QUICK).count();
        let counts = [times.len(), quick, proved.len()].map(|count| count.to_string());
        row([seed.to_string()]
            .into_iter()
            .chain(counts)
            .chain([time(median(times)), open.join(", ")]));
    }
    Ok(())
}

/// `nested` beside `shuffles`, which has the same cars in each stretch in another order.
pub(super) fn nested(tool: &Tool) -> Result<()> {
    const RUNS: usize = 5;
    table("nested, on one thread", &["Destinations", "Cars", "nested", "shuffles"]);
    for (destinations, cars) in [(100, 1000), (1000, 10_000)] {
        let mut cells = vec![destinations.to_string(), cars.to_string()];
        for family in [Family::Nested, Family::Shuffles] {
            let train = generate(family, cars, destinations, 1)?;
            let answers: Vec<_> =
                (0..RUNS).map(|_| solve(tool, &train, "--threads=1")).try_collect()?;
            ensure!(answers.iter().all(|answer| answer.status == "optimal"), "{family} is open");
            cells.push(time(median(answers.iter().map(|answer| answer.seconds))));
        }
        row(cells);
    }
    Ok(())
}

fn solve(tool: &Tool, train: &Train, flag: &str) -> Result<Answer> {
    let path = tool.scratch("train.txt");
    fs::write(&path, train.iter().map(|(_, destination)| destination.index() + 1).join(" "))?;
    tool.run("solve", &[&path], &[flag])?.line()
}
