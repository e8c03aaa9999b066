//! `tmp count`.

use std::io::Write;
use std::time::Instant;

use anyhow::{Context, Result};
use serde::Serialize;

use crate::args::{CountArgs, Counter, Method, PlainFormat};
use crate::exit::Exit;
use crate::meter::Meter;
use crate::run::Runner;

#[derive(Serialize)]
struct Line<'a> {
    format: u32,
    file: &'a str,
    train: Option<&'a str>,
    cars: usize,
    destinations: usize,
    counts: Vec<Count>,
    method: String,
    seconds: f64,
}

#[derive(Serialize)]
struct Count {
    tracks: usize,
    /// In digits, since many JSON parsers round a number past 2⁵³.
    orders: String,
}

pub(crate) fn run(args: &CountArgs) -> Result<Exit> {
    let Some(consist) = args.train.load("count")? else { return Ok(Exit::BadInput) };
    let (mut sink, format) = args.output.open(std::slice::from_ref(&args.train.file))?;
    let method = match args.method {
        Counter::InclusionExclusion => Method::InclusionExclusion,
        Counter::Paper => Method::Paper,
    };
    let (runner, meter, train) = (Runner::new(method, &args.limits), Meter::new(), consist.train());
    let (options, started) = (runner.options(runner.threads, &meter), Instant::now());
    let counts = match args.tracks {
        Some(tracks) => {
            tmp_core::count(train, tracks, &options).map(|orders| vec![(tracks, orders)])
        }
        None => tmp_core::count_all(train, &options).map(|all| (1..).zip(all).collect()),
    };
    let seconds = started.elapsed().as_secs_f64();
    meter.clear();
    let counts = counts.with_context(|| consist.title())?;

    if format == PlainFormat::Json {
        let line = Line {
            format: 1,
            file: consist.file(),
            train: consist.name(),
            cars: train.cars(),
            destinations: train.destinations(),
            counts: counts
                .iter()
                .map(|&(tracks, orders)| Count { tracks, orders: orders.to_string() })
                .collect(),
            method: runner.name(),
            seconds,
        };
        writeln!(sink, "{}", serde_json::to_string(&line)?)?;
    } else if args.tracks.is_some() {
        writeln!(sink, "{}", counts[0].1)?;
    } else {
        writeln!(sink, "Tracks  Orders")?;
        counts.iter().try_for_each(|(tracks, orders)| writeln!(sink, "{tracks:>6}  {orders}"))?;
    }
    sink.commit()?;
    Ok(Exit::Answered)
}
