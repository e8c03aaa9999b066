//! Schedules as JSON, format 1.

use std::io::{self, Write};

use itertools::Itertools;
use serde::{Serialize, Serializer};
use tmp_core::{Car, Departure, Hump, PullCertificate, Schedule, Track, YardState};

use crate::shunting::{ShuntReport, Site, YardSpec};
use crate::write::certificate::{Proof, proof};
use crate::write::json::{Run, Subject};

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    #[serde(skip_serializing_if = "Option::is_none")]
    standing: Option<usize>,
    status: String,
    pulls: Option<usize>,
    cars_moved: Option<usize>,
    lower_bound: Bounds,
    #[serde(skip_serializing_if = "Option::is_none")]
    pulls_asked: Option<usize>,
    steps: Option<Vec<HumpRecord<'a>>>,
    outbound: Option<Vec<Formed<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stay: Vec<Staying<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<String>,
    certificate: Option<PullProof<'a>>,
    yard: &'a YardSpec,
    #[serde(flatten)]
    run: Run<'a>,
}

#[derive(Serialize)]
struct Bounds {
    pulls: usize,
    cars_moved: usize,
}

#[derive(Serialize)]
struct HumpRecord<'a> {
    pull: Option<usize>,
    #[serde(serialize_with = "numbers")]
    to: &'a [Track],
}

/// An entry of `outbound`.
#[derive(Serialize)]
pub(crate) struct Formed<'a> {
    name: Option<&'a str>,
    track: usize,
    tracks: Vec<usize>,
    order: Vec<&'a str>,
}

pub(crate) fn outbound<'a>(site: &'a Site, departures: &[Departure]) -> Vec<Formed<'a>> {
    let formed = |departure: &Departure| Formed {
        name: site.outbound()[departure.outbound].name.as_deref(),
        track: departure.track.number(),
        tracks: departure.tracks.iter().map(|track| track.number()).collect(),
        order: departure.order.iter().map(|&to| site.consist().label(to)).collect(),
    };
    departures.iter().map(formed).collect()
}

/// An entry of `stay`: a track whose cars stay.
#[derive(Serialize)]
pub(crate) struct Staying<'a> {
    track: usize,
    cars: usize,
    destinations: Vec<&'a str>,
}

/// What stays where, in a `state` in which the work is done.
pub(crate) fn stay<'a>(site: &'a Site, state: &YardState) -> Vec<Staying<'a>> {
    let staying = |(track, cars): (Track, &[Car])| Staying {
        track: track.number(),
        cars: cars.len(),
        destinations: cars.iter().map(|&car| site.consist().label_of(car)).unique().collect(),
    };
    site.staying(state).map(staying).collect()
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

fn record(hump: &Hump) -> HumpRecord<'_> {
    HumpRecord { pull: hump.pull.map(Track::number), to: &hump.to }
}

fn pull_proof(certificate: &PullCertificate) -> Option<PullProof<'_>> {
    let PullCertificate { pulls, outbound, certificate, .. } = certificate;
    Some(PullProof { pulls: *pulls, outbound: outbound + 1, proof: proof(certificate)? })
}

/// Writes `report` as one line of JSON.
pub fn json(out: &mut impl Write, report: &ShuntReport) -> io::Result<()> {
    let (site, shunting, schedule) = (&report.site, &report.shunting, report.schedule());
    let (consist, effort, bound) =
        (site.consist(), schedule.map(Schedule::effort), shunting.lower_bound);
    let last = schedule.and_then(|schedule| report.step(schedule.humps().len() - 1));
    let line = Line {
        subject: Subject::of("shunt", consist),
        standing: Some(consist.standing()).filter(|&cars| cars > 0),
        status: report.status().to_string(),
        pulls: effort.map(|effort| effort.pulls),
        cars_moved: effort.map(|effort| effort.cars_moved),
        lower_bound: Bounds { pulls: bound.pulls, cars_moved: bound.cars_moved },
        pulls_asked: report.pulls_asked,
        steps: schedule.map(|schedule| schedule.humps().iter().map(record).collect()),
        outbound: schedule.map(|schedule| outbound(site, schedule.departures())),
        stay: last.map_or(Vec::new(), |last| stay(site, &last.state)),
        obstacle: report.obstacle(),
        certificate: shunting.certificate.as_ref().and_then(pull_proof),
        yard: site.yard(),
        run: Run::new(consist, shunting.stopped, report.seed, report.seconds),
    };
    serde_json::to_writer(&mut *out, &line)?;
    writeln!(out)
}
