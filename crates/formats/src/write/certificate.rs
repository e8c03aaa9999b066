//! Certificates as JSON, format 1.

use serde::Serialize;
use tmp_core::{Car, Certificate, ProofStep};

type Pairs<'a> = &'a [(usize, u64)];

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Proof<'a> {
    Weights(Pairs<'a>),
    Branching {
        refutes: usize,
        steps: Vec<Node<'a>>,
    },
    Capacity {},
    Chain {
        cars: Vec<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        load: Option<Load>,
    },
    Prizes {
        refutes: usize,
        prizes: Vec<(usize, u32)>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        chain: Vec<usize>,
        #[serde(skip_serializing_if = "Option::is_none")]
        load: Option<Load>,
        states: usize,
    },
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Load {
    Cars,
    Length(usize),
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Node<'a> {
    Start(Vec<usize>),
    Count {
        cars: Vec<usize>,
        at_most: usize,
    },
    Leaf {
        weights: Pairs<'a>,
        #[serde(skip_serializing_if = "<[_]>::is_empty")]
        counts: Pairs<'a>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        cuts: Vec<ConnectivityCut>,
    },
}

#[derive(Serialize)]
pub(crate) struct ConnectivityCut {
    slots: Vec<[usize; 2]>,
    car: usize,
    weight: u64,
}

/// `None` for a kind of proof that this format does not have.
pub(crate) fn proof(certificate: &Certificate) -> Option<Proof<'_>> {
    Some(match certificate {
        Certificate::Weights(weights) => Proof::Weights(weights),
        Certificate::Branching { refutes, steps, .. } => Proof::Branching {
            refutes: *refutes,
            steps: steps.iter().map(node).collect::<Option<_>>()?,
        },
        Certificate::Capacity => Proof::Capacity {},
        Certificate::Chain { cars, load, .. } => {
            Proof::Chain { cars: numbers(cars), load: counted(*load)? }
        }
        Certificate::Prizes { refutes, prizes, chain, load, states, .. } => Proof::Prizes {
            refutes: *refutes,
            prizes: prizes.iter().map(|(car, prize)| (car.number(), *prize)).collect(),
            chain: numbers(chain),
            load: counted(*load)?,
            states: *states,
        },
        _ => return None,
    })
}

fn numbers(cars: &[Car]) -> Vec<usize> {
    cars.iter().map(|car| car.number()).collect()
}

/// The outer `None` is a load that this format does not have.
fn counted(load: Option<tmp_core::Load>) -> Option<Option<Load>> {
    match load {
        None => Some(None),
        Some(tmp_core::Load::Cars) => Some(Some(Load::Cars)),
        Some(tmp_core::Load::Length(cells)) => Some(Some(Load::Length(cells))),
        Some(_) => None,
    }
}

fn node(step: &ProofStep) -> Option<Node<'_>> {
    let cut = |cut: &tmp_core::ConnectivityCut| ConnectivityCut {
        slots: cut.slots.iter().map(|range| [*range.start(), *range.end()]).collect(),
        car: cut.car.number(),
        weight: cut.weight,
    };
    Some(match step {
        ProofStep::Start(cars) => Node::Start(numbers(cars)),
        ProofStep::Count { cars, at_most, .. } => {
            Node::Count { cars: numbers(cars), at_most: *at_most }
        }
        ProofStep::Leaf(leaf) => Node::Leaf {
            weights: &leaf.weights,
            counts: &leaf.counts,
            cuts: leaf.cuts.iter().map(cut).collect(),
        },
        _ => return None,
    })
}

/// `certificate` as it stands in a JSON plan, which is what `tmp-brute` reads.
pub fn certificate_json(certificate: &Certificate) -> String {
    serde_json::to_string(&proof(certificate)).expect("numbers and lists are JSON")
}
