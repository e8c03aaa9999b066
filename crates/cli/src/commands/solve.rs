//! `tmp solve` and `tmp decide`.

use anyhow::Result;

use crate::args::SolveArgs;
use crate::exit::Exit;
use crate::run::Batch;

pub(crate) fn run(args: &SolveArgs, asked: Option<usize>) -> Result<Exit> {
    let batch = Batch {
        files: &args.files,
        input: args.input.with(args.rules.parse()?),
        method: args.method,
        limits: &args.limits,
        output: &args.output,
        is_question: asked.is_some(),
    };
    match asked {
        Some(tracks) => batch.run(|planner, train| planner.decide(train, tracks)),
        None => batch.run(|planner, train| planner.solve(train)),
    }
}
