//! `tmp switch`.

use anyhow::Result;
use tmp_planner::{Claims, Error, Method, Note, Site};

use crate::args::SwitchArgs;
use crate::exit::{self, Exit};
use crate::input;
use crate::run::Batch;

pub(crate) fn run(args: &SwitchArgs) -> Result<Exit> {
    let files = [&args.files[..], args.standing.as_slice()].concat();
    let yard = args.yard.read(&[&files, args.start.as_slice()].concat())?;
    let start = args.start.as_deref().map(input::source).map(Claims::read).transpose()?;
    let mut input = args.input.with(args.rules.parse()?);
    input.reading.inventory = true;
    if let Some(yard) = &yard {
        Note::on_switching(yard).into_iter().for_each(exit::note);
        input = input.for_yard(yard);
    }
    let batch = Batch {
        files: &files,
        standing: None,
        other_files: &[args.yard.yard.as_slice(), args.start.as_slice()].concat(),
        input,
        method: Method::Auto,
        limits: &args.limits,
        output: &args.output,
        is_question: true,
    };
    batch.run(|planner, train, loaded| {
        let yard = yard.as_ref().or(loaded.yard_of(&train));
        let yard = yard.ok_or_else(|| Error::NoFlatYard { train: train.title() })?;
        let site = Site::flat(train, yard)?;
        let start = start.as_ref().map(|claims| claims.moves(&site)).transpose()?;
        planner.switch_from(site, args.minimize, start.as_ref())
    })
}
