//! Moves as JSON, format 1, and as a solution file of the RAS 2024 competition.

use std::io::{self, Write};

use itertools::Itertools;
use serde::Serialize;
use tmp_core::{Move, Objective, SwitchPlan, Work};

use super::words::verb;
use crate::Status;
use crate::shunting::write::json::{Formed, Staying, outbound, stay};
use crate::shunting::{Seconds, YardSpec};
use crate::switching::SwitchReport;
use crate::write::json::{Run, Subject};

#[derive(Serialize)]
struct Line<'a> {
    #[serde(flatten)]
    subject: Subject<'a>,
    status: String,
    minimize: &'static str,
    #[serde(flatten)]
    work: Figures,
    cars_moved: Option<usize>,
    lower_bound: Figures,
    steps: Option<Vec<MoveRecord>>,
    outbound: Option<Vec<Formed<'a>>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stay: Vec<Staying<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    obstacle: Option<String>,
    yard: &'a YardSpec,
    #[serde(flatten)]
    run: Run<'a>,
}

#[derive(Serialize)]
struct Figures {
    moves: Option<usize>,
    work_seconds: Option<Seconds>,
}

impl Figures {
    fn of(work: Option<Work>) -> Self {
        let work_seconds = work.and_then(|work| work.milliseconds).map(Seconds::from_milliseconds);
        Self { moves: work.map(|work| work.moves), work_seconds }
    }
}

#[derive(Serialize)]
#[serde(untagged)]
enum MoveRecord {
    Pull { track: usize, pull: usize },
    Push { track: usize, push: usize },
}

fn record(made: &Move) -> MoveRecord {
    match *made {
        Move::Pull { track, cars } => MoveRecord::Pull { track: track.number(), pull: cars },
        Move::Push { track, cars } => MoveRecord::Push { track: track.number(), push: cars },
    }
}

/// Writes `report` as one line of JSON.
pub fn json(out: &mut impl Write, report: &SwitchReport) -> io::Result<()> {
    let (site, switching, plan) = (&report.site, &report.switching, report.plan());
    let end = plan.and_then(|plan| report.scene(plan.moves().len()));
    let line = Line {
        subject: Subject::of("switch", site.consist()),
        status: report.status().to_string(),
        minimize: if switching.objective == Objective::Time { "time" } else { "moves" },
        work: Figures::of(plan.map(SwitchPlan::work)),
        cars_moved: plan.map(|plan| plan.work().cars_moved),
        lower_bound: Figures::of(Some(switching.lower_bound)),
        steps: plan.map(|plan| plan.moves().iter().map(record).collect()),
        outbound: plan.map(|plan| outbound(site, plan.departures())),
        stay: end.map(|end| stay(site, end.state())).unwrap_or_default(),
        obstacle: report.obstacle(),
        yard: site.yard(),
        run: Run::new(site.consist(), switching.stopped, report.seed, report.seconds),
    };
    serde_json::to_writer(&mut *out, &line)?;
    writeln!(out)
}

/// Writes the moves of `report` as the competition's solution file. If no plan exists, that is its
/// one movement `no_solution`; if none was found, it is nothing.
pub fn ras(out: &mut impl Write, report: &SwitchReport) -> io::Result<()> {
    let entry = |movement: &str, cars: usize, track: usize| {
        format!("\n  {{\"movement\": \"{movement}\", \"num_wagons\": {cars}, \"track\": {track}}}")
    };
    let of_move = |&made: &Move| entry(verb(made), made.cars(), made.track().number());
    let entries = match report.plan() {
        // The engine goes home. An empty array would not show what kind of file this is.
        Some(plan) if plan.moves().is_empty() => entry("pull", 0, 0),
        Some(plan) => plan.moves().iter().map(of_move).join(","),
        None if report.status() == Status::Infeasible => entry("no_solution", 0, 0),
        None => return Ok(()),
    };
    writeln!(out, "[{entries}\n]")
}
