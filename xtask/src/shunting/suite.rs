//! A folder of shunting cases with known answers, solved and verified through the built program.
//!
//! `open.csv` puts trains of the neighbouring folder `ras2013` on tracks without limits. `yards.csv`
//! names cases that have a table of cars and a yard file in `yards/`.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use itertools::Itertools;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tmp_planner::{Consist, Destination, Input, Source};

use crate::tool::Tool;

const OPEN: &str = "open.csv";
const YARDS: &str = "yards.csv";
const OPEN_TRAINS: &str = "../ras2013/set5.csv";

pub(crate) fn is_suite(folder: &Path) -> bool {
    [OPEN, YARDS].iter().all(|index| folder.join(index).exists())
}

/// Less is better, pulls first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub(crate) struct Work {
    pub(crate) pulls: usize,
    pub(crate) cars_moved: usize,
}

pub(crate) struct Case {
    pub(crate) name: String,
    file: PathBuf,
    flags: Vec<String>,
    /// No schedule has fewer pulls, and none with the pulls of `best` moves fewer cars.
    bound: Work,
    /// The best schedule known.
    pub(crate) best: Work,
}

/// A case of `open.csv`.
pub(crate) struct OpenCase {
    pub(crate) case: Case,
    pub(crate) tracks: usize,
    pub(crate) is_ordered: bool,
    /// The cars of each destination, in alphabetical order.
    pub(crate) sizes: Vec<usize>,
}

/// What `tmp shunt` made of a case.
#[derive(Deserialize)]
pub(crate) struct Outcome {
    status: String,
    pulls: Option<usize>,
    cars_moved: Option<usize>,
    pub(crate) lower_bound: Work,
    pub(crate) seconds: f64,
}

impl Outcome {
    pub(crate) fn work(&self) -> Option<Work> {
        Some(Work { pulls: self.pulls?, cars_moved: self.cars_moved? })
    }

    pub(crate) fn is_optimal(&self) -> bool {
        self.status == "optimal"
    }
}

fn rows<T: DeserializeOwned>(index: &Path) -> Result<Vec<T>> {
    let rows = csv::Reader::from_path(index).and_then(|mut file| file.deserialize().collect());
    rows.with_context(|| index.display().to_string())
}

pub(crate) fn open_cases(folder: &Path) -> Result<Vec<OpenCase>> {
    #[derive(Deserialize)]
    struct Row {
        train: String,
        tracks: usize,
        order: String,
        pulls: usize,
        moved_lower: usize,
        moved_upper: usize,
    }

    let file = folder.join(OPEN_TRAINS);
    let trains = Input::default().load([Source::path(&file)]).all()?;
    let case = |Row { train, tracks, order, pulls, moved_lower, moved_upper }| {
        let is_it = |consist: &&Arc<Consist>| consist.name() == Some(&train);
        let consist = trains.iter().find(is_it).with_context(|| format!("no train {train}"))?;
        let destinations = (0..consist.train().destinations()).map(Destination::from_index);
        let destinations = destinations.sorted_by_key(|&to| consist.label(to)).collect_vec();
        let is_ordered = match order.as_str() {
            "free" => false,
            "alphabetical" => true,
            _ => bail!("the order {order} is neither free nor alphabetical"),
        };
        let mut flags = vec![format!("--train={train}"), format!("--tracks={tracks}")];
        let labels = destinations.iter().map(|&to| consist.label(to)).join(",");
        flags.extend(is_ordered.then(|| format!("--order={labels}")));
        let case = Case {
            name: format!("train {train}, {tracks} tracks, {order}"),
            file: file.clone(),
            flags,
            bound: Work { pulls, cars_moved: moved_lower },
            best: Work { pulls, cars_moved: moved_upper },
        };
        let sizes = destinations.iter().map(|&to| consist.train().cars_of(to).len()).collect();
        Ok(OpenCase { case, tracks, is_ordered, sizes })
    };
    rows(&folder.join(OPEN))?.into_iter().map(case).collect()
}

pub(crate) fn yard_cases(folder: &Path) -> Result<Vec<Case>> {
    #[derive(Deserialize)]
    struct Row {
        case: String,
        pulls_lower: usize,
        pulls_upper: usize,
        moved_lower: usize,
        moved_upper: usize,
    }

    let case = |row: Row| {
        let file = |extension| folder.join("yards").join(format!("{}.{extension}", row.case));
        Case {
            file: file("csv"),
            flags: vec![format!("--yard={}", file("toml").display())],
            bound: Work { pulls: row.pulls_lower, cars_moved: row.moved_lower },
            best: Work { pulls: row.pulls_upper, cars_moved: row.moved_upper },
            name: row.case,
        }
    };
    Ok(rows(&folder.join(YARDS))?.into_iter().map(case).collect())
}

impl Case {
    /// Whether its optimum is known.
    pub(crate) fn is_closed(&self) -> bool {
        self.bound == self.best
    }

    /// Shunts it within `seconds`. Fails if the result does not verify, or contradicts what is known.
    pub(crate) fn run(&self, tool: &Tool, seconds: f64) -> Result<Outcome> {
        let flags = [&self.flags[..], &[format!("--time-limit={seconds}")]].concat();
        let shunted = tool.run("shunt", &[&self.file], &flags)?;
        let outcome: Outcome = shunted.line().with_context(|| self.name.clone())?;
        let verified = tool.run("verify", &[&self.file, &shunted.output], &self.flags)?;
        let refusal = (verified.code != Some(0)).then_some("the verifier refuses the result");
        match refusal.or(self.contradiction(&outcome)) {
            Some(fault) => bail!("{}: {fault} ({:?})", self.name, outcome.work()),
            None => Ok(outcome),
        }
    }

    fn contradiction(&self, outcome: &Outcome) -> Option<&'static str> {
        let (ours, known, best) = (outcome.lower_bound, self.bound, self.best);
        let is_too_good = |work: Work| {
            work.pulls < known.pulls
                || work.pulls <= best.pulls && work.cars_moved < known.cars_moved
        };
        // Our bound on cars moved speaks only of schedules with no more pulls than ours.
        let covers_best = outcome.pulls.is_none_or(|pulls| pulls >= best.pulls);
        if outcome.status == "infeasible" {
            Some("it is called infeasible")
        } else if outcome.work().is_some_and(is_too_good) {
            Some("the schedule is below the known bound")
        } else if ours.pulls > best.pulls || covers_best && ours.cars_moved > best.cars_moved {
            Some("a bound is above the known schedule")
        } else {
            None
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Case, Outcome, Work};

    #[test]
    fn a_result_may_beat_the_best_known_but_not_a_bound() {
        let work = |(pulls, cars_moved)| Work { pulls, cars_moved };
        let case = Case {
            name: String::new(),
            file: "".into(),
            flags: Vec::new(),
            bound: work((2, 10)),
            best: work((3, 20)),
        };
        let is_sound = |(pulls, cars), bound| {
            let (pulls, cars_moved, lower_bound) = (Some(pulls), Some(cars), work(bound));
            let outcome =
                Outcome { status: String::new(), pulls, cars_moved, lower_bound, seconds: 0.0 };
            case.contradiction(&outcome).is_none()
        };
        assert!(is_sound((2, 30), (2, 30)) && is_sound((4, 9), (2, 9)));
        assert!(!is_sound((1, 30), (1, 0)) && !is_sound((3, 9), (2, 0)));
        assert!(!is_sound((4, 30), (4, 0)) && !is_sound((3, 21), (3, 21)));
    }
}
