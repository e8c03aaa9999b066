//! Schedules as JSON, format 1.

use std::io::{self, Write};

use serde::{Serialize, Serializer};
use tmp_core::{Departure, Hump, PullCertificate, Schedule, Track};

use super::words;
use crate::YardRules;
use crate::read::Account;
use crate::shunting::{Outbound, ShuntReport, YardSpec};
use crate::write::certificate::{Proof, proof};
use crate::write::json::{Run, Subject};
use crate::write::words::stop_word;

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    status: String,
    pulls: Option<usize>,
    cars_moved: Option<usize>,
    lower_bound: Bounds,
    #[serde(skip_serializing_if = "Option::is_none")]
    pulls_asked: Option<usize>,
    steps: Option<Vec<Step<'a>>>,
    outbound: Option<Vec<Formed<'a>>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<String>,
    certificate: Option<PullProof<'a>>,
    yard: &'a YardSpec,
    #[serde(skip_serializing_if = "YardRules::is_empty")]
    rules: &'a YardRules,
    #[serde(skip_serializing_if = "Option::is_none")]
    stopped: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    reading: Option<&'a Account>,
    #[serde(flatten)]
    run: Run,
}

#[derive(Serialize)]
struct Bounds {
    pulls: usize,
    cars_moved: usize,
}

#[derive(Serialize)]
struct Step<'a> {
    pull: Option<usize>,
    #[serde(serialize_with = "numbers")]
    to: &'a [Track],
}

#[derive(Serialize)]
struct Formed<'a> {
    name: Option<&'a str>,
    track: usize,
    order: Vec<&'a str>,
}

#[derive(Serialize)]
struct PullProof<'a> {
    pulls: usize,
    outbound: usize,
    proof: Proof<'a>,
}

fn numbers<S: Serializer>(tracks: &&[Track], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(tracks.iter().map(|track| track.number()))
}

fn step(hump: &Hump) -> Step<'_> {
    Step { pull: hump.pull.map(Track::number), to: &hump.to }
}

fn pull_proof(certificate: &PullCertificate) -> Option<PullProof<'_>> {
    let PullCertificate { pulls, outbound, certificate, .. } = certificate;
    Some(PullProof { pulls: *pulls, outbound: outbound + 1, proof: proof(certificate)? })
}

/// Writes `report` as one line of JSON.
pub fn json<'a>(out: &mut impl Write, report: &'a ShuntReport) -> io::Result<()> {
    let (site, shunting, schedule) = (&report.site, &report.shunting, report.schedule());
    let (consist, effort, bound) =
        (site.consist(), schedule.map(Schedule::effort), shunting.lower_bound);
    let formed = |(train, departure): (&'a Outbound, &Departure)| Formed {
        name: train.name.as_deref(),
        track: departure.track.number(),
        order: departure.order.iter().map(|&to| consist.label(to)).collect(),
    };
    let line = Line {
        subject: Subject::of("shunt", consist),
        status: report.status().to_string(),
        pulls: effort.map(|effort| effort.pulls),
        cars_moved: effort.map(|effort| effort.cars_moved),
        lower_bound: Bounds { pulls: bound.pulls, cars_moved: bound.cars_moved },
        pulls_asked: report.pulls_asked,
        steps: schedule.map(|schedule| schedule.humps().iter().map(step).collect()),
        outbound: schedule.map(|schedule| words::departures(site, schedule).map(formed).collect()),
        obstacle: report.obstacle(),
        certificate: shunting.certificate.as_ref().and_then(pull_proof),
        yard: site.yard(),
        rules: consist.rules(),
        stopped: shunting.stopped.map(stop_word),
        reading: consist.account.as_ref(),
        run: Run::new(report.seed, report.seconds),
    };
    serde_json::to_writer(&mut *out, &line)?;
    writeln!(out)
}
