//! `tmp gen`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use tmp_planner::{Method, Recipe, SetSpec, TrainFormat};

use crate::args::{GenArgs, Limits};
use crate::exit::{self, Exit};
use crate::input;
use crate::sink::Sink;

pub(crate) fn run(args: &GenArgs) -> Result<Exit> {
    match (args, args.family, args.cars) {
        (GenArgs { set: Some(spec), output: Some(folder), .. }, ..) => {
            write_set(spec, folder, args)?
        }
        (_, Some(family), Some(cars)) => {
            let path = args.output.as_deref();
            let format = args.format.or(path.map(TrainFormat::of_path)).unwrap_or_default();
            let recipe = Recipe::new(family, cars, args.destinations, args.seed)?;
            save(path, &recipe.render(format)?, &[])?;
        }
        _ => bail!("give a family with --cars, or --set with --output"),
    }
    Ok(Exit::Answered)
}

fn save(path: Option<&Path>, text: &str, inputs: &[PathBuf]) -> Result<()> {
    let mut sink = Sink::open(path, inputs)?;
    sink.write_all(text.as_bytes())?;
    sink.commit()
}

fn write_set(spec: &Path, folder: &Path, args: &GenArgs) -> Result<()> {
    let mut set = SetSpec::read(input::source(spec))?;
    (set.format, set.bounds) = (args.format.unwrap_or(set.format), args.bounds);
    std::fs::create_dir_all(folder)
        .with_context(|| format!("{}: cannot make the folder", folder.display()))?;

    let inputs = [spec.to_owned()];
    let limits = Limits { time_limit: args.time_limit, threads: args.threads, ..Limits::default() };
    limits.run(Method::Auto, |planner, _| {
        planner.write_set(&set, |file, text| save(Some(&folder.join(file)), text, &inputs))
    })?;
    let (trains, folder) = (set.members.len(), folder.display());
    exit::note(format_args!("wrote {trains} trains and {} to {folder}", SetSpec::MANIFEST));
    Ok(())
}
