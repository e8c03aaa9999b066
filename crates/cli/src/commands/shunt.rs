//! `tmp shunt`.

use anyhow::{Context, Result};
use tmp_planner::{Claims, Method, Note, Site};

use crate::args::ShuntArgs;
use crate::exit::{self, Exit};
use crate::input;
use crate::run::Batch;

pub(crate) fn run(args: &ShuntArgs) -> Result<Exit> {
    let others = [args.standing.as_slice(), args.start.as_slice()].concat();
    let yard = args.yard.read(&[&args.files[..], &others].concat())?;
    let yard = yard.context("give --tracks or --yard")?;
    Note::on_shunting(&yard).into_iter().for_each(exit::note);
    let start = args.start.as_deref().map(input::source).map(Claims::read).transpose()?;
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
    batch.run(|planner, train, _| {
        let site = Site::new(train, &yard)?;
        let start = start.as_ref().map(|claims| claims.schedule(&site)).transpose()?;
        planner.shunt_from(site, args.pulls, start.as_ref())
    })
}
