//! `tmp` and CP-SAT on the same generated yards. CP-SAT is told our number of pulls or moves.

use std::process::Command;

use anyhow::{Result, bail};
use itertools::iproduct;
use serde::Deserialize;
use tmp_gen::{BlockOrder, YardKind, YardShape};

use crate::bench::peers::{Peers, SETTINGS};
use crate::run::Run;
use crate::stats::{geometric_mean, row, table, time};
use crate::tool::{Tool, root};
use crate::yards::case::{Case, Known, Objective};

/// The time for each solver and setting on each case.
const CAP: f64 = 4.0;
const SEED: u64 = 1;
const ORDERS: [BlockOrder; 2] = [BlockOrder::Free, BlockOrder::Full];

/// Cars, destinations, tracks and trains. All but the first have standing cars, cars that stay,
/// lengths, and trains on two tracks.
const HUMP: [[usize; 4]; 4] = [[50, 16, 4, 1], [14, 6, 4, 1], [30, 10, 5, 1], [60, 14, 7, 2]];
/// Cars, destinations and tracks.
const FLAT: [[usize; 3]; 3] = [[7, 4, 3], [10, 5, 4], [14, 6, 4]];

/// What a solver made of the figure that both minimise: cars moved, or moves.
#[derive(Deserialize)]
struct Sample {
    is_optimal: bool,
    best: Option<u64>,
    lower_bound: u64,
    seconds: f64,
}

impl Sample {
    fn cell(&self) -> String {
        match self.best {
            Some(best) if self.is_optimal => format!("{best}, proved in {}", time(self.seconds)),
            Some(best) => format!("{best}, bound {}", self.lower_bound),
            None => "no plan".to_owned(),
        }
    }
}

pub(in crate::bench) fn hump(tool: &Tool, peers: &Peers) -> Result<()> {
    let shape = |(sizes @ [cars, destinations, tracks, trains], order): ([usize; 4], _)| {
        let mut shape = YardShape::new(YardKind::Hump, cars, destinations, tracks);
        (shape.trains, shape.block_order) = (trains, order);
        if sizes != HUMP[0] {
            (shape.standing, shape.staying, shape.train_tracks) = (30, 2, 2);
            (shape.fill, shape.lengths) = (Some(50), true);
        }
        shape
    };
    run(tool, peers, Objective::Pulls, iproduct!(HUMP, ORDERS).map(shape))
}

pub(in crate::bench) fn flat(tool: &Tool, peers: &Peers) -> Result<()> {
    let shape = |([cars, destinations, tracks], order): ([usize; 3], _)| {
        let mut shape = YardShape::new(YardKind::Flat, cars, destinations, tracks);
        (shape.fill, shape.block_order) = (Some(40), order);
        shape
    };
    run(tool, peers, Objective::Moves, iproduct!(FLAT, ORDERS).map(shape))
}

fn run(
    tool: &Tool,
    peers: &Peers,
    objective: Objective,
    shapes: impl Iterator<Item = YardShape>,
) -> Result<()> {
    let (script, what, figure) = match objective {
        Objective::Pulls => ("shunt", "Cars moved", 1),
        _ => ("switch", "Moves", 0),
    };
    table(
        &format!("{what} by tmp {script} and by CP-SAT, {CAP} s a case"),
        &["Cars", "Standing", "Trains", "Tracks", "Order", "Pulls or moves", "tmp", "CP-SAT"],
    );
    let (mut ratios, mut lost) = (Vec::new(), Vec::new());
    for shape in shapes {
        let case = Case { objective, ..Case::generated(tool, &shape, SEED)? };
        let outcome = case.run(tool, CAP)?;
        let Some(cost) = outcome.cost else {
            // Without a plan of ours there is no number of steps to tell the peer.
            lost.push(case.name);
            continue;
        };
        let theirs = ask(tool, peers, script, &case, cost[0])?;
        let (mut bound, mut best) = ([0; 2], cost);
        bound[figure] = theirs.lower_bound;
        best[figure] = theirs.best.unwrap_or(cost[figure]);
        if let Some(fault) = (Known::Between { bound, best }).contradiction(&outcome) {
            bail!("{}: {fault}, by CP-SAT's {}", case.name, theirs.cell());
        }

        let ours = Sample {
            is_optimal: outcome.is_proved(),
            best: Some(cost[figure]),
            lower_bound: outcome.bound[figure],
            seconds: outcome.seconds,
        };
        ratios.push(theirs.seconds / ours.seconds);
        row([
            shape.cars.to_string(),
            format!("{}%", shape.standing),
            shape.trains.to_string(),
            shape.tracks.to_string(),
            shape.block_order.to_string(),
            cost[0].to_string(),
            ours.cell(),
            theirs.cell(),
        ]);
    }
    let (mean, least) = (geometric_mean(&ratios), ratios.iter().copied().fold(f64::NAN, f64::min));
    println!("\nCP-SAT's time over ours, where a run that is cut off counts as {CAP} s:");
    println!("{mean:.0}× in the geometric mean, and at least {least:.1}×.");
    if !lost.is_empty() {
        println!("That leaves out {}, for which tmp has no plan.", lost.join(", "));
    }
    Ok(())
}

/// The best of CP-SAT's runs under each setting, with `steps` pulls or moves.
fn ask(tool: &Tool, peers: &Peers, script: &str, case: &Case, steps: u64) -> Result<Sample> {
    let run = |setting: usize, seconds: f64| {
        let mut command = Command::new(&peers.python);
        command.arg("-B").arg(root().join(format!("xtask/peers/{script}.py")));
        command.arg(tool.scratch(&case.name));
        command.args([steps.to_string(), setting.to_string(), seconds.to_string()]);
        Run::of(&command, tool.scratch("peer"))?.line::<Sample>()
    };
    let rank =
        |it: &Sample| (!it.is_optimal, it.best.unwrap_or(u64::MAX), (it.seconds * 1e6) as u64);
    (1..SETTINGS).try_fold(run(0, CAP)?, |best, setting| {
        let next = run(setting, best.seconds.min(CAP))?;
        Ok(std::cmp::min_by_key(best, next, rank))
    })
}
