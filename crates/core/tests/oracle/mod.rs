//! Trains for tests, and the independent verifier's word on a result. The tests inside
//! `solvers::spans` share this file, so it takes the library's names from its parent.

use super::{Certificate, Leaf, Plan, ProofStep, Train};

/// A random train from Knuth's linear congruential generator, which any language can repeat.
pub(crate) fn random(cars: usize, destinations: u64, mut seed: u64) -> Train {
    let draw = |_| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (seed >> 33) % destinations
    };
    Train::new((0..cars).map(draw)).unwrap()
}

pub(crate) fn labels(train: &Train) -> Vec<usize> {
    train.iter().map(|(_, destination)| destination.index()).collect()
}

/// The tracks that `plan` takes when it is replayed.
pub(crate) fn replayed(train: &Train, plan: &Plan) -> usize {
    let tracks: Vec<_> = plan.assignment().iter().map(|track| track.number()).collect();
    tmp_brute::replay(&labels(train), &tracks, &Default::default()).unwrap().tracks
}

/// The bound that `certificate` proves.
pub(crate) fn proved(train: &Train, certificate: &Certificate) -> usize {
    let restated = match certificate {
        Certificate::Weights(weights) => tmp_brute::Certificate::Weights(weights.clone()),
        Certificate::Branching { refutes, steps, .. } => {
            let steps = steps.iter().map(step).collect();
            tmp_brute::Certificate::Branching { refutes: *refutes, steps }
        }
        other => panic!("{other:?} needs rules"),
    };
    tmp_brute::proved_bound(&labels(train), &restated, &Default::default()).unwrap()
}

fn step(step: &ProofStep) -> tmp_brute::ProofStep {
    if let ProofStep::Leaf(ours) = step {
        return tmp_brute::ProofStep::Leaf(leaf(ours));
    }
    let (ProofStep::Start(cars) | ProofStep::Count { cars, .. }) = step else {
        panic!("{step:?} is new")
    };
    let cars = cars.iter().map(|car| car.number()).collect();
    match *step {
        ProofStep::Count { at_most, .. } => {
            tmp_brute::ProofStep::Count { cars, at_most: at_most as u32 }
        }
        _ => tmp_brute::ProofStep::Start(cars),
    }
}

fn leaf(ours: &Leaf) -> tmp_brute::Leaf {
    let mut leaf = tmp_brute::Leaf::default();
    (leaf.weights, leaf.counts) = (ours.weights.clone(), ours.counts.clone());
    for ours in &ours.cuts {
        let mut cut = tmp_brute::ConnectivityCut::default();
        cut.slots = ours.slots.iter().map(|range| (*range.start(), *range.end())).collect();
        (cut.car, cut.weight) = (ours.car.number(), ours.weight);
        leaf.cuts.push(cut);
    }
    leaf
}
