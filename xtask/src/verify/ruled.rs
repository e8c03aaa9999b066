//! Cross-checks under each rule and each combination of rules.

use std::fmt;

use anyhow::{Context, Result};
use rand::RngExt;
use rand::seq::SliceRandom;
use tmp_core::{Destination, Options, Rules, Train, solve};
use tmp_gen::{Family, generate};

use super::oracle::{agrees, brute_optimum, labels, rng};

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
        let (train, ours, theirs) = draw(seed, kinds)?;
        let context = || format!("train {:?} under {theirs:?}", labels(&train));
        let optimum = brute_optimum(&train, &theirs).with_context(context)?;
        agrees(&train, &Options::new().rules(ours), &theirs, optimum).with_context(context)?;
        reach.dearer[kinds] += u64::from(optimum > solve(&train, &Options::new())?.lower_bound);
    }
    Ok(reach)
}

/// A train, and the same rules for the solver and for the verifier.
fn draw(seed: u64, kinds: usize) -> Result<(Train, Rules, tmp_brute::Rules)> {
    let mut rng = rng(seed);
    let cars = rng.random_range(4..=9);
    let train = generate(Family::Uniform, cars, rng.random_range(1..=cars.min(5)), seed)?;
    let (mut ours, mut theirs) = (Rules::new(), tmp_brute::Rules::default());
    if kinds & 1 != 0 {
        let capacity = rng.random_range(2..=4);
        (ours, theirs.track_capacity) = (ours.track_capacity(capacity), Some(capacity));
    }
    if kinds & 2 != 0 {
        let (track, longest) = (rng.random_range(9..=16), rng.random_range(2..=7));
        let lengths: Vec<u64> = (0..cars).map(|_| rng.random_range(2..=longest)).collect();
        (ours, theirs.track_length) =
            (ours.track_length(track, lengths.clone()), Some((track, lengths)));
    }
    if kinds & 4 != 0 {
        let mut all: Vec<_> = (0..train.destinations()).collect();
        all.shuffle(&mut rng);
        for _ in 0..rng.random_range(1..=2) {
            let order: Vec<_> = all.iter().copied().filter(|_| rng.random_bool(0.75)).collect();
            ours = ours.order(order.iter().copied().map(Destination::from_index));
            theirs.orders.push(order);
        }
    }
    Ok((train, ours, theirs))
}

#[cfg(test)]
mod tests {
    #[test]
    fn auto_agrees_with_brute_force_where_each_combination_of_rules_binds() {
        let reach = super::campaign(1400).unwrap();
        assert!(reach.dearer[1..].iter().all(|&cases| cases >= 20), "{:?}", reach.dearer);
    }
}
