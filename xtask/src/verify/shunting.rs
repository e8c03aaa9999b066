//! Larger hump yards, whose schedules are judged from their files.

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use rand::RngExt;
use tmp_gen::{BlockOrder, YardKind, YardShape, generate_yard};
use tmp_planner::{Claims, Format, Input, Planner, Source, read_yard};

use super::oracle::rng;

/// Enough for the search to change the first schedule of a larger case.
const LARGER_TIME: Duration = Duration::from_millis(100);

/// Shunts larger cases, and has each schedule judged from its JSON and from its CSV. Returns how
/// many had a schedule.
pub(super) fn larger(cases: u64) -> Result<u64> {
    let mut replayed = 0;
    for seed in 0..cases {
        let mut rng = rng(seed);
        let trains = rng.random_range(1..=5);
        let (destinations, tracks) =
            (trains * rng.random_range(3..=12), trains + rng.random_range(1..=6));
        let cars = rng.random_range(destinations..=300);
        let mut shape = YardShape::new(YardKind::Hump, cars, destinations, tracks);
        shape.block_order =
            [BlockOrder::Free, BlockOrder::Ends, BlockOrder::Full][rng.random_range(0..3)];
        (shape.trains, shape.lengths) = (trains, rng.random_bool(0.5));
        shape.fill = shape.lengths.then(|| rng.random_range(20..=60));
        let has_schedule =
            reads_back(shape, seed).with_context(|| format!("{shape:?}, seed {seed}"))?;
        replayed += u64::from(has_schedule);
    }
    ensure!(2 * replayed >= cases, "only {replayed} of {cases} yards got a schedule");
    Ok(replayed)
}

fn reads_back(shape: YardShape, seed: u64) -> Result<bool> {
    let files = generate_yard(&shape, seed)?;
    let yard = read_yard(Source::bytes("yard.toml", files.yard))?;
    let inbound = files.inbound.map(|text| Source::bytes("cars.csv", text));
    let train = Input::default().for_yard(&yard).load(inbound).one("verify")?;
    let shunted = Planner::new().time_limit(LARGER_TIME).shunt(train.clone(), &yard, None)?;
    let Some(work) = shunted.effort() else {
        ensure!(
            shape.fill.is_some(),
            "tracks without limits got no schedule: {}",
            shunted.verdict()
        );
        return Ok(false);
    };
    for format in [Format::Json, Format::Csv] {
        let claims = Claims::read(Source::bytes("schedule", shunted.render(format)))?;
        let verdict = claims.in_yard(yard.clone())?.verify(&train)?;
        let replayed = verdict.schedule.as_ref().and_then(|it| it.pulls.zip(it.cars_moved));
        ensure!(verdict.holds() && replayed == Some((work.pulls, work.cars_moved)), "{verdict:?}");
    }
    Ok(true)
}
