//! Plans as JSON, format 1.

use std::io::{self, Write};

use serde::Serialize;
use tmp_core::StopReason;

use super::certificate::{Proof, proof};
use super::words::stop_word;
use crate::read::Account;
use crate::{Consist, Report, YardRules};

/// The fields that open the line of a plan or a schedule.
#[derive(Serialize)]
pub(crate) struct Subject<'a> {
    format: u32,
    kind: &'static str,
    file: &'a str,
    train: Option<&'a str>,
    cars: usize,
    destinations: usize,
}

impl<'a> Subject<'a> {
    /// `kind` is the command that gives such answers.
    pub(crate) fn of(kind: &'static str, consist: &'a Consist) -> Self {
        Self {
            format: 1,
            kind,
            file: consist.file(),
            train: consist.name(),
            cars: consist.train().cars(),
            destinations: consist.train().destinations(),
        }
    }
}

/// The fields that close it: what it takes to cite the run, and to repeat it.
#[derive(Serialize)]
pub(crate) struct Run<'a> {
    #[serde(skip_serializing_if = "YardRules::is_empty")]
    rules: &'a YardRules,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reading: Option<&'a Account>,
    #[serde(skip_serializing_if = "Option::is_none")]
    method: Option<&'a str>,
    version: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    seconds: f64,
}

impl<'a> Run<'a> {
    pub(crate) fn new(
        consist: &'a Consist,
        stopped: Option<StopReason>,
        seed: Option<u64>,
        seconds: f64,
    ) -> Self {
        Self {
            rules: consist.rules(),
            stopped: stopped.map(stop_word),
            reading: consist.account.as_ref(),
            method: None,
            version: env!("CARGO_PKG_VERSION"),
            seed,
            seconds: (seconds * 1e6).round() / 1e6,
        }
    }
}

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    status: String,
    tracks: Option<usize>,
    lower_bound: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    tracks_asked: Option<usize>,
    assignment: Option<Vec<usize>>,
    order: Option<Vec<&'a str>>,
    certificate: Option<Proof<'a>>,
    #[serde(flatten)]
    run: Run<'a>,
}

/// Writes `report` as one line of JSON.
pub fn json(out: &mut impl Write, report: &Report) -> io::Result<()> {
    let (consist, plan) = (report.consist, report.fitting_plan());
    let line = Line {
        subject: Subject::of("solve", consist),
        status: report.status().to_string(),
        tracks: plan.map(|plan| plan.tracks()),
        lower_bound: report.lower_bound,
        tracks_asked: report.asked,
        assignment: plan.map(|plan| plan.assignment().iter().map(|track| track.number()).collect()),
        order: plan.map(|plan| plan.order().iter().map(|&to| consist.label(to)).collect()),
        certificate: report.certificate.as_ref().and_then(proof),
        run: Run {
            method: Some(&report.method),
            ..Run::new(consist, report.stopped, report.seed, report.seconds)
        },
    };
    serde_json::to_writer(&mut *out, &line)?;
    writeln!(out)
}
