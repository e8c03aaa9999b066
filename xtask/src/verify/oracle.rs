//! What the cross-checks share: the verifier's word on a solution.

use anyhow::{Result, ensure};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use tmp_core::{Answer, Options, Solution, Train, decide, solve};
use tmp_formats::write::certificate_json;

pub(super) fn rng(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub(super) fn labels(train: &Train) -> Vec<usize> {
    train.iter().map(|(_, to)| to.index()).collect()
}

pub(super) fn brute_optimum(train: &Train, rules: &tmp_brute::Rules) -> Result<usize> {
    Ok(tmp_brute::optimum(&labels(train), rules, |_| true)?.into_iter().fold(0, usize::max))
}

/// The plan replays, and a certificate proves the bound.
fn audit(train: &Train, solution: &Solution, rules: &tmp_brute::Rules) -> Result<()> {
    let assignment: Vec<_> =
        solution.plan.assignment().iter().map(|track| track.number()).collect();
    let outbound = tmp_brute::replay(&labels(train), &assignment, rules)?;
    ensure!(outbound.tracks == solution.plan.tracks(), "the plan miscounts its tracks");
    ensure!(
        solution.plan.order().iter().map(|to| to.index()).eq(outbound.order),
        "the plan misstates its order"
    );
    if let Some(certificate) = &solution.certificate {
        let proved = tmp_brute::proved_bound(
            &labels(train),
            &serde_json::from_str(&certificate_json(certificate))?,
            rules,
        )?;
        ensure!(
            proved == solution.lower_bound,
            "the certificate proves {proved}, not {}",
            solution.lower_bound
        );
    }
    Ok(())
}

/// `solve` finds `optimum`, and `decide` says yes to it and no to one less.
pub(super) fn agrees(
    train: &Train,
    options: &Options,
    rules: &tmp_brute::Rules,
    optimum: usize,
) -> Result<Solution> {
    let solution = solve(train, options)?;
    audit(train, &solution, rules)?;
    let found = (solution.lower_bound, solution.plan.tracks());
    ensure!(
        found == (optimum, optimum),
        "bound and plan are {found:?}, and the optimum is {optimum}"
    );
    for (tracks, answer) in [(optimum, Answer::Yes), (optimum - 1, Answer::No)] {
        let decision = decide(train, tracks, options)?;
        audit(train, &decision.solution, rules)?;
        ensure!(
            decision.answer == answer && decision.solution.lower_bound <= optimum,
            "decide is wrong at {tracks} tracks"
        );
    }
    Ok(solution)
}
