//! `tmp shunt`.

use anyhow::{Context, Result};
use tmp_planner::{Method, Note};

use crate::args::ShuntArgs;
use crate::exit::{self, Exit};
use crate::run::Batch;

pub(crate) fn run(args: &ShuntArgs) -> Result<Exit> {
    let others = Vec::from_iter(args.standing.clone());
    let yard = args.yard.read(&[&args.files[..], &others].concat())?;
    let yard = yard.context("give --tracks or --yard")?;
    Note::on_shunting(&yard).into_iter().for_each(exit::note);
    let batch = Batch {
        files: &args.files,
        standing: args.standing.as_deref(),
        other_files: &[&others, args.yard.yard.as_slice()].concat(),
        input: args.input.with(args.rules.parse()?).for_yard(&yard),
        method: Method::Auto,
        limits: &args.limits,
        output: &args.output,
        is_question: true,
    };
    batch.run(|planner, train| planner.shunt(train, &yard, args.pulls))
}
