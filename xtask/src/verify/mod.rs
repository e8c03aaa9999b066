//! `cargo xtask verify`.

mod oracle;
mod ruled;
mod shunting;
mod unruled;

use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::shunting::suite::is_suite;
use crate::suite::{self, Settings};
use crate::tool::{Tool, cargo, succeed};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Accept the snapshots that differ
    #[arg(long, conflicts_with = "suite")]
    accept: bool,
    /// The number of seeded trains of up to 18 destinations to check against the subset DP
    #[arg(long, value_name = "TRAINS", default_value_t = 5000, conflicts_with = "suite")]
    campaign: u64,
    /// Check only this folder, against its expected.csv, manifest.csv, or open.csv and yards.csv; repeatable
    #[arg(long, value_name = "DIR")]
    suite: Vec<PathBuf>,
    /// Let the trains of a suite stay open at the time limit
    #[arg(long, requires = "suite")]
    allow_open: bool,
    #[command(flatten)]
    settings: Settings,
}

pub(crate) fn run(args: &Args) -> Result<()> {
    if !args.suite.is_empty() {
        return suites(args);
    }
    let mut snapshots = cargo();
    snapshots.args(["test", "--quiet", "--package", "tmp-cli", "--test", "snapshots"]);
    succeed(snapshots.env("INSTA_UPDATE", if args.accept { "always" } else { "no" }))?;
    println!("snapshots: {}", if args.accept { "accepted" } else { "all match" });
    println!(
        "every method against brute force: all {} trains of up to 8 cars",
        unruled::every_small_train(8)?
    );
    println!(
        "every method against brute force: {} seeded trains of 9 to 12 cars",
        unruled::seeded_trains(400)?
    );
    println!("auto against the subset DP: {}", unruled::campaign(args.campaign, 18)?);
    println!("auto against brute force under rules: {}", ruled::campaign(4000)?);
    println!("shunt against all moves: {}", shunting::tiny(1000)?);
    println!("shunt replayed from JSON and CSV: {} seeded schedules", shunting::larger(100)?);
    println!("no difference");
    Ok(())
}

fn suites(args: &Args) -> Result<()> {
    let tool = Tool::build()?;
    let (mut differences, mut open) = (0, 0);
    for folder in &args.suite {
        if is_suite(folder) {
            let (wrong, unproved) = shunting::suite(&tool, folder, args.settings.time_limit)?;
            (differences, open) = (differences + wrong, open + unproved);
            continue;
        }
        let outcome = suite::check(&tool, folder, &args.settings)?;
        outcome.differences.iter().for_each(|difference| println!("{difference}"));
        println!(
            "{}: {} trains, {} optimal, {} with a certificate, widest gap {}, {} differences",
            folder.display(),
            outcome.answers.len(),
            outcome.optimal(),
            outcome.certified,
            outcome.widest_gap(),
            outcome.differences.len(),
        );
        differences += outcome.differences.len();
        open += outcome.answers.len() - outcome.optimal();
    }
    ensure!(differences == 0, "{differences} differences");
    ensure!(open == 0 || args.allow_open, "{open} trains stayed open; --allow-open accepts that");
    Ok(())
}
