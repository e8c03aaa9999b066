//! Proofs of lower bounds, for a separate verifier to check.
//!
//! Positions `1..=n` are the cars of the train as given, and position 0 is the break between one
//! track and the next. Slot p lies just before position p.

use std::ops::RangeInclusive;

use crate::Car;

/// A proof that no plan has fewer tracks than some bound. The `tmp-brute` crate checks one, and
/// the project's `docs/certificates.md` says how.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Certificate {
    /// Pairs of a position and its weight. With W the sum of the weights, every plan on K tracks
    /// has K · W ≥ w₀ + the sum over destinations of the weight of the lightest span.
    Weights(Vec<(usize, u64)>),
    /// A case analysis in which each case is refuted by its own weights.
    #[non_exhaustive]
    Branching {
        /// The number of tracks that is too few.
        refutes: usize,
        /// The tree in preorder: a branch, then its first case, then its second.
        steps: Vec<ProofStep>,
    },
    /// The cars, by number or by length, fill that many tracks under the rules.
    Capacity,
    /// Destinations that the rules put in this order take that many tracks on their own.
    #[non_exhaustive]
    Chain {
        /// A car of each destination.
        cars: Vec<Car>,
        /// What is counted on a track, if anything.
        load: Option<Load>,
    },
    /// No plan under the rules can collect every destination's prize.
    #[non_exhaustive]
    Prizes {
        /// The number of tracks that is too few.
        refutes: usize,
        /// A car of each destination outside the chain, and that destination's prize.
        prizes: Vec<(Car, u32)>,
        /// A car of each of some destinations that the rules put in this order.
        chain: Vec<Car>,
        /// What is counted on a track, if anything.
        load: Option<Load>,
        /// The most states that the verifier's search of the orders takes; 0 if it needs none.
        states: usize,
    },
}

/// What a proof under rules counts on a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Load {
    /// The cars.
    Cars,
    /// Their lengths, rounded down to a grid on which a track has this many cells.
    Length(usize),
}

/// A node of a branching proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProofStep {
    /// These cars have one destination. First case: it starts at one of them. Second: at none.
    Start(Vec<Car>),
    /// First case: at most `at_most` destinations start at one of `cars`. Second: more do.
    #[non_exhaustive]
    Count {
        /// The start cars that are counted.
        cars: Vec<Car>,
        /// The largest count of the first case.
        at_most: usize,
    },
    /// The current case is impossible.
    Leaf(Leaf),
}

/// Multipliers of inequalities whose sum no choice of spans in the current case can meet.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Leaf {
    /// Pairs of a position and the multiplier of its load limit.
    pub weights: Vec<(usize, u64)>,
    /// Pairs of the depth of a [`ProofStep::Count`] above this leaf (the root's is 0) and its multiplier.
    pub counts: Vec<(usize, u64)>,
    /// Connectivity inequalities.
    pub cuts: Vec<ConnectivityCut>,
}

/// If a destination starts in a set of slots, some span or idle edge leaves the set.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ConnectivityCut {
    /// The set, as ascending ranges within `2..=n`.
    pub slots: Vec<RangeInclusive<usize>>,
    /// Any car of the destination.
    pub car: Car,
    /// The multiplier.
    pub weight: u64,
}

impl Certificate {
    /// Carries a proof for the contracted train over to the train whose runs begin at `starts`.
    pub(crate) fn expand(&mut self, starts: &[u32]) {
        let position = |p: usize| starts[p] as usize;
        let car = |car: &mut Car| *car = Car::at(starts[car.number()]);
        let weights =
            |pairs: &mut [(usize, u64)]| pairs.iter_mut().for_each(|w| w.0 = position(w.0));
        match self {
            Self::Weights(pairs) => weights(pairs),
            // Proofs under rules are made on the train as given.
            Self::Capacity | Self::Chain { .. } | Self::Prizes { .. } => {}
            Self::Branching { steps, .. } => {
                for step in steps {
                    match step {
                        ProofStep::Start(cars) | ProofStep::Count { cars, .. } => {
                            cars.iter_mut().for_each(car)
                        }
                        ProofStep::Leaf(leaf) => {
                            weights(&mut leaf.weights);
                            for cut in &mut leaf.cuts {
                                car(&mut cut.car);
                                for range in &mut cut.slots {
                                    *range = position(*range.start())..=position(*range.end());
                                }
                            }
                        }
                    }
                }
            }
        }
    }
}
