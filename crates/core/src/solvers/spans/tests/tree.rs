//! The exact search alone, with and without its linear program.

use super::super::circle::Weights;
use super::super::tree::{Tree, Verdict};
use super::*;

/// Checks a `verdict` on `tracks` with the verifier, and returns its certificate, if it has one.
fn judge(train: &Train, tracks: usize, verdict: Verdict) -> Option<Certificate> {
    match verdict {
        Verdict::Plan(order) => {
            let plan = Plan::from_order(train, &order, &Rules::new()).unwrap();
            assert!(replayed(train, &plan) <= tracks);
            None
        }
        Verdict::Impossible(certificate) => {
            assert!(oracle::proved(train, certificate.as_ref().unwrap()) > tracks);
            certificate
        }
    }
}

#[test]
fn the_simplex_carries_the_search_on_ordinary_trains() {
    let mut branched = 0;
    for seed in 0..60 {
        let train = random(500, 50, seed).contracted();
        let circle = Circle::new(&train);
        let weights = best_advice(&circle).weights;
        for tracks in [weights.bound() - 1, weights.bound()] {
            let mut tree = Tree::new(setting(&circle), &weights, tracks, rng());
            let proof = judge(&train, tracks, tree.run(1 << 30, &|| false).unwrap());
            branched += usize::from(matches!(proof, Some(Certificate::Branching { .. })));
            assert_eq!(tree.failures, 0, "seed {seed}");
        }
    }
    assert!(branched > 0, "every train was refuted at the root");
}

/// The path taken when the linear program fails.
#[test]
fn the_search_is_exact_without_the_linear_program() {
    let has_cut = |step: &Step| matches!(step, Step::Leaf(leaf) if !leaf.cuts.is_empty());
    let mut cuts = 0;
    for seed in 0..400 {
        let train = random(12, 6, seed).contracted();
        let optimum = run(&train, Arch::new(), 1, None).lower_bound;
        let circle = Circle::new(&train);
        for tracks in [optimum - 1, optimum] {
            let mut tree = Tree::new(setting(&circle), &Weights::trivial(&circle), tracks, rng());
            let verdict = std::iter::repeat_with(|| tree.branch_blindly()).flatten().next();
            if let Some(Certificate::Branching { steps, .. }) =
                judge(&train, tracks, verdict.unwrap())
            {
                cuts += steps.iter().filter(|step| has_cut(step)).count();
            }
        }
    }
    assert!(cuts > 0, "no train was disconnected");
}

#[test]
fn a_proof_that_outgrows_its_store_is_dropped_and_the_verdict_stands() {
    let train = random(4000, 200, 108).contracted();
    let circle = Circle::new(&train);
    let weights = best_advice(&circle).weights;
    let verdict =
        |setting| Tree::new(setting, &weights, weights.bound(), rng()).run(1 << 30, &|| false);
    let mut cramped = setting(&circle);
    assert!(matches!(verdict(cramped), Some(Verdict::Impossible(Some(_)))));
    cramped.memory.store = 0;
    assert!(matches!(verdict(cramped), Some(Verdict::Impossible(None))));
}
