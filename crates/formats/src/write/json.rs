//! Plans as JSON, format 1.

use std::io::{self, Write};

use serde::Serialize;
use tmp_core::{Car, Certificate, Step, StopReason};

use crate::{Report, YardRules};

#[derive(Serialize)]
struct Line<'a> {
    format: u32,
    file: &'a str,
    train: Option<&'a str>,
    cars: usize,
    destinations: usize,
    status: String,
    tracks: Option<usize>,
    lower_bound: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    tracks_asked: Option<usize>,
    assignment: Option<Vec<usize>>,
    order: Option<Vec<&'a str>>,
    certificate: Option<Proof<'a>>,
    #[serde(skip_serializing_if = "YardRules::is_empty")]
    rules: &'a YardRules,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
    method: &'a str,
    seconds: f64,
}

type Pairs<'a> = &'a [(usize, u64)];

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Proof<'a> {
    Weights(Pairs<'a>),
    Branching { refutes: usize, steps: Vec<Node<'a>> },
    Capacity {},
}

#[derive(Serialize)]
#[serde(rename_all = "snake_case")]
enum Node<'a> {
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
struct Cut {
    slots: Vec<[usize; 2]>,
    car: usize,
    weight: u64,
}

/// `None` for a kind of proof that this format does not have.
fn proof(certificate: &Certificate) -> Option<Proof<'_>> {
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

/// Writes `report` as one line of JSON.
pub fn json(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let (consist, plan) = (report.consist, report.fitting_plan());
    let line = Line {
        format: 1,
        file: consist.file(),
        train: consist.name(),
        cars: consist.train().cars(),
        destinations: consist.train().destinations(),
        status: report.status().to_string(),
        tracks: plan.map(|plan| plan.tracks()),
        lower_bound: report.lower_bound,
        tracks_asked: report.asked,
        assignment: plan.map(|plan| plan.assignment().iter().map(|track| track.number()).collect()),
        order: plan.map(|plan| plan.order().iter().map(|&to| consist.label(to)).collect()),
        certificate: report.certificate.as_ref().and_then(proof),
        rules: consist.rules(),
        stopped: report.stopped.map(|reason| match reason {
            StopReason::TimeLimit => "time-limit",
            _ => "interrupted",
        }),
        method: &report.method,
        seconds: (report.seconds * 1e6).round() / 1e6,
    };
    serde_json::to_writer(&mut *out, &line)?;
    writeln!(out)
}
