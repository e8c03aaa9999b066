//! `tmp solve` and `tmp decide`.

use anyhow::Result;

use crate::args::SolveArgs;
use crate::exit::{self, Exit};
use crate::run::Batch;

pub(crate) fn run(args: &SolveArgs, asked: Option<usize>) -> Result<Exit> {
    let batch = Batch {
        files: &args.files,
        standing: None,
        other_files: &[],
        input: args.input.with(args.rules.parse()?),
        method: args.method,
        limits: &args.limits,
        output: &args.output,
        is_question: asked.is_some(),
    };
    let Some(tracks) = asked else { return batch.run(|planner, train, _| planner.solve(train)) };
    let exit = batch.run(|planner, train, _| planner.decide(train, tracks))?;
    if exit == Exit::No {
        // One track cannot change the order of its cars.
        let tracks = tracks.max(2);
        exit::note(format_args!(
            "that is for one hump; `tmp shunt --tracks {tracks}` sorts by humping some cars again"
        ));
    }
    Ok(exit)
}
