//! What the cross-checks share: the planner's answers against a known optimum.

use std::sync::Arc;

use anyhow::{Result, ensure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tmp_core::Train;
use tmp_planner::{Consist, Planner, Solved, Status, Values};

pub(super) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(super) fn labels(train: &Train) -> Vec<usize> {
    train.iter().map(|(_, to)| to.index()).collect()
}

pub(super) fn brute_optimum(train: &Train, rules: &tmp_brute::Rules) -> Result<usize> {
    Ok(tmp_brute::optimum(&labels(train), rules, |_| true)?.into_iter().fold(0, usize::max))
}

/// The cars of `train`, with each destination's index as its label.
pub(super) fn values(train: &Train) -> Values {
    Values::new(labels(train).iter().map(usize::to_string))
}

pub(super) fn consist(values: &Values) -> Result<Consist> {
    Ok(Consist::from_values(values)?.0)
}

/// `solve` finds `optimum`, and `decide` says yes to it and no to one less. The planner has the
/// verifier check each plan and certificate.
pub(super) fn agrees(planner: &Planner, consist: Consist, optimum: usize) -> Result<Solved> {
    let consist = Arc::new(consist);
    let solved = planner.solve(Arc::clone(&consist))?;
    ensure!(
        solved.status() == Status::Optimal && solved.lower_bound() == optimum,
        "the optimum is {optimum}, and solve says: {}",
        solved.verdict()
    );
    let [yes, no] =
        [optimum, optimum - 1].map(|tracks| planner.decide(Arc::clone(&consist), tracks));
    let (yes, no) = (yes?, no?);
    ensure!(
        yes.plan().is_some() && yes.lower_bound() <= optimum,
        "the optimum is {optimum}, and decide says: {}",
        yes.verdict()
    );
    ensure!(
        no.status() == Status::Infeasible && no.lower_bound() == optimum,
        "the optimum is {optimum}, and decide says: {}",
        no.verdict()
    );
    Ok(solved)
}
