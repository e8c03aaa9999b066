//! Certificates as they stand in a JSON plan, and the ways in which one can be wrong.
//!
//! Positions `1..=n` are the cars and position 0 is the break between two tracks. Slot p lies just
//! before position p.

use serde::Deserialize;

/// The most branches above a leaf.
pub const MAX_DEPTH: usize = 2000;
/// The most cells in a table of a proof under rules.
pub const MAX_CELLS: usize = 1 << 24;
/// The most states in the search of a proof by prizes. Past 32 destinations it falls with their square.
pub const MAX_STATES: usize = 1 << 21;

/// A proof of a lower bound.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Certificate {
    /// Pairs of a position and its weight.
    Weights(Vec<(usize, u64)>),
    /// A case analysis.
    Branching {
        /// The number of tracks that is too few.
        refutes: usize,
        /// The tree in preorder: a branch, then its first case, then its second.
        steps: Vec<ProofStep>,
    },
    /// The cars, by number or by length, fill that many tracks.
    Capacity {},
    /// The destinations of one chain of order rules take that many tracks on their own.
    Chain(Chain),
    /// No plan can collect every destination's prize.
    Prizes(Prizes),
}

/// What a proof under rules counts on a track.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Load {
    /// The cars.
    Cars,
    /// Their lengths, rounded down to a grid on which a track has this many cells.
    Length(usize),
}

/// Destinations that the rules put in order.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Chain {
    /// Any car of each destination.
    pub cars: Vec<usize>,
    /// `None` ignores the limits of the tracks.
    pub load: Option<Load>,
}

/// Prizes that no plan on some number of tracks can all collect.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Prizes {
    /// The number of tracks that is too few.
    pub refutes: usize,
    /// Pairs of any car of a destination outside the chain, and that destination's prize.
    pub prizes: Vec<(usize, u32)>,
    /// Any car of each of some destinations that the rules put in order.
    #[serde(default)]
    pub chain: Vec<usize>,
    /// `None` ignores the limits of the tracks.
    pub load: Option<Load>,
    /// The most states that the search of the orders takes; 0 if the prizes need none.
    #[serde(default)]
    pub states: usize,
}

/// A node of a branching proof.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum ProofStep {
    /// These cars have one destination. First case: it starts at one of them. Second: at none.
    Start(Vec<usize>),
    /// First case: at most `at_most` destinations start at one of `cars`. Second: more do.
    Count {
        /// The start cars that are counted.
        cars: Vec<usize>,
        /// The largest count of the first case.
        at_most: u32,
    },
    /// The current case is impossible.
    Leaf(Leaf),
}

/// The multipliers that refute a case.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Leaf {
    /// Pairs of a position and its weight.
    pub weights: Vec<(usize, u64)>,
    /// Pairs of the depth of a [`ProofStep::Count`] above this leaf (the root's is 0) and its multiplier.
    pub counts: Vec<(usize, u64)>,
    /// Connectivity inequalities.
    pub cuts: Vec<ConnectivityCut>,
}

/// If a destination starts in a set of slots, some span or idle edge leaves the set.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct ConnectivityCut {
    /// The set, as pairs of a first and a last slot within `2..=n`.
    pub slots: Vec<(usize, usize)>,
    /// Any car of the destination.
    pub car: usize,
    /// The multiplier.
    pub weight: u64,
}

/// Why a certificate proves nothing. Steps count from 1.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its fields")]
pub enum ProofFault {
    #[error("the train has no position {0}")]
    NoSuchPosition(usize),
    #[error("position {0} has two weights")]
    RepeatedPosition(usize),
    #[error("the train has no car {0}")]
    NoSuchCar(usize),
    #[error("the weight {0} is not below 2^53")]
    WeightTooLarge(u64),
    #[error("the weights add up to zero")]
    NoWeight,
    #[error("it claims that {0} tracks are too few, and a track for each car is always enough")]
    RefutesTooMuch(usize),
    #[error("the cars of step {step} do not have exactly one destination")]
    NotOneDestination { step: usize },
    #[error("a leaf refers to a count at depth {0}, and there is none")]
    NoSuchCount(usize),
    #[error("slots {0} to {1} of a cut are not within 2 to the number of cars")]
    BadSlots(usize, usize),
    #[error("the leaf at step {step} does not refute its case")]
    NotRefuted { step: usize },
    #[error("a branch is missing: the proof ends with a case still open")]
    MissingBranch,
    #[error("the proof is complete before step {step}")]
    SurplusStep { step: usize },
    #[error("the proof is nested deeper than {MAX_DEPTH} branches")]
    TooDeep,
    #[error("outbound train {0} has no car")]
    NoSuchOutbound(usize),
    #[error("it counts on a limit of the tracks that the rules do not have")]
    NoSuchLimit,
    #[error("no order rule gives the destination of car {0} its place in the chain")]
    NotRuled(usize),
    #[error("the destination of car {0} is in the chain or has a prize already")]
    RepeatedPrize(usize),
    #[error("checking it would take more cells or states than a certificate may")]
    TooLarge,
    #[error("the prizes leave more than the {0} states that it claims")]
    TooManyStates(usize),
    #[error("some order collects every prize on the tracks that it claims are too few")]
    Collectable,
}
