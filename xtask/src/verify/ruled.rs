//! Cross-checks under each rule and each combination of rules.

use std::fmt;

use anyhow::{Context, Result};
use rand::RngExt;
use rand::seq::SliceRandom;
use tmp_core::{Options, solve};
use tmp_gen::{Family, generate};
use tmp_planner::{Consist, Length, Planner, YardRules};

use super::oracle::{agrees, brute_optimum, consist, labels, rng, values};

/// For each set of rules, as bits for capacity, length and order: how often it cost a track.
#[derive(Default)]
pub(super) struct Reach {
    trains: u64,
    dearer: [u64; 8],
}

impl fmt::Display for Reach {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} seeded trains, {} where the rules cost a track",
            self.trains,
            self.dearer.iter().sum::<u64>()
        )
    }
}

pub(super) fn campaign(trains: u64) -> Result<Reach> {
    let mut reach = Reach { trains, ..Reach::default() };
    for seed in 0..trains {
        let kinds = 1 + seed as usize % 7;
        let (ours, theirs) = draw(seed, kinds)?;
        let train = ours.train().clone();
        let context = || format!("train {:?} under {theirs:?}", labels(&train));
        let optimum = brute_optimum(&train, &theirs).with_context(context)?;
        agrees(&Planner::new(), ours, optimum).with_context(context)?;
        reach.dearer[kinds] += u64::from(optimum > solve(&train, &Options::new())?.lower_bound);
    }
    Ok(reach)
}

/// A train under rules, and the same rules for brute force. They are built apart, so that a rule
/// which the planner drops would show.
fn draw(seed: u64, kinds: usize) -> Result<(Consist, tmp_brute::Rules)> {
    let mut rng = rng(seed);
    let cars = rng.random_range(4..=9);
    let train = generate(Family::Uniform, cars, rng.random_range(1..=cars.min(5)), seed)?;
    let mut values = values(&train);
    let (mut ours, mut theirs) = (YardRules::default(), tmp_brute::Rules::default());
    if kinds & 1 != 0 {
        let capacity = rng.random_range(2..=4);
        (ours.track_capacity, theirs.track_capacity) = (Some(capacity), Some(capacity));
    }
    if kinds & 2 != 0 {
        let (track, longest) = (rng.random_range(9..=16), rng.random_range(2..=7));
        let lengths: Vec<u64> = (0..cars).map(|_| rng.random_range(2..=longest)).collect();
        values.lengths =
            Some(lengths.iter().map(|&car| Some(Length::from_millionths(car))).collect());
        ours.track_length = Some(Length::from_millionths(track));
        theirs.track_length = Some((track, lengths));
    }
    if kinds & 4 != 0 {
        let mut all: Vec<_> = (0..train.destinations()).collect();
        all.shuffle(&mut rng);
        for _ in 0..rng.random_range(1..=2) {
            let order: Vec<_> = all.iter().copied().filter(|_| rng.random_bool(0.75)).collect();
            ours.orders.push(order.iter().map(usize::to_string).collect());
            theirs.orders.push(order);
        }
    }
    let mut ruled = consist(&values)?;
    ruled.add_rules(&ours);
    Ok((ruled, theirs))
}

#[cfg(test)]
mod tests {
    #[test]
    fn auto_agrees_with_brute_force_where_each_combination_of_rules_binds() {
        let reach = super::campaign(1400).unwrap();
        assert!(reach.dearer[1..].iter().all(|&cases| cases >= 20), "{:?}", reach.dearer);
    }
}
