//! `tmp switch`.

use anyhow::Result;
use tmp_planner::{Error, Method, Note};

use crate::args::SwitchArgs;
use crate::exit::{self, Exit};
use crate::run::Batch;

pub(crate) fn run(args: &SwitchArgs) -> Result<Exit> {
    let files = [&args.files[..], args.standing.as_slice()].concat();
    let yard = args.yard.read(&files)?;
    let mut input = args.input.with(args.rules.parse()?);
    input.reading.inventory = true;
    if let Some(yard) = &yard {
        Note::on_switching(yard).into_iter().for_each(exit::note);
        input = input.for_yard(yard);
    }
    let batch = Batch {
        files: &files,
        standing: None,
        other_files: args.yard.yard.as_slice(),
        input,
        method: Method::Auto,
        limits: &args.limits,
        output: &args.output,
        is_question: true,
    };
    batch.run(|planner, train, loaded| {
        let yard = yard.as_ref().or(loaded.yard_of(&train));
        let yard = yard.ok_or_else(|| Error::NoFlatYard { train: train.title() })?;
        planner.switch(train, yard, args.minimize)
    })
}
