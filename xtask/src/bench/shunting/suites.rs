//! Shunting cases with known answers.

use std::path::Path;

use anyhow::Result;
use itertools::Itertools;

use super::{practice, work};
use crate::shunting::suite::{OpenCase, Outcome, Work, open_cases, yard_cases};
use crate::stats::{median, row, table, time};
use crate::tool::Tool;

const OPEN_SECONDS: f64 = 1.0;
const YARD_SECONDS: f64 = 2.0;

/// Real trains on tracks without limits, by the number of tracks and the order.
pub(in crate::bench) fn open(tool: &Tool, folder: &Path) -> Result<()> {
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
        outcome.is_optimal() && outcome.work() == Some(open.case.best)
    };
    let times = || results.iter().map(|(_, outcome)| outcome.seconds);
    let both = results.iter().filter_map(|(open, outcome)| {
        Some((outcome.work()?, practice::work(&open.sizes, open.tracks, open.is_ordered)))
    });
    let (ours, usual): (Vec<_>, Vec<_>) = both.unzip();
    let saving = |part: fn(&Work) -> usize| {
        let mean = |all: &[Work]| all.iter().map(part).sum::<usize>() as f64 / all.len() as f64;
        let (ours, usual) = (mean(&ours), mean(&usual));
        format!("{ours:.1} against {usual:.1}, {:.0}% fewer", 100.0 * (1.0 - ours / usual))
    };
    [
        format!("{}/{}", results.iter().filter(is_proved).count(), results.len()),
        time(median(times())),
        time(times().fold(0.0, f64::max)),
        saving(|work| work.pulls),
        saving(|work| work.cars_moved),
    ]
}

/// Yards with limits, against the schedules that CP-SAT found. A case that both prove has no row
/// of its own.
pub(in crate::bench) fn yards(tool: &Tool, folder: &Path) -> Result<()> {
    let cases = yard_cases(folder)?;
    let outcomes: Vec<_> = cases.iter().map(|case| case.run(tool, YARD_SECONDS)).try_collect()?;
    let results = cases.iter().zip(&outcomes).collect_vec();

    table(
        &format!("Shunting in yards with limits, {YARD_SECONDS} s a case"),
        &["Cases", "Proved", "Better than CP-SAT", "Equal", "Worse", "Median", "Slowest"],
    );
    let kind = |name: &str| name.split('-').next().unwrap_or(name).to_owned();
    for group in results.chunk_by(|a, b| kind(&a.0.name) == kind(&b.0.name)) {
        let proved = group.iter().filter(|(_, outcome)| outcome.is_optimal()).count();
        let ranks =
            group.iter().filter_map(|(case, outcome)| Some(outcome.work()?.cmp(&case.best)));
        let better = ranks.clone().filter(|rank| rank.is_lt()).count();
        let equal = ranks.filter(|rank| rank.is_eq()).count();
        let times = || group.iter().map(|(_, outcome)| outcome.seconds);
        row([kind(&group[0].0.name), format!("{proved}/{}", group.len())]
            .into_iter()
            .chain([better, equal, group.len() - better - equal].map(|count| count.to_string()))
            .chain([median(times()), times().fold(0.0, f64::max)].map(time)));
    }

    table(
        "Pulls and cars moved, where either left a gap",
        &["Case", "tmp", "Its bounds", "CP-SAT"],
    );
    let cell = |Work { pulls, cars_moved }| work(pulls, cars_moved);
    for (case, outcome) in
        results.iter().filter(|(case, it)| !(case.is_closed() && it.is_optimal()))
    {
        let ours = outcome.work().map_or("none".to_owned(), cell);
        row([case.name.clone(), ours, cell(outcome.lower_bound), cell(case.best)]);
    }
    Ok(())
}
