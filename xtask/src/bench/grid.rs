//! `auto` on the hard sets of `fixtures/sets/`, and on a train with very many best solutions.

use std::cmp::Reverse;
use std::fs;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use tmp_core::Train;
use tmp_gen::{Family, Set, generate};

use crate::stats::{median, row, table, time};
use crate::tool::{Answer, Tool, root};

/// The seconds within which a train of the grid counts as quick, and the most that it gets.
const QUICK: f64 = 1.0;
const CAP: f64 = 3.0;
/// The seconds for a train of the challenge.
const LONG_CAP: f64 = 10.0;

/// Solves the grid under its own seed and the following ones, `seeds` in all.
pub(super) fn run(tool: &Tool, seeds: u64) -> Result<()> {
    let spec = spec("grid")?;
    let line = spec.lines().find(|line| line.starts_with("seed = ")).context("no seed")?;
    let first: u64 = line["seed = ".len()..].parse()?;
    let solve = |seed| solve_set(tool, &spec.replace(line, &format!("seed = {seed}")), CAP);
    let sets: Vec<_> = (first..first + seeds).map(solve).try_collect()?;

    let [quick, capped] = [QUICK, CAP].map(|seconds| format!("Optimal in {seconds} s"));
    table("The grid", &["Trains", &quick, &capped, "Median", "Seeds"]);
    let outcome = |set: &[Answer]| [set.len(), proved_in(set, QUICK), proved_in(set, f64::MAX)];
    let kinds = sets.iter().into_group_map_by(|set| outcome(set));
    for (counts, sets) in
        kinds.into_iter().sorted_by_key(|&([_, quick, all], _)| Reverse((all, quick)))
    {
        let middle = median(sets.iter().copied().flatten().map(|answer| answer.seconds));
        let counts = counts.into_iter().map(|count| count.to_string());
        row(counts.chain([time(middle), sets.len().to_string()]));
    }
    Ok(())
}

pub(super) fn challenge(tool: &Tool) -> Result<()> {
    table(
        "The challenge",
        &["Trains", &format!("Optimal in {LONG_CAP} s"), "Widest gap", "Median"],
    );
    let answers = solve_set(tool, &spec("challenge")?, LONG_CAP)?;
    let gap = answers.iter().map(Answer::gap).max().unwrap_or(0);
    let counts = [answers.len(), proved_in(&answers, f64::MAX), gap].map(|count| count.to_string());
    row(counts.into_iter().chain([time(median(answers.iter().map(|answer| answer.seconds)))]));
    Ok(())
}

fn spec(name: &str) -> Result<String> {
    Ok(fs::read_to_string(root().join(format!("fixtures/sets/{name}.toml")))?)
}

fn solve_set(tool: &Tool, spec: &str, seconds: f64) -> Result<Vec<Answer>> {
    let (set, flag) = (spec.parse::<Set>()?, format!("--time-limit={seconds}"));
    set.members.iter().map(|member| solve(tool, &member.train()?, &flag)).collect()
}

fn proved_in(answers: &[Answer], seconds: f64) -> usize {
    answers.iter().filter(|answer| answer.status == "optimal" && answer.seconds <= seconds).count()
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
