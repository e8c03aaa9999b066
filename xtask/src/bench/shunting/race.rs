//! `tmp shunt` and CP-SAT on the same seeded cases. CP-SAT is told the number of pulls.

use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;
use tmp_planner::{Planner, Status};

use crate::bench::peers::Peers;
use crate::run::Run;
use crate::shunting::traffic::Shape;
use crate::stats::{row, table, time};
use crate::tool::{Tool, root};

/// The time for each solver on each case. With these cases, the race ends within two minutes.
const CAP: Duration = Duration::from_secs(8);
const SEED: u64 = 1;

/// Cars, outbound trains, destinations for each, and tracks.
const SIZES: [[usize; 4]; 4] = [[20, 1, 8, 3], [50, 1, 16, 4], [100, 1, 25, 4], [60, 3, 5, 6]];

#[derive(Deserialize)]
struct Sample {
    is_optimal: bool,
    cars_moved: Option<usize>,
    lower_bound: usize,
    seconds: f64,
}

impl Sample {
    fn cell(&self) -> String {
        match self.cars_moved {
            Some(cars) if self.is_optimal => format!("{cars}, proved in {}", time(self.seconds)),
            Some(cars) => format!("{cars}, bound {}", self.lower_bound),
            None => "no schedule".to_owned(),
        }
    }

    fn contradicts(&self, other: &Self) -> bool {
        self.cars_moved.is_some_and(|cars| cars < other.lower_bound)
    }
}

pub(in crate::bench) fn run(tool: &Tool, peers: &Peers) -> Result<()> {
    table(
        &format!("Cars moved by tmp shunt and by CP-SAT, {} s a case", CAP.as_secs()),
        &["Cars", "Trains", "Tracks", "Order", "Pulls", "tmp", "CP-SAT"],
    );
    for [cars, outbound, destinations, tracks] in SIZES {
        for is_ordered in [false, true] {
            let has_lengths = outbound > 1;
            race(
                tool,
                peers,
                Shape { cars, outbound, destinations, tracks, is_ordered, has_lengths },
            )?;
        }
    }
    Ok(())
}

fn race(tool: &Tool, peers: &Peers, shape: Shape) -> Result<()> {
    let traffic = shape.draw(SEED);
    let shunted =
        Planner::new().time_limit(CAP).shunt(traffic.consist()?, &traffic.yard()?, None)?;
    let work = shunted.effort().with_context(|| format!("{shape:?}: {}", shunted.verdict()))?;
    let ours = Sample {
        is_optimal: shunted.status() == Status::Optimal,
        cars_moved: Some(work.cars_moved),
        lower_bound: shunted.lower_bound().cars_moved,
        seconds: shunted.seconds(),
    };

    let case = tool.scratch("case.json");
    std::fs::write(&case, serde_json::to_vec(&traffic)?)?;
    let mut command = Command::new(&peers.python);
    command.arg(root().join("xtask/peers/shunt.py")).arg(case);
    command.args([work.pulls.to_string(), CAP.as_secs().to_string()]);
    let theirs: Sample = Run::of(&command, tool.scratch("peer"))?.line()?;
    ensure!(
        !ours.contradicts(&theirs) && !theirs.contradicts(&ours),
        "{shape:?}: we find {}, and CP-SAT {}",
        ours.cell(),
        theirs.cell()
    );

    let lengths = if shape.has_lengths { " with lengths" } else { "" };
    row([
        shape.cars.to_string(),
        shape.outbound.to_string(),
        format!("{}{lengths}", shape.tracks),
        if shape.is_ordered { "Full" } else { "Free" }.to_owned(),
        work.pulls.to_string(),
        ours.cell(),
        theirs.cell(),
    ]);
    Ok(())
}
