//! Folders of yards, with what is known of each.
//!
//! | A folder with | Has |
//! |---|---|
//! | `cases.csv` | The files of each case beside it, as `tmp gen --set` writes them |
//! | `open.csv` and `yards.csv` | Trains of the neighbouring folder `ras2013` on tracks without limits, and cases in `yards/` |
//! | The problems of RAS 2024 | Those three files, as published |

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail};
use itertools::Itertools;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use tmp_gen::YardKind;
use tmp_planner::{Consist, Destination, Input, Source};

use super::case::{Case, Known, Objective};

const CASES: &str = "cases.csv";
const OPEN: &str = "open.csv";
const YARDS: &str = "yards.csv";
const OPEN_TRAINS: &str = "../ras2013/set5.csv";
/// Each problem, with the milliseconds of the best plan that a prototype's beam search found.
const RAS_2024: [(&str, u64); 3] = [
    ("example_1_inputs.json", 4_110_000),
    ("example_108_wagons_5_tracks.json", 23_112_200),
    ("example_100_wagons_12_tracks.json", 19_251_940),
];

pub(crate) fn is_suite(folder: &Path) -> bool {
    [CASES, YARDS, RAS_2024[0].0].iter().any(|index| folder.join(index).exists())
}

/// A case of `open.csv`.
pub(crate) struct OpenCase {
    pub(crate) case: Case,
    pub(crate) tracks: usize,
    pub(crate) is_ordered: bool,
    /// The cars of each destination, in alphabetical order.
    pub(crate) sizes: Vec<usize>,
}

fn rows<T: DeserializeOwned>(index: &Path) -> Result<Vec<T>> {
    let rows = csv::Reader::from_path(index).and_then(|mut file| file.deserialize().collect());
    rows.with_context(|| index.display().to_string())
}

/// None if the folder has no `open.csv`.
pub(crate) fn open_cases(folder: &Path) -> Result<Vec<OpenCase>> {
    #[derive(Deserialize)]
    struct Row {
        train: String,
        tracks: usize,
        order: String,
        pulls: u64,
        moved_lower: u64,
        moved_upper: u64,
    }

    if !folder.join(OPEN).exists() {
        return Ok(Vec::new());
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
            objective: Objective::Pulls,
            files: vec![file.clone()],
            flags,
            known: Known::Between { bound: [pulls, moved_lower], best: [pulls, moved_upper] },
        };
        let sizes = destinations.iter().map(|&to| consist.train().cars_of(to).len()).collect();
        Ok(OpenCase { case, tracks, is_ordered, sizes })
    };
    rows(&folder.join(OPEN))?.into_iter().map(case).collect()
}

/// A row of `cases.csv` or `yards.csv`. A figure is a number, or `none` if there is no plan.
#[derive(Deserialize)]
struct Listed {
    case: String,
    kind: Option<YardKind>,
    objective: Option<Objective>,
    #[serde(alias = "pulls_lower")]
    lower: Option<String>,
    #[serde(alias = "pulls_upper")]
    upper: Option<String>,
    moved_lower: Option<String>,
    moved_upper: Option<String>,
}

impl Listed {
    fn case(&self, folder: &Path) -> Result<Case> {
        let figure = |cell: &Option<String>| {
            cell.as_deref().map_or(Ok(0), str::parse).with_context(|| self.case.clone())
        };
        let known = match self.upper.as_deref() {
            None => Known::Nothing,
            Some("none") => Known::Infeasible,
            Some(_) => Known::Between {
                bound: [figure(&self.lower)?, figure(&self.moved_lower)?],
                best: [figure(&self.upper)?, figure(&self.moved_upper)?],
            },
        };
        let usual = Objective::usual_in(self.kind.unwrap_or(YardKind::Hump));
        Ok(Case::in_folder(folder, &self.case, self.objective.unwrap_or(usual), known))
    }
}

/// All but those of `open.csv`.
pub(crate) fn cases(folder: &Path) -> Result<Vec<Case>> {
    for (index, files) in [(CASES, folder), (YARDS, &folder.join("yards"))] {
        if folder.join(index).exists() {
            return rows::<Listed>(&folder.join(index))?
                .iter()
                .map(|row| row.case(files))
                .collect();
        }
    }
    let problem = |(file, best): (&str, u64)| Case {
        name: file.replace('_', "-").replace(".json", ""),
        objective: Objective::Time,
        files: vec![folder.join(file)],
        flags: Vec::new(),
        known: Known::Between { bound: [0, 0], best: [best, 0] },
    };
    Ok(RAS_2024.map(problem).into())
}
