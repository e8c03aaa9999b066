//! `tmp verify`.

use anyhow::Result;
use tmp_planner::{Claims, Verdict, Verification};

use crate::args::VerifyArgs;
use crate::exit::{self, Exit};
use crate::input;

pub(crate) fn run(args: &VerifyArgs) -> Result<Exit> {
    let inputs = [vec![args.plan.clone()], input::expand(&args.files)].concat();
    let mut sources = input::sources(&inputs)?;
    let mut claims = Claims::read(sources.remove(0))?;
    if let Some(yard) = args.yard.read(&inputs)? {
        claims = claims.in_yard(yard)?;
    }
    let input = args.input.with(args.rules.parse()?);
    let (mut sink, format) = args.output.open(&[&inputs, args.yard.yard.as_slice()].concat())?;

    let Verification { verdicts, notes, errors, .. } = claims.verify_files(&input, sources);
    let mut exit = exit::report_all(notes, errors);
    if !verdicts.iter().all(Verdict::holds) {
        exit = exit.max(Exit::No);
    }
    if verdicts.is_empty() {
        return Ok(exit);
    }
    // Every plan is judged by now, so the exit is true however little gets written.
    let written = verdicts.iter().try_for_each(|verdict| verdict.write(&mut sink, format));
    exit.after(written.map_err(Into::into).and_then(|()| sink.commit()))
}
