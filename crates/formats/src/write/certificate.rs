//! Certificates as JSON, format 1.

use serde::Serialize;
use tmp_core::{Car, Certificate, Step};

type Pairs<'a> = &'a [(usize, u64)];

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Proof<'a> {
    Weights(Pairs<'a>),
    Branching { refutes: usize, steps: Vec<Node<'a>> },
    Capacity {},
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
        cuts: Vec<Cut>,
    },
}

#[derive(Serialize)]
pub(crate) struct Cut {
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
        _ => return None,
    })
}

fn node(step: &Step) -> Option<Node<'_>> {
    let numbers = |cars: &[Car]| cars.iter().map(|car| car.number()).collect();
    let cut = |cut: &tmp_core::Cut| Cut {
        slots: cut.slots.iter().map(|range| [*range.start(), *range.end()]).collect(),
        car: cut.car.number(),
        weight: cut.weight,
    };
    Some(match step {
        Step::Start(cars) => Node::Start(numbers(cars)),
        Step::Count { cars, at_most, .. } => Node::Count { cars: numbers(cars), at_most: *at_most },
        Step::Leaf(leaf) => Node::Leaf {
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
