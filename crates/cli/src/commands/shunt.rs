//! `tmp shunt`.

use anyhow::{Context, Result};
use tmp_planner::Method;

use crate::args::ShuntArgs;
use crate::exit::Exit;
use crate::run::Batch;

pub(crate) fn run(args: &ShuntArgs) -> Result<Exit> {
    let yard = args.yard.read(&args.files)?.context("give --tracks or --yard")?;
    let batch = Batch {
        files: &args.files,
        other_files: args.yard.yard.as_slice(),
        input: args.input.with(args.rules.parse()?).for_yard(&yard),
        method: Method::Auto,
        limits: &args.limits,
        output: &args.output,
        is_question: true,
    };
    batch.run(|planner, train| planner.shunt(train, &yard, args.pulls))
}
