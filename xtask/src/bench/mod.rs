//! `cargo xtask bench`. Every figure comes from the release build, one process at a time.

mod against;
mod grid;
mod growth;
mod peers;
mod plot;
mod python;
mod race;
mod ruled;
mod shunting;
mod speed;
mod suites;

use std::path::PathBuf;

use anyhow::Result;
use clap::ValueEnum;

use crate::shunting::suite::is_suite;
use crate::tool::Tool;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Race HiGHS and CP-SAT too, after installing them from PyPI under target/
    #[arg(long)]
    peers: bool,
    /// Also measure the suites in this folder, each a folder with an expected.csv, and `shunting`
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
    ShuntRace,
    ShuntDay,
    Growth,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    let tool = Tool::build()?;
    if let Some(other) = &args.against {
        return against::run([&tool, &Tool::at(other.clone())?], args.suites.as_deref());
    }
    let wanted = |part| args.only.is_empty() || args.only.contains(&part);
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
    // It needs Python and PyPI, which the user grants by naming it or by asking for the peers.
    if args.only.contains(&Part::Python) || (args.peers && wanted(Part::Python)) {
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
    let cases = args.suites.as_ref().map(|folder| folder.join("shunting"));
    if let Some(cases) = cases.filter(|cases| is_suite(cases)) {
        if wanted(Part::ShuntOpen) {
            shunting::suites::open(&tool, &cases)?;
        }
        if wanted(Part::ShuntYards) {
            shunting::suites::yards(&tool, &cases)?;
        }
    }
    if args.peers && wanted(Part::ShuntRace) {
        shunting::race::run(&tool, &peers::Peers::install()?)?;
    }
    if wanted(Part::ShuntDay) {
        shunting::day::run(args.repeats)?;
    }
    if wanted(Part::Growth) {
        growth::run(&tool)?;
    }
    Ok(())
}
