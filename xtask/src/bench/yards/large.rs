//! Large generated yards: how soon there is a plan, and how near its bound it comes.

use anyhow::Result;
use tmp_gen::{BlockOrder, YardKind, YardShape};

use crate::stats::{row, table, time};
use crate::tool::Tool;
use crate::yards::case::Case;

/// A day's work of a large hump yard. At this fill a track is a little longer than the longest train.
pub(in crate::bench) fn day(tool: &Tool, repeats: u64) -> Result<()> {
    let mut shape = YardShape::new(YardKind::Hump, 1500, 90, 25);
    (shape.trains, shape.block_order) = (15, BlockOrder::Full);
    (shape.fill, shape.lengths) = (Some(43), true);
    run(tool, &shape, repeats, 10.0)
}

/// A flat yard at the limit of what is real.
pub(in crate::bench) fn flat(tool: &Tool) -> Result<()> {
    let mut shape = YardShape::new(YardKind::Flat, 1000, 40, 40);
    (shape.trains, shape.fill) = (10, Some(35));
    run(tool, &shape, 1, 2.0)
}

fn run(tool: &Tool, shape: &YardShape, repeats: u64, seconds: f64) -> Result<()> {
    let YardShape { kind, cars, destinations, trains, tracks, .. } = shape;
    table(
        &format!(
            "A {kind} yard of {tracks} tracks: {cars} cars, {destinations} destinations, {trains} trains"
        ),
        &["Seed", "A plan within", "That plan", &format!("After {seconds} s"), "Bound"],
    );
    for seed in 1..=repeats {
        let case = Case::generated(tool, shape, seed)?;
        let (first, last) = (case.first_plan(tool)?, case.run(tool, seconds)?);
        let within = first.as_ref().map_or("over 1 s".to_owned(), |first| time(first.seconds));
        let costs = [first.and_then(|first| first.cost), last.cost, Some(last.bound)];
        row([seed.to_string(), within].into_iter().chain(costs.map(|it| case.objective.cell(it))));
    }
    Ok(())
}
