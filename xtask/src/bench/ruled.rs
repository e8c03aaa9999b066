//! `auto` under yard rules. The program has verified each certificate before it prints it.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Result, ensure};
use itertools::Itertools;
use serde::Deserialize;
use serde::de::IgnoredAny;
use tmp_planner::{Consist, Input, Source};

use crate::stats::{median, row, table, time};
use crate::tool::Tool;

#[derive(Deserialize)]
struct Answer {
    tracks: usize,
    lower_bound: usize,
    certificate: Option<IgnoredAny>,
    seconds: f64,
}

/// A limit on the tracks as a flag, and how many destinations stand in order.
const RULES: [(&str, Option<usize>); 12] = [
    ("--track-capacity=8", None),
    ("--track-capacity=10", None),
    ("--track-capacity=12", None),
    ("", Some(5)),
    ("", Some(8)),
    ("", Some(10)),
    ("", Some(usize::MAX)),
    ("--track-capacity=8", Some(10)),
    ("--track-capacity=12", Some(8)),
    ("--track-length=450", None),
    ("--track-length=525", None),
    ("--track-length=600", None),
];

/// Each train of `file` for a second, alone. An order is of its first labels by the alphabet.
pub(super) fn real(tool: &Tool, file: &Path) -> Result<()> {
    head("Under rules, 1 s a train");
    let trains = Input::default().load([Source::path(file)]).all()?;
    for (limit, ordered) in RULES {
        let solve = |train: &Arc<Consist>| {
            let labels = train.train().iter().map(|(_, to)| train.label(to)).sorted().dedup();
            let name = format!("--train={}", train.name().unwrap_or_default());
            let order = ordered.map(|count| order(labels.take(count)));
            let flags = [name, "--time-limit=1".into(), limit.into()].into_iter().chain(order);
            tool.run("solve", &[file], &flags.filter(|flag| !flag.is_empty()).collect_vec())?.line()
        };
        let order = ordered.map(|count| match count {
            usize::MAX => "all in order".to_owned(),
            count => format!("{count} in order"),
        });
        let limit = (!limit.is_empty()).then(|| format!("`{}`", limit.replace('=', " ")));
        summary(
            limit.into_iter().chain(order).join(", "),
            trains.iter().map(solve).try_collect()?,
        )?;
    }
    Ok(())
}

pub(super) fn large(tool: &Tool) -> Result<()> {
    const TRAINS: u64 = 10;
    head("Under rules, 100 destinations and 1,000 cars, 3 s a train");
    let capacity = vec!["--track-capacity=15".to_owned()];
    let orders = vec![order(1..=20), order(21..=40)];
    for (title, flags) in [("`--track-capacity 15`", capacity), ("Two orders of 20", orders)] {
        let flags = [flags, vec!["--time-limit=3".to_owned()]].concat();
        let solve = |seed| tool.run("solve", &[&tool.uniform(1000, 100, seed)?], &flags)?.line();
        summary(title.to_owned(), (1..=TRAINS).map(solve).try_collect()?)?;
    }
    Ok(())
}

fn order(labels: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    format!("--order={}", labels.into_iter().join(","))
}

fn head(title: &str) {
    table(title, &["Rules", "Trains", "Optimal", "With a certificate", "Widest gap", "Median"]);
}

fn summary(title: String, answers: Vec<Answer>) -> Result<()> {
    ensure!(!answers.is_empty(), "there are no trains");
    let gaps = || answers.iter().map(|answer| answer.tracks - answer.lower_bound);
    let optimal = || answers.iter().filter(|answer| answer.tracks == answer.lower_bound);
    let certified = optimal().filter(|answer| answer.certificate.is_some()).count();
    let counts = [answers.len(), optimal().count(), certified, gaps().max().unwrap_or(0)];
    let middle = time(median(answers.iter().map(|answer| answer.seconds)));
    row([title].into_iter().chain(counts.map(|count| count.to_string())).chain([middle]));
    Ok(())
}
