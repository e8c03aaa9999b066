//! Cross-checks of shunting: tiny cases against all moves, and larger ones replayed.

use std::fmt;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use rand::RngExt;
use rand::seq::SliceRandom;
use tmp_brute::least_work;
use tmp_gen::{BlockOrder, Family, YardKind, YardShape, generate, generate_yard};
use tmp_planner::{Claims, Consist, Format, Length, Planner, Source, Status};
use tmp_planner::{Input, OutboundSpec, TrackSpec, YardSpec, read_yard};

use super::oracle::{consist, labels, rng, values};

/// How far the search of all moves goes. Few trains of five cars need more.
const MOST_PULLS: usize = 5;
/// Ample for a tiny case. One that has no schedule at all may use it up.
const TINY_TIME: Duration = Duration::from_secs(10);
/// Enough for the search to change the first schedule of a larger case.
const LARGER_TIME: Duration = Duration::from_millis(100);

/// How many tiny cases were of each kind that is easily got wrong.
#[derive(Debug, Default)]
pub(super) struct Reach {
    cases: u64,
    several_pulls: u64,
    two_trains: u64,
    limits_bind: u64,
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cases, several_pulls, two_trains, limits_bind } = self;
        write!(
            f,
            "{cases} seeded cases, {several_pulls} with several pulls, {two_trains} with two \
             outbound trains, {limits_bind} where the limits cost work"
        )
    }
}

/// Checks tiny cases against the search of all moves, with and without a number of pulls.
pub(super) fn tiny(cases: u64) -> Result<Reach> {
    let mut reach = Reach { cases, ..Reach::default() };
    for seed in 0..cases {
        let (train, ours, mut theirs) = draw(seed)?;
        let cars = labels(train.train());
        let least = least_work(&cars, &theirs, MOST_PULLS);
        agrees(&train, &ours, &least).with_context(|| format!("train {cars:?} in {theirs:?}"))?;

        reach.several_pulls += u64::from(least[1].is_none() && least[MOST_PULLS].is_some());
        reach.two_trains += u64::from(theirs.outbound.len() > 1);
        if theirs.tracks.iter().any(|&room| room != tmp_brute::Room::default()) {
            theirs.tracks.fill(tmp_brute::Room::default());
            reach.limits_bind += u64::from(least != least_work(&cars, &theirs, MOST_PULLS));
        }
    }
    Ok(reach)
}

/// `least` has the fewest cars moved within each number of pulls.
fn agrees(train: &Consist, yard: &YardSpec, least: &[Option<usize>]) -> Result<()> {
    let shunt = |pulls| Planner::new().time_limit(TINY_TIME).shunt(train.clone(), yard, pulls);
    for (pulls, &cars) in least.iter().enumerate() {
        let shunted = shunt(Some(pulls))?;
        let status = if cars.is_some() { Status::Optimal } else { Status::Infeasible };
        ensure!(
            shunted.status() == status && shunted.effort().map(|work| work.cars_moved) == cars,
            "within {pulls} pulls the least is {cars:?}, and shunt says: {}",
            shunted.verdict()
        );
    }
    if let Some(optimum) = (0..).zip(least).find_map(|(pulls, &cars)| Some((pulls, cars?))) {
        let shunted = shunt(None)?;
        let work = shunted.effort().map(|work| (work.pulls, work.cars_moved));
        ensure!(
            shunted.status() == Status::Optimal && work == Some(optimum),
            "the optimum is {optimum:?}, and shunt says: {}",
            shunted.verdict()
        );
    }
    Ok(())
}

/// A train and its yard, and the same yard for brute force. They are built apart, so that a limit
/// or an order which the planner drops would show.
fn draw(seed: u64) -> Result<(Consist, YardSpec, tmp_brute::Yard)> {
    let mut rng = rng(seed);
    let cars = rng.random_range(4..=5);
    let train = generate(Family::Uniform, cars, rng.random_range(2..=cars), seed)?;
    let mut theirs = tmp_brute::Yard::default();
    theirs.lengths = (0..cars).map(|_| rng.random_range(1..=3)).collect();
    let mut values = values(&train);
    values.lengths =
        Some(theirs.lengths.iter().map(|&car| Some(Length::from_millionths(car))).collect());

    let mut tracks = vec![TrackSpec::default(); rng.random_range(2..=3)];
    for (index, track) in tracks.iter_mut().enumerate() {
        let mut room = tmp_brute::Room::default();
        let is_limited = seed % 2 == 1 && (index > 0 || rng.random_bool(0.3));
        if is_limited && rng.random_bool(0.5) {
            room.capacity = Some(rng.random_range(1..cars));
        } else if is_limited {
            room.length = Some(rng.random_range(3..=8));
        }
        (track.capacity, track.length) = (room.capacity, room.length.map(Length::from_millionths));
        theirs.tracks.push(room);
    }

    let mut all = (0..train.destinations()).collect_vec();
    all.shuffle(&mut rng);
    let first_train = if rng.random_bool(0.3) { rng.random_range(1..all.len()) } else { all.len() };
    let mut outbound = Vec::new();
    for taken in [&all[..first_train], &all[first_train..]].into_iter().filter(|t| !t.is_empty()) {
        let ordered =
            if rng.random_bool(0.5) { taken.len() } else { rng.random_range(0..taken.len()) };
        let names = |some: &[usize]| some.iter().map(usize::to_string).collect();
        let mut spec = OutboundSpec::default();
        (spec.order, spec.destinations) = (names(&taken[..ordered]), names(&taken[ordered..]));
        outbound.push(spec);
        theirs.outbound.push(taken.to_vec());
        theirs.orders.push(taken[..ordered].to_vec());
    }
    Ok((consist(&values)?, YardSpec::new(tracks, outbound)?, theirs))
}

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

#[cfg(test)]
mod tests {
    #[test]
    fn shunt_agrees_with_all_moves_on_cases_of_each_kind() {
        let reach = super::tiny(200).unwrap();
        let kinds = [reach.several_pulls, reach.two_trains, reach.limits_bind];
        assert!(kinds.iter().all(|&cases| cases >= 10), "{reach}");
    }

    #[test]
    fn larger_schedules_verify_from_json_and_csv() {
        assert!(super::larger(8).unwrap() >= 4);
    }
}
