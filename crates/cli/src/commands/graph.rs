//! `tmp graph`.

use anyhow::{Context, Result, ensure};
use tmp_core::paper::Graph;

use crate::args::{GraphArgs, Method};
use crate::exit::Exit;
use crate::meter::Meter;
use crate::run::Runner;
use crate::sink::Sink;

/// Far more than Graphviz can lay out, and a few seconds to write.
const MOST_ARCS: usize = 10_000_000;

pub(crate) fn run(args: &GraphArgs) -> Result<Exit> {
    let Some(consist) = args.train.load("graph")? else { return Ok(Exit::BadInput) };
    let (train, tracks) = (consist.train(), args.tracks.get());
    let arcs = tracks.saturating_mul(train.cars()).saturating_mul(train.destinations() + 1);
    ensure!(
        arcs <= MOST_ARCS,
        "{}: the graph would have up to {arcs} arcs, and the limit is {MOST_ARCS}",
        consist.title()
    );
    let mut sink = Sink::open(args.output.as_deref(), std::slice::from_ref(&args.train.file))?;
    let runner = Runner::new(Method::Paper, &args.limits);
    let graph = Graph::new(train, tracks, &runner.options(runner.threads, &Meter::hidden()));
    tmp_formats::write::dot(&mut sink, &consist, &graph.with_context(|| consist.title())?)?;
    sink.commit()?;
    Ok(Exit::Answered)
}
