//! A day's work of a large yard.

use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;
use tmp_planner::{Effort, Planner, Progress};

use super::work;
use crate::shunting::traffic::Shape;
use crate::stats::{row, table, time};

const DAY: Shape = Shape {
    cars: 1500,
    outbound: 15,
    destinations: 6,
    tracks: 25,
    is_ordered: true,
    has_lengths: true,
};
const TIME_LIMIT: Duration = Duration::from_secs(10);

pub(in crate::bench) fn run(repeats: u64) -> Result<()> {
    table(
        &format!(
            "A day of {} cars for {} trains of {} ordered destinations, on {} tracks with lengths",
            DAY.cars, DAY.outbound, DAY.destinations, DAY.tracks
        ),
        &[
            "Seed",
            "First schedule",
            "Its pulls, cars moved",
            &format!("After {} s", TIME_LIMIT.as_secs()),
            "Bounds",
            "Gaps",
        ],
    );
    for seed in 1..=repeats {
        let traffic = DAY.draw(seed);
        let (train, yard) = (traffic.consist()?, traffic.yard()?);
        let (first, started) = (Arc::new(OnceLock::new()), Instant::now());
        let seen = Arc::clone(&first);
        let planner = Planner::new().time_limit(TIME_LIMIT).on_progress(move |progress| {
            if let Progress::Work { best: Some(best), .. } = progress {
                seen.get_or_init(|| (started.elapsed().as_secs_f64(), best));
            }
        });
        let shunted = planner.shunt(train, &yard, None)?;

        let cell = |effort: Effort| work(effort.pulls, effort.cars_moved);
        let (best, bound) = (shunted.effort(), shunted.lower_bound());
        let gaps = |best: Effort| {
            let cars = best.cars_moved - bound.cars_moved;
            let share = 100.0 * cars as f64 / best.cars_moved as f64;
            format!("{} ({share:.0}%)", work(best.pulls - bound.pulls, cars))
        };
        let cells = [
            Some(seed.to_string()),
            first.get().map(|&(seconds, _)| time(seconds)),
            first.get().map(|&(_, effort)| cell(effort)),
            best.map(cell),
            Some(cell(bound)),
            best.map(gaps),
        ];
        row(cells.map(|cell| cell.unwrap_or_else(|| "none".to_owned())));
    }
    Ok(())
}
