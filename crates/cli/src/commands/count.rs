//! `tmp count`.

use anyhow::Result;

use crate::args::CountArgs;
use crate::exit::Exit;

pub(crate) fn run(args: &CountArgs) -> Result<Exit> {
    let Some(train) = args.train.load("count")? else { return Ok(Exit::BadInput) };
    let (mut sink, format) = args.output.open(std::slice::from_ref(&args.train.file))?;
    let counts = args.limits.run(args.method, |planner, _| planner.count(&train, args.tracks))?;
    counts.write(&mut sink, format)?;
    sink.commit()?;
    Ok(Exit::Answered)
}
