//! `tmp verify`.

use anyhow::Result;
use tmp_planner::{Verdict, Verification};

use crate::args::VerifyArgs;
use crate::exit::{self, Exit};
use crate::input;

pub(crate) fn run(args: &VerifyArgs) -> Result<Exit> {
    let claims = args.claims.read()?;
    let (input, standing) = (args.claims.input(&claims)?, args.claims.standing.as_deref());
    let (mut sink, format) = args.output.open(&args.claims.all_files())?;

    let loaded = input::read(&input, standing, &args.claims.trains())?;
    let Verification { verdicts, notes, errors, .. } = claims.verify_loaded(loaded);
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
