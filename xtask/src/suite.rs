//! A folder of trains with known answers, solved and verified through the built program.

use std::path::Path;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use serde::Deserialize;
use sha2::{Digest, Sha256};

use crate::run::Run;
use crate::tool::{Answer, Tool};

/// A row of `expected.csv` or `manifest.csv`. Each column but the first is optional.
#[derive(Deserialize)]
struct Expected {
    file: String,
    train: Option<String>,
    cars: Option<usize>,
    destinations: Option<usize>,
    lower: Option<usize>,
    upper: Option<usize>,
    optimum: Option<usize>,
    track_capacity: Option<usize>,
    order: Option<String>,
    sha256: Option<String>,
}

#[derive(Deserialize)]
struct Verdict {
    valid: Option<bool>,
    proved_lower_bound: Option<usize>,
    bound_fault: Option<String>,
}

/// How to solve a suite.
#[derive(clap::Args)]
pub(crate) struct Settings {
    /// The method for a suite
    #[arg(long, default_value = "auto")]
    pub(crate) method: String,
    /// The seconds for each train of a suite
    #[arg(long, default_value_t = 10.0)]
    pub(crate) time_limit: f64,
    /// Skip the trains of a suite that have more destinations
    #[arg(long)]
    pub(crate) most_destinations: Option<usize>,
    /// Solve a suite under this capacity; its answers are then only lower bounds
    #[arg(long)]
    pub(crate) track_capacity: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) answers: Vec<Answer>,
    /// How many of the bounds the verifier found proved.
    pub(crate) certified: usize,
    pub(crate) differences: Vec<String>,
    /// The time of the `tmp solve` processes, reading and writing included.
    pub(crate) seconds: f64,
    /// The most memory that one of them took.
    pub(crate) peak_bytes: u64,
}

impl Outcome {
    /// Counts the time and the memory of one more `tmp solve`.
    pub(crate) fn charge(&mut self, solved: &Run) {
        self.seconds += solved.seconds;
        self.peak_bytes = self.peak_bytes.max(solved.peak_bytes);
    }

    pub(crate) fn optimal(&self) -> usize {
        self.answers.iter().filter(|answer| answer.status == "optimal").count()
    }

    pub(crate) fn widest_gap(&self) -> usize {
        self.answers.iter().map(Answer::gap).max().unwrap_or(0)
    }
}

pub(crate) fn check(tool: &Tool, folder: &Path, settings: &Settings) -> Result<Outcome> {
    let index = ["expected.csv", "manifest.csv"]
        .map(|name| folder.join(name))
        .into_iter()
        .find(|path| path.exists());
    let index = index.with_context(|| {
        format!("{} has neither expected.csv nor manifest.csv", folder.display())
    })?;
    let rows = csv::Reader::from_path(&index)?.deserialize().collect::<Result<Vec<Expected>, _>>();
    let mut rows = rows.with_context(|| index.display().to_string())?;
    rows.retain(|row| {
        settings.most_destinations.zip(row.destinations).is_none_or(|(most, has)| has <= most)
    });
    ensure!(!rows.is_empty(), "{} has no train to check", index.display());

    let mut outcome = Outcome::default();
    for rows in rows.chunk_by(|a, b| a.file == b.file && a.train != b.train) {
        check_file(tool, &folder.join(&rows[0].file), rows, settings, &mut outcome)
            .with_context(|| rows[0].file.clone())?;
    }
    Ok(outcome)
}

fn check_file(
    tool: &Tool,
    file: &Path,
    rows: &[Expected],
    settings: &Settings,
    outcome: &mut Outcome,
) -> Result<()> {
    let first = &rows[0];
    if let Some(expected) = &first.sha256
        && *expected
            != Sha256::digest(std::fs::read(file)?)
                .iter()
                .map(|byte| format!("{byte:02x}"))
                .join("")
    {
        outcome.differences.push(format!("{}: its checksum is not the manifest's", first.file));
    }
    let mut shared = Vec::new();
    shared.extend(
        first
            .track_capacity
            .or(settings.track_capacity)
            .map(|cars| format!("--track-capacity={cars}")),
    );
    shared.extend(first.order.as_ref().map(|order| format!("--order={}", order.replace(' ', ","))));
    if settings.most_destinations.is_some() {
        shared.extend(
            rows.iter()
                .filter_map(|row| row.train.as_ref())
                .map(|train| format!("--train={train}")),
        );
    }
    let own =
        [format!("--method={}", settings.method), format!("--time-limit={}", settings.time_limit)];
    let solved = tool.run("solve", &[file], &[&shared[..], &own].concat())?;
    ensure!(solved.code == Some(0), "tmp solve ended with {:?}", solved.code);
    let verdicts: Vec<Verdict> = tool.run("verify", &[file, &solved.output], &shared)?.lines()?;
    let answers: Vec<Answer> = solved.lines()?;
    ensure!(
        answers.len() == rows.len() && verdicts.len() == rows.len(),
        "expected {} trains",
        rows.len()
    );

    outcome.charge(&solved);
    for (answer, verdict) in answers.into_iter().zip(verdicts) {
        let row = rows
            .iter()
            .find(|row| row.train == answer.train)
            .context("a train is not in the index")?;
        let lower = row.lower.or(row.optimum);
        let upper = row.upper.or(row.optimum).filter(|_| settings.track_capacity.is_none());
        let faults = [
            (verdict.valid != Some(true), "the plan is not valid"),
            (verdict.bound_fault.is_some(), "the bound is rejected"),
            (row.cars.is_some_and(|cars| cars != answer.cars), "the number of cars differs"),
            (
                row.destinations.is_some_and(|count| count != answer.destinations),
                "the number of destinations differs",
            ),
            (lower.is_some_and(|lower| answer.tracks < lower), "the plan is below the known bound"),
            (
                upper.is_some_and(|upper| answer.lower_bound > upper),
                "the bound is above the known plan",
            ),
        ];
        for (_, fault) in faults.into_iter().filter(|&(is_so, _)| is_so) {
            let train =
                row.train.as_ref().map_or(String::new(), |train| format!(", train {train}"));
            outcome.differences.push(format!(
                "{}{train}: {fault} ({} to {} tracks)",
                row.file, answer.lower_bound, answer.tracks
            ));
        }
        outcome.certified += usize::from(verdict.proved_lower_bound >= Some(answer.lower_bound));
        outcome.answers.push(answer);
    }
    Ok(())
}
