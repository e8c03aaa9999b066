//! Yards with known answers, against the best plans known for them.

use std::path::Path;

use anyhow::Result;
use itertools::Itertools;

use crate::stats::{geometric_mean, median, row, table, time};
use crate::tool::Tool;
use crate::yards::case::{Case, Outcome};
use crate::yards::suites::cases;

/// The cases cut from the RAS 2013 competition are of a real yard's size, and get more time.
const RAS_GROUP: &str = "ras";
const RAS_SECONDS: f64 = 10.0;

fn group(case: &Case) -> &str {
    case.name.split('-').next().unwrap_or_default()
}

/// Runs the suite in `folder` at `seconds` a case.
pub(in crate::bench) fn run(tool: &Tool, folder: &Path, seconds: f64) -> Result<()> {
    let cases = cases(folder)?;
    let limit = |case| if group(case) == RAS_GROUP { RAS_SECONDS } else { seconds };
    let outcomes: Vec<_> = cases.iter().map(|case| case.run(tool, limit(case))).try_collect()?;
    let results = cases.iter().zip(&outcomes).collect_vec();

    table(
        &format!("{}, against the references", folder.file_name().unwrap_or_default().display()),
        &[
            "Cases",
            "Limit",
            "Proved",
            "Better",
            "Equal",
            "Worse",
            "Median",
            "Slowest",
            "Ours over theirs: geometric mean",
            "Highest",
        ],
    );
    let key = |case| (group(case), case.objective);
    for first in cases.iter().unique_by(|case| key(case)) {
        let members = results.iter().copied().filter(|(case, _)| key(case) == key(first));
        let name = format!("{}, {}", group(first), first.objective.unit());
        row([name, time(limit(first))].into_iter().chain(summary(&members.collect_vec())));
    }
    let names = |is_named: fn(&Case, &Outcome) -> bool| {
        let named = results.iter().filter(|(case, outcome)| is_named(case, outcome));
        named.map(|(case, _)| case.name.as_str()).pad_using(1, |_| "none").join(", ")
    };
    println!("\nWorse than the reference: {}.", names(Case::is_worse));
    let is_unproved = |case: &Case, outcome: &Outcome| case.is_closed() && !outcome.is_proved();
    println!("Not proved, though the answer is known: {}.", names(is_unproved));

    table(
        "Where either left a gap, and the largest",
        &["Case", "tmp", "Its bound", "Reference", "Time", "A plan within"],
    );
    for (case, outcome) in results {
        if !(case.is_closed() && outcome.is_proved()) || group(case) == RAS_GROUP {
            let costs = [outcome.cost, Some(outcome.bound), case.best()];
            let first = case.first_plan(tool)?.map_or("over 1 s".to_owned(), |it| time(it.seconds));
            let cells = costs.map(|cost| case.objective.cell(cost));
            row([case.name.clone()].into_iter().chain(cells).chain([time(outcome.seconds), first]));
        }
    }
    Ok(())
}

fn summary(results: &[(&Case, &Outcome)]) -> [String; 8] {
    let count = |counts: fn(&Case, &Outcome) -> bool| {
        results.iter().filter(|(case, outcome)| counts(case, outcome)).count().to_string()
    };
    let times = || results.iter().map(|(_, outcome)| outcome.seconds);
    // Of the minimised figure. A ratio with a zero in it would say nothing.
    let pairs = results.iter().filter_map(|(case, it)| Some((it.cost?[0], case.best()?[0])));
    let ratios =
        pairs.filter(|&(a, b)| a.min(b) > 0).map(|(a, b)| a as f64 / b as f64).collect_vec();
    [
        format!("{}/{}", count(|_, outcome| outcome.is_proved()), results.len()),
        count(|case, outcome| outcome.cost.zip(case.best()).is_some_and(|(a, b)| a < b)),
        count(|case, outcome| outcome.cost == case.best()),
        count(Case::is_worse),
        time(median(times())),
        time(times().fold(0.0, f64::max)),
        format!("{:.3}", geometric_mean(&ratios)),
        format!("{:.3}", ratios.iter().copied().fold(f64::NAN, f64::max)),
    ]
}
