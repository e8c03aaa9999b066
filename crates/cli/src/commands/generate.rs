//! `tmp gen`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use tmp_planner::{Error, Method, Recipe, SetSpec, TrainFormat};
use tmp_planner::{YardKind, YardShape, generate_yard};

use crate::args::{GenArgs, Generated, Limits};
use crate::exit::{self, Exit};
use crate::input;
use crate::sink::Sink;

pub(crate) fn run(args: &GenArgs) -> Result<Exit> {
    match (args, args.family, args.cars) {
        (GenArgs { set: Some(spec), output: Some(folder), .. }, ..) => {
            write_set(spec, folder, args)?
        }
        (_, Some(Generated::Yard(kind)), Some(cars)) => write_yard(kind, cars, args)?,
        (_, Some(Generated::Train(family)), Some(cars)) => {
            ensure!(args.yard.is_none(), "{family} is one train; for a yard, give hump or flat");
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
    ensure!(
        !set.bounds || !set.members.is_empty(),
        "--bounds solves trains, and this set has only yards"
    );
    make_folder(folder)?;

    let inputs = [spec.to_owned()];
    let limits = Limits { time_limit: args.time_limit, threads: args.threads, ..Limits::default() };
    limits.run(Method::Auto, |planner, _| {
        planner.write_set(&set, |file, text| save(Some(&folder.join(file)), text, &inputs))
    })?;
    let lists = [
        (set.members.len(), "trains", SetSpec::MANIFEST),
        (set.yards.len(), "yards", SetSpec::CASES),
    ];
    for (count, what, list) in lists.into_iter().filter(|&(count, ..)| count > 0) {
        exit::note(format_args!("wrote {count} {what} and {list} to {}", folder.display()));
    }
    Ok(())
}

fn write_yard(kind: YardKind, cars: usize, args: &GenArgs) -> Result<()> {
    let (Some(flags), Some(destinations), Some(folder)) =
        (&args.yard, args.destinations, &args.output)
    else {
        bail!("a yard needs --destinations, --tracks, and a folder as --output");
    };
    let mut shape = YardShape::new(kind, cars, destinations, flags.tracks);
    (shape.fill, shape.lengths) = (flags.fill, flags.lengths);
    (shape.trains, shape.train_tracks) = (flags.trains, flags.train_tracks);
    (shape.block_order, shape.staying) = (flags.block_order, flags.staying);
    shape.standing = flags.standing.unwrap_or(shape.standing);
    let files = generate_yard(&shape, args.seed).map_err(Error::Generate)?;

    make_folder(folder)?;
    let mut written = Vec::new();
    for (file, text) in files.named(&kind.to_string()) {
        save(Some(&folder.join(&file)), text, &[])?;
        written.push(file);
    }
    exit::note(format_args!("wrote {} to {}", written.join(", "), folder.display()));
    Ok(())
}

fn make_folder(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)
        .with_context(|| format!("{}: cannot make the folder", folder.display()))
}
