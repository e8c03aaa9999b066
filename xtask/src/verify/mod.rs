//! `cargo xtask verify`.

mod oracle;
mod ruled;
mod shunting;
mod tiny_yards;
mod unruled;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use tmp_planner::SetSpec;

use crate::suite::{self, Settings};
use crate::tool::{Tool, cargo, succeed};
use crate::yards::suites::{cases, is_suite, open_cases};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Run only the cross-checks of yards, on fewer cases; cargo test has the rest at that size
    #[arg(long, conflicts_with_all = ["accept", "campaign", "suite"])]
    quick: bool,
    /// Accept the snapshots that differ
    #[arg(long, conflicts_with = "suite")]
    accept: bool,
    /// The number of seeded trains of up to 18 destinations to check against the subset DP
    #[arg(long, value_name = "TRAINS", default_value_t = 5000, conflicts_with = "suite")]
    campaign: u64,
    /// Check only this folder, against its expected.csv, manifest.csv, cases.csv, or open.csv and yards.csv, or the problems of RAS 2024; repeatable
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
    if !args.quick {
        trains(args)?;
    }
    let (tiny, larger) = if args.quick { (150, 8) } else { (1000, 100) };
    println!("shunt against all moves: of {tiny} seeded cases, {}", tiny_yards::campaign(tiny)?);
    println!("shunt replayed from JSON and CSV: {} seeded schedules", shunting::larger(larger)?);
    println!("no difference");
    Ok(())
}

/// The snapshots, and the cross-checks of plans for one hump.
fn trains(args: &Args) -> Result<()> {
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
    Ok(())
}

fn suites(args: &Args) -> Result<()> {
    let tool = Tool::build()?;
    let (mut differences, mut open) = (0, 0);
    for folder in &args.suite {
        if is_suite(folder) {
            let (wrong, unproved) = yards(&tool, folder, args.settings.time_limit)?;
            (differences, open) = (differences + wrong, open + unproved);
            // A generated set may have trains too.
            if !folder.join(SetSpec::MANIFEST).exists() {
                continue;
            }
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
    ensure!(
        open == 0 || args.allow_open,
        "{open} trains or yards stayed open; --allow-open accepts that"
    );
    Ok(())
}

/// Checks a folder of yards with `seconds` for each, and returns the numbers of differences and of
/// open cases. A case is open if its plan is worse than the best known, or a known answer is not
/// proved.
fn yards(tool: &Tool, folder: &Path, seconds: f64) -> Result<(usize, usize)> {
    let open_tracks = open_cases(folder)?.into_iter().map(|open| open.case);
    let cases: Vec<_> = open_tracks.chain(cases(folder)?).collect();
    let (mut proved, mut differences, mut open) = (0, 0, 0);
    for case in &cases {
        let Ok(outcome) = case.run(tool, seconds).inspect_err(|fault| println!("{fault:#}")) else {
            differences += 1;
            continue;
        };
        proved += usize::from(outcome.is_proved());
        if case.falls_short(&outcome) {
            let [ours, best] = [outcome.cost, case.best()].map(|cost| case.objective.cell(cost));
            println!("{}: open at {ours}; the best known is {best}", case.name);
            open += 1;
        }
    }
    let (folder, cases) = (folder.display(), cases.len());
    println!("{folder}: {cases} cases, {proved} proved, {open} open, {differences} differences");
    Ok((differences, open))
}
