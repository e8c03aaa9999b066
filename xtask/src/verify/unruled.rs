//! Cross-checks without rules.

use std::fmt;

use anyhow::{Context, Result, ensure};
use itertools::Itertools;
use rand::RngExt;
use tmp_brute::Rules;
use tmp_core::{Certificate, Options, Train, count, count_all, orders, solve};
use tmp_gen::{Family, generate};
use tmp_planner::{Method, Planner};

use super::oracle::{agrees, brute_optimum, consist, labels, rng, values};

const METHODS: [Method; 4] =
    [Method::Auto, Method::InclusionExclusion, Method::Paper, Method::SubsetDp];

fn every_method(train: &Train) -> Result<()> {
    let optimum = brute_optimum(train, &Rules::default())?;
    for method in METHODS {
        agrees(&Planner::new().method(method), consist(&values(train))?, optimum)
            .with_context(|| method.to_string())?;
    }
    let (options, paper) = (Options::new(), Options::new().method(tmp_core::Method::Paper));
    let counts = count_all(train, &options)?;
    ensure!(
        counts.iter().position(|&x| x > 0) == Some(optimum - 1),
        "the counts begin at the wrong place"
    );
    ensure!(
        counts.last() == Some(&(1..=train.destinations() as u128).product()),
        "not every order fits t tracks"
    );
    let listed = orders(train, None, &options)?
        .collect::<Result<Vec<_>, _>>()
        .map_err(tmp_core::Error::from)?;
    let others = [
        count(train, optimum, &paper)?,
        count(train, optimum, &options)?,
        listed.iter().unique().count() as u128,
    ];
    ensure!(
        others == [counts[optimum - 1]; 3] && listed.len() as u128 == others[2],
        "the counts differ: {counts:?}, {others:?}"
    );
    Ok(())
}

/// Every train of up to `most` cars, up to renaming. Returns their number.
pub(super) fn every_small_train(most: usize) -> Result<usize> {
    let (mut trains, mut checked) = (vec![Vec::new()], 0);
    for _ in 0..most {
        let longer = |cars: Vec<usize>| {
            (0..=cars.iter().unique().count()).map(move |next| [&cars[..], &[next]].concat())
        };
        trains = trains.into_iter().flat_map(longer).collect();
        for cars in &trains {
            every_method(&Train::new(cars)?).with_context(|| format!("train {cars:?}"))?;
        }
        checked += trains.len();
    }
    Ok(checked)
}

pub(super) fn seeded_trains(trains: u64) -> Result<u64> {
    for seed in 0..trains {
        let mut rng = rng(seed);
        let train =
            generate(Family::Uniform, rng.random_range(9..=12), rng.random_range(3..=7), seed)?;
        every_method(&train).with_context(|| format!("train {:?}", labels(&train)))?;
    }
    Ok(trains)
}

/// What a campaign reached.
#[derive(Default)]
pub(super) struct Reach {
    trains: u64,
    branched: u64,
    /// Where the weight bound is shown, by enumeration, to be short because no choice fits.
    fraction: u64,
    /// The same, because every choice that fits is disconnected.
    split: u64,
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { trains, branched, fraction, split } = self;
        write!(
            f,
            "{trains} seeded trains, {branched} with a branching proof (at least {fraction} where no choice of spans fits, and {split} where none is connected)"
        )
    }
}

pub(super) fn campaign(trains: u64, most_destinations: usize) -> Result<Reach> {
    let families = [
        Family::Uniform,
        Family::Equal,
        Family::Uniform,
        Family::Zipf,
        Family::Clustered,
        Family::Shuffles,
        Family::Planted,
    ];
    let mut reach = Reach { trains, ..Reach::default() };
    for seed in 0..trains {
        let mut rng = rng(seed);
        let destinations = rng.random_range(2..=most_destinations);
        let cars =
            destinations + rng.random_range(0..=destinations * [1, 2, 3, 9][seed as usize % 4]);
        let train = generate(families[seed as usize % families.len()], cars, destinations, seed)?;
        check(&train, seed, &mut reach)
            .with_context(|| format!("seed {seed}, train {:?}", labels(&train)))?;
    }
    Ok(reach)
}

fn check(train: &Train, seed: u64, reach: &mut Reach) -> Result<()> {
    let optimum = solve(train, &Options::new().method(tmp_core::Method::SubsetDp))?.lower_bound;
    let solved = agrees(&Planner::new().seed(seed), consist(&values(train))?, optimum)?;
    let reversed = Train::new(labels(train).into_iter().rev())?;
    for twin in [reversed, train.contracted()] {
        ensure!(
            solve(&twin, &Options::new())?.plan.tracks() == optimum,
            "reversing or contracting changes the optimum"
        );
    }
    if let Certificate::Branching { .. } =
        solved.certificate().context("there is no certificate")?
    {
        reach.branched += 1;
        match [1, 2].map(|parts| fits_in_parts(train, optimum - 1, parts)) {
            [Some(true), _] => reach.split += 1,
            [Some(false), Some(true)] => reach.fraction += 1,
            _ => {}
        }
    }
    Ok(())
}

/// Whether the loads can stay within `tracks` if each destination takes `parts` spans, each at that
/// fraction. If so, no weights prove more. `None` if there are too many choices to try.
fn fits_in_parts(train: &Train, tracks: usize, parts: usize) -> Option<bool> {
    fn search(choices: &[Vec<Vec<usize>>], room: &[usize]) -> bool {
        let Some((first, rest)) = choices.split_first() else { return true };
        let less = |loads: &Vec<usize>| {
            room.iter()
                .zip(loads)
                .map(|(room, &load)| room.checked_sub(load))
                .collect::<Option<Vec<_>>>()
        };
        first.iter().filter_map(less).any(|room| search(rest, &room))
    }
    let choices =
        train.iter().map(|(car, to)| (to, car.number())).into_group_map().into_values().map(
            |cars| {
                let spans = cars.iter().circular_tuple_windows().map(|(&end, &start)| (start, end));
                let holds = |p: usize, &(start, end): &(usize, usize)| {
                    if start <= end { (start..=end).contains(&p) } else { p >= start || p <= end }
                };
                let loads = |spans: Vec<_>| {
                    (0..=train.cars())
                        .map(|p| spans.iter().filter(|span| holds(p, span)).count())
                        .collect()
                };
                spans.combinations_with_replacement(parts).map(loads).collect_vec()
            },
        );
    let choices = choices.collect_vec();
    let mut room = vec![tracks * parts; train.cars() + 1];
    room[0] -= parts;
    (choices.iter().map(|spans| spans.len() as f64).product::<f64>() < 3e5)
        .then(|| search(&choices, &room))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_method_agrees_with_brute_force() {
        // The sum of the first eight Bell numbers.
        assert_eq!(every_small_train(8).unwrap(), 5295);
        seeded_trains(30).unwrap();
    }

    #[test]
    fn auto_agrees_with_the_subset_dp_on_both_kinds_of_short_bound() {
        let reach = campaign(8000, 11).unwrap();
        assert!(reach.fraction >= 5 && reach.split >= 5, "{reach}");
    }

    #[test]
    fn stubborn_trains_pass_the_weight_bound() {
        for seed in 0..60 {
            let destinations = 4 + seed as usize % 6;
            let train = generate(
                Family::Stubborn,
                destinations + 4 + seed as usize % 11,
                destinations,
                seed,
            )
            .unwrap();
            let mut reach = Reach::default();
            check(&train, seed, &mut reach).unwrap();
            assert_eq!(reach.split, 1, "{:?}", labels(&train));
        }
    }
}
