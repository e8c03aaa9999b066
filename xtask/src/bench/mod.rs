//! `cargo xtask bench`. Every figure comes from the release build, one process at a time.

mod against;
mod grid;
mod growth;
mod peers;
mod plot;
mod python;
mod race;
mod ruled;
mod speed;
mod suites;
mod yards;

use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::ValueEnum;

use crate::tool::Tool;
use crate::yards::suites::is_suite;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Race HiGHS and CP-SAT too, after installing them from PyPI under target/
    #[arg(long)]
    peers: bool,
    /// Also measure the suites in this folder, each a folder with an expected.csv, and those of yards
    #[arg(long, value_name = "DIR")]
    suites: Option<PathBuf>,
    /// Draw the race to this SVG file
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// The trains of each size in the race, and the days of shunting
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u64).range(1..))]
    repeats: u64,
    /// The seeds under which the grid is solved
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u64).range(1..))]
    grid_seeds: u64,
    /// Measure only these parts
    #[arg(long, value_enum, value_delimiter = ',')]
    only: Vec<Part>,
    /// Instead, run random trains and the suites by turns with this other build of tmp
    #[arg(long, value_name = "PROGRAM", conflicts_with_all = ["peers", "plot", "only"])]
    against: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    Race,
    Process,
    Auto,
    Grid,
    Kernel,
    Python,
    Suites,
    Rules,
    ShuntOpen,
    ShuntYards,
    Occupied,
    Tight,
    Switching,
    Ras2024,
    ShuntRace,
    ShuntDay,
    SwitchRace,
    SwitchLarge,
    WholeTracks,
    Growth,
}

/// The suites of yards, each with its folder and its seconds a case.
const YARD_SUITES: [(Part, &str, f64); 6] = [
    (Part::ShuntYards, "shunting", 2.0),
    (Part::Occupied, "occupied", 2.0),
    (Part::Tight, "tight", 3.0),
    (Part::Switching, "switching", 2.0),
    (Part::Ras2024, "ras2024", 1.0),
    (Part::Ras2024, "ras2024", 10.0),
];

pub(crate) fn run(args: &Args) -> Result<()> {
    let tool = Tool::build()?;
    if let Some(other) = &args.against {
        return against::run([&tool, &Tool::at(other.clone())?], args.suites.as_deref());
    }
    let wanted = |part| args.only.is_empty() || args.only.contains(&part);
    // Some parts need Python and PyPI, which the user grants by naming them or asking for the peers.
    let may_install = |part| args.only.contains(&part) || args.peers && wanted(part);
    if wanted(Part::Race) {
        let peers = args.peers.then(peers::Peers::install).transpose()?;
        let curves = race::run(&tool, peers.as_ref(), args.repeats)?;
        args.plot.as_ref().map(|path| plot::draw(path, &curves)).transpose()?;
    }
    if wanted(Part::Process) {
        race::whole_process(&tool, args.peers.then(peers::Peers::install).transpose()?.as_ref())?;
    }
    if wanted(Part::Auto) {
        speed::auto(&tool)?;
    }
    if wanted(Part::Grid) {
        grid::run(&tool, args.grid_seeds)?;
        grid::challenge(&tool)?;
        grid::nested(&tool)?;
    }
    if may_install(Part::Python) {
        python::run(args.suites.as_deref())?;
    }
    if wanted(Part::Kernel) {
        speed::kernel(&tool)?;
    }
    if let Some(folder) = args.suites.as_ref().filter(|_| wanted(Part::Suites)) {
        suites::run(&tool, folder)?;
    }
    if wanted(Part::Rules) {
        let trains = args.suites.as_ref().map(|folder| folder.join("rules/ras-lengths.csv"));
        trains.filter(|file| file.is_file()).map(|file| ruled::real(&tool, &file)).transpose()?;
        ruled::large(&tool)?;
    }
    // A part that is named must not be passed over in silence.
    let suite = |part, name| {
        let folder = args.suites.as_ref().map(|all| all.join(name)).filter(|it| is_suite(it));
        let is_missed = folder.is_none() && args.only.contains(&part);
        ensure!(!is_missed, "give --suites a folder that has the suite {name}");
        Ok(folder.filter(|_| wanted(part)))
    };
    if let Some(folder) = suite(Part::ShuntOpen, "shunting")? {
        yards::open::run(&tool, &folder)?;
    }
    for (part, name, seconds) in YARD_SUITES {
        if let Some(folder) = suite(part, name)? {
            yards::suites::run(&tool, &folder, seconds)?;
        }
    }
    if may_install(Part::ShuntRace) {
        yards::race::hump(&tool, &peers::Peers::install()?)?;
    }
    if wanted(Part::ShuntDay) {
        yards::large::day(&tool, args.repeats)?;
    }
    if may_install(Part::SwitchRace) {
        yards::race::flat(&tool, &peers::Peers::install()?)?;
    }
    if wanted(Part::SwitchLarge) {
        yards::large::flat(&tool)?;
    }
    if wanted(Part::WholeTracks) {
        yards::whole_tracks::run(&tool)?;
    }
    if wanted(Part::Growth) {
        growth::run(&tool)?;
    }
    Ok(())
}
