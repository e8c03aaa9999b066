//! `tmp gen`.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use sha2::{Digest, Sha256};
use tmp_core::{Error, StopReason};
use tmp_formats::{ReadOptions, write};
use tmp_gen::{Family, Layout, Member, Set};

use crate::args::{GenArgs, Limits, Method, TrainFormat};
use crate::exit::{self, Exit};
use crate::meter::Meter;
use crate::run::Runner;
use crate::sink::Sink;
use crate::{batch, input};

const MAX_SPEC_BYTES: u64 = 1 << 20;

pub(crate) fn run(args: &GenArgs) -> Result<Exit> {
    match (args, args.family, args.cars) {
        (GenArgs { set: Some(spec), output: Some(folder), .. }, ..) => {
            write_set(spec, folder, args)?
        }
        (_, Some(family), Some(cars)) => {
            let destinations =
                args.destinations.or((family == Family::WorstCase).then_some(cars / 2));
            let destinations = destinations
                .with_context(|| format!("the family {family} needs --destinations"))?;
            let usual = match args.output.as_deref().and_then(Path::extension) {
                Some(extension) if extension == "json" => TrainFormat::Json,
                Some(extension) if extension != "toml" => TrainFormat::List,
                _ => TrainFormat::Toml,
            };
            let bytes =
                render(family, cars, destinations, args.seed, args.format.unwrap_or(usual))?;
            save(args.output.as_deref(), &bytes, &[])?;
        }
        _ => bail!("give a family with --cars, or --set with --output"),
    }
    Ok(Exit::Answered)
}

fn render(
    family: Family,
    cars: usize,
    destinations: usize,
    seed: u64,
    format: TrainFormat,
) -> Result<Vec<u8>> {
    let train = tmp_gen::generate(family, cars, destinations, seed)?;
    let mut bytes = Vec::new();
    match format {
        TrainFormat::Toml => {
            writeln!(
                bytes,
                "# tmp gen {family} --cars {cars} --destinations {destinations} --seed {seed}"
            )?;
            write::train_toml(&mut bytes, &train)?;
        }
        TrainFormat::Json => write::train_json(&mut bytes, &train)?,
        TrainFormat::List => write::train_list(&mut bytes, &train)?,
        TrainFormat::Published => write::train_published(&mut bytes, &train)?,
    }
    Ok(bytes)
}

fn save(path: Option<&Path>, bytes: &[u8], inputs: &[PathBuf]) -> Result<()> {
    let mut sink = Sink::open(path, inputs)?;
    sink.write_all(bytes)?;
    sink.commit()
}

fn write_set(spec: &Path, folder: &Path, args: &GenArgs) -> Result<()> {
    let (name, bytes) = (spec.to_string_lossy(), input::bytes(spec, MAX_SPEC_BYTES)?);
    ensure!(bytes.len() as u64 <= MAX_SPEC_BYTES, "{name}: a spec is at most 1 MiB");
    let set: Set = tmp_formats::decode(&name, &bytes)?.parse().with_context(|| name.to_string())?;
    let format = args.format.unwrap_or(match set.layout {
        Layout::List => TrainFormat::List,
        Layout::Published => TrainFormat::Published,
        _ => TrainFormat::Toml,
    });
    std::fs::create_dir_all(folder)
        .with_context(|| format!("{}: cannot make the folder", folder.display()))?;

    let extension = match format {
        TrainFormat::Toml => "toml",
        TrainFormat::Json => "json",
        TrainFormat::List | TrainFormat::Published => "txt",
    };
    let inputs = [spec.to_owned()];
    let runner = Runner::new(
        Method::Auto,
        &Limits { time_limit: args.time_limit, threads: args.threads, ..Limits::default() },
    );
    let work = |member: &Member, threads, meter: &Meter| -> Result<String> {
        let &Member { family, cars, destinations, seed, .. } = member;
        let file = format!("{}.{extension}", member.name());
        let bytes = render(family, cars, destinations, seed, format)?;
        save(Some(&folder.join(&file)), &bytes, &inputs)?;
        let mut bounds = ",".to_owned();
        if args.bounds {
            // From the bytes written, so that the bounds are those of the file.
            let consist =
                tmp_formats::read(&file, &bytes, &ReadOptions::default())?.trains.remove(0)?;
            let report = runner.report(&consist, None, threads, meter)?;
            bounds = format!("{},{}", report.lower_bound, report.plan.tracks());
        }
        ensure!(!runner.stop.is_requested(), Error::Stopped(StopReason::Interrupted));
        let checksum: String =
            Sha256::digest(&bytes).iter().map(|byte| format!("{byte:02x}")).collect();
        Ok(format!("{file},{family},{cars},{destinations},{seed},{checksum},{bounds}\n"))
    };
    let mut manifest = "file,family,cars,destinations,seed,sha256,lower,upper\n".to_owned();
    batch::in_order(&set.members, runner.threads, &runner.stop, work, |row| {
        row.map(|row| manifest += &row)
    })?;
    save(Some(&folder.join("manifest.csv")), manifest.as_bytes(), &inputs)?;
    exit::note(format_args!(
        "wrote {} trains and manifest.csv to {}",
        set.members.len(),
        folder.display()
    ));
    Ok(())
}
