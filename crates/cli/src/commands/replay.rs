//! `tmp replay`.

use std::borrow::Cow;
use std::io::Write;

use anyhow::{Result, ensure};
use tmp_planner::{After, ClaimKind, Claims, Format, Method};

use crate::args::{Limits, ReplayArgs};
use crate::exit::Exit;
use crate::input;
use crate::run::Batch;
use crate::sink::Sink;

pub(crate) fn run(args: &ReplayArgs) -> Result<Exit> {
    let claims = args.claims.read()?;
    if let Some(after) = args.after {
        return inventory(args, &claims, after);
    }
    let batch = Batch {
        files: &args.claims.trains(),
        standing: args.claims.standing.as_deref(),
        other_files: &args.claims.all_files(),
        input: args.claims.input(&claims)?,
        method: Method::Auto,
        limits: &Limits::default(),
        output: &args.output,
        is_question: true,
    };
    if claims.kind() == ClaimKind::Switch {
        return batch
            .run(|_, train, loaded| claims.for_loaded(loaded, &train).replay_moves(&train));
    }
    ensure!(
        args.output.format != Some(Format::Ras),
        "--format ras is for the moves of a flat yard"
    );
    batch.run(|_, train, _| claims.replay_schedule(&train))
}

fn inventory(args: &ReplayArgs, claims: &Claims, after: After) -> Result<Exit> {
    let is_csv = match args.output.format {
        Some(format) => format == Format::Csv,
        None => matches!(args.output.format()?, Format::Csv | Format::Text),
    };
    ensure!(
        is_csv,
        "--after writes an inventory, which is CSV; give an --output that ends in .csv"
    );
    let mut input = args.claims.input(claims)?;
    // The next shift may need them, even if this yard does not.
    input.reading.lengths = true;
    let (loaded, exit) =
        input::load(&input, args.claims.standing.as_deref(), &args.claims.trains())?;
    if exit != Exit::Answered {
        return Ok(exit);
    }
    let claims =
        loaded.trains.first().map_or(Cow::Borrowed(claims), |it| claims.for_loaded(&loaded, it));
    let text = claims.replay(&*loaded.one("an inventory")?)?.inventory(after)?;
    let mut sink = Sink::open(args.output.output.as_deref(), &args.claims.all_files())?;
    sink.write_all(text.as_bytes())?;
    sink.commit().map(|()| exit)
}
