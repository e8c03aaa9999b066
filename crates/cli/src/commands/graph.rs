//! `tmp graph`.

use anyhow::Result;
use tmp_planner::Method;

use crate::args::GraphArgs;
use crate::exit::Exit;
use crate::sink::Sink;

pub(crate) fn run(args: &GraphArgs) -> Result<Exit> {
    let Some(train) = args.train.load("graph")? else { return Ok(Exit::BadInput) };
    let mut sink = Sink::open(args.output.as_deref(), std::slice::from_ref(&args.train.file))?;
    let graph = args.limits.run(Method::Paper, |planner, _| planner.graph(train, args.tracks))?;
    graph.write(&mut sink)?;
    sink.commit()?;
    Ok(Exit::Answered)
}
