//! The exact search alone, with and without its linear program.

use super::super::circle::Weights;
use super::super::tree::{Tree, Verdict};
use super::*;
use crate::Destination;

/// Takes `step`s until there is a verdict.
fn search<'a>(tree: &mut Tree<'a>, step: impl Fn(&mut Tree<'a>) -> Option<Verdict>) -> Verdict {
    std::iter::repeat_with(|| step(tree)).flatten().next().unwrap()
}

/// A few nodes, in which the simplex must not fail.
fn advance(tree: &mut Tree) -> Option<Verdict> {
    let verdict = tree.run(1 << 16, &|| false);
    assert_eq!(tree.failures, 0);
    verdict
}

/// Checks a `verdict` on `tracks` with the verifier, and returns its certificate, if it has one.
fn checked(train: &Train, tracks: usize, verdict: Verdict) -> Option<Certificate> {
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
        let weights = best_fractional(&circle).weights;
        for tracks in [weights.bound() - 1, weights.bound()] {
            let mut tree = Tree::new(context(&circle), &weights, tracks, rng());
            let proof = checked(&train, tracks, search(&mut tree, advance));
            branched += usize::from(matches!(proof, Some(Certificate::Branching { .. })));
        }
    }
    assert!(branched > 0, "every train was refuted at the root");
}

/// The path taken when the linear program fails.
#[test]
fn the_search_is_exact_without_the_linear_program() {
    let has_cut = |step: &ProofStep| matches!(step, ProofStep::Leaf(leaf) if !leaf.cuts.is_empty());
    let mut cuts = 0;
    for seed in 0..400 {
        let train = random(12, 6, seed).contracted();
        let optimum = run(&train, Arch::new(), 1, None).lower_bound;
        let circle = Circle::new(&train);
        for tracks in [optimum - 1, optimum] {
            let mut tree = Tree::new(context(&circle), &Weights::trivial(&circle), tracks, rng());
            let verdict = search(&mut tree, Tree::fail);
            if let Some(Certificate::Branching { steps, .. }) = checked(&train, tracks, verdict) {
                cuts += steps.iter().filter(|step| has_cut(step)).count();
            }
        }
    }
    assert!(cuts > 0, "no train was disconnected");
}

#[test]
fn a_tree_that_starts_over_with_its_cuts_stays_exact() {
    const PATIENCE: u64 = 2;
    /// So little work that it may start over after every node.
    const NODE: u64 = 1 << 8;
    // The first are searched on their optimum, and the others on one track less.
    let fitting = (0..400).map(|seed| (random(40, 16, seed), 0));
    let short = [random(60, 24, 3059), random(100, 30, 2343), random(200, 40, 83)];
    let mut restarted = [0; 2];
    for (train, fewer) in fitting.chain(short.map(|train| (train, 1))) {
        let train = train.contracted();
        let tracks = run(&train, Arch::new(), 1, None).lower_bound - fewer;
        let circle = Circle::new(&train);
        let mut tree = Tree::new(context(&circle), &Weights::trivial(&circle), tracks, rng());
        tree.patience = PATIENCE;
        let verdict = search(&mut tree, |tree| tree.run(NODE, &|| false));
        restarted[fewer] += usize::from(tree.patience > PATIENCE);
        assert_eq!(checked(&train, tracks, verdict).is_some(), fewer > 0);
    }
    assert!(!restarted.contains(&0), "it never started over: {restarted:?}");
}

#[test]
fn a_proof_that_outgrows_its_store_is_dropped_and_the_verdict_stands() {
    let train = random(4000, 200, 108).contracted();
    let circle = Circle::new(&train);
    let weights = best_fractional(&circle).weights;
    let verdict =
        |context| search(&mut Tree::new(context, &weights, weights.bound(), rng()), advance);
    let mut cramped = context(&circle);
    assert!(matches!(verdict(cramped), Verdict::Impossible(Some(_))));
    cramped.memory.store = 0;
    assert!(matches!(verdict(cramped), Verdict::Impossible(None)));
}

/// Writes each count of none as the same inequality in another form, whose spans the verifier does
/// not skip: with all cars of one destination, which add exactly one start. Returns their number.
fn disguise_counts_of_none(train: &Train, steps: &mut [ProofStep]) -> usize {
    let mut disguised = 0;
    for step in steps {
        if let ProofStep::Count { cars, at_most: at_most @ 0 } = step {
            cars.extend(train.cars_of(Destination::from_index(0)));
            *at_most = 1;
            disguised += 1;
        }
    }
    disguised
}

#[test]
fn the_steps_of_a_narrowed_tree_make_a_proof() {
    for (cars, seed) in [(6000, 349), (6000, 364), (9000, 276), (9000, 328)] {
        let train = random(cars, 300, seed).contracted();
        let circle = Circle::new(&train);
        let weights = best_fractional(&circle).weights;
        let mut tree = Tree::new(context(&circle), &weights, weights.bound(), rng());
        let verdict = search(&mut tree, advance);
        let Some(Certificate::Branching { refutes, mut steps }) =
            checked(&train, weights.bound(), verdict)
        else {
            panic!("seed {seed} has no tree");
        };
        // The leaves also hold for a checker that does not skip the spans under a count of none.
        assert!(disguise_counts_of_none(&train, &mut steps) > 1, "seed {seed} was never narrowed");
        assert!(oracle::proved(&train, &Certificate::Branching { refutes, steps }) > refutes);
    }
}

/// Without a store, a tree forgets its open nodes and must make them again.
#[test]
fn a_tree_without_a_store_loses_no_plan() {
    for seed in [293, 338, 393, 435] {
        let train = random(6000, 300, seed).contracted();
        let circle = Circle::new(&train);
        let weights = best_fractional(&circle).weights;
        let mut cramped = context(&circle);
        cramped.memory.store = 0;
        let verdict = search(&mut Tree::new(cramped, &weights, weights.bound(), rng()), advance);
        assert!(checked(&train, weights.bound(), verdict).is_none());
    }
}
