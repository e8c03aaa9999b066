//! Real trains on tracks without limits, against usual practice.

use std::path::Path;

use anyhow::Result;
use itertools::Itertools;

use super::practice;
use crate::stats::{median, row, table, time};
use crate::tool::Tool;
use crate::yards::case::{Cost, Outcome};
use crate::yards::suites::{OpenCase, open_cases};

const OPEN_SECONDS: f64 = 1.0;

/// By the number of tracks and the order.
pub(in crate::bench) fn run(tool: &Tool, folder: &Path) -> Result<()> {
    let cases = open_cases(folder)?;
    let outcomes: Vec<_> =
        cases.iter().map(|open| open.case.run(tool, OPEN_SECONDS)).try_collect()?;
    table(
        &format!("Shunting without limits, {OPEN_SECONDS} s a case"),
        &[
            "Tracks",
            "Order",
            "Proved",
            "Median",
            "Slowest",
            "Mean pulls, against usual practice",
            "Mean cars moved, against usual practice",
        ],
    );
    let results = cases.iter().zip(&outcomes).collect_vec();
    let groups =
        results.iter().copied().into_group_map_by(|(open, _)| (open.is_ordered, open.tracks));
    for ((is_ordered, tracks), group) in groups.into_iter().sorted_by_key(|group| group.0) {
        let order = if is_ordered { "Full" } else { "Free" };
        row([tracks.to_string(), order.to_owned()].into_iter().chain(open_cells(&group)));
    }
    row(["All".to_owned(), String::new()].into_iter().chain(open_cells(&results)));
    Ok(())
}

fn open_cells(results: &[(&OpenCase, &Outcome)]) -> [String; 5] {
    let is_proved = |(open, outcome): &&(&OpenCase, &Outcome)| {
        outcome.is_proved() && outcome.cost == open.case.best()
    };
    let times = || results.iter().map(|(_, outcome)| outcome.seconds);
    let both = results.iter().filter_map(|(open, outcome)| {
        Some((outcome.cost?, practice::work(&open.sizes, open.tracks, open.is_ordered)))
    });
    let (ours, usual): (Vec<_>, Vec<_>) = both.unzip();
    let saving = |figure: usize| {
        let mean = |all: &[Cost]| {
            all.iter().map(|cost| cost[figure]).sum::<u64>() as f64 / all.len() as f64
        };
        let (ours, usual) = (mean(&ours), mean(&usual));
        format!("{ours:.1} against {usual:.1}, {:.0}% fewer", 100.0 * (1.0 - ours / usual))
    };
    [
        format!("{}/{}", results.iter().filter(is_proved).count(), results.len()),
        time(median(times())),
        time(times().fold(0.0, f64::max)),
        saving(0),
        saving(1),
    ]
}
